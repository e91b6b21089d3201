//! Turns points into models by rounding with propagation, and checks them against the formula.

use super::super::knapsack;
use super::Search;
use crate::invariant::invariant;
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Lit, Var};
use crate::presolve::program::constant;
use crate::strategy::Task;

impl Search {
    /// Fixes the columns to their rounded values, the surest first. Returns whether that gave a better model.
    pub(super) fn round(&mut self, task: &Task, meter: &mut Meter) -> bool {
        let (start, level) = (meter.ticks(), self.domain.level());
        let point = self.relaxation.point();
        let rounded = |var: Var| (var.lit(point[var.index()] > 0.5), (point[var.index()] - 0.5).abs());
        let (sure, mut unsure): (Vec<_>, Vec<_>) =
            self.domain.free_columns().map(rounded).partition(|pair| pair.1 > 0.499);
        unsure.sort_by(|a, b| b.1.total_cmp(&a.1));
        meter.spend((sure.len() + 5 * unsure.len()) as u64);
        let is_complete = sure.iter().chain(&unsure).all(|&(lit, _)| {
            !self.domain.is_free(lit.var()) || (self.domain.decide_either(lit) && self.domain.charge(meter))
        });
        let improved = is_complete && self.offer_domain(task, meter);
        self.domain.backtrack(level);
        self.domain.charge(meter);
        let effort = &mut self.efforts.rounding;
        (effort.ticks, effort.calls) = (effort.ticks + meter.ticks() - start, effort.calls + 1);
        effort.successes += u64::from(improved);
        improved
    }

    /// Settles a program with only one constraint, once the tree has cost a fair part of what that does. Returns
    /// whether it did.
    pub(super) fn solve_as_knapsack(&mut self, task: &Task, meter: &mut Meter) -> bool {
        let Some(constraint) = self.relaxation.active.first().filter(|constraint| !constraint.is_cut) else {
            return false;
        };
        if self.domain.row_count() != 1 + usize::from(constraint.is_range())
            || knapsack::ticks(constraint, self.total_weight).is_none_or(|ticks| self.efforts.total < ticks / 4)
        {
            return false;
        }
        if let Some(solution) = knapsack::solve(constraint, &self.objective, self.total_weight, meter) {
            self.offer(&solution, task, meter);
        }
        !meter.is_stopped()
    }

    /// Offers the domain, which must be complete and propagated, less the costly literals that it can do without.
    pub(super) fn offer_domain(&mut self, task: &Task, meter: &mut Meter) -> bool {
        let mut paid: Vec<(Lit, Cost)> = self.objective.terms().filter(|term| self.domain.is_true(term.0)).collect();
        paid.sort_by_key(|term| -term.1);
        let unwanted = paid.iter().map(|term| term.0).filter(|lit| self.assumptions.binary_search(lit).is_err());
        let solution = self.domain.solution_without(unwanted);
        let cost: Cost = paid.iter().filter(|term| solution.holds(term.0)).map(|term| term.1).sum();
        if let Some(certificate) = self.root_certificate.as_ref().filter(|_| cost <= self.limit) {
            let is_wanted = || self.domain.root().iter().all(|&lit| solution.holds(lit));
            invariant!(moderate, !is_wanted() || certificate.admits(&self.relaxation.costs, &solution, cost));
        }
        cost <= self.limit && self.offer(&solution, task, meter)
    }

    fn offer(&mut self, solution: &Assignment, task: &Task, meter: &mut Meter) -> bool {
        let model = self.mapping.expand(solution);
        meter.spend(task.formula.size() as u64 / 3);
        let is_model = task.formula.is_satisfied_by(&model) && task.assumptions.iter().all(|&lit| model.holds(lit));
        invariant!(cheap, is_model, "a solution of the program is no model of the formula");
        let improved = task.offer(&model, meter);
        self.read_upper(task);
        improved
    }

    /// The board's best model, by column. Where merged variables disagree, the last counts.
    pub(super) fn incumbent(&self, task: &Task, meter: &mut Meter) -> Option<Assignment> {
        let best = task.board.best()?;
        let mut solution = Assignment::new(self.columns.len());
        let images = best.lits().map(|lit| self.mapping.of(lit));
        images.filter(|&image| constant(image).is_none()).for_each(|image| solution.set(image));
        meter.spend(best.len() as u64 / 2);
        Some(solution)
    }
}
