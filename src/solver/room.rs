//! What happens when an edit is refused memory.

use super::Solver;
use crate::error::{Error, Result};
use crate::format::Instance;
use crate::model::Growth;

/// The edits that were refused memory but had no way to say so. While one counts, nothing is answered.
#[derive(Default)]
pub(super) struct LostEdits {
    /// The depth of the outermost scope that lacks something.
    depth: Option<usize>,
    /// Whether the next solve lacks an assumption.
    assumption: bool,
}

impl LostEdits {
    pub fn lose_in_scope(&mut self, depth: usize) {
        self.depth = Some(self.depth.map_or(depth, |other| other.min(depth)));
    }

    pub fn lose_assumption(&mut self) {
        self.assumption = true;
    }

    /// What was lost in a scope would have gone with it anyway.
    pub fn pop_to(&mut self, depth: usize) {
        self.depth = self.depth.filter(|&lost| lost <= depth);
    }

    /// Whether the solve that starts now would answer another question than the one that was asked.
    pub fn spoil_solve(&mut self) -> bool {
        std::mem::take(&mut self.assumption) || self.depth.is_some()
    }
}

impl Solver {
    /// Fails if the problem lacks an edit.
    pub(crate) fn require_whole(&self) -> Result<()> {
        self.lost.depth.map_or(Ok(()), |_| Err(Error::LostEdit))
    }

    /// Fails if the problem or the assumptions lack an edit.
    pub(super) fn require_all_edits(&self) -> Result<()> {
        if self.lost.assumption { Err(Error::LostEdit) } else { self.require_whole() }
    }

    /// After this, edits of this size are not refused memory. For callers that add all or nothing.
    pub(crate) fn make_room(&mut self, growth: Growth) -> Result<()> {
        Ok(self.problem.make_room(growth)?)
    }

    /// Makes room for everything that loading the instance adds.
    pub(super) fn make_room_for(&mut self, instance: &Instance) -> Result<()> {
        /// A name's entries in the legend's two tables, while those grow.
        const NAME_SIZE: usize = 200;
        let boxed = instance.constraints.iter().chain(instance.softs.iter().map(|soft| &soft.0));
        // The present objective is copied, taken out, and put back with the new terms.
        let present = self.problem.literal_costs().len();
        let cost_changes = instance.objective.as_ref().map_or(0, |added| 2 * present + added.terms.len());
        // Renaming copies the clauses.
        let renamed = if instance.free_names.is_empty() { 0 } else { 2 * instance.clauses.memory() };
        self.make_room(Growth {
            clauses: instance.clauses.len(),
            literals: instance.clauses.item_count(),
            constraints: instance.constraints.len(),
            softs: instance.softs.len(),
            cost_changes,
            terms: boxed.map(|constraint| constraint.len()).sum(),
            other_bytes: renamed + NAME_SIZE * instance.free_names.len(),
            ..Growth::default()
        })
    }
}
