//! What a C caller's pointer points to, and the one wrapper that every call goes through.

use std::cell::{Cell, RefCell, RefMut};
use std::ffi::{CString, c_char};

use super::callbacks::{Callbacks, Report};
use super::failure::*;
use super::loading::LastFile;
use super::questions::Questions;
use super::results::Lists;
use super::settings::Texts;
use super::stream::Stream;
use crate::{Interrupter, Solver, memory, threads};

/// A solver. Solvers share nothing; each may move between threads but is used by one at a time.
pub struct Handle {
    /// Borrowed for the length of a call, which is how a call from inside a callback is noticed.
    session: RefCell<Session>,
    /// The only field that other threads and signal handlers touch.
    pub interrupter: Interrupter,
    pub report: Report,
    message: RefCell<CString>,
    /// A panic may have left an edit half done.
    broken: Cell<bool>,
    /// IPASIR or IPAMIR could not report a rejected edit, so the problem is not the one that the caller meant.
    pub lost_edit: Cell<bool>,
}

#[derive(Default)]
pub struct Session {
    pub solver: Solver,
    pub stream: Stream,
    pub callbacks: Callbacks,
    pub lists: Lists,
    pub texts: Texts,
    pub questions: Questions,
    pub last_file: Option<LastFile>,
}

/// Runs a step, and turns a panic into a failure.
#[inline]
pub fn catch<T>(step: impl FnOnce() -> T) -> Outcome<T> {
    threads::catch_quietly(step).map_err(Failure::from_panic)
}

/// Runs a call on a solver that may be in the middle of a solve, and keeps the message if it fails.
#[inline]
pub unsafe fn guard(handle: *mut Handle, call: impl FnOnce(&Handle) -> Outcome) -> ErrorCode {
    let Some(handle) = handle.as_ref() else { return CORELAX_ERROR_NULL };
    if handle.broken.get() {
        return CORELAX_ERROR_INTERNAL;
    }
    match catch(|| call(handle)) {
        Ok(Ok(())) => CORELAX_OK,
        Ok(Err(failure)) => handle.reject(failure),
        Err(panic) => {
            handle.broken.set(true);
            handle.reject(panic)
        }
    }
}

/// Runs a call that is not allowed inside a callback.
#[inline]
pub unsafe fn enter(handle: *mut Handle, call: impl FnOnce(&mut Session) -> Outcome) -> ErrorCode {
    guard(handle, |handle| handle.with_session(call))
}

impl Handle {
    #[inline]
    pub fn with_session<T>(&self, call: impl FnOnce(&mut Session) -> Outcome<T>) -> Outcome<T> {
        match self.session.try_borrow_mut() {
            Ok(mut session) => call(&mut session),
            Err(_) => Err(busy()),
        }
    }

    /// The session, unless a call has it or a panic has broken it.
    #[inline]
    pub fn idle_session(&self) -> Option<RefMut<'_, Session>> {
        self.session.try_borrow_mut().ok().filter(|_| !self.broken.get())
    }

    #[cold]
    #[inline(never)]
    fn reject(&self, failure: Failure) -> ErrorCode {
        let (code, message) = failure.into_parts();
        self.message.replace(c_string(message));
        code
    }
}

#[cold]
fn busy() -> Failure {
    Failure::new(CORELAX_ERROR_BUSY, "this call is not allowed from inside a callback")
}

/// A message may quote a file that holds zero bytes.
pub fn c_string(text: impl AsRef<str>) -> CString {
    CString::new(text.as_ref().replace('\0', "\\0")).unwrap_or_default()
}

/// Creates a solver with an empty problem and the default options. Returns null if there is no memory for it.
#[unsafe(no_mangle)]
pub extern "C" fn corelax_new() -> *mut Handle {
    if !memory::admits_small_block() {
        return std::ptr::null_mut();
    }
    threads::filter_panic_hook();
    catch(Session::default).map_or(std::ptr::null_mut(), new_handle)
}

pub fn new_handle(session: Session) -> *mut Handle {
    Box::into_raw(Box::new(Handle {
        interrupter: session.solver.interrupter(),
        session: RefCell::new(session),
        report: Report::default(),
        message: RefCell::default(),
        broken: Cell::new(false),
        lost_edit: Cell::new(false),
    }))
}

/// Frees a solver and all that it has lent out. Null is allowed. Fails only inside a callback, and then frees nothing.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_free(solver: *mut Handle) -> ErrorCode {
    let Some(handle) = solver.as_ref() else { return CORELAX_OK };
    if let Err(failure) = handle.with_session(|_| Ok(())) {
        return handle.reject(failure);
    }
    // The solver is gone either way, and the caller could do nothing about a panic in a destructor.
    _ = catch(|| drop(Box::from_raw(solver)));
    CORELAX_OK
}

/// Why the solver's last failed call failed, in UTF-8, or "" if none has. Never null, even for a null solver.
/// Valid until another call fails.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_error_message(solver: *mut Handle) -> *const c_char {
    solver.as_ref().map_or(c"the solver is null".as_ptr(), |handle| handle.message.borrow().as_ptr())
}
