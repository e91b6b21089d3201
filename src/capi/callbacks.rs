//! Solving, and watching or stopping a solve from C.

use std::cell::Cell;
use std::ffi::{c_int, c_void};
use std::ptr;

use super::failure::*;
use super::handle::{Handle, catch, enter, guard};
use crate::{Literal, Observer, Progress, Status};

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

/// What has improved: a `CORELAX_EVENT_` value. Ignore those that you do not know; later releases may add some.
pub type Event = i32;

/// There is a cheaper model. The lower bound may have risen too.
pub const CORELAX_EVENT_MODEL: Event = 1;
/// The lower bound has risen.
pub const CORELAX_EVENT_BOUND: Event = 2;

/// Returns nonzero to end the solve with its best model.
pub type TerminateCallback = Option<unsafe extern "C" fn(data: *mut c_void) -> c_int>;

/// Hears of progress. `corelax_value`, `corelax_values`, `corelax_model`, `corelax_cost`, `corelax_lower_bound` and
/// their 128-bit forms work here, and tell the best model and bound so far.
pub type ProgressCallback = Option<unsafe extern "C" fn(data: *mut c_void, solver: *mut Handle, event: Event)>;

pub type LearnCallback = Option<unsafe extern "C" fn(data: *mut c_void, clause: *mut i32)>;

/// Each callback with its caller's data.
#[derive(Clone, Copy, Default)]
pub struct Callbacks {
    pub terminate: (TerminateCallback, *mut c_void),
    pub progress: (ProgressCallback, *mut c_void),
    pub learn: (LearnCallback, *mut c_void),
    pub learn_limit: usize,
}

/// The progress that is being reported, for as long as the progress callback runs.
#[derive(Default)]
pub struct Report(Cell<*const c_void>);

impl Report {
    /// The result must not outlive the call that asked for it.
    #[inline]
    pub unsafe fn get(&self) -> Option<&Progress<'_>> {
        self.0.get().cast::<Progress>().as_ref()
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
        callback.is_some_and(|callback| unsafe { callback(data) } != 0)
    }

    fn wants_progress(&self) -> bool {
        self.callbacks.progress.0.is_some()
    }

    fn on_progress(&mut self, progress: &Progress) {
        let (Some(callback), data) = self.callbacks.progress else { return };
        let event = if progress.is_new_model { CORELAX_EVENT_MODEL } else { CORELAX_EVENT_BOUND };
        self.handle.report.0.set(ptr::from_ref(progress).cast());
        unsafe { callback(data, ptr::from_ref(self.handle).cast_mut(), event) };
        self.handle.report.0.set(ptr::null());
    }

    fn learn_limit(&self) -> usize {
        self.callbacks.learn.0.map_or(0, |_| self.callbacks.learn_limit)
    }

    fn on_learned(&mut self, clause: &[Literal]) {
        let (Some(callback), data) = self.callbacks.learn else { return };
        if clause.len() <= self.callbacks.learn_limit {
            self.clause.clear();
            self.clause.extend(clause.iter().map(|literal| literal.get()).chain([0]));
            unsafe { callback(data, self.clause.as_mut_ptr()) };
        }
    }
}

impl Handle {
    pub fn solve(&self) -> Outcome<Status> {
        self.with_session(|session| {
            session.stream.require_finished()?;
            let mut relay = Relay { handle: self, callbacks: session.callbacks, clause: Vec::new() };
            // Caught here, a panic does not condemn the solver: its next solve starts afresh from the stated problem.
            catch(|| session.solver.solve_with(&mut relay))
        })
    }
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
