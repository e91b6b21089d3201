//! Propagation alone, for a search that makes its own decisions and learns nothing (Davis, Logemann and Loveland
//! 1962).

use super::Engine;
use crate::model::Lit;

impl Engine {
    /// Decides an unassigned literal and propagates. After a conflict, which returns false, the step must be taken back.
    #[inline]
    pub fn step(&mut self, lit: Lit) -> bool {
        debug_assert!(self.trail.is_open(lit));
        self.trail.decide(lit);
        self.propagate().is_ok()
    }

    pub fn steps(&self) -> usize {
        self.trail.decisions.len()
    }

    /// Takes back all but the first `steps`.
    pub fn step_back(&mut self, steps: usize) {
        self.undo_trial(steps as u32 + 1);
    }

    /// The true literals, oldest first.
    pub fn assigned(&self) -> &[Lit] {
        &self.trail.lits
    }

    /// By literal: 1 if true, -1 if false, else 0.
    pub fn values(&self) -> &[i8] {
        &self.trail.values
    }
}
