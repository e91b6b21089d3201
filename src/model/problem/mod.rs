//! The problem as the user stated it, with its scopes.

mod room;

use std::fmt;

use indexmap::{IndexMap, IndexSet};
pub use room::Growth;
use rustc_hash::FxBuildHasher;

use super::{Constraint, Cost, FlatLists, Literal, Objective, Shape};
use crate::error::{Error, Result};
use crate::memory::Allowance;

/// Names a soft constraint. A solver numbers them 0, 1, 2, ... in the order they are added and never reuses a number.
#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct SoftId(u64);

impl SoftId {
    /// The id with this number.
    pub fn new(number: u64) -> Self {
        Self(number)
    }

    /// The id's number.
    pub fn get(self) -> u64 {
        self.0
    }
}

impl fmt::Display for SoftId {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

#[derive(Clone, Debug)]
pub struct Soft {
    pub id: SoftId,
    pub weight: Cost,
    pub constraint: Constraint,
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
    Products(Vec<(Cost, Box<[Literal]>)>, Cost),
}

/// The costs that may have changed since the lowering last looked.
#[derive(Clone, Debug, Default)]
pub struct Journal {
    pub softs: IndexSet<usize, FxBuildHasher>,
    pub literals: IndexSet<Literal, FxBuildHasher>,
    pub products: bool,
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
    literal_costs: IndexMap<Literal, Cost, FxBuildHasher>,
    product_costs: Vec<(Cost, Box<[Literal]>)>,
    offset: Cost,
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
        constraint.for_each_literal(|literal| self.mention(literal));
        let id = SoftId(self.next_id);
        self.next_id += 1;
        self.weight_sum += weight.unsigned_abs();
        self.allowance.spend(Growth::soft(&constraint).bytes());
        self.terms += constraint.len();
        self.softs.push(Soft { id, weight, constraint });
        Ok(id)
    }

    pub fn set_weight(&mut self, id: SoftId, weight: Cost) -> Result<()> {
        let index = self.soft_index(id)?;
        self.check_weight(self.softs[index].weight, weight)?;
        let old = self.replace_weight(index, weight);
        self.remember(Undo::Weight(index, old));
        Ok(())
    }

    /// Replaces the objective's coefficient of this literal.
    pub fn set_literal_cost(&mut self, literal: Literal, cost: Cost) -> Result<()> {
        let rest = self.objective_magnitude - self.literal_cost(literal).unsigned_abs();
        check_magnitude(self.weight_sum + rest, cost.unsigned_abs())?;
        self.change_literal_cost(literal, cost);
        Ok(())
    }

    pub fn set_objective(&mut self, objective: Objective) -> Result<()> {
        check_magnitude(self.weight_sum, objective.magnitude())?;
        while let Some((&literal, _)) = self.literal_costs.last() {
            self.change_literal_cost(literal, 0);
        }
        objective.products.iter().flat_map(|term| &term.1).for_each(|&literal| self.mention(literal));
        let old = self.replace_products(objective.products, objective.offset);
        self.remember(old);
        for (cost, literal) in objective.terms {
            self.change_literal_cost(literal, self.literal_cost(literal) + cost);
        }
        Ok(())
    }

    pub fn push(&mut self) {
        self.pushes += 1;
        self.scopes.push(Scope { serial: self.pushes, start: self.counts(), undo_start: self.undo.len() });
    }

    /// Restores the constraints, weights and objective of the matching `push`.
    pub fn pop(&mut self) -> Result<()> {
        let scope = self.scopes.last().ok_or(Error::NoScope)?.clone();
        self.make_room_to_undo(scope.undo_start)?;
        self.scopes.pop();
        while self.undo.len() > scope.undo_start
            && let Some(undo) = self.undo.pop()
        {
            match undo {
                Undo::Weight(index, _) if index >= scope.start.softs => _ = self.replace_weight(index, 0),
                Undo::Weight(index, weight) => _ = self.replace_weight(index, weight),
                Undo::LiteralCost(literal, cost) => _ = self.replace_literal_cost(literal, cost),
                Undo::Products(products, offset) => _ = self.replace_products(products, offset),
            }
        }
        self.clauses.truncate(scope.start.clauses);
        self.constraints.drain(scope.start.constraints..).for_each(|constraint| self.terms -= constraint.len());
        for soft in self.softs.drain(scope.start.softs..) {
            self.weight_sum -= soft.weight.unsigned_abs();
            self.terms -= soft.constraint.len();
        }
        Ok(())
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

    pub fn soft_index(&self, id: SoftId) -> Result<usize> {
        match usize::try_from(id.0) {
            Ok(index) if self.softs.get(index).is_some_and(|soft| soft.id == id) => Ok(index),
            _ => self.softs.binary_search_by_key(&id, |soft| soft.id).map_err(|_| Error::UnknownSoft(id)),
        }
    }

    pub fn literal_cost(&self, literal: Literal) -> Cost {
        self.literal_costs.get(&literal).copied().unwrap_or(0)
    }

    pub fn literal_costs(&self) -> impl ExactSizeIterator<Item = (Cost, Literal)> {
        self.literal_costs.iter().map(|(&literal, &cost)| (cost, literal))
    }

    pub fn product_costs(&self) -> &[(Cost, Box<[Literal]>)] {
        &self.product_costs
    }

    pub fn offset(&self) -> Cost {
        self.offset
    }

    pub fn objective(&self) -> Objective {
        Objective { terms: self.literal_costs().collect(), products: self.product_costs.clone(), offset: self.offset }
    }

    /// The sum of the absolute values of all weights and of the objective's numbers.
    pub fn magnitude(&self) -> u128 {
        self.weight_sum + self.objective_magnitude
    }

    /// The id that the next soft constraint gets.
    pub fn next_id(&self) -> SoftId {
        SoftId(self.next_id)
    }

    pub fn scopes(&self) -> &[Scope] {
        &self.scopes
    }

    pub fn counts(&self) -> Counts {
        Counts { clauses: self.clauses.len(), constraints: self.constraints.len(), softs: self.softs.len() }
    }

    /// The cost of an assignment, or `None` if it violates a hard constraint. This reads the whole problem.
    pub fn evaluate(&self, is_true: impl Fn(Literal) -> bool) -> Option<Cost> {
        let feasible = self.clauses.iter().all(|clause| clause.iter().any(|&literal| is_true(literal)))
            && self.constraints.iter().all(|constraint| constraint.holds(&is_true));
        let violated = self.softs.iter().filter(|soft| !soft.constraint.holds(&is_true)).map(|soft| soft.weight);
        let literals = self.literal_costs().filter(|term| is_true(term.1)).map(|term| term.0);
        feasible.then(|| violated.chain(literals).sum::<Cost>() + self.nonlinear_cost(&is_true))
    }

    /// What the offset and the objective's products charge.
    pub fn nonlinear_cost(&self, is_true: impl Fn(Literal) -> bool) -> Cost {
        let paid = self.product_costs.iter().filter(|term| term.1.iter().all(|&literal| is_true(literal)));
        self.offset + paid.map(|term| term.0).sum::<Cost>()
    }

    /// A lower bound that needs no search.
    pub fn least_cost(&self) -> Cost {
        let coefficients = self.literal_costs.values().chain(self.product_costs.iter().map(|term| &term.0));
        self.offset + coefficients.map(|&cost| cost.min(0)).sum::<Cost>()
    }

    pub fn memory(&self) -> usize {
        self.clauses.memory() + 96 * (self.constraints.len() + self.softs.len()) + 56 * self.literal_costs.len()
    }

    pub fn check_weight(&self, old: Cost, new: Cost) -> Result<()> {
        if new < 0 {
            return Err(Error::NegativeWeight(new));
        }
        check_magnitude(self.weight_sum - old.unsigned_abs() + self.objective_magnitude, new.unsigned_abs())
    }

    fn remember(&mut self, undo: Undo) {
        if !self.scopes.is_empty() {
            self.allowance.spend(size_of::<Undo>());
            self.undo.push(undo);
        }
    }

    fn replace_weight(&mut self, index: usize, weight: Cost) -> Cost {
        let old = std::mem::replace(&mut self.softs[index].weight, weight);
        self.weight_sum = self.weight_sum - old.unsigned_abs() + weight.unsigned_abs();
        self.journal.softs.insert(index);
        old
    }

    fn change_literal_cost(&mut self, literal: Literal, cost: Cost) {
        self.mention(literal);
        let old = self.replace_literal_cost(literal, cost);
        self.remember(Undo::LiteralCost(literal, old));
    }

    fn replace_literal_cost(&mut self, literal: Literal, cost: Cost) -> Cost {
        let costs = &mut self.literal_costs;
        let old = if cost == 0 { costs.swap_remove(&literal) } else { costs.insert(literal, cost) }.unwrap_or(0);
        self.objective_magnitude = self.objective_magnitude - old.unsigned_abs() + cost.unsigned_abs();
        if self.journal.literals.insert(literal) && old == 0 {
            self.allowance.spend(room::NEW_COST_SIZE);
        }
        old
    }

    fn replace_products(&mut self, products: Vec<(Cost, Box<[Literal]>)>, offset: Cost) -> Undo {
        let mut other = Objective { terms: Vec::new(), products, offset };
        let added = other.magnitude();
        std::mem::swap(&mut self.product_costs, &mut other.products);
        std::mem::swap(&mut self.offset, &mut other.offset);
        self.objective_magnitude = self.objective_magnitude - other.magnitude() + added;
        self.journal.products = true;
        Undo::Products(other.products, other.offset)
    }
}

/// Keeping the sum of absolute values in range keeps every cost, bound and gap in range.
fn check_magnitude(present: u128, added: u128) -> Result<()> {
    if present.saturating_add(added) < Cost::MAX.unsigned_abs() { Ok(()) } else { Err(Error::CostOverflow) }
}
