//! Watching and stopping a solve.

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
pub struct Interrupter(Arc<AtomicBool>);

impl Interrupter {
    /// Ends the running solve with its best model. If none is running, the next one ends at once.
    pub fn interrupt(&self) {
        self.0.store(true, Ordering::Relaxed);
    }

    /// Withdraws an interrupt that no solve has taken. The end of every solve does this too.
    pub fn clear(&self) {
        self.0.store(false, Ordering::Relaxed);
    }

    pub(super) fn is_set(&self) -> bool {
        self.0.load(Ordering::Relaxed)
    }
}
