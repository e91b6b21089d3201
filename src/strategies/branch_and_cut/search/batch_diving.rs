//! Dives on first-order estimates (after Mexi and others 2023). A step costs many passes over the program, so it rounds
//! a batch of columns with propagation. Once few are fractional, a sub-MIP takes the rest.

use super::super::parameters::*;
use super::super::relaxation::Iterate;
use super::first_order::Descent;
use super::neighbourhood::SubMip;
use super::{Exit, Phase, Role, Search};
use crate::meter::Meter;
use crate::model::{Assignment, Lit, Var};
use crate::presolve::program::rows;
use crate::strategy::Task;

/// Which literal of a fractional column may be made true. Those with the highest values are.
enum Rule {
    Nearest,
    /// The one that most of the columns with its kind of cost do not have, such as a set of a cover or a packing.
    Rarer,
    Guided(Assignment),
}

pub struct BatchDive {
    rule: Rule,
    level: usize,
    iterate: Iterate,
    duals: Vec<f32>,
    descent: Option<Descent>,
    /// The level before the last batch.
    last_level: usize,
}

impl BatchDive {
    pub fn memory(&self) -> usize {
        self.descent.as_ref().map_or(0, |descent| descent.estimator.lp.memory()) + 16 * self.iterate.point.len()
    }
}

impl Search {
    pub(super) fn begin_estimated_dive(&mut self, task: &Task, meter: &mut Meter) -> Phase {
        let calls = self.estimation.diving.calls;
        self.estimation.diving.calls += 1;
        let rule = match calls % 6 {
            0 => Rule::Rarer,
            2 => Rule::Nearest,
            _ => self.incumbent(task, meter).map_or(Rule::Nearest, Rule::Guided),
        };
        let (level, iterate, duals) =
            (self.domain.level(), self.estimation.root.clone(), self.relaxation.estimated_duals());
        Phase::BatchDive(Box::new(BatchDive { rule, level, iterate, duals, descent: None, last_level: level }))
    }

    pub(super) fn dive_in_batches(&mut self, mut dive: Box<BatchDive>, task: &Task, meter: &mut Meter) -> Phase {
        let start = meter.ticks();
        let goes_on = self.step_batch_dive(&mut dive, meter);
        let phase = if goes_on { Phase::BatchDive(dive) } else { self.end_batch_dive(*dive, task, meter) };
        self.domain.charge(meter);
        self.estimation.diving.ticks += 1 + meter.ticks() - start;
        phase
    }

    /// Returns whether the dive goes on.
    fn step_batch_dive(&mut self, dive: &mut BatchDive, meter: &mut Meter) -> bool {
        if let Some(descent) = &mut dive.descent {
            let cutoff = self.limit as f64 + 0.01;
            let Some(quality) = descent.run(cutoff, meter) else { return true };
            if quality.bound > cutoff {
                self.domain.backtrack(dive.last_level);
                return false;
            }
            descent.estimator.store(&self.domain, &mut dive.iterate, &mut descent.duals);
            dive.duals = std::mem::take(&mut descent.duals);
        }
        let point = &dive.iterate.point;
        let (fractional, integral): (Vec<Var>, Vec<Var>) =
            self.domain.free_columns().partition(|var| rows::is_fractional(point[var.index()]));
        meter.spend(self.columns.len() as u64 / 2 + 10 * (fractional.len() + integral.len()) as u64);
        let few = SUB_MIP_FRACTIONAL.get(meter.tuning) * self.estimation.sub_mip_scale.unwrap_or(1.0);
        let is_last = fractional.len() as f64 <= if self.role == Role::Main { few } else { 0.0 };
        dive.last_level = self.domain.level();
        let kept = CORE_SIZE * fractional.len().max(few as usize);
        let settled = self.choose_settled(dive, integral, kept, is_last);
        let rounded = if is_last { Vec::new() } else { self.choose_rounded(dive, &fractional) };
        for lit in rounded.into_iter().chain(settled) {
            if self.domain.is_free(lit.var()) && !(self.domain.decide_either(lit) && self.domain.charge(meter)) {
                self.domain.backtrack(dive.last_level);
                return false;
            }
        }
        if is_last {
            return false;
        }
        let estimator = self.relaxation.estimator(&self.objective, &self.domain, &dive.iterate, &dive.duals, meter);
        let (duals, iterations) = (std::mem::take(&mut dive.duals), DIVE_ITERATIONS.get(meter.tuning));
        dive.descent = estimator.map(|estimator| Descent { estimator, duals, iterations });
        dive.descent.is_some()
    }

    /// The integral columns beyond the `kept` ones that would cost least to change: half of them, or else all.
    fn choose_settled(&mut self, dive: &BatchDive, integral: Vec<Var>, kept: usize, takes_all: bool) -> Vec<Lit> {
        let Iterate { point, reduced, .. } = &dive.iterate;
        let lits = integral.into_iter().map(|var| var.lit(point[var.index()] > 0.5));
        let agrees = |&lit: &Lit| !matches!(&dive.rule, Rule::Guided(model) if !model.holds(lit));
        let mut rated: Vec<(f64, Lit)> = lits
            .filter(agrees)
            .map(|lit| (reduced[lit.var().index()].abs() * (0.5 + self.random.f64()), lit))
            .collect();
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        let surplus = rated.len().saturating_sub(kept);
        rated[..if takes_all { surplus } else { surplus / 2 }].iter().map(|pair| pair.1).collect()
    }

    fn choose_rounded(&mut self, dive: &BatchDive, fractional: &[Var]) -> Vec<Lit> {
        let point = &dive.iterate.point;
        let nearest = |var: Var| var.lit(point[var.index()] > 0.5);
        let mut ones = [0.0; 3];
        let kind = |var: Var| (self.objective.coefficients[var.index()].signum() + 1) as usize;
        fractional.iter().for_each(|&var| ones[kind(var)] += point[var.index()] - 0.5);
        let is_rare = |lit: Lit| lit.is_positive() == (ones[kind(lit.var())] <= 0.0);
        let noise = if self.estimation.diving.calls > 1 { DIVE_NOISE } else { 0.0 };
        let mut rated: Vec<(f64, Lit)> = (fractional.iter())
            .map(|&var| {
                let lit = match &dive.rule {
                    Rule::Nearest => nearest(var),
                    Rule::Rarer => var.lit(is_rare(var.positive())),
                    Rule::Guided(model) => model.lit(var),
                };
                (rows::value_of(lit, point) + noise * self.random.f64(), lit)
            })
            .collect();
        rated.sort_by(|a, b| b.0.total_cmp(&a.0));
        // Each rounding moves the point, and a batch may move it by a share of its distance from an integral one.
        let distance: f64 = fractional.iter().map(|&var| 1.0 - rows::value_of(nearest(var), point)).sum();
        let mut room = BATCH_SHARE * distance;
        let fits = |pair: &&(f64, Lit)| {
            room -= 1.0 - rows::value_of(pair.1, point);
            room > 0.0
        };
        let count = rated.iter().take_while(fits).count();
        rated.iter().take(count.max(1)).map(|pair| pair.1).collect()
    }

    fn end_batch_dive(&mut self, dive: BatchDive, task: &Task, meter: &mut Meter) -> Phase {
        self.estimation.diving.successes += u64::from(self.round_estimate(dive.iterate, task, meter));
        let fixed = self.domain.trail().to_vec();
        self.domain.backtrack(dive.level);
        if self.role != Role::Main || fixed.len() == self.domain.trail().len() {
            return Phase::Evaluate;
        }
        let ticks = SUB_MIP_TICKS.get(meter.tuning) * 10 + 30 * self.domain.term_count() as u64;
        self.sub_mip = Some(SubMip { program: self.export(meter), fixed, ticks });
        Phase::Over(Exit::SubMip)
    }
}
