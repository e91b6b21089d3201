//! The release, as the header and as the library know it.

#![allow(dead_code, reason = "only the header uses the constants; the C tests match them with `corelax_version`")]

use std::ffi::c_char;

/// The first number of the release that this header belongs to.
pub const CORELAX_VERSION_MAJOR: i32 = 0;
/// The second.
pub const CORELAX_VERSION_MINOR: i32 = 1;
/// The third.
pub const CORELAX_VERSION_PATCH: i32 = 0;

/// The version of the library, such as "0.1.0".
#[unsafe(no_mangle)]
pub extern "C" fn corelax_version() -> *const c_char {
    concat!(env!("CARGO_PKG_VERSION"), "\0").as_ptr().cast()
}
