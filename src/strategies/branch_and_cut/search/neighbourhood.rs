//! Sub-MIPs find models that no rounding reaches. One is what is left of the program when columns are fixed where the
//! LP's point is integral (RENS; Berthold 2014), or where it agrees with the best model (RINS; Danna, Rothberg and Le
//! Pape 2005).

use super::{Phase, Role, Search};
use crate::meter::Meter;
use crate::model::{Lit, Var};
use crate::presolve::program::{Program, rows};
use crate::strategies::branch_and_cut::parameters::*;
use crate::strategy::Task;

pub struct SubMip {
    pub program: Program,
    pub fixed: Vec<Lit>,
    /// What its search may take.
    pub ticks: u64,
}

impl Search {
    pub(super) fn choose_sub_mip(&mut self, task: &Task, meter: &mut Meter) -> Option<SubMip> {
        if self.role != Role::Main || self.columns.len() < SMALLEST_SUB_MIP.get(meter.tuning) {
            return None;
        }
        let start = meter.ticks();
        let calls = self.efforts.neighbourhoods.calls + u64::from(self.restarts);
        let incumbent = if calls.is_multiple_of(4) { None } else { self.incumbent(task, meter) };

        // The columns that the point is surest of are fixed first, so the doubtful ones are those that stay free.
        let (point, certificate) = (self.relaxation.point(), &self.relaxation.certificate);
        let mut order: Vec<(f64, Lit)> = Vec::new();
        for var in (0..self.columns.len()).map(Var::from_index) {
            let lit = incumbent.as_ref().map_or(var.lit(point[var.index()] > 0.5), |model| model.lit(var));
            if rows::value_of(lit, point) > 1.0 - 1e-6 {
                order.push((certificate.penalty(!lit).max(1.0) * (0.5 + self.random.f64()), lit));
            }
        }
        order.sort_by(|a, b| b.0.total_cmp(&a.0));
        let root = self.domain.root();
        let wanted = root.len() + (self.fixing_rate * (self.columns.len() - root.len()) as f64) as usize;
        order.truncate(wanted);
        meter.spend(10 * self.columns.len() as u64);
        let is_small = 2 * order.len() > wanted;
        let ticks = SUB_MIP_TICKS.get(meter.tuning) + (self.efforts.total / 8).min(20_000_000);
        let fixed = root.iter().copied().chain(order.iter().map(|pair| pair.1));
        let sub_mip = is_small.then(|| SubMip { program: self.export(meter), fixed: fixed.collect(), ticks });
        self.efforts.neighbourhoods.calls += 1;
        self.efforts.neighbourhoods.ticks += meter.ticks() - start;
        sub_mip
    }

    /// After [`Exit::SubMip`](super::Exit::SubMip).
    pub fn take_sub_mip(&mut self) -> Option<SubMip> {
        self.phase = Phase::Evaluate;
        self.sub_mip.take()
    }

    /// Sizes the next sub-MIP by how this one ended.
    pub fn conclude_sub_mip(&mut self, ticks: u64, is_finished: bool, task: &Task) {
        let improved = task.board.upper() < self.upper;
        self.efforts.total += ticks;
        self.efforts.neighbourhoods.ticks += ticks;
        self.efforts.neighbourhoods.successes += u64::from(improved);
        if self.is_before_first_lp() {
            let scale = self.estimation.sub_mip_scale.unwrap_or(1.0) * if is_finished { 1.4 } else { 0.8 };
            self.estimation.sub_mip_scale = Some(scale.clamp(0.1, 100.0));
        } else if !improved {
            let free = (1.0 - self.fixing_rate) * if is_finished { 1.4 } else { 0.6 };
            self.fixing_rate = 1.0 - free.clamp(0.02, 0.6);
        }
    }
}
