//! One solve: lowers the edits, runs the search, and states its outcome in the user's terms.

use std::time::Instant;

use super::log::Log;
use super::reporter::{News, Reporter, Stopper};
use super::results::Answer;
use super::{Observer, Solver, Status};
use crate::error::Result;
use crate::memory;
use crate::meter::Meter;
use crate::model::{Cost, Lit, Literal, SoftId};
use crate::search::{Outcome, Request};
use crate::statistics::Statistics;
use crate::tuning::Parameter;

/// Less of a formula in popped scopes is not worth what has been learned on it.
const DEAD_SIZE_TOLERATED: Parameter<usize> = Parameter { default: 2000, tiny: 8 };

/// What holds for the next solve only.
#[derive(Default)]
pub(super) struct Pending {
    pub literals: Vec<Literal>,
    pub softs: Vec<SoftId>,
    pub hints: Vec<Literal>,
}

impl Pending {
    /// What a solve allocates for these, in lists of its own and of the search.
    fn memory_in_solve(&self) -> usize {
        64 * (self.literals.len() + self.softs.len() + self.hints.len())
    }
}

/// Decides when popped scopes have left so much behind that starting afresh is cheaper than carrying it.
#[derive(Default)]
pub(super) struct Wear {
    /// The costliest solve on this formula, which starting afresh may have to repeat.
    hardest_solve: u64,
    /// The dead size, summed over the solves that carried it.
    drag: u64,
}

impl Solver {
    /// Finds a cheapest model of the hard constraints and the assumptions, and then drops the assumptions and hints.
    ///
    /// A solve that fails is [`Status::Unknown`], and [`model`](Self::model) and the other results return the cause.
    pub fn solve(&mut self) -> Status {
        self.solve_with(&mut ())
    }

    /// Like [`solve`](Self::solve), with an observer that hears of progress and may stop the solve.
    pub fn solve_with(&mut self, observer: &mut dyn Observer) -> Status {
        self.record_solve(observer, Self::run_solve)
    }

    /// Like [`solve`](Self::solve), but a failure is an error rather than [`Status::Unknown`]. Being stopped by a limit
    /// or for want of memory is no failure.
    ///
    /// After [`Error::Internal`](crate::Error::Internal) the next solve starts afresh from the stated problem.
    pub fn try_solve(&mut self) -> Result<Status> {
        self.try_solve_with(&mut ())
    }

    /// Like [`try_solve`](Self::try_solve), with an observer.
    pub fn try_solve_with(&mut self, observer: &mut dyn Observer) -> Result<Status> {
        let status = self.solve_with(observer);
        self.answer.failure().map_or(Ok(status), Err)
    }

    /// Ends like a solve, for a caller that refuses one: the assumptions, the hints and the last answer go. A trace gets
    /// a solve that was stopped at once.
    pub(crate) fn skip_solve(&mut self) {
        _ = self.record_solve(&mut (), |solver, _| {
            (solver.pending, solver.answer) = Default::default();
            solver.lost.spoil_solve();
            solver.interrupter.clear();
            Status::Unknown
        });
    }

    fn run_solve(&mut self, observer: &mut dyn Observer) -> Status {
        let deadline = self.options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let pending = std::mem::take(&mut self.pending);
        self.answer = Answer::None;
        self.statistics.solves += 1;
        let mut watch = std::mem::take(&mut self.watch);
        // Threads take their steps at once, but seldom all their largest.
        watch.begin(self.problem.largest_step() * self.options.threads.min(3) + pending.memory_in_solve());
        let (mut log, mut work) = (Log::open(observer, &self.problem, &self.options), Statistics::default());
        log.iter().for_each(|log| log.parameters(observer, self.options.tuning, self.search.parameters()));
        self.answer = if self.lost.spoil_solve() {
            Answer::LostEdit
        } else if watch.poll() {
            Answer::Bounded { lower: self.problem.least_cost(), cost: None }
        } else {
            self.shed_dead_constraints();
            let stopper = Stopper {
                observer: &mut *observer,
                interrupter: self.interrupter.clone(),
                deadline,
                watch: &mut watch,
            };
            self.search(&pending, stopper, log.as_mut(), &mut work)
        };
        if watch.is_short() {
            // The host needs the memory more than the next solve does.
            self.search.reset_strategies();
            watch.forget_growth();
            self.statistics.memory_stops +=
                u64::from(matches!(self.status(), Some(Status::Feasible | Status::Unknown)));
        }
        self.watch = watch;
        self.searching |= matches!(self.answer, Answer::Internal(_));
        self.wear.hardest_solve = self.wear.hardest_solve.max(work.ticks);
        self.statistics.absorb(&work);
        self.interrupter.clear();
        let status = self.status().unwrap_or(Status::Unknown);
        log.into_iter().for_each(|log| log.close(observer, status, &work));
        (self.assumed, self.is_warm) = (pending, matches!(status, Status::Optimal | Status::Unsatisfiable));
        status
    }

    fn shed_dead_constraints(&mut self) {
        let (dead, size) = (self.lowering.dead_size(), self.lowering.formula().size());
        self.wear.drag += dead as u64;
        let dominates = dead > size - dead + DEAD_SIZE_TOLERATED.get(self.options.tuning);
        // The flag is still set after a panic or an internal error, which leave the search in no known state.
        if (dominates && self.wear.drag > self.wear.hardest_solve) || self.searching {
            self.lowering.renew(&mut self.problem);
            self.search.clear();
            self.wear = Wear::default();
            self.statistics.rebuilds += 1;
        }
    }

    fn search(
        &mut self,
        pending: &Pending,
        mut stopper: Stopper,
        log: Option<&mut Log>,
        work: &mut Statistics,
    ) -> Answer {
        self.searching = true;
        let mut poll = || stopper.should_stop();
        let mut meter = Meter::new(&mut poll).with_tuning(self.options.tuning);
        let lowered = self.lowering.update(&mut self.problem, &mut meter);
        work.absorb(&meter.stats);
        if !lowered {
            self.searching = false;
            return Answer::Bounded { lower: self.problem.least_cost(), cost: None };
        }

        let Self { problem, lowering, options, .. } = self;
        let literals: Vec<Lit> = pending.literals.iter().map(|&literal| lowering.lit(literal)).collect();
        let hints: Vec<Lit> = pending.hints.iter().map(|&literal| lowering.lit(literal)).collect();
        // An assumed soft constraint whose scope has been popped since is gone, and so is the assumption.
        let live_softs = pending.softs.iter().filter_map(|&id| Some((id, problem.soft_index(id).ok()?)));
        let softs: Vec<(SoftId, Lit)> = live_softs.map(|(id, index)| (id, lowering.soft_lit(index))).collect();
        let assumed = lowering.selectors().chain(literals.iter().copied()).chain(softs.iter().map(|soft| soft.1));
        let assumptions: Vec<Lit> = assumed.collect();
        let cost_decrease = lowering.take_cost_decrease();
        let memory_in_use = problem.memory() + lowering.memory();
        let (formula, variables, checker) = lowering.split();
        let floor = formula.costs().floor();
        let request = Request {
            formula,
            assumptions: &assumptions,
            hints: &hints,
            cost_limit: self.cost_limit.map_or(Cost::MAX, |limit| limit.saturating_sub(floor)),
            lower: 0,
            cost_decrease,
            threads: options.threads,
            learn_limit: stopper.observer.learn_limit(),
            takes_notes: log.is_some(),
            is_follow_up: self.is_private,
            is_last: self.is_last_solve,
            memory_in_use,
            options,
        };
        log.iter().for_each(|log| log.formula(stopper.observer, formula));
        let mut reporter =
            Reporter { stopper, log, problem, variables, checker, pending, floor, news: News::default() };
        let outcome = memory::attempt(|| self.search.solve(&request, &mut reporter, work));
        if outcome.is_err() {
            self.search.clear();
            reporter.stopper.watch.note_refusal();
        }
        let lower = floor + reporter.news.lower;
        let verdict = reporter.conclude();
        if outcome.is_err() {
            checker.detach();
        }
        self.searching = false;

        match (verdict, outcome) {
            (Err(fault), _) => Answer::Internal(fault),
            (Ok(cost), Ok(Outcome::Bounded) | Err(_)) => Answer::Bounded { lower, cost },
            (Ok(_), Ok(Outcome::Refuted(mut failed))) => {
                failed.sort_unstable();
                let has_failed = |lit: &Lit| failed.binary_search(lit).is_ok();
                let literals = pending.literals.iter().zip(&literals).filter(|pair| has_failed(pair.1));
                Answer::Refuted {
                    literals: sorted_set(literals.map(|pair| *pair.0)),
                    softs: sorted_set(softs.iter().filter(|soft| has_failed(&soft.1)).map(|soft| soft.0)),
                }
            }
        }
    }
}

fn sorted_set<T: Ord>(items: impl Iterator<Item = T>) -> Vec<T> {
    let mut items: Vec<T> = items.collect();
    items.sort_unstable();
    items.dedup();
    items
}
