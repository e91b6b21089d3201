//! Works on the formula as it stands: first with recent models, then by scheduling strategies.

use std::sync::Arc;

use super::Digest;
use super::parameters::{DIGESTED_MODELS, STEADINESS};
use super::pool::Pool;
use super::request::Request;
use super::scheduler::Scheduler;
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Formula};
use crate::options::Techniques;
use crate::strategy::cores::CountedCore;
use crate::strategy::{Board, Descriptor, Task};

pub struct Direct {
    strategies: &'static [Descriptor],
    pool: Pool,
    /// Made when it first has work, since most subproblems never need one.
    scheduler: Option<Scheduler>,
    past: Past,
    /// Whether the scheduler has begun this call.
    is_scheduling: bool,
}

/// What the strategies are told of earlier calls.
#[derive(Default)]
struct Past {
    /// The best model of the latest call that had one.
    previous: Option<Arc<Assignment>>,
    /// The latest optimum, and the fading share of the calls that left it as it was.
    optimum: Cost,
    steadiness: f64,
    inherited: Vec<CountedCore>,
}

impl Past {
    fn task<'a>(&'a self, request: &Request<'a>, board: &'a Board) -> Task<'a> {
        let Request { formula, assumptions, hints, learn_limit, is_follow_up, is_last, threads, options, .. } =
            *request;
        let (previous, inherited) = (self.previous.as_deref(), &self.inherited[..]);
        let expected = (self.steadiness > STEADINESS.get(options.tuning).1).then_some(self.optimum);
        Task {
            assumptions,
            hints,
            previous,
            expected,
            inherited,
            learn_limit,
            is_follow_up,
            is_last,
            threads,
            ..Task::new(formula, options, board)
        }
    }
}

impl Direct {
    pub fn new(strategies: &'static [Descriptor]) -> Self {
        Self { strategies, pool: Pool::default(), scheduler: None, past: Past::default(), is_scheduling: false }
    }

    pub fn drop_strategies(&mut self) {
        (self.scheduler, self.is_scheduling) = (None, false);
    }

    /// Takes over a model that was found elsewhere, and may no longer be one.
    pub fn adopt(&mut self, model: Arc<Assignment>) {
        self.pool.add_unchecked(model.clone());
        self.past.previous = Some(model);
    }

    /// Its models, its cores and its leader. The `newest` model comes first.
    pub fn digest(&self, newest: Option<&Assignment>) -> Digest {
        let models = newest.into_iter().chain(self.pool.models()).take(DIGESTED_MODELS).cloned().collect();
        let leader = self.scheduler.as_ref().and_then(Scheduler::leader);
        Digest { models, cores: self.cores(), leader, ..Digest::default() }
    }

    pub fn cores(&self) -> Vec<CountedCore> {
        let own = self.scheduler.as_ref().map(Scheduler::cores).filter(|cores| !cores.is_empty());
        own.unwrap_or_else(|| self.past.inherited.clone())
    }

    /// Takes over cores that hold for the formula, unless it has inherited some already.
    pub fn inherit(&mut self, cores: Vec<CountedCore>) {
        if self.past.inherited.is_empty() {
            self.past.inherited = cores;
        }
    }

    pub fn absorb(&mut self, digest: Digest) {
        digest.models.into_iter().rev().for_each(|model| self.adopt(model.into()));
        self.inherit(digest.cores);
        if let Some(leader) = digest.leader {
            self.scheduler.get_or_insert_with(|| Scheduler::new(self.strategies)).appoint(&leader);
        }
    }

    pub fn check_models(&mut self, formula: &Formula) {
        self.pool.check(formula);
    }

    pub fn investment(&self) -> Option<u64> {
        self.scheduler.as_ref()?.investment()
    }

    /// Lets go of all models, so that whoever else holds them can edit them in place.
    pub fn drop_models(&mut self) {
        (self.pool, self.past.previous) = Default::default();
    }

    pub fn offer_recent(&mut self, request: &Request, board: &Board, meter: &mut Meter) {
        if request.options.uses(Techniques::MODEL_REUSE) {
            self.pool.offer_best(&self.past.task(request, board), meter);
        }
    }

    /// The hints are completed by the `base` model, or else by the previous one.
    pub fn offer_hints(&self, request: &Request, base: Option<&Assignment>, board: &Board, meter: &mut Meter) {
        if !request.hints.is_empty() && !board.is_closed() {
            let task = self.past.task(request, board);
            super::pool::offer_hints(&Task { previous: base.or(task.previous), ..task }, meter);
        }
    }

    /// Returns the ticks that went to a promising investment.
    pub fn run(&mut self, request: &Request, board: &Board, meter: &mut Meter) -> u64 {
        let task = self.past.task(request, board);
        let scheduler = self.scheduler.get_or_insert_with(|| Scheduler::new(self.strategies));
        if !std::mem::replace(&mut self.is_scheduling, true) {
            let room = request.room().map(|room| room.saturating_sub(self.pool.memory()));
            scheduler.begin(&task, room);
        }
        scheduler.run(&task, meter)
    }

    /// With `keeps_models` the call's models are kept for later ones.
    pub fn end(&mut self, request: &Request, board: &Board, keeps_models: bool) {
        if let Some(scheduler) = self.scheduler.as_mut().filter(|_| std::mem::take(&mut self.is_scheduling)) {
            scheduler.end(&self.past.task(request, board));
            if !self.past.inherited.is_empty() && !scheduler.cores().is_empty() {
                self.past.inherited = Vec::new();
            }
        }
        if board.is_closed() && board.best().is_some() {
            let is_same = std::mem::replace(&mut self.past.optimum, board.upper()) == board.upper();
            let step = STEADINESS.get(request.options.tuning).0;
            self.past.steadiness += step * (f64::from(u8::from(is_same)) - self.past.steadiness);
        }
        let models = board.take_models();
        if keeps_models {
            self.past.previous = models.last().cloned().or(self.past.previous.take());
            models.into_iter().for_each(|model| self.pool.add(model, request.formula));
        }
    }

    pub fn memory(&self) -> usize {
        let inherited: usize = self.past.inherited.iter().map(CountedCore::memory).sum();
        self.pool.memory() + inherited + self.scheduler.as_ref().map_or(0, Scheduler::memory)
    }
}
