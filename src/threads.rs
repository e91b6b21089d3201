//! Helper threads, and panics that are caught without a word.
//!
//! Rust prints a panic through one hook for the whole process. The first quiet call puts a filter in front of that
//! hook, which passes on every panic but those of quiet calls. Only the C ABI makes such calls, so a Rust host keeps
//! its hook untouched, and gets the library's panics like any others.

use std::cell::Cell;
use std::panic::{self, AssertUnwindSafe, PanicHookInfo};
use std::sync::OnceLock;
use std::thread::{self, Scope, ScopedJoinHandle};

use crate::memory;

thread_local! {
    /// Whether a panic on this thread will be caught and reported as an error.
    static IS_QUIET: Cell<bool> = const { Cell::new(false) };
}

/// Starts a helper, unless the system has no room for it. Its panics are as quiet as this thread's.
pub fn spawn<'scope, T: Send + 'scope>(
    scope: &'scope Scope<'scope, '_>,
    work: impl FnOnce() -> T + Send + 'scope,
) -> Option<ScopedJoinHandle<'scope, T>> {
    let is_quiet = IS_QUIET.get();
    let work = move || {
        IS_QUIET.set(is_quiet);
        work()
    };
    memory::admits_thread().then(|| thread::Builder::new().spawn_scoped(scope, work).ok()).flatten()
}

/// Makes [`catch_quietly`] quiet from now on.
pub fn filter_panic_hook() {
    type Hook = Box<dyn Fn(&PanicHookInfo) + Send + Sync>;
    static HOST_HOOK: OnceLock<Hook> = OnceLock::new();
    // Hooks cannot be changed during a panic.
    if !thread::panicking() {
        HOST_HOOK.get_or_init(|| {
            let host_hook = panic::take_hook();
            panic::set_hook(Box::new(|panic| {
                if !IS_QUIET.get() {
                    HOST_HOOK.wait()(panic);
                }
            }));
            host_hook
        });
    }
}

/// Runs a step, and returns the cause if it panics.
#[inline]
pub fn catch_quietly<T>(step: impl FnOnce() -> T) -> thread::Result<T> {
    IS_QUIET.with(|is_quiet| {
        let was_quiet = is_quiet.replace(true);
        let outcome = panic::catch_unwind(AssertUnwindSafe(step));
        is_quiet.set(was_quiet);
        outcome
    })
}

/// Runs the host's code from inside a quiet call. Its panics are its own.
pub fn call_host<T>(callback: impl FnOnce() -> T) -> T {
    let was_quiet = IS_QUIET.replace(false);
    let result = callback();
    IS_QUIET.set(was_quiet);
    result
}
