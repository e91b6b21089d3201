//! A private solver that starts with the user's hard constraints and no costs.

use std::sync::Arc;

use indexmap::IndexMap;
use num_bigint::BigInt;
use num_integer::Integer;
use rustc_hash::FxBuildHasher;

use super::solution::Variables;
use crate::error::{Error, Result};
use crate::model::{Constraint, Cost, Counts, General, Goal, Literal, Problem, Relation, Shape, Soft};
use crate::solver::Solver;

/// Positive costs on literals of distinct variables, above a constant.
#[derive(Clone, Default)]
pub struct Sum {
    pub terms: Vec<(Cost, Literal)>,
    pub least: Cost,
}

impl Sum {
    pub fn new(terms: impl IntoIterator<Item = (Cost, Literal)>, offset: Cost) -> Self {
        let (terms, mut least) = (terms.into_iter(), offset);
        let mut net = IndexMap::<Literal, Cost, _>::with_capacity_and_hasher(terms.size_hint().0, FxBuildHasher);
        for (cost, literal) in terms {
            *net.entry(literal.abs()).or_default() += if literal.is_positive() { cost } else { -cost };
            least += if literal.is_positive() { 0 } else { cost };
        }
        least += net.values().map(|&cost| cost.min(0)).sum::<Cost>();
        let terms = net.into_iter().filter(|term| term.1 != 0);
        Self { terms: terms.map(|(x, cost)| (cost.abs(), if cost > 0 { x } else { !x })).collect(), least }
    }

    /// The most by which two of its values differ.
    pub fn span(&self) -> Cost {
        self.terms.iter().map(|term| term.0).sum()
    }

    /// The same terms in units of their greatest common divisor, without the constant.
    pub fn in_steps(&self) -> Self {
        let step = self.terms.iter().fold(0, |step, term| term.0.gcd(&step));
        Self { terms: self.terms.iter().map(|&(cost, literal)| (cost / step, literal)).collect(), least: 0 }
    }

    pub fn below(&self, limit: Cost) -> Constraint {
        let terms = self.terms.iter().map(|&(cost, literal)| (cost.into(), [literal].into()));
        General { terms: terms.collect(), relation: Relation::AtMost, bound: BigInt::from(limit) - self.least - 1 }
            .into()
    }
}

pub struct Workspace<'a> {
    pub solver: Solver,
    pub problem: &'a Problem,
    /// How many of the solver's constraints are copies of the user's.
    pub copied: Counts,
    /// The user's. Every other number is free for the question.
    pub variables: Arc<Variables>,
    last_fresh: i32,
    /// By the index of a soft or removable constraint.
    switches: Vec<Option<Literal>>,
}

impl<'a> Workspace<'a> {
    /// Removable constraints, assumptions and the cost limit are left to the caller.
    pub fn new(owner: &'a Solver, more: impl IntoIterator<Item = Literal>) -> Result<Self> {
        let problem = &owner.problem;
        problem.admits_copy()?;
        let variables = Variables::of(problem, more)?;
        let copy = problem.hard_part();
        Ok(Self {
            copied: copy.counts(),
            solver: Solver { problem: copy, is_private: true, ..Solver::default() },
            problem,
            last_fresh: variables.all().last().map_or(0, |last| last.get()),
            variables,
            switches: vec![None; problem.softs().len()],
        })
    }

    /// With the removable constraints and the assumptions as hard ones, and with the hints.
    pub fn assuming(owner: &'a Solver, more: impl IntoIterator<Item = Literal>) -> Result<Self> {
        let pending = &owner.pending;
        let mut this = Self::new(owner, more.into_iter().chain(pending.literals.iter().copied()))?;
        pending.literals.iter().try_for_each(|&literal| this.solver.try_add_clause(&[literal]))?;
        owner.required_softs().try_for_each(|soft| this.solver.try_add(soft.constraint.clone()))?;
        let known = pending.hints.iter().filter(|&&literal| this.variables.index(literal).is_some());
        known.for_each(|&literal| this.solver.hint(literal));
        Ok(this)
    }

    pub fn fresh(&mut self) -> Result<Literal> {
        loop {
            self.last_fresh = self.last_fresh % i32::MAX + 1;
            let variable = Literal::new(self.last_fresh)?;
            if self.variables.index(variable).is_none() {
                return Ok(variable);
            }
        }
    }

    /// A literal that is true only if the soft or removable constraint with this index holds.
    pub fn switch(&mut self, index: usize) -> Result<Literal> {
        let constraint = &self.problem.softs()[index].constraint;
        match (self.switches[index], &constraint.0) {
            (Some(switch), _) => Ok(switch),
            (None, Shape::Clause(unit)) if unit.len() == 1 => Ok(unit[0]),
            (None, _) => {
                let switch = self.fresh()?;
                self.solver.try_add(constraint.clone().enforced_by(switch))?;
                Ok(*self.switches[index].insert(switch))
            }
        }
    }

    /// A sum that is at least the goal's cost, and equals it for the best values of the new variables.
    pub fn sum_of(&mut self, goal: &Goal) -> Result<Sum> {
        let mut terms = goal.objective.terms.clone();
        for (cost, factors) in &goal.objective.products {
            let product = self.fresh()?;
            self.solver.try_add((!Constraint::clause(factors.iter().map(|&x| !x))).equivalent_to(product))?;
            terms.push((*cost, product));
        }
        for &id in &goal.softs {
            let index = self.problem.stated_soft_index(id)?;
            let weight = self.problem.softs()[index].weight;
            if weight > 0 {
                terms.push((weight, !self.switch(index)?));
            }
        }
        Ok(Sum::new(terms, goal.objective.offset))
    }

    pub fn respect_cost_limit(&mut self, limit: Option<Cost>) -> Result<()> {
        let Some(limit) = limit else { return Ok(()) };
        let cost = self.sum_of(&self.problem.cost_goal())?;
        self.solver.try_add(cost.below(limit))
    }
}

impl Solver {
    /// The soft and removable constraints that the next solve must satisfy.
    pub(super) fn required_softs(&self) -> impl Iterator<Item = &Soft> {
        let assumed = self.pending.softs.iter().filter_map(|&id| self.problem.stated_soft_index(id).ok());
        self.problem.held().chain(assumed.map(|index| &self.problem.softs()[index]))
    }

    /// Fails if the problem or the assumptions lack an edit, which spoils a question as it does a solve.
    pub(super) fn require_assumptions(&mut self) -> Result<()> {
        if self.lost.spoil_solve() {
            self.skip_solve();
            return Err(Error::LostEdit);
        }
        Ok(())
    }
}
