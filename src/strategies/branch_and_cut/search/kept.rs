//! How the kept search goes from one call to the next. Its LP, basis, cuts and pseudocosts stay where they are, and
//! new columns, rows and costs join them in place.

use super::super::constraint::Constraint;
use super::super::parameters::*;
use super::{Exit, Phase, Role, Search, divide_by_unit};
use crate::meter::Meter;
use crate::model::{Formula, Lit};
use crate::presolve::program::loader::Loader;
use crate::presolve::program::{Program, constant};

impl Search {
    /// Forgets all that rests on the last call's assumptions, costs or upper bound.
    pub fn end_call(mut self, meter: &mut Meter) -> Self {
        self.leave_tree();
        self.domain.backtrack(0);
        self.root_basis.iter().for_each(|basis| self.relaxation.load(basis, meter));
        let Self { mapping, columns, objective, mut domain, relaxation, unit, separator, facts_read, average, .. } =
            self;
        // A unit that is false here leaves the formula no model, which the strategy that shared it will report.
        self.units.into_iter().for_each(|lit| _ = domain.assign(lit));
        let search = Self::of_parts(Role::Kept, mapping, columns, objective, domain, relaxation);
        Self { unit, separator, facts_read, average, random: self.random, ..search }
    }

    /// Takes in what is new in the formula, between calls. Returns false if the meter ran out first.
    pub fn catch_up(&mut self, loader: &mut Loader, formula: &Formula, meter: &mut Meter) -> bool {
        let (mapping, columns) = (std::mem::take(&mut self.mapping), std::mem::take(&mut self.columns));
        let mut added = Program { mapping, columns, ..Program::default() };
        let is_complete = loader.catch_up(&mut added, formula, meter);
        (self.mapping, self.columns) = (added.mapping, added.columns);
        let mut objective = if is_complete { added.objective } else { self.objective.clone() };
        objective.coefficients.resize(self.columns.len(), 0);
        self.unit = divide_by_unit(&mut objective);
        if objective.coefficients != self.objective.coefficients {
            self.relaxation.set_objective(&objective.coefficients, &mut self.columns, meter);
        }
        if self.domain.column_count() < self.columns.len() || !added.rows.is_empty() {
            self.separator.forget_conflicts();
        }
        self.total_weight = objective.terms().map(|term| term.1).sum();
        (self.objective, self.limit) = (objective, self.total_weight);
        self.domain.grow(self.columns.len());
        added.rows.iter().for_each(|inequality| self.domain.add_row(&inequality.row, meter));
        // A stop must not lose rows, and merging so few into ranges takes no time.
        for (constraint, _) in Constraint::from_rows(added.rows, &mut Meter::new(&mut || false)) {
            self.relaxation.add(constraint, false, meter);
        }
        is_complete
    }

    /// Opens the level of a call with its assumptions, which are literals of the formula.
    pub fn begin_call(&mut self, assumptions: &[Lit], may_branch: bool) {
        let is_consistent = self.domain.propagate();
        self.assumptions = assumptions.iter().map(|&lit| self.mapping.of(lit)).collect();
        self.assumptions.sort_unstable();
        self.domain.open_level();
        let holds = |&lit: &Lit| constant(lit).unwrap_or_else(|| self.domain.assign(lit));
        if !(is_consistent && self.assumptions.iter().all(holds) && self.domain.propagate()) {
            self.phase = Phase::Over(Exit::Finished);
        }
        self.may_branch = may_branch;
        self.grant_iterations();
    }

    /// Whether a job, with its own presolve, would now do better.
    pub(super) fn has_outstayed(&self, meter: &Meter) -> bool {
        let (least, per_term) = KEPT_SEARCH_TICKS.get(meter.tuning);
        let budget = least + per_term * self.domain.term_count() as u64;
        self.role == Role::Kept && (!self.may_branch || self.efforts.total > self.efforts.first_lp + budget)
    }

    /// Takes over the pseudocosts of a job's search.
    pub fn learn_from(&mut self, other: &Self) {
        for (own, theirs) in self.mapping.0.iter().zip(&other.mapping.0) {
            if constant(*own).or(constant(*theirs)).is_none() {
                let history = &other.columns[theirs.var().index()].history;
                self.columns[own.var().index()].history.absorb(history, own.is_positive() == theirs.is_positive());
            }
        }
        self.average.absorb(&other.average, true);
    }
}
