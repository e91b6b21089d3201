//! When an unfinished search may go on in a later call.

use crate::model::{Cost, Extent, Lit};
use crate::strategy::Task;

/// What a search has taken for granted.
#[derive(PartialEq, Eq)]
pub struct Premises {
    extent: Extent,
    costs_version: u64,
    assumptions: Vec<Lit>,
    /// It has passed over solutions that cost this much.
    upper: Cost,
}

impl Premises {
    pub fn of(task: &Task) -> Self {
        let (extent, costs_version) = (task.formula.extent(), task.formula.costs().version());
        Self { extent, costs_version, assumptions: task.assumptions.to_vec(), upper: task.board.upper() }
    }

    /// To be called after each piece of the search.
    pub fn follow(&mut self, task: &Task) {
        self.upper = task.board.upper();
    }

    pub fn hold_in(&self, task: &Task) -> bool {
        (self.extent, self.costs_version) == (task.formula.extent(), task.formula.costs().version())
            && task.board.upper() <= self.upper
            && self.assumptions == task.assumptions
    }
}
