//! Finds the optimum of a formula, call after call: first from what is kept, then by scheduling strategies.

mod bounds;
mod components;
mod list;
mod pool;
mod scheduler;

use std::sync::Arc;

use bounds::BoundCache;
use components::{Components, Pinned};
use pool::Pool;
use scheduler::Scheduler;

use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula, Lit, Revision};
use crate::options::{Options, Techniques};
use crate::statistics::Statistics;
use crate::strategy::{Board, Descriptor, Event, Task};
use crate::tuning::ParameterInfo;

/// One call. Costs count from the floor of the formula's costs.
pub struct Request<'a> {
    pub formula: &'a Formula,
    pub assumptions: &'a [Lit],
    pub hints: &'a [Lit],
    /// Only cheaper models count.
    pub cost_limit: Cost,
    /// The most by which any price has fallen since the last call.
    pub cost_decrease: Cost,
    pub learn_limit: usize,
    pub takes_notes: bool,
    /// Bytes that count towards the memory limit before the search adds its own.
    pub memory_in_use: usize,
    pub options: &'a Options,
}

pub enum Outcome {
    /// The listener has heard the best model and the lower bound.
    Bounded,
    /// No model within the cost limit satisfies these assumptions.
    Refuted(Vec<Lit>),
}

/// The caller's side of a search. It is only used on the caller's thread.
pub trait Listener {
    fn should_stop(&mut self) -> bool;
    fn on_model(&mut self, model: &Revision, strategy: &'static str);
    fn on_bound(&mut self, lower: Cost, strategy: &'static str);
    fn on_note(&mut self, text: &str);
    fn on_learned(&mut self, clause: &[Lit]);
}

/// Everything that is kept between calls on one formula.
pub struct Search {
    strategies: &'static [Descriptor],
    board: Board,
    pool: Pool,
    bounds: BoundCache,
    components: Components,
    previous: Option<Arc<Assignment>>,
    scheduler: Scheduler,
}

impl Default for Search {
    fn default() -> Self {
        Self::new(list::STRATEGIES)
    }
}

impl Search {
    pub fn new(strategies: &'static [Descriptor]) -> Self {
        let (board, pool, bounds, components, previous) = Default::default();
        Self { strategies, board, pool, bounds, components, previous, scheduler: Scheduler::new(strategies) }
    }

    /// Forgets everything, for another formula.
    pub fn clear(&mut self) {
        *self = Self::new(self.strategies);
    }

    pub fn strategy_names(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.strategies.iter().map(|descriptor| descriptor.name)
    }

    /// Each table of parameters, with the name of its owner.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, &'static [ParameterInfo])> + use<> {
        let own = self.strategies.iter().map(|descriptor| (descriptor.name, descriptor.parameters));
        [("scheduler", scheduler::parameters::PARAMETERS)].into_iter().chain(crate::oracle::PARAMETER_TABLES).chain(own)
    }

    /// Drops the strategies, which were set up for other options. Models, bounds and facts stay.
    pub fn reset_strategies(&mut self) {
        self.scheduler = Scheduler::new(self.strategies);
    }

    pub fn solve(&mut self, request: &Request, listener: &mut dyn Listener, stats: &mut Statistics) -> Outcome {
        let Request { formula, assumptions, hints, learn_limit, options, .. } = *request;
        let Self { board, pool, bounds, components, previous, scheduler, .. } = self;
        let mut sorted = assumptions.to_vec();
        sorted.sort_unstable();
        sorted.dedup();
        board.open(request.cost_limit.clamp(0, formula.costs().total() + 1));
        bounds.discount(request.cost_decrease);
        board.set_takes_notes(request.takes_notes);
        let (previous_model, threads) = (previous.as_deref(), options.threads);
        let task = Task {
            assumptions,
            hints,
            previous: previous_model,
            learn_limit,
            threads,
            ..Task::new(formula, options, board)
        };
        bounds.recall(&sorted, task.board);

        let mut found = Vec::new();
        let mut poll = || {
            deliver(board, listener, &mut found);
            // With threads, another strategy may have closed the board.
            board.is_closed() || listener.should_stop()
        };
        let mut meter = Meter::new(&mut poll).with_tuning(options.tuning).with_conflict_limit(options.conflict_limit);
        if options.uses(Techniques::MODEL_REUSE) {
            pool.offer_best(&task, &mut meter);
        }
        if !hints.is_empty() && !board.is_closed() {
            pool::offer_hints(&task, &mut meter);
        }
        if board.is_closed() {
            meter.stats.solves_without_search += 1;
        } else {
            // Valgrind takes arithmetic inside `map` for a use of uninitialised memory when there is no limit.
            let bytes = options.memory_limit.unwrap_or(0).saturating_mul(1 << 20);
            let room =
                usize::try_from(bytes).unwrap_or(usize::MAX).saturating_sub(request.memory_in_use + pool.memory());
            scheduler.begin(&task, options.memory_limit.and(Some(room)));
            scheduler.run(&task, &Pinned::new(components), &mut meter);
            scheduler.end(&task);
        }
        stats.absorb(&meter.stats);
        deliver(board, listener, &mut found);

        found.into_iter().for_each(|model| pool.add(model, formula));
        let model = board.best();
        *previous = model.clone().or(previous.take());
        if let Some(optimum) = model.clone().filter(|_| board.is_closed()) {
            components.record_optimum(optimum, sorted.clone(), formula);
        }
        let outcome = match model {
            None if board.is_closed() => Outcome::Refuted(board.refutation().unwrap_or_else(|| sorted.clone())),
            _ => Outcome::Bounded,
        };
        bounds.record(sorted, board);
        outcome
    }
}

fn deliver(board: &Board, listener: &mut dyn Listener, found: &mut Vec<Arc<Assignment>>) {
    const KEPT_MODELS: usize = 64;
    for event in board.take_events() {
        match event {
            Event::Model(model, strategy) => {
                listener.on_model(&model, strategy);
                if found.len() == KEPT_MODELS {
                    found.remove(0);
                }
                found.push(model.model);
            }
            // A bound that closes a call without a model bounds nothing.
            Event::Bound(lower, _) if lower == board.upper() && board.best().is_none() => {}
            Event::Bound(lower, strategy) => listener.on_bound(lower, strategy),
            Event::Note(text) => listener.on_note(&text),
            Event::Learned(clause) => listener.on_learned(&clause),
        }
    }
}
