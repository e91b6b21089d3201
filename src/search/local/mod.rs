//! Local search with constraint weighting, after SATLike and NuWLS for clauses and NuPBO for rows. It proves nothing,
//! but a near-optimal model within milliseconds lets the other strategies harden and prune.

mod follower;
mod landscape;
mod set;
#[cfg(test)]
mod tests;
mod walker;

use follower::Follower;
use landscape::Landscape;
use walker::{Temperament, Walker};

use super::{Outlook, Strategy, Task};
use crate::meter::{EAGER, Meter};
use crate::model::{Assignment, Cost, Var};

/// Improvements come in bursts, and the board only hears of the last one in this many ticks.
const OFFER_INTERVAL: u64 = if EAGER { 100 } else { 200_000 };

/// Flips without progress after which the first episode ends. Later ones are more patient.
const FIRST_PATIENCE: u64 = if EAGER { 20 } else { 3000 };

const TEMPERAMENTS: [Temperament; 1] = [Temperament { greed: 1.0, forgetting: 0.001, tenure: 4, samples: 32 }];

/// What is kept from call to call.
struct Engine {
    land: Landscape,
    follower: Follower,
    walker: Walker,
}

/// The state of one call.
#[derive(Default)]
struct Progress {
    has_begun: bool,
    /// The board's upper bound when it was last heard from, or the cost of a better model found here.
    upper: Cost,
    unoffered: Option<Assignment>,
    episodes: usize,
    /// The fewest violations and then the least cost in this episode, and the clock at which the episode ends.
    record: (usize, Cost),
    episode_end: u64,
    patience: u64,
    ticks: u64,
    improved_at: u64,
    offered_at: u64,
}

#[derive(Default)]
pub struct LocalSearch {
    engine: Option<Engine>,
    progress: Progress,
    formula_size: usize,
}

impl Strategy for LocalSearch {
    fn begin(&mut self, task: &Task, _: &mut Meter) {
        (self.progress, self.formula_size) = (Progress::default(), task.formula.size());
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        let (formula, progress) = (task.formula, &mut self.progress);
        self.engine.take_if(|engine| !engine.follower.suits(formula));
        let engine = self.engine.get_or_insert_with(|| Engine {
            land: Landscape::default(),
            follower: Follower::new(formula),
            walker: Walker::new(task.options.seed),
        });
        let (best, upper) = (task.board.best(), task.board.upper());
        let start = best.as_deref().or(task.previous);
        let is_first_run = !std::mem::replace(&mut progress.has_begun, true);
        if is_first_run {
            engine.follower.begin(&mut engine.land, formula);
        }
        if is_first_run || upper < progress.upper {
            engine.follower.head_for(&engine.land, start, if best.is_none() { task.hints } else { &[] });
            progress.upper = upper;
        }
        if !engine.follower.update(&mut engine.land, start, task, meter) {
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
        } else if progress.ticks > 2 * progress.improved_at + OFFER_INTERVAL + 20 * self.formula_size as u64 {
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
            if self.land.clock >= progress.episode_end {
                self.next_episode(progress, task);
            }
            let land = &mut self.land;
            let standing = (land.violated.members().len(), land.cost);
            if standing < progress.record {
                (progress.record, progress.episode_end) = (standing, land.clock + progress.patience);
            }
            let descent = self.walker.descend(land);
            let ticks = land.take_ticks();
            progress.ticks += ticks;
            let must_end = !meter.spend(ticks) || task.board.is_closed();
            // A model is not worth copying if the next flip makes it better still.
            let gets_better = |var: Var| land.scores.vars[var.index()].scores[0] == 0;
            if standing < (0, progress.upper) && (must_end || land.cost <= lower || !descent.is_some_and(gets_better)) {
                (progress.upper, progress.improved_at) = (land.cost, progress.ticks);
                progress.unoffered = Some(land.model.clone());
                land.work += formula.var_count() as u64 / 64;
            }
            if progress.upper <= lower || must_end {
                return;
            }
            if progress.unoffered.is_some() && progress.ticks > progress.offered_at + OFFER_INTERVAL {
                progress.offer(task, meter);
            }
            if let Some(var) = descent.or_else(|| self.walker.escape(land, formula)) {
                land.flip(var, formula);
                meter.stats.flips += 1;
            }
        }
    }

    fn next_episode(&mut self, progress: &mut Progress, task: &Task) {
        self.walker.restart(TEMPERAMENTS[progress.episodes % TEMPERAMENTS.len()], &mut self.land, task.formula);
        progress.episodes += 1;
        progress.patience = (FIRST_PATIENCE + task.formula.var_count() as u64 / 4) * progress.episodes as u64;
        progress.record = (usize::MAX, 0);
    }
}
