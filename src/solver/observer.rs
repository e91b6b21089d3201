//! Watching and stopping a solve.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::{AtomicBool, Ordering};

use super::Model;
use crate::model::{Cost, Literal};

/// Watches one solve. Its methods run on the thread that called [`Solver::solve_with`](crate::Solver::solve_with).
pub trait Observer {
    /// Polled about every millisecond. Returning true ends the solve with the best model so far.
    fn should_stop(&mut self) -> bool {
        false
    }

    /// Whether [`on_progress`](Self::on_progress) is wanted. Saying no saves pricing every model on the way.
    fn wants_progress(&self) -> bool {
        true
    }

    /// Called for each better model and each better lower bound.
    fn on_progress(&mut self, _progress: &Progress) {}

    /// The length of the longest clause that [`on_learned`](Self::on_learned) wants.
    fn learn_limit(&self) -> usize {
        0
    }

    /// Called with clauses that follow from the hard constraints, while a problem without costs is solved.
    fn on_learned(&mut self, _clause: &[Literal]) {}

    /// Whether [`on_log`](Self::on_log) is wanted.
    fn wants_log(&self) -> bool {
        false
    }

    /// Called with each line of the search log, without a line break. The log is for people, and its layout may change.
    fn on_log(&mut self, _line: &str) {}
}

/// Observes nothing.
impl Observer for () {
    fn wants_progress(&self) -> bool {
        false
    }
}

/// Hands progress to a closure, which may end the solve.
pub(super) struct OnProgress<F> {
    pub closure: F,
    pub has_broken: bool,
}

impl<F: FnMut(&Progress) -> ControlFlow<()>> Observer for OnProgress<F> {
    fn should_stop(&mut self) -> bool {
        self.has_broken
    }

    fn on_progress(&mut self, progress: &Progress) {
        self.has_broken = self.has_broken || (self.closure)(progress).is_break();
    }
}

/// The state of a solve that has just improved.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Progress<'a> {
    /// No model costs less.
    pub lower_bound: Cost,
    /// The cost of the best model so far.
    pub cost: Option<Cost>,
    /// The best model so far.
    pub model: Option<Model<'a>>,
    /// Whether the model is new, rather than just the lower bound.
    pub is_new_model: bool,
}

/// Stops a solve from another thread or from a signal handler. It may outlive its solver.
#[derive(Clone, Debug, Default)]
pub struct Interrupter(Arc<Flags>);

#[derive(Debug, Default)]
struct Flags {
    is_set: AtomicBool,
    was_seen: AtomicBool,
}

impl Interrupter {
    /// Ends the running solve with its best model. If none is running, the next one ends at once.
    pub fn interrupt(&self) {
        self.0.is_set.store(true, Ordering::Relaxed);
    }

    /// Withdraws an interrupt that no solve has taken. The end of every solve does this too.
    pub fn clear(&self) {
        self.0.is_set.store(false, Ordering::Relaxed);
    }

    pub(super) fn is_set(&self) -> bool {
        let is_set = self.0.is_set.load(Ordering::Relaxed);
        if is_set {
            self.0.was_seen.store(true, Ordering::Relaxed);
        }
        is_set
    }

    /// Whether `is_set` has said yes since this was last asked.
    pub(super) fn take_seen(&self) -> bool {
        self.0.was_seen.load(Ordering::Relaxed) && self.0.was_seen.swap(false, Ordering::Relaxed)
    }
}
