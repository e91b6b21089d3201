//! Room for edits. It is made beforehand, so that an edit is either refused or done whole.

use super::{Counts, Problem, Soft, Undo};
use crate::memory::{self, Refused};
use crate::model::{Constraint, Literal, Shape};

/// A literal's entries in the objective and in the journal.
pub const NEW_COST_SIZE: usize = 96;

/// The size of some edits.
#[derive(Clone, Copy, Debug, Default)]
pub struct Growth {
    /// Hard clauses, and their literals.
    pub clauses: usize,
    pub literals: usize,
    /// Other hard constraints, soft constraints, and the terms of both.
    pub constraints: usize,
    pub softs: usize,
    pub terms: usize,
    /// Those of the soft constraints that are removable hard ones.
    pub removables: usize,
    pub weight_changes: usize,
    pub cost_changes: usize,
    pub scopes: usize,
    /// What the caller allocates along the way.
    pub other_bytes: usize,
}

impl Growth {
    #[inline]
    pub fn clause(literals: usize) -> Self {
        Self { clauses: 1, literals, ..Self::default() }
    }

    pub fn hard(constraint: &Constraint) -> Self {
        match &constraint.0 {
            Shape::Clause(literals) => Self::clause(literals.len()),
            _ => Self { constraints: 1, terms: constraint.len(), ..Self::default() },
        }
    }

    pub fn soft(constraint: &Constraint) -> Self {
        Self { softs: 1, terms: constraint.len(), ..Self::default() }
    }

    /// The memory that the edits write to.
    #[inline]
    pub(super) fn bytes(self) -> usize {
        /// What `malloc` adds to a small block, at most.
        const BLOCK: usize = 24;
        const CHANGE: usize = NEW_COST_SIZE + size_of::<Undo>();
        self.clauses * size_of::<usize>()
            + self.literals * size_of::<Literal>()
            + self.constraints * (size_of::<Constraint>() + BLOCK)
            + self.softs * (size_of::<Soft>() + BLOCK)
            + self.terms * size_of::<(i64, Literal)>()
            + (self.weight_changes + self.cost_changes + self.scopes) * CHANGE
            + self.other_bytes
    }
}

impl Problem {
    /// After this, edits of this size allocate nothing here, and room for any part of them is not refused.
    #[inline(always)]
    pub fn make_room(&mut self, growth: Growth) -> Result<(), Refused> {
        let allowance = &mut self.allowance;
        self.clauses.make_room(growth.clauses, growth.literals, allowance)?;
        allowance.reserve(&mut self.constraints, growth.constraints)?;
        allowance.reserve(&mut self.softs, growth.softs)?;
        allowance.reserve(&mut self.removables, growth.removables)?;
        allowance.reserve(&mut self.scopes, growth.scopes)?;
        allowance.reserve(&mut self.journal.softs, growth.weight_changes)?;
        allowance.reserve(&mut self.journal.literals, growth.cost_changes)?;
        allowance.reserve(&mut self.literal_costs, growth.cost_changes)?;
        let changes = growth.weight_changes + growth.cost_changes;
        if changes > 0 && !self.scopes.is_empty() {
            // A new objective also logs its products.
            allowance.reserve(&mut self.undo, changes + 1)?;
        }
        allowance.ensure(growth.bytes())
    }

    /// Makes room for one more item in a list that is kept beside the problem.
    #[inline]
    pub fn make_room_in<T>(&mut self, list: &mut Vec<T>) -> Result<(), Refused> {
        self.make_room_for_more(list, 1)
    }

    #[inline]
    pub fn make_room_for_more<T>(&mut self, list: &mut Vec<T>, more: usize) -> Result<(), Refused> {
        self.allowance.reserve(list, more)
    }

    /// Makes room for one more name in a table that is kept beside the problem, and has so many already.
    pub fn make_room_for_name(&mut self, name: &str, names: usize) -> Result<(), Refused> {
        const ENTRY: usize = 64;
        let doubling = if names.is_multiple_of(1024) { 2 * ENTRY * (names + 1024) } else { 0 };
        self.allowance.ensure(name.len() + ENTRY + doubling)?;
        self.allowance.spend(name.len() + ENTRY);
        Ok(())
    }

    /// Whether the process has room for a copy.
    pub fn admits_copy(&self) -> Result<(), Refused> {
        let Counts { clauses, constraints, softs } = self.counts();
        let (literals, cost_changes) = (self.clauses.item_count(), self.literal_costs.len() + self.undo.len());
        let copy =
            Growth { clauses, literals, constraints, softs, terms: self.terms, cost_changes, ..Growth::default() };
        memory::require(copy.bytes() + size_of_val(&self.removables[..]))
    }

    /// Undoing a scope's changes enters them in the journal.
    pub(super) fn make_room_to_undo(&mut self, start: usize) -> Result<(), Refused> {
        let count = |is_kind: fn(&&Undo) -> bool| self.undo[start..].iter().filter(is_kind).count();
        let weights = count(|undo| matches!(undo, Undo::Weight(..))).min(self.softs.len());
        let costs = count(|undo| matches!(undo, Undo::LiteralCost(..))).min(2 * self.max_variable as usize);
        self.allowance.reserve(&mut self.journal.softs, weights)?;
        self.allowance.reserve(&mut self.journal.literals, costs)?;
        self.allowance.reserve(&mut self.literal_costs, costs)
    }

    /// The most that one step of a solve allocates without polling, such as a strategy's tables over all variables and
    /// occurrences. The factors are twice the largest that `benches/memory` has shown.
    pub fn largest_step(&self) -> usize {
        let occurrences = self.clauses.item_count() + self.terms + self.literal_costs.len();
        let variables = occurrences.min(self.max_variable as usize) + self.softs.len();
        let constraints = self.clauses.len() + self.constraints.len() + self.softs.len();
        24 * occurrences + 48 * constraints + 200 * variables
    }
}
