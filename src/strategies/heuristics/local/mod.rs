//! Local search with constraint weighting, after SATLike and NuWLS for clauses and NuPBO for rows. It proves nothing,
//! but a near-optimal model within milliseconds lets the other strategies harden and prune.

mod landscape;
mod loader;
mod parameters;
mod penalties;
mod set;
#[cfg(test)]
mod tests;
mod walker;

use landscape::Landscape;
use loader::Loader;
use walker::{Walker, Weighting};

use crate::meter::Meter;
use crate::model::{Assignment, Cost};
use crate::options::Techniques;
use crate::strategy::{Descriptor, Features, Outlook, Strategy, Task};
use parameters::*;

pub const STRATEGY: Descriptor = Descriptor {
    proves: false,
    is_complete: false,
    parameters: PARAMETERS,
    ..Descriptor::new("local-search", share, |_| Box::new(LocalSearch::default()))
};

fn share(call: &Features) -> Option<f64> {
    let applies = !call.is_plain_sat && call.options.uses(Techniques::LOCAL_SEARCH);
    let boost = if call.is_last { LAST_CALL_BOOST } else { 1.0 };
    applies.then_some(SHARES[usize::from(call.is_structural)] * boost)
}

/// Penalties blur the objective, so they suit problems with many soft constraints, and the first scheme has none.
const WEIGHTINGS: [Weighting; 5] = [
    Weighting { cost_rate: 1.0, decay: 0.001, penalties: (0.0, 0) },
    Weighting { cost_rate: 1.0, decay: 0.001, penalties: (0.05, 10) },
    Weighting { cost_rate: 0.1, decay: 0.0, penalties: (0.2, 4) },
    Weighting { cost_rate: 10.0, decay: 0.001, penalties: (0.0, 0) },
    Weighting { cost_rate: 1.0, decay: 0.001, penalties: (0.2, 20) },
];

/// What is kept from call to call.
struct Engine {
    land: Landscape,
    loader: Loader,
    walker: Walker,
}

/// The state of one call.
#[derive(Default)]
struct Progress {
    has_begun: bool,
    is_repair: bool,
    /// The board's upper bound when it was last heard from, or the cost of a better model found here.
    upper: Cost,
    unoffered: Option<Assignment>,
    restarts: u64,
    weighting: usize,
    restarted_at: u64,
    /// The fewest violations and then the least cost since the last restart, and the clock at which the next is due.
    record: (usize, Cost),
    next_restart: u64,
    restart_interval: u64,
    ticks: u64,
    improved_at: u64,
    offered_at: u64,
}

#[derive(Default)]
pub struct LocalSearch {
    engine: Option<Engine>,
    progress: Progress,
    formula_size: usize,
    /// An assignment to repair, in place of the best model.
    start: Option<Assignment>,
}

impl LocalSearch {
    /// A search for this call that stays near an assignment which is cheap, but need not be feasible.
    pub fn repairing(start: Assignment, task: &Task) -> Self {
        Self { start: Some(start), formula_size: task.formula.size(), ..Self::default() }
    }
}

impl Strategy for LocalSearch {
    fn begin(&mut self, task: &Task, _: &mut Meter) {
        (self.progress, self.formula_size) = (Progress::default(), task.formula.size());
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        let (formula, progress) = (task.formula, &mut self.progress);
        self.engine.take_if(|engine| !engine.loader.suits(formula));
        let engine = self.engine.get_or_insert_with(|| Engine {
            land: Landscape::default(),
            loader: Loader::new(formula),
            walker: Walker::new(task.options.seed),
        });
        let (best, upper) = (task.board.best(), task.board.upper());
        let start = self.start.as_ref().or(best.as_deref()).or(task.previous);
        let is_first_run = !std::mem::replace(&mut progress.has_begun, true);
        if is_first_run {
            engine.walker.restart(WEIGHTINGS[0], &mut engine.land, formula);
            engine.loader.begin(&mut engine.land, formula);
        }
        if self.start.is_some() {
            (progress.upper, progress.is_repair) = (if is_first_run { upper } else { upper.min(progress.upper) }, true);
        } else if is_first_run || upper < progress.upper {
            engine.loader.move_to(&engine.land, start, if best.is_none() { task.hints } else { &[] });
            progress.upper = upper;
        }
        if !engine.loader.update(&mut engine.land, start, task, meter) {
            return Outlook::Open;
        }
        // An assumption that could not be made true contradicts a unit or another assumption.
        if !task.assumptions.iter().all(|&lit| engine.land.model.holds(lit)) {
            return Outlook::Exhausted;
        }
        let improved_before = progress.improved_at;
        engine.search(progress, task, meter);
        progress.offer(task, meter);
        if progress.improved_at > improved_before {
            Outlook::Promising
        } else if progress.ticks
            > 2 * progress.improved_at + OFFER_INTERVAL.get(meter.tuning) + 20 * self.formula_size as u64
        {
            Outlook::Poor
        } else {
            Outlook::Open
        }
    }

    fn memory(&self) -> usize {
        let state = |land: &Landscape| 170 * land.prices.len() + 32 * land.clauses.len() + 56 * land.rows.len();
        self.engine.as_ref().map_or(0, |engine| state(&engine.land) + 10 * self.formula_size)
    }
}

impl Progress {
    fn offer(&mut self, task: &Task, meter: &mut Meter) {
        if let Some(model) = self.unoffered.take() {
            task.offer(&model, meter);
            self.offered_at = self.ticks;
        }
    }
}

impl Engine {
    fn search(&mut self, progress: &mut Progress, task: &Task, meter: &mut Meter) {
        let (formula, lower) = (task.formula, task.board.lower());
        loop {
            let (standing, ticks) = (self.standing(), self.land.take_ticks());
            progress.ticks += ticks;
            let is_best = standing < (0, progress.upper);
            if !meter.spend(ticks) || task.board.is_closed() || (is_best && standing.1 <= lower) {
                if is_best {
                    self.keep_model(progress);
                }
                return;
            }
            if self.land.clock >= progress.next_restart {
                self.restart(progress, task);
            }
            if standing < progress.record {
                (progress.record, progress.next_restart) = (standing, self.land.clock + progress.restart_interval);
            }
            if progress.unoffered.is_some() && progress.ticks > progress.offered_at + OFFER_INTERVAL.get(meter.tuning) {
                progress.offer(task, meter);
            }
            let choice = self.walker.descend(&mut self.land).or_else(|| self.walker.escape(&mut self.land, formula));
            let Some(var) = choice else { continue };
            self.land.flip(var, formula);
            meter.stats.flips += 1;
            // Only the last model of a run of improvements is worth copying.
            if is_best && self.standing() > standing {
                self.land.flip(var, formula);
                self.keep_model(progress);
                self.land.flip(var, formula);
            }
        }
    }

    /// The violated hard constraints, and the cost.
    fn standing(&self) -> (usize, Cost) {
        (self.land.violated.members().len(), self.land.cost)
    }

    fn keep_model(&mut self, progress: &mut Progress) {
        (progress.upper, progress.improved_at) = (self.land.cost, progress.ticks);
        progress.unoffered = Some(self.land.model.clone());
        self.land.work += self.land.model.len() as u64 / 64;
    }

    fn restart(&mut self, progress: &mut Progress, task: &Task) {
        // A weighting that found a better model stays, but any would have done so before the first restart.
        if progress.restarts == 1 || (progress.restarts > 1 && progress.improved_at <= progress.restarted_at) {
            progress.weighting += 1;
        }
        progress.restarted_at = progress.ticks;
        let weighting = WEIGHTINGS[progress.weighting % WEIGHTINGS.len()];
        self.walker.restart(weighting, &mut self.land, task.formula);
        if progress.is_repair {
            self.land.scores.exchange_rate *= REPAIR_COST_RATE;
        }
        progress.restarts += 1;
        progress.restart_interval =
            (RESTART_INTERVAL.get(task.options.tuning) + task.formula.var_count() as u64 / 4) * progress.restarts;
        progress.record = (usize::MAX, 0);
    }
}
