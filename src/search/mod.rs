//! Finds the optimum of a formula, call after call: first from what is kept, then by scheduling strategies.

mod and_or;
mod board;
mod branch_and_cut;
mod cliques;
mod components;
mod constraints;
mod encoded_linear;
mod linear;
mod local;
mod mirror;
mod msu3;
mod neighbourhood;
mod oll;
mod pairwise;
mod pool;
mod portfolio;
mod proofs;
mod sat;
mod scheduler;
mod strategy;
#[cfg(test)]
mod trial;
mod wmsu1;

use std::sync::Arc;

use board::{Board, Event};
use components::{Components, Pinned};
use mirror::Mirror;
use pool::Pool;
use proofs::Proofs;
use scheduler::Scheduler;
use strategy::{Outlook, Strategy, Task};

use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula, Lit};
use crate::options::{Options, Techniques};
use crate::statistics::Statistics;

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
    /// Bytes that count towards the memory limit before the search adds its own.
    pub memory_in_use: usize,
    pub options: &'a Options,
}

pub enum Outcome {
    /// The model is optimal if it costs the lower bound.
    Bounded { lower: Cost, model: Option<Arc<Assignment>> },
    /// No model within the cost limit satisfies these assumptions.
    Refuted(Vec<Lit>),
}

/// The caller's side of a search. It is only used on the caller's thread.
pub trait Listener {
    fn should_stop(&mut self) -> bool;
    fn on_model(&mut self, model: &Arc<Assignment>, lower: Cost);
    fn on_bound(&mut self, lower: Cost);
    fn on_learned(&mut self, clause: &[Lit]);
}

/// Everything that is kept between calls on one formula.
#[derive(Default)]
pub struct Search {
    board: Board,
    pool: Pool,
    proofs: Proofs,
    components: Components,
    previous: Option<Arc<Assignment>>,
    scheduler: Scheduler,
}

impl Search {
    /// Drops the strategies, which were set up for other options. Models, bounds and facts stay.
    pub fn reset_strategies(&mut self) {
        self.scheduler = Scheduler::default();
    }

    pub fn solve(&mut self, request: &Request, listener: &mut dyn Listener, stats: &mut Statistics) -> Outcome {
        let Request { formula, assumptions, hints, learn_limit, options, .. } = *request;
        let Self { board, pool, proofs, components, previous, scheduler } = self;
        let mut sorted = assumptions.to_vec();
        sorted.sort_unstable();
        sorted.dedup();
        board.open(request.cost_limit.clamp(0, formula.costs().total() + 1));
        proofs.discount(request.cost_decrease);
        proofs.recall(&sorted, board);

        let task = Task { formula, assumptions, hints, previous: previous.as_deref(), learn_limit, options, board };
        let mut found = Vec::new();
        let mut poll = || {
            deliver(board, listener, &mut found);
            // With threads, another strategy may have closed the board.
            board.is_closed() || listener.should_stop()
        };
        let mut meter = Meter::new(&mut poll).with_conflict_limit(options.conflict_limit);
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
            scheduler.run(&task, &Pinned::new(components), options.memory_limit.and(Some(room)), &mut meter);
        }
        stats.absorb(&meter.stats);
        deliver(board, listener, &mut found);

        found.into_iter().for_each(|model| pool.add(model, formula));
        let (lower, model) = (board.lower(), board.best());
        *previous = model.clone().or(previous.take());
        if let Some(optimum) = model.clone().filter(|_| board.is_closed()) {
            components.record_optimum(optimum, sorted.clone(), formula);
        }
        let outcome = match model {
            None if board.is_closed() => Outcome::Refuted(board.refutation().unwrap_or_else(|| sorted.clone())),
            _ => Outcome::Bounded { lower, model },
        };
        proofs.record(sorted, board);
        outcome
    }
}

fn deliver(board: &Board, listener: &mut dyn Listener, found: &mut Vec<Arc<Assignment>>) {
    const KEPT_MODELS: usize = 64;
    for event in board.take_events() {
        match event {
            Event::Model(model) => {
                listener.on_model(&model, board.lower());
                if found.len() == KEPT_MODELS {
                    found.remove(0);
                }
                found.push(model);
            }
            // A bound that closes a call without a model bounds nothing.
            Event::Bound if board.is_closed() && board.best().is_none() => {}
            Event::Bound => listener.on_bound(board.lower()),
            Event::Learned(clause) => listener.on_learned(&clause),
        }
    }
}
