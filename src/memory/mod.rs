//! Keeps the library within what the process may use.
//!
//! Rust aborts when an allocation is refused, and a cgroup kills without refusing, so both are forestalled. What the user
//! states grows fallibly, through an [`Allowance`]. Solves and readers allocate freely, under a [`Watch`] that ends them
//! while there is still room for their largest step. Both ask the system only after a good deal of work, and change
//! nothing where no limit is in force.

mod allowance;
mod cgroup;
mod heap;
mod limits;
mod reading;
mod watch;

use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

pub use allowance::Allowance;
use limits::Limits;
pub use reading::Watched;
pub use watch::Watch;

use crate::error::Error;

const MIB: usize = 1 << 20;

/// So much is taken without asking, which keeps system calls out of small problems.
const UNASKED: usize = MIB / 4;

/// Always left, for error messages, for small allocations that nobody counts, and for the host to carry on.
const RESERVE: usize = 4 * MIB;

/// The process may not take that much memory.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Refused;

impl From<Refused> for Error {
    fn from(_: Refused) -> Self {
        Self::OutOfMemory
    }
}

/// Whether the process may take this many more bytes.
#[inline]
pub fn admits(bytes: usize) -> bool {
    bytes < UNASKED || Limits::default().admit(bytes)
}

/// Like [`admits`], for use with `?`.
#[inline]
pub fn require(bytes: usize) -> Result<(), Refused> {
    if admits(bytes) { Ok(()) } else { Err(Refused) }
}

/// Whether there is address space for a thread: its stack, and the 128 MiB that glibc maps to align a new arena. A
/// thread without an arena would take a page for every allocation.
pub fn admits_thread() -> bool {
    Limits::default().spare(160 * MIB, RESERVE).is_some()
}

/// Whether the allocator still hands out a small block. This makes no system call of its own.
pub fn admits_small_block() -> bool {
    let mut block = Vec::<u8>::new();
    std::hint::black_box(&mut block).try_reserve_exact(UNASKED / 4).is_ok()
}

/// Abandons the work inside [`attempt`], from where no error can be returned. No panic hook hears of it.
pub fn give_up() -> ! {
    resume_unwind(Box::new(Refused))
}

/// Runs work that may [`give_up`]. If it does, whatever it changed must be thrown away.
pub fn attempt<T>(work: impl FnOnce() -> T) -> Result<T, Refused> {
    catch_unwind(AssertUnwindSafe(work))
        .map_err(|cause| if cause.is::<Refused>() { Refused } else { resume_unwind(cause) })
}
