//! The problem as the user stated it, with its scopes.

mod costs;
mod ids;
mod removable;
mod room;

pub use ids::{HardId, SoftId};
use indexmap::{IndexMap, IndexSet};
use removable::Removable;
pub use room::Growth;
use rustc_hash::FxBuildHasher;

use super::{Constraint, Cost, FlatLists, Literal, Objective, Shape};
use crate::error::{Error, Result};
use crate::memory::Allowance;

/// A soft constraint, or with weight 0 a [removable](removable) hard one.
#[derive(Clone, Debug)]
pub struct Soft {
    pub id: SoftId,
    pub weight: Cost,
    pub constraint: Constraint,
    /// How many soft ids had been given out before. Unlike the ids, these are in order.
    rank: u64,
}

/// How many of each kind of constraint there are.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Counts {
    pub clauses: usize,
    pub constraints: usize,
    pub softs: usize,
}

#[derive(Clone, Debug)]
pub struct Scope {
    /// Tells this scope from an earlier one at the same depth.
    pub serial: u64,
    pub start: Counts,
    undo_start: usize,
}

#[derive(Clone, Debug)]
enum Undo {
    Weight(usize, Cost),
    LiteralCost(Literal, Cost),
    /// All of an objective but its linear terms.
    Products(Box<Objective>),
    Removal(HardId),
}

/// The costs that may have changed since the lowering last looked.
#[derive(Clone, Debug, Default)]
pub struct Journal {
    pub softs: IndexSet<usize, FxBuildHasher>,
    pub literals: IndexSet<Literal, FxBuildHasher>,
    pub products: bool,
}

/// What a `pop` would take back, besides constraints.
#[derive(Default)]
pub struct Changes {
    pub softs: IndexSet<usize, FxBuildHasher>,
    pub literals: IndexSet<Literal, FxBuildHasher>,
    /// Whether the whole objective was replaced.
    pub objective: bool,
    pub removals: Vec<HardId>,
}

/// An edit allocates as it needs, unless [`make_room`](Self::make_room) came first.
#[derive(Clone, Debug, Default)]
pub struct Problem {
    clauses: FlatLists<Literal>,
    constraints: Vec<Constraint>,
    softs: Vec<Soft>,
    /// The number of terms in `constraints` and `softs`.
    terms: usize,
    next_id: u64,
    removables: Vec<Removable>,
    next_hard_id: u64,
    literal_costs: IndexMap<Literal, Cost, FxBuildHasher>,
    product_costs: Vec<(Cost, Box<[Literal]>)>,
    offset: Cost,
    maximizes: bool,
    weight_sum: u128,
    objective_magnitude: u128,
    max_variable: u32,
    scopes: Vec<Scope>,
    pushes: u64,
    undo: Vec<Undo>,
    pub(super) journal: Journal,
    allowance: Allowance,
}

impl Problem {
    #[inline]
    pub fn add_clause(&mut self, literals: &[Literal]) {
        literals.iter().for_each(|&literal| self.mention(literal));
        self.allowance.spend(Growth::clause(literals.len()).bytes());
        self.clauses.push(literals);
    }

    pub fn add(&mut self, constraint: Constraint) {
        if let Shape::Clause(literals) = &constraint.0 {
            return self.add_clause(literals);
        }
        constraint.for_each_literal(|literal| self.mention(literal));
        self.allowance.spend(Growth::hard(&constraint).bytes());
        self.terms += constraint.len();
        self.constraints.push(constraint);
    }

    pub fn add_soft(&mut self, constraint: Constraint, weight: Cost) -> Result<SoftId> {
        self.check_weight(0, weight)?;
        let id = self.next_id();
        self.push_soft(id, constraint, weight);
        self.next_id += 1;
        Ok(id)
    }

    fn push_soft(&mut self, id: SoftId, constraint: Constraint, weight: Cost) {
        constraint.for_each_literal(|literal| self.mention(literal));
        self.weight_sum += weight.unsigned_abs();
        self.allowance.spend(Growth::soft(&constraint).bytes());
        self.terms += constraint.len();
        self.softs.push(Soft { id, weight, constraint, rank: self.next_id });
    }

    pub fn push(&mut self) {
        self.pushes += 1;
        self.scopes.push(Scope { serial: self.pushes, start: self.counts(), undo_start: self.undo.len() });
    }

    /// Restores the constraints, weights and objective of the matching `push`.
    pub fn pop(&mut self) -> Result<()> {
        self.make_room_to_undo(self.scopes.last().ok_or(Error::NoScope)?.undo_start)?;
        self.undo_scope();
        Ok(())
    }

    /// Like [`pop`](Self::pop), but allocates as it needs.
    pub fn undo_scope(&mut self) {
        let Some(scope) = self.scopes.pop() else { return };
        while self.undo.len() > scope.undo_start
            && let Some(undo) = self.undo.pop()
        {
            match undo {
                Undo::Weight(index, _) if index >= scope.start.softs => _ = self.replace_weight(index, 0),
                Undo::Weight(index, weight) => _ = self.replace_weight(index, weight),
                Undo::LiteralCost(literal, cost) => _ = self.replace_literal_cost(literal, cost),
                Undo::Products(old) => _ = self.replace_products(*old),
                Undo::Removal(id) => self.reinstate(id),
            }
        }
        self.removables.truncate(self.removables_before(scope.start.softs));
        self.clauses.truncate(scope.start.clauses);
        self.constraints.drain(scope.start.constraints..).for_each(|constraint| self.terms -= constraint.len());
        for soft in self.softs.drain(scope.start.softs..) {
            self.weight_sum -= soft.weight.unsigned_abs();
            self.terms -= soft.constraint.len();
        }
    }

    /// Makes a variable count towards [`max_variable`](Self::max_variable).
    #[inline]
    pub fn mention(&mut self, literal: Literal) {
        self.max_variable = self.max_variable.max(literal.variable());
    }

    pub fn max_variable(&self) -> u32 {
        self.max_variable
    }

    /// The hard clauses.
    pub fn clauses(&self) -> &FlatLists<Literal> {
        &self.clauses
    }

    /// The hard constraints that are not clauses.
    pub fn constraints(&self) -> &[Constraint] {
        &self.constraints
    }

    pub fn softs(&self) -> &[Soft] {
        &self.softs
    }

    /// The place in [`softs`](Self::softs) of a soft constraint or of a removable one.
    pub fn soft_index(&self, id: SoftId) -> Result<usize> {
        match id.as_hard() {
            Some(hard) => self.removable(hard).map(|removable| removable.index).ok_or(Error::UnknownSoft(id)),
            None => self.stated_soft_index(id),
        }
    }

    /// Like [`soft_index`](Self::soft_index), for an id that comes from the user.
    pub fn stated_soft_index(&self, id: SoftId) -> Result<usize> {
        let has_id = |&index: &usize| id.as_hard().is_none() && self.softs.get(index).is_some_and(|soft| soft.id == id);
        let search = || self.softs.partition_point(|soft| soft.rank <= id.get()).checked_sub(1).filter(has_id);
        usize::try_from(id.get()).ok().filter(has_id).or_else(search).ok_or(Error::UnknownSoft(id))
    }

    /// The id that the next soft constraint gets.
    pub fn next_id(&self) -> SoftId {
        SoftId::new(self.next_id)
    }

    /// Passes over the soft ids below this one.
    pub fn skip_to(&mut self, id: SoftId) {
        self.next_id = self.next_id.max(id.get());
    }

    /// What the newest scope has changed that is older than itself.
    pub fn changes_in_scope(&self) -> Changes {
        let mut changes = Changes::default();
        let Some(scope) = self.scopes.last() else { return changes };
        for undo in &self.undo[scope.undo_start..] {
            match *undo {
                Undo::Weight(index, _) => changes.softs.extend((index < scope.start.softs).then_some(index)),
                Undo::LiteralCost(literal, _) => _ = changes.literals.insert(literal),
                Undo::Products(_) => changes.objective = true,
                Undo::Removal(id) => changes.removals.push(id),
            }
        }
        changes
    }

    /// Visits every literal of the constraints and the objective.
    pub fn for_each_literal(&self, mut visit: impl FnMut(Literal)) {
        self.clauses.items(0..self.clauses.len()).iter().copied().for_each(&mut visit);
        let others = self
            .constraints
            .iter()
            .chain(self.softs.iter().filter(|soft| !self.is_removed(soft)).map(|soft| &soft.constraint));
        others.for_each(|constraint| constraint.for_each_literal(&mut visit));
        self.literal_costs.keys().chain(self.product_costs.iter().flat_map(|term| &term.1)).copied().for_each(visit);
    }

    /// The number of constraints and of their terms.
    pub fn size(&self) -> usize {
        let constraints = self.clauses.len() + self.constraints.len() + self.softs.len();
        constraints + self.clauses.item_count() + self.terms + self.literal_costs.len()
    }

    /// The hard constraints that cannot be removed, with no scopes. Sums that are clauses become clauses, which cost less.
    pub fn hard_part(&self) -> Self {
        let (mut clauses, mut constraints, mut clause) = (self.clauses.clone(), Vec::new(), Vec::new());
        for constraint in &self.constraints {
            match constraint.spelled_clause() {
                Some(literals) => {
                    clause.clear();
                    clause.extend(literals);
                    clauses.push(&clause);
                }
                None => constraints.push(constraint.clone()),
            }
        }
        let terms = constraints.iter().map(Constraint::len).sum();
        Self { clauses, constraints, terms, max_variable: self.max_variable, ..Self::default() }
    }

    pub fn scopes(&self) -> &[Scope] {
        &self.scopes
    }

    pub fn counts(&self) -> Counts {
        Counts { clauses: self.clauses.len(), constraints: self.constraints.len(), softs: self.softs.len() }
    }

    /// Whether an assignment satisfies the lasting hard constraints that were added after these counts.
    pub fn holds_since(&self, counts: Counts, is_true: impl Fn(Literal) -> bool) -> bool {
        let mut clauses = self.clauses.range(counts.clauses..self.clauses.len());
        clauses.all(|clause| clause.iter().any(|&literal| is_true(literal)))
            && self.constraints[counts.constraints..].iter().all(|constraint| constraint.holds(&is_true))
    }

    /// The cost of an assignment, or `None` if it violates a hard constraint. This reads the whole problem.
    pub fn evaluate(&self, is_true: impl Fn(Literal) -> bool) -> Option<Cost> {
        if !self.holds_since(Counts::default(), &is_true) || self.held().any(|soft| !soft.constraint.holds(&is_true)) {
            return None;
        }
        let violated = self.softs.iter().filter(|soft| !soft.constraint.holds(&is_true)).map(|soft| soft.weight);
        let literals = self.literal_costs().filter(|term| is_true(term.1)).map(|term| term.0);
        Some(violated.chain(literals).sum::<Cost>() + self.nonlinear_cost(&is_true))
    }

    pub fn memory(&self) -> usize {
        self.clauses.memory() + 96 * (self.constraints.len() + self.softs.len()) + 56 * self.literal_costs.len()
    }

    fn remember(&mut self, undo: Undo) {
        if !self.scopes.is_empty() {
            self.allowance.spend(size_of::<Undo>());
            self.undo.push(undo);
        }
    }
}
