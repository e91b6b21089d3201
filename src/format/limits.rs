//! What the readers refuse. `docs/formats.md` states these numbers.

/// Bytes in one line.
pub const LINE_LENGTH: u64 = 1 << 30;
/// Digits in one number. Converting them takes quadratic time.
pub const NUMBER_LENGTH: usize = 100_000;
/// The power of ten that a number's digits may be shifted by. Scaling makes its whole sum that much longer.
pub const EXPONENT: i64 = 1000;
/// Bytes in one variable name.
pub const NAME_LENGTH: usize = 4096;
/// Bytes that a compressed file may expand to.
pub const EXPANDED_SIZE: u64 = 32 << 30;
/// Bytes that a compressed file may expand to at any ratio.
pub const FREE_EXPANSION: u64 = 64 << 20;
/// How many further bytes each compressed byte may yield.
pub const EXPANSION_RATIO: u64 = 500;
/// Enough for an xz dictionary of 256 MiB, four times that of `xz -9`.
pub const XZ_MEMORY_KIB: u32 = 260 << 10;
