//! Work at a root whose LP the simplex is slow to finish. The first-order method takes turns with it, and gives lower
//! bounds, reduced-cost fixings, cuts, points to dive from, and at last a basis.

use super::super::constraint::Constraint;
use super::super::cuts::Family;
use super::super::parameters::*;
use super::super::relaxation::{Estimator, Iterate};
use super::{Effort, Exit, Phase, Role, Search};
use crate::lp::Quality;
use crate::meter::Meter;
use crate::model::Cost;
use crate::strategy::Task;

/// What the first-order method has done for this root.
#[derive(Clone, Default)]
pub struct Estimation {
    pub root: Iterate,
    iterations: u32,
    /// The latest bound, unconfirmed, and that before the last round of cuts.
    bound: f64,
    bound_before_cuts: f64,
    pub is_converged: bool,
    /// Rounds of cuts in a row that gained little.
    stalls: u32,
    has_guessed_basis: bool,
    pub solving: Effort,
    pub diving: Effort,
    /// How few fractional columns a dive leaves to its sub-MIP, as a multiple of the first such number.
    pub sub_mip_scale: Option<f64>,
}

impl Estimation {
    /// Whether the bound is still rising, or dives are still finding models.
    pub fn is_fruitful(&self) -> bool {
        !self.is_converged || 4 * (1 + self.diving.successes) > self.diving.calls
    }
}

/// Some iterations on one LP.
pub struct Descent {
    pub estimator: Estimator,
    pub duals: Vec<f32>,
    pub iterations: u32,
}

fn is_converged(quality: Quality) -> bool {
    quality.violation < CONVERGED_VIOLATION && quality.gap < CONVERGED_GAP.0 + CONVERGED_GAP.1 * quality.bound.abs()
}

impl Descent {
    /// Returns the quality once it is over: at convergence, beyond the cutoff, or after its iterations.
    pub fn run(&mut self, cutoff: f64, meter: &mut Meter) -> Option<Quality> {
        loop {
            let has_budget = self.estimator.lp.iterate(meter);
            let done = self.estimator.lp.iterations();
            if done >= self.iterations || done.is_multiple_of(QUALITY_INTERVAL) {
                let quality = self.estimator.quality(meter);
                if done >= self.iterations || is_converged(quality) || quality.bound > cutoff {
                    return Some(quality);
                }
            }
            has_budget.then_some(())?;
        }
    }
}

impl Search {
    /// Whether the simplex has yet to solve the root.
    pub(super) fn is_before_first_lp(&self) -> bool {
        self.nodes == 0 && self.efforts.first_lp == 0 && self.total_weight > 0
    }

    /// The ticks that the simplex may take at an unsolved root before the first-order method has its next turn.
    pub(super) fn simplex_allowance(&self, meter: &Meter) -> u64 {
        let (least, per_term) = SIMPLEX_HEAD_START.get(meter.tuning);
        let (relaxation, terms) = (&self.relaxation, self.domain.term_count() as u64);
        // A root takes a few pivots for each row, and they get no cheaper.
        let pivots = PIVOTS_PER_ROW * (relaxation.active.len() + relaxation.lazy.len()).min(self.columns.len()) as u64;
        let forecast =
            (self.efforts.evaluation / (1 + self.pivots)).saturating_mul(pivots.max(self.pivots + pivots / 2));
        let rival = FIRST_ORDER_TICKS_PER_TERM.get(meter.tuning) * terms * if self.role == Role::Main { 1 } else { 4 };
        let others = self.estimation.solving.ticks + self.estimation.diving.ticks + self.efforts.neighbourhoods.ticks;
        let earned = others / (forecast / (1 + others)).clamp(1, SIMPLEX_RARITY);
        let head_start = if forecast < rival { self.efforts.evaluation + rival / 32 } else { least + per_term * terms };
        (head_start + earned).saturating_sub(self.efforts.evaluation)
    }

    /// Chooses what the first-order method does next.
    pub(super) fn estimate(&mut self, task: &Task, meter: &mut Meter) -> Phase {
        let Estimation { solving, diving, is_converged, iterations, stalls, .. } = self.estimation;
        if self.role == Role::Kept || self.free_share() < RESTART_SHARES[0] {
            return Phase::Over(Exit::Restart);
        }
        let diving_ticks = diving.ticks + self.efforts.neighbourhoods.ticks;
        let may_solve = if is_converged {
            stalls < FIRST_ORDER_STALLS && solving.ticks < diving_ticks
        } else {
            iterations < FIRST_DIVE_ITERATIONS.get(meter.tuning) || solving.ticks < SOLVING_PER_DIVING * diving_ticks
        };
        if !may_solve {
            return self.begin_repair(task, meter).unwrap_or_else(|| self.begin_estimated_dive(task, meter));
        }
        let start = meter.ticks();
        if is_converged {
            self.cut_estimate(meter);
        }
        let (root, duals) = (&mut self.estimation.root, self.relaxation.estimated_duals());
        if root.point.is_empty() {
            root.point = self.objective.coefficients.iter().map(|&coefficient| f64::from(coefficient < 0)).collect();
        }
        let estimator = self.relaxation.estimator(&self.objective, &self.domain, root, &duals, meter);
        self.estimation.solving.ticks += meter.ticks() - start;
        let (fewest, most) = DESCENT_ITERATIONS.get(meter.tuning);
        let iterations = iterations.clamp(fewest, most);
        estimator
            .map_or(Phase::Evaluate, |estimator| Phase::Descent(Box::new(Descent { estimator, duals, iterations })))
    }

    fn cut_estimate(&mut self, meter: &mut Meter) {
        let estimation = &mut self.estimation;
        let gain = estimation.bound - std::mem::replace(&mut estimation.bound_before_cuts, estimation.bound);
        let is_small =
            gain < NOTABLE_CUT_GAIN * (self.limit as f64 + 1.0 - estimation.bound).min(1.0 + 0.1 * estimation.bound);
        estimation.stalls = if is_small { estimation.stalls + 1 } else { 0 };
        self.relaxation.estimate = Some(estimation.root.clone());
        let ticks = 150_000 + 100 * self.domain.term_count() as u64;
        let cuts = self.separator.separate(&mut self.relaxation, &self.domain, &Family::COMBINATORIAL, ticks, meter);
        self.relaxation.estimate = None;
        meter.stats.lp_cuts += cuts.len() as u64;
        self.relaxation.renew_lazy_cuts(cuts.into_iter().map(|cut| Constraint::new(cut, true)));
    }

    pub(super) fn descend(&mut self, mut descent: Box<Descent>, task: &Task, meter: &mut Meter) -> Phase {
        let start = meter.ticks();
        let quality = descent.run(self.limit as f64 + 0.01, meter);
        let phase = match quality {
            Some(quality) => self.conclude_descent(*descent, quality, task, meter),
            None => Phase::Descent(descent),
        };
        self.estimation.solving.ticks += meter.ticks() - start;
        phase
    }

    fn conclude_descent(&mut self, mut descent: Descent, quality: Quality, task: &Task, meter: &mut Meter) -> Phase {
        let estimation = &mut self.estimation;
        descent.estimator.store(&self.domain, &mut estimation.root, &mut descent.duals);
        estimation.iterations = estimation.iterations.saturating_add(descent.estimator.lp.iterations());
        let is_near = quality.gap < NEAR_GAP * (self.limit as f64 + 1.0 - quality.bound).min(quality.bound.abs());
        let is_settled = is_near && estimation.iterations >= FIRST_DIVE_ITERATIONS.get(meter.tuning);
        (estimation.bound, estimation.is_converged) = (quality.bound, is_converged(quality) || is_settled);
        let bound = self.relaxation.confirm_estimate(&descent.duals, &self.domain, meter);
        let is_first_convergence =
            estimation.is_converged && !std::mem::replace(&mut estimation.has_guessed_basis, true);
        if is_first_convergence {
            self.relaxation.try_guessed_basis(&estimation.root, &self.domain, meter);
            self.grant_iterations();
        }
        self.raise_root_bound(bound, task);
        if is_first_convergence {
            self.note_root("first-order method", task);
        }
        if self.efforts.rounding.may_spend(self.estimation.solving.ticks / 10) {
            self.round_estimate(self.estimation.root.clone(), task, meter);
        }
        Phase::Evaluate
    }

    /// Takes the relaxation's certificate as the root's, if it proves as much as any before.
    pub(super) fn raise_root_bound(&mut self, bound: Cost, task: &Task) {
        if bound >= self.root_bound {
            (self.root_bound, self.node.bound) = (bound, bound);
            (self.root_certificate, self.root_is_outdated) = (Some(self.relaxation.certificate.clone()), true);
            self.publish_bound(bound, task);
        }
    }

    pub(super) fn round_estimate(&mut self, iterate: Iterate, task: &Task, meter: &mut Meter) -> bool {
        self.relaxation.estimate = Some(iterate);
        let improved = self.round(task, meter);
        self.relaxation.estimate = None;
        improved
    }
}
