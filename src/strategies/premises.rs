//! When an unfinished search may go on in a later call.

use crate::model::{Cost, Extent, Formula, Lit};
use crate::strategy::Task;

/// The constraints, the costs and the assumptions of one call.
#[derive(PartialEq, Eq)]
pub struct Snapshot {
    extent: Extent,
    costs_version: u64,
    assumptions: Vec<Lit>,
}

impl Snapshot {
    pub fn of(formula: &Formula, assumptions: &[Lit]) -> Self {
        Self { extent: formula.extent(), costs_version: formula.costs().version(), assumptions: assumptions.to_vec() }
    }

    pub fn shows(&self, formula: &Formula, assumptions: &[Lit]) -> bool {
        (self.extent, self.costs_version) == (formula.extent(), formula.costs().version())
            && self.assumptions == assumptions
    }
}

/// What a search has taken for granted.
#[derive(PartialEq, Eq)]
pub struct Premises {
    snapshot: Snapshot,
    /// It has passed over solutions that cost this much.
    upper: Cost,
}

impl Premises {
    pub fn of(task: &Task) -> Self {
        Self { snapshot: Snapshot::of(task.formula, task.assumptions), upper: task.board.upper() }
    }

    /// To be called after each piece of the search.
    pub fn follow(&mut self, task: &Task) {
        self.upper = task.board.upper();
    }

    pub fn hold_in(&self, task: &Task) -> bool {
        task.board.upper() <= self.upper && self.snapshot.shows(task.formula, task.assumptions)
    }
}
