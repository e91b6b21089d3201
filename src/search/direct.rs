//! Works on the formula as it stands: first with recent models, then by scheduling strategies.

use std::sync::Arc;

use super::pool::Pool;
use super::request::Request;
use super::scheduler::Scheduler;
use crate::meter::Meter;
use crate::model::Assignment;
use crate::options::Techniques;
use crate::strategy::{Board, Descriptor, Task};

pub struct Direct {
    strategies: &'static [Descriptor],
    pool: Pool,
    /// Made when it first has work, since most subproblems never need one.
    scheduler: Option<Scheduler>,
    /// The best model of the latest call that had one.
    previous: Option<Arc<Assignment>>,
    /// Whether the scheduler has begun this call.
    is_scheduling: bool,
}

fn task<'a>(request: &Request<'a>, previous: Option<&'a Assignment>, board: &'a Board) -> Task<'a> {
    let Request { formula, assumptions, hints, learn_limit, threads, options, .. } = *request;
    Task { assumptions, hints, previous, learn_limit, threads, ..Task::new(formula, options, board) }
}

impl Direct {
    pub fn new(strategies: &'static [Descriptor]) -> Self {
        Self { strategies, pool: Pool::default(), scheduler: None, previous: None, is_scheduling: false }
    }

    pub fn drop_strategies(&mut self) {
        (self.scheduler, self.is_scheduling) = (None, false);
    }

    /// Takes over a model that was found elsewhere, and may no longer be one.
    pub fn adopt(&mut self, model: Arc<Assignment>) {
        self.pool.add_unchecked(model.clone());
        self.previous = Some(model);
    }

    /// Newest first.
    pub fn models(&self) -> impl Iterator<Item = &Assignment> {
        self.pool.models()
    }

    /// Lets go of all models, so that whoever else holds them can edit them in place.
    pub fn drop_models(&mut self) {
        (self.pool, self.previous) = Default::default();
    }

    pub fn offer_recent(&mut self, request: &Request, board: &Board, meter: &mut Meter) {
        if request.options.uses(Techniques::MODEL_REUSE) {
            self.pool.offer_best(&task(request, None, board), meter);
        }
    }

    /// The hints are completed by the `base` model, or else by the previous one.
    pub fn offer_hints(&self, request: &Request, base: Option<&Assignment>, board: &Board, meter: &mut Meter) {
        if !request.hints.is_empty() && !board.is_closed() {
            super::pool::offer_hints(&task(request, base.or(self.previous.as_deref()), board), meter);
        }
    }

    pub fn run(&mut self, request: &Request, board: &Board, meter: &mut Meter) {
        let task = task(request, self.previous.as_deref(), board);
        let scheduler = self.scheduler.get_or_insert_with(|| Scheduler::new(self.strategies));
        if !std::mem::replace(&mut self.is_scheduling, true) {
            let room = request.room().map(|room| room.saturating_sub(self.pool.memory()));
            scheduler.begin(&task, room, request.is_follow_up);
        }
        scheduler.run(&task, meter);
    }

    /// With `keeps_models` the call's models are kept for later ones.
    pub fn end(&mut self, request: &Request, board: &Board, keeps_models: bool) {
        if let Some(scheduler) = self.scheduler.as_mut().filter(|_| std::mem::take(&mut self.is_scheduling)) {
            scheduler.end(&task(request, self.previous.as_deref(), board));
        }
        let models = board.take_models();
        if keeps_models {
            self.previous = models.last().cloned().or(self.previous.take());
            models.into_iter().for_each(|model| self.pool.add(model, request.formula));
        }
    }

    pub fn memory(&self) -> usize {
        self.pool.memory() + self.scheduler.as_ref().map_or(0, Scheduler::memory)
    }
}
