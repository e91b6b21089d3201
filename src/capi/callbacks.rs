//! Solving, and watching or stopping a solve from C.

use std::cell::Cell;
use std::ffi::{c_char, c_int, c_void};
use std::ptr;

use super::arguments::{literal_array, output};
use super::failure::*;
use super::handle::{Handle, Session, c_string, catch, enter, guard};
use crate::threads::call_host;
use crate::{Interrupter, Literal, Observer, Progress, Status, StopReason};

/// How a solve ended: one of the four `CORELAX_STATUS_` values.
pub type StatusCode = i32;

/// The solve was stopped without a model.
pub const CORELAX_STATUS_UNKNOWN: StatusCode = 0;
/// The solve was stopped with a model.
pub const CORELAX_STATUS_FEASIBLE: StatusCode = 10;
/// No model satisfies the hard constraints, the assumptions and the cost limit.
pub const CORELAX_STATUS_UNSATISFIABLE: StatusCode = 20;
/// There is a model, and none is cheaper.
pub const CORELAX_STATUS_OPTIMAL: StatusCode = 30;

/// Why a solve or a question was stopped: a `CORELAX_STOP_` value. Later releases may add some.
pub type StopCode = i32;

/// It ran to its end, or it failed.
pub const CORELAX_STOP_NONE: StopCode = 0;
/// `corelax_interrupt`.
pub const CORELAX_STOP_INTERRUPT: StopCode = 1;
/// The terminate callback.
pub const CORELAX_STOP_CALLBACK: StopCode = 2;
/// The option "time-limit".
pub const CORELAX_STOP_TIME_LIMIT: StopCode = 3;
/// The option "conflict-limit".
pub const CORELAX_STOP_CONFLICT_LIMIT: StopCode = 4;
/// The option "memory-limit", or the memory that the process may use.
pub const CORELAX_STOP_MEMORY: StopCode = 5;
/// The option "target".
pub const CORELAX_STOP_TARGET: StopCode = 6;
/// The option "absolute-gap" or "relative-gap".
pub const CORELAX_STOP_GAP: StopCode = 7;

/// What has improved: a `CORELAX_EVENT_` value. Ignore those that you do not know; later releases may add some.
pub type Event = i32;

/// There is a cheaper model. The lower bound may have risen too.
pub const CORELAX_EVENT_MODEL: Event = 1;
/// The lower bound has risen.
pub const CORELAX_EVENT_BOUND: Event = 2;

/// Returns nonzero to end the solve with its best model.
pub type TerminateCallback = Option<unsafe extern "C" fn(data: *mut c_void) -> c_int>;

/// Hears of progress. `corelax_value`, `corelax_values`, `corelax_model`, `corelax_max_variable`, `corelax_cost`,
/// `corelax_lower_bound` and their 128-bit forms work here, and tell the best model and bound so far.
pub type ProgressCallback = Option<unsafe extern "C" fn(data: *mut c_void, solver: *mut Handle, event: Event)>;

/// Gets one line of the search log, in UTF-8 and without a line break. The line is valid until the callback returns.
pub type LogCallback = Option<unsafe extern "C" fn(data: *mut c_void, line: *const c_char)>;

/// cbindgen:ignore
pub type LearnCallback = Option<unsafe extern "C" fn(data: *mut c_void, clause: *mut i32)>;

/// Each callback with its caller's data.
#[derive(Clone, Copy, Default)]
pub struct Callbacks {
    pub terminate: (TerminateCallback, *mut c_void),
    pub progress: (ProgressCallback, *mut c_void),
    pub log: (LogCallback, *mut c_void),
    pub learn: (LearnCallback, *mut c_void),
    pub learn_limit: usize,
}

/// What a callback may read while the solve has the session.
#[derive(Default)]
pub struct Report {
    /// The `Progress` that is being reported, for as long as the progress callback runs.
    progress: Cell<*const c_void>,
    pub max_variable: Cell<u32>,
}

impl Report {
    /// The result must not outlive the call that asked for it.
    #[inline]
    pub unsafe fn get(&self) -> Option<&Progress<'_>> {
        self.progress.get().cast::<Progress>().as_ref()
    }
}

struct Relay<'a> {
    handle: &'a Handle,
    callbacks: Callbacks,
    clause: Vec<i32>,
}

impl Observer for Relay<'_> {
    fn should_stop(&mut self) -> bool {
        let (callback, data) = self.callbacks.terminate;
        callback.is_some_and(|callback| call_host(|| unsafe { callback(data) }) != 0)
    }

    fn wants_progress(&self) -> bool {
        self.callbacks.progress.0.is_some()
    }

    fn on_progress(&mut self, progress: &Progress) {
        let (Some(callback), data) = self.callbacks.progress else { return };
        let event = if progress.is_new_model { CORELAX_EVENT_MODEL } else { CORELAX_EVENT_BOUND };
        self.handle.report.progress.set(ptr::from_ref(progress).cast());
        call_host(|| unsafe { callback(data, ptr::from_ref(self.handle).cast_mut(), event) });
        self.handle.report.progress.set(ptr::null());
    }

    fn wants_log(&self) -> bool {
        self.callbacks.log.0.is_some()
    }

    fn on_log(&mut self, line: &str) {
        let (Some(callback), data) = self.callbacks.log else { return };
        let line = c_string(line);
        call_host(|| unsafe { callback(data, line.as_ptr()) });
    }

    fn learn_limit(&self) -> usize {
        self.callbacks.learn.0.map_or(0, |_| self.callbacks.learn_limit)
    }

    fn on_learned(&mut self, clause: &[Literal]) {
        let (Some(callback), data) = self.callbacks.learn else { return };
        if clause.len() <= self.callbacks.learn_limit {
            self.clause.clear();
            self.clause.extend(clause.iter().map(|literal| literal.get()).chain([0]));
            call_host(|| unsafe { callback(data, self.clause.as_mut_ptr()) });
        }
    }
}

impl Handle {
    pub fn solve(&self) -> Outcome<Status> {
        self.search(|session, observer| {
            session.questions.hide();
            session.solver.try_solve_with(observer)
        })
    }

    /// Runs a solve or a question under the callbacks.
    pub fn search<T>(&self, work: impl FnOnce(&mut Session, &mut dyn Observer) -> crate::Result<T>) -> Outcome<T> {
        self.with_session(|session| {
            session.stream.require_finished()?;
            self.report.max_variable.set(session.solver.max_variable());
            let mut relay = Relay { handle: self, callbacks: session.callbacks, clause: Vec::new() };
            // Caught here, a panic does not condemn the solver: its next solve starts afresh from the stated problem.
            Ok(catch(|| work(session, &mut relay))??)
        })
    }
}

pub fn status_code(status: Status) -> StatusCode {
    match status {
        Status::Unknown => CORELAX_STATUS_UNKNOWN,
        Status::Feasible => CORELAX_STATUS_FEASIBLE,
        Status::Unsatisfiable => CORELAX_STATUS_UNSATISFIABLE,
        Status::Optimal => CORELAX_STATUS_OPTIMAL,
    }
}

/// Finds a cheapest model of the hard constraints and the assumptions, and then drops the assumptions and hints.
/// Being stopped by a limit, an interrupt or the terminate callback is no error, and the next solve resumes the work.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_solve(solver: *mut Handle, status: *mut StatusCode) -> ErrorCode {
    guard(solver, |handle| output(status, "status")?.set(status_code(handle.solve()?)))
}

/// Assumes the literals, all or none, and solves.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_solve_assuming(
    solver: *mut Handle,
    literals: *const i32,
    count: usize,
    status: *mut StatusCode,
) -> ErrorCode {
    guard(solver, |handle| {
        let (literals, status) = (literal_array(literals, count)?, output(status, "status")?);
        handle.with_session(|session| {
            session.stream.require_finished()?;
            Ok(session.solver.assume_all(literals)?)
        })?;
        status.set(status_code(handle.solve()?))
    })
}

/// Gets why the last solve or question was stopped.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_stop_reason(solver: *mut Handle, reason: *mut StopCode) -> ErrorCode {
    enter(solver, |session| {
        output(reason, "reason")?.set(match session.solver.stop_reason() {
            None => CORELAX_STOP_NONE,
            Some(StopReason::Interrupt) => CORELAX_STOP_INTERRUPT,
            Some(StopReason::Observer) => CORELAX_STOP_CALLBACK,
            Some(StopReason::TimeLimit) => CORELAX_STOP_TIME_LIMIT,
            Some(StopReason::ConflictLimit) => CORELAX_STOP_CONFLICT_LIMIT,
            Some(StopReason::Memory) => CORELAX_STOP_MEMORY,
            Some(StopReason::Target) => CORELAX_STOP_TARGET,
            Some(StopReason::Gap) => CORELAX_STOP_GAP,
        })
    })
}

/// Ends the running solve with its best model. If none is running, the next one ends at once.
/// Safe from any thread, from a callback and from a signal handler, until the solver is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_interrupt(solver: *mut Handle) -> ErrorCode {
    signal(solver, Interrupter::interrupt)
}

/// Withdraws an interrupt that no solve has taken, as the end of every solve does. As safe as `corelax_interrupt`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_clear_interrupt(solver: *mut Handle) -> ErrorCode {
    signal(solver, Interrupter::clear)
}

/// Bypasses `guard`, which touches fields that belong to the solving thread. An atomic store cannot panic.
unsafe fn signal(solver: *mut Handle, store: fn(&Interrupter)) -> ErrorCode {
    if solver.is_null() {
        return CORELAX_ERROR_NULL;
    }
    store(&(*solver).interrupter);
    CORELAX_OK
}

/// Sets the callback that hears of each better model and each better lower bound. Null removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_set_progress(
    solver: *mut Handle,
    callback: ProgressCallback,
    data: *mut c_void,
) -> ErrorCode {
    enter(solver, |session| {
        session.callbacks.progress = (callback, data);
        Ok(())
    })
}

/// Sets the callback that a solve polls about every millisecond. Null removes it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_set_terminate(
    solver: *mut Handle,
    callback: TerminateCallback,
    data: *mut c_void,
) -> ErrorCode {
    enter(solver, |session| {
        session.callbacks.terminate = (callback, data);
        Ok(())
    })
}

/// Sets the callback that gets the search log: the problem's size, a row for each better model or bound, and a table of
/// the work by strategy. The log is for people, and its layout may change. Null removes the callback.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_set_log(solver: *mut Handle, callback: LogCallback, data: *mut c_void) -> ErrorCode {
    enter(solver, |session| {
        session.callbacks.log = (callback, data);
        Ok(())
    })
}
