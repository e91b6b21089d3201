//! Work at the root: rounds of cuts, fixing by reduced costs, and the decision to presolve again.

use super::super::cuts::Family;
use super::{Exit, Phase, Role, Search};
use crate::meter::Meter;
use crate::strategies::branch_and_cut::parameters::*;
use crate::strategy::Task;

#[derive(Default)]
pub struct CutRounds {
    count: u32,
    /// Rounds in a row that gained little.
    stalls: u32,
    first_objective: f64,
    last_objective: f64,
    is_over: bool,
}

impl Search {
    /// Called with a solved, fractional LP. Returns nothing once it is time to branch.
    pub(super) fn work_on_root(&mut self, task: &Task, meter: &mut Meter) -> Option<Phase> {
        self.root_certificate = Some(self.relaxation.certificate.clone());
        self.root_point = self.relaxation.point().to_vec();
        self.root_bound = self.node.bound.max(self.root_bound);
        self.publish_bound(self.root_bound, task);
        if self.efforts.first_lp == 0 {
            self.efforts.first_lp = self.efforts.evaluation;
            self.note_root("root LP", task);
        }
        self.grant_iterations();
        if self.efforts.rounding.may_spend(self.efforts.total / 10) && self.round(task, meter) {
            return Some(Phase::Evaluate);
        }
        // An early model lets reduced costs shrink the program before cuts make its LP heavier.
        if self.efforts.diving.calls == 0 && self.restarts == 0 && self.role != Role::Kept {
            return Some(Phase::Dive(self.begin_dive(task, meter)));
        }
        if self.role != Role::Kept && self.free_share() < RESTART_SHARES[0] && self.can_afford_restart() {
            return Some(Phase::Over(Exit::Restart));
        }
        if !self.cut_rounds.is_over {
            self.cut_rounds.is_over = !self.add_cuts(meter);
            if self.cut_rounds.is_over {
                self.note_root("cuts", task);
            }
            self.relaxation.purge(if self.cut_rounds.is_over { 1 } else { 3 }, meter);
            return Some(Phase::Evaluate);
        }
        if self.should_restart() || self.has_outstayed(meter) {
            return Some(Phase::Over(Exit::Restart));
        }
        self.start_heuristic(task, meter)
    }

    pub(super) fn note_root(&self, step: &str, task: &Task) {
        if self.role == Role::Main {
            task.board.note(|| {
                let (free, rows) = (self.columns.len() - self.domain.root().len(), self.relaxation.active.len());
                let (bound, ticks) = (self.price(self.root_bound) + task.formula.costs().floor(), self.efforts.total);
                format!("branch-and-cut: {step}: bound {bound}, {free} free columns, {rows} rows, {ticks} ticks")
            });
        }
    }

    /// The dual simplex has a bound at any time, which is worth confirming now and then.
    pub(super) fn confirm_unfinished_root(&mut self, task: &Task, meter: &mut Meter) {
        let cost = (self.relaxation.lp.cell_count() + 2 * self.columns.len()) as u64;
        let is_due = self.efforts.evaluation > self.efforts.confirmed_at + CONFIRMATION_RARITY.get(meter.tuning) * cost;
        if self.nodes == 0 && is_due && self.relaxation.objective() > self.root_bound as f64 && !meter.is_stopped() {
            self.efforts.confirmed_at = self.efforts.evaluation;
            let bound = self.relaxation.confirm_bound(&self.domain, meter);
            self.root_bound = bound.max(self.root_bound);
            self.publish_bound(bound, task);
        }
    }

    /// One round. Returns false if cutting has stopped paying.
    fn add_cuts(&mut self, meter: &mut Meter) -> bool {
        let (objective, rounds) = (self.node.estimate, &mut self.cut_rounds);
        if rounds.count == 0 {
            rounds.first_objective = objective;
        } else {
            let gap = (self.limit as f64 + 1.0 - objective).min(1.0 + 0.1 * objective.abs());
            let enough = NOTABLE_CUT_GAIN * gap.max(objective - rounds.first_objective);
            rounds.stalls = if objective - rounds.last_objective > enough { 0 } else { rounds.stalls + 1 };
        }
        (rounds.last_objective, rounds.count) = (objective, rounds.count + 1);
        let (most_rounds, most_stalls) = match self.role {
            Role::Main => CUT_ROUNDS.get(meter.tuning),
            Role::Kept | Role::Helper | Role::Neighbourhood => SHORT_CUT_ROUNDS.get(meter.tuning),
        };
        if rounds.count > most_rounds || rounds.stalls >= most_stalls {
            return false;
        }
        let ticks = 150_000 + 15 * self.relaxation.lp.cell_count() as u64 + self.efforts.first_lp / 20;
        let cuts = self.separator.separate(&mut self.relaxation, &self.domain, &Family::ALL, ticks, meter);
        let added = cuts.len() + self.relaxation.separate_pool(meter);
        meter.stats.lp_cuts += cuts.len() as u64;
        cuts.into_iter().for_each(|cut| self.relaxation.add_cut(cut));
        added > 0
    }

    /// Must be called with no decision in force. Returns false if no solution is left.
    pub(super) fn update_root(&mut self, meter: &mut Meter) -> bool {
        if !std::mem::take(&mut self.root_is_outdated) {
            return true;
        }
        if !self.units.iter().all(|&lit| self.domain.assign(lit)) {
            return false;
        }
        // A kept search has yet to put them on level zero.
        self.units.retain(|_| self.role == Role::Kept);
        if let Some(certificate) = &mut self.root_certificate {
            certificate.weigh(&self.domain, meter);
            if certificate.lower_bound(&self.relaxation.costs) > self.limit {
                return false;
            }
            certificate.fix_by_reduced_cost(&self.relaxation.costs, self.limit, &mut self.domain);
        }
        self.domain.propagate()
    }

    pub(super) fn free_share(&self) -> f64 {
        1.0 - self.domain.trail().len() as f64 / self.columns.len().max(1) as f64
    }

    /// Presolve breaks up the basis, so that the first LP after it can cost as much as one from scratch.
    fn can_afford_restart(&self) -> bool {
        self.efforts.first_lp as f64 * self.free_share() < (1_000_000 + self.efforts.total / 6) as f64
    }

    /// Must be called with no decision in force.
    pub(super) fn should_restart(&self) -> bool {
        match self.role {
            Role::Kept | Role::Helper => false,
            _ if !self.can_afford_restart() => false,
            _ if self.nodes == 0 => self.free_share() < RESTART_SHARES[1],
            _ => self.free_share() < RESTART_SHARES[2] && self.tree.progress < 0.5,
        }
    }
}
