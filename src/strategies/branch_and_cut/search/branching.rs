//! Reliability branching (Achterberg, Koch and Martin): pseudocosts choose the column, and a few dual iterations on
//! each side stand in for those that rest on too few observations.

use std::sync::Arc;

use super::super::relaxation::Verdict;
use super::super::tree::{Origin, Start};
use super::{Node, Phase, Role, Search};
use crate::meter::Meter;
use crate::model::{Lit, Var};
use crate::presolve::program::rows;
use crate::strategies::branch_and_cut::parameters::*;
use crate::strategy::Task;

#[derive(Clone, Copy)]
struct Choice {
    var: Var,
    value: f64,
    /// Down and up.
    gains: [f64; 2],
    score: f64,
    was_tried: bool,
}

pub struct Branching {
    /// The columns to try, the most promising last.
    untried: Vec<Choice>,
    best: Option<Choice>,
    failures: u32,
    is_saved: bool,
}

impl Search {
    fn score(&self, var: Var, gains: [f64; 2]) -> f64 {
        let (history, average) = (&self.columns[var.index()].history, &self.average);
        let least = 1e-3 + 1e-3 * (average.gain(false, average) + average.gain(true, average));
        let implications = (1.0 + history.implications(false, average)) * (1.0 + history.implications(true, average));
        (gains[0] + least) * (gains[1] + least) * (1.0 + 0.02 * implications.sqrt().sqrt())
    }

    pub(super) fn expected_gains(&self, var: Var, value: f64) -> [f64; 2] {
        let history = &self.columns[var.index()].history;
        [value * history.gain(false, &self.average), (1.0 - value) * history.gain(true, &self.average)]
    }

    /// The free columns that the LP leaves fractional, with their values.
    pub(super) fn fractional(&self) -> impl Iterator<Item = (Var, f64)> {
        let values = (0..).map(Var).zip(self.relaxation.point().iter().copied());
        values.filter(|&(var, value)| rows::is_fractional(value) && self.domain.is_free(var))
    }

    pub(super) fn begin_branching(&mut self, meter: &mut Meter) -> Branching {
        let allowance = STRONG_BRANCHING_TICKS[usize::from(self.role == Role::Main)] + self.efforts.evaluation / 2;
        let reliable = match self.efforts.strong_branching / allowance {
            0 => RELIABILITY,
            1 => 1,
            _ => 0,
        };
        let mut branching = Branching { untried: Vec::new(), best: None, failures: 0, is_saved: false };
        let mut count = 0;
        for (var, value) in self.fractional() {
            let gains = self.expected_gains(var, value);
            let score = self.score(var, gains) * (1.0 + 1e-3 * value * (1.0 - value));
            let choice = Choice { var, value, gains, score, was_tried: false };
            if self.columns[var.index()].history.observations() < reliable {
                branching.untried.push(choice);
            } else if branching.best.is_none_or(|best| score > best.score) {
                branching.best = Some(choice);
            }
            count += 1;
        }
        branching.untried.sort_by(|a, b| a.score.total_cmp(&b.score));
        meter.spend(3 * count + self.columns.len() as u64 / 6);
        branching
    }

    pub(super) fn branch(&mut self, mut branching: Branching, task: &Task, meter: &mut Meter) -> Phase {
        let Some(mut choice) = branching.untried.pop().filter(|_| branching.failures < LOOKAHEAD) else {
            self.relaxation.lp.release();
            return match branching.best {
                Some(choice) => self.split(choice, meter),
                None => self.branch_on_conflicts(task, meter),
            };
        };
        let start = meter.ticks();
        if !std::mem::replace(&mut branching.is_saved, true) {
            self.relaxation.save(&self.domain, true, meter);
        }
        let mut forced = None;
        for up in [true, false] {
            match self.try_side(choice.var.lit(up), choice.value, meter) {
                Some(gain) => choice.gains[usize::from(up)] = gain,
                None => {
                    forced = Some(choice.var.lit(!up));
                    break;
                }
            }
        }
        self.efforts.strong_branching += meter.ticks() - start;
        if let Some(lit) = forced {
            self.relaxation.lp.release();
            return self.force(lit, meter);
        }
        (choice.score, choice.was_tried) = (self.score(choice.var, choice.gains), true);
        branching.failures += 1;
        if branching.best.is_none_or(|best| choice.score > best.score) {
            (branching.best, branching.failures) = (Some(choice), 0);
        }
        Phase::Branch(branching)
    }

    /// What the objective gains if the literal is true, or nothing if that is confirmed to leave no solution.
    fn try_side(&mut self, lit: Lit, value: f64, meter: &mut Meter) -> Option<f64> {
        let known = self.domain.trail().len();
        let mut objective = None;
        if self.domain.decide(lit) {
            let mut iterations = STRONG_ITERATIONS;
            let solve = |meter: &mut Meter| self.relaxation.solve(&self.domain, self.limit, &mut iterations, meter);
            objective = (meter.with_budget(u64::MAX, solve) != Verdict::Pruned).then(|| self.relaxation.objective());
            self.relaxation.restore();
        }
        self.implications = self.domain.trail().len() - known;
        self.domain.undo_level();
        self.domain.charge(meter);
        let distance = if lit.is_positive() { 1.0 - value } else { value };
        self.learn(Origin { lit, distance, objective: self.node.estimate }, objective);
        objective.map(|objective| (objective - self.node.estimate).max(0.0))
    }

    /// Goes on with the one child that may have solutions. Below the root it joins the path, to survive jumps.
    fn force(&mut self, lit: Lit, meter: &mut Meter) -> Phase {
        if self.nodes > 0 {
            self.tree.path.push(lit);
            self.domain.open_level();
        }
        self.grant_iterations();
        if self.domain.assign(lit) && self.domain.propagate() { Phase::Evaluate } else { self.close_node(meter) }
    }

    fn split(&mut self, Choice { var, value, gains, was_tried, .. }: Choice, meter: &mut Meter) -> Phase {
        let basis = self.tree.has_room_for_bases(meter.tuning).then(|| self.relaxation.basis(meter));
        let start = basis.map(|basis| Arc::new(Start { basis, pivots: self.pivots }));
        // Making a literal true tends to imply much and so to reach models soon.
        let root_value = self.root_point.get(var.index()).copied().unwrap_or(value);
        let first = (value - root_value) + 0.5 * (value - 0.3) > 0.0;
        for up in [!first, first] {
            let (lit, objective) = (var.lit(up), self.node.estimate);
            let origin = Origin { lit, distance: if up { 1.0 - value } else { value }, objective };
            let estimate = objective + if was_tried { gains[usize::from(up)] } else { 0.0 };
            self.tree.push(
                lit,
                Node {
                    estimate,
                    share: self.node.share / 2.0,
                    origin: Some(origin),
                    start: start.clone(),
                    ..self.node
                },
            );
        }
        Phase::Select
    }

    /// For nodes that the LP could not settle. Following the conflicts keeps unrelated columns out of the subtree.
    pub(super) fn branch_on_conflicts(&mut self, task: &Task, meter: &mut Meter) -> Phase {
        meter.spend((self.columns.len() + self.domain.row_count()) as u64);
        let Some(var) = self.domain.free_columns().max_by_key(|&var| self.domain.weighted_degree(var)) else {
            self.offer_domain(task, meter);
            return self.close_node(meter);
        };
        let first = var.lit(self.relaxation.point()[var.index()] > 0.5);
        for lit in [!first, first] {
            self.tree.push(lit, Node { share: self.node.share / 2.0, origin: None, start: None, ..self.node });
        }
        Phase::Select
    }

    /// `objective` is nothing if the node was pruned.
    pub(super) fn learn_from_node(&mut self, objective: Option<f64>) {
        if let Some(origin) = self.node.origin.take() {
            self.learn(origin, objective);
        }
    }

    fn learn(&mut self, origin: Origin, objective: Option<f64>) {
        let up = origin.lit.is_positive();
        let distance = origin.distance.max(0.01);
        let gain = match objective {
            Some(objective) => (objective - origin.objective).max(0.0) / distance,
            // Before the first model the gap says nothing.
            None => {
                let gap = (self.limit as f64 + 1.0 - origin.objective).max(0.0);
                (gap / distance).min(1.0 + 5.0 * self.average.gain(up, &self.average))
            }
        };
        self.columns[origin.lit.var().index()].history.record(up, gain, self.implications);
        if objective.is_some() {
            self.average.record(up, gain, self.implications);
        }
    }
}
