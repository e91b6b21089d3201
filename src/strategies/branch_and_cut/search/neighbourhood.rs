//! Searches the part of the program that is left when columns are fixed where the LP's point is integral (RENS), or
//! where it agrees with the best model (RINS).

use super::super::job::Job;
use super::{Phase, Role, Search};
use crate::meter::{EAGER, Meter};
use crate::model::{Cost, Lit};
use crate::presolve::program::rows;
use crate::strategy::Task;

pub struct Neighbourhood {
    job: Job,
    ticks_left: u64,
    upper_before: Cost,
}

impl Neighbourhood {
    pub fn memory(&self) -> usize {
        self.job.memory()
    }
}

impl Search {
    pub(super) fn begin_neighbourhood(&mut self, task: &Task, meter: &mut Meter) -> Option<Neighbourhood> {
        if self.role != Role::Main || (self.columns.len() < 50 && !EAGER) {
            return None;
        }
        let start = meter.ticks();
        let calls = self.accounts.neighbourhoods.calls + u64::from(self.restarts);
        let incumbent = if calls.is_multiple_of(4) { None } else { self.incumbent(task, meter) };

        // The columns that the point is surest of are fixed first, so the doubtful ones are those that stay free.
        let (point, proof) = (self.relaxation.point(), &self.relaxation.proof);
        let mut order: Vec<(f64, Lit)> = Vec::new();
        for var in (0..self.columns.len()).map(crate::model::Var::from_index) {
            let lit = incumbent.as_ref().map_or(var.lit(point[var.index()] > 0.5), |model| model.lit(var));
            if rows::value_of(lit, point) > 1.0 - 1e-6 {
                order.push((proof.penalty(!lit).max(1.0) * (0.5 + self.random.f64()), lit));
            }
        }
        order.sort_by(|a, b| b.0.total_cmp(&a.0));
        let root = self.domain.root();
        let wanted = root.len() + (self.fixing_rate * (self.columns.len() - root.len()) as f64) as usize;
        order.truncate(wanted);
        meter.spend(10 * self.columns.len() as u64);
        let is_small = 2 * order.len() > wanted;
        let job = is_small.then(|| {
            let fixed = root.iter().copied().chain(order.iter().map(|pair| pair.1));
            Job::new(self.export(meter), fixed, Role::Neighbourhood)
        });
        self.accounts.neighbourhoods.calls += 1;
        self.accounts.neighbourhoods.ticks += meter.ticks() - start;
        let ticks_left = if EAGER { 2000 } else { 1_000_000 } + (self.accounts.total / 8).min(20_000_000);
        Some(Neighbourhood { job: job?, ticks_left, upper_before: self.upper })
    }

    pub(super) fn explore(&mut self, mut neighbourhood: Box<Neighbourhood>, task: &Task, meter: &mut Meter) -> Phase {
        let start = meter.ticks();
        let ticks = neighbourhood.ticks_left.min(meter.ticks_left());
        let is_finished = meter.with_budget(ticks, |meter| neighbourhood.job.run(task, meter));
        self.accounts.neighbourhoods.ticks += meter.ticks() - start;
        neighbourhood.ticks_left = neighbourhood.ticks_left.saturating_sub(meter.ticks() - start);
        if !is_finished && neighbourhood.ticks_left > 0 {
            return Phase::Neighbourhood(neighbourhood);
        }
        let improved = task.board.upper() < neighbourhood.upper_before;
        self.accounts.neighbourhoods.successes += u64::from(improved);
        if !improved {
            let free = (1.0 - self.fixing_rate) * if is_finished { 1.4 } else { 0.6 };
            self.fixing_rate = 1.0 - free.clamp(0.02, 0.6);
        }
        Phase::Evaluate
    }
}
