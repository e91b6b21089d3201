//! Finds the optimum of a formula, call after call, and tells the caller of each step on the way.

mod analysis;
mod bounds;
mod direct;
mod level;
mod list;
mod parameters;
mod parts;
mod pool;
mod presolved;
mod request;
mod scheduler;
mod subproblem;
mod unsymmetric;

use level::Level;
use request::Calls;
pub use request::Request;
pub use scheduler::Leader;

use crate::meter::Meter;
use crate::model::{Assignment, Cost, FlatLists, Formula, Lit, Revision};
use crate::statistics::Statistics;
use crate::strategy::cores::CountedCore;
use crate::strategy::{Board, Descriptor, Event};
use crate::tuning::ParameterInfo;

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

/// What a search has learned that another one on the same formula can use.
#[derive(Default)]
pub struct Digest {
    /// Newest first. They need not satisfy the formula.
    pub models: Vec<Assignment>,
    /// Assumptions, and a price that no model under them beats. With `None` they have no model.
    pub bounds: Vec<(Vec<Lit>, Option<Cost>)>,
    /// Clauses that follow from the formula.
    pub facts: FlatLists<Lit>,
    pub cores: Vec<CountedCore>,
    pub leader: Option<Leader>,
}

/// Everything that is kept between calls on one formula.
pub struct Search {
    board: Board,
    level: Level,
}

impl Default for Search {
    fn default() -> Self {
        Self::new(list::STRATEGIES)
    }
}

impl Search {
    pub fn new(strategies: &'static [Descriptor]) -> Self {
        Self { board: Board::default(), level: Level::new(strategies, 0) }
    }

    /// Forgets everything, for another formula.
    pub fn clear(&mut self) {
        *self = Self::new(self.level.strategies());
    }

    pub fn strategy_names(&self) -> impl Iterator<Item = &'static str> + Clone + use<> {
        self.level.strategies().iter().map(|descriptor| descriptor.name)
    }

    /// Each table of parameters, with the name of its owner.
    pub fn parameters(&self) -> impl Iterator<Item = (&'static str, &'static [ParameterInfo])> + use<> {
        let shared = [
            ("search", parameters::PARAMETERS),
            ("scheduler", scheduler::parameters::PARAMETERS),
            ("parts", parts::parameters::PARAMETERS),
            ("presolve", crate::presolve::parameters::PARAMETERS),
            ("symmetry", crate::symmetry::parameters::PARAMETERS),
            ("diagram", crate::diagram::parameters::PARAMETERS),
            ("lp", crate::lp::parameters::PARAMETERS),
        ];
        let own = self.level.strategies().iter().map(|descriptor| (descriptor.name, descriptor.parameters));
        shared.into_iter().chain(crate::oracle::PARAMETER_TABLES).chain(own)
    }

    /// Drops the strategies, which were set up for other options. Models, bounds and facts stay.
    pub fn reset_strategies(&mut self) {
        self.level.reset();
    }

    pub fn digest(&self) -> Digest {
        let mut digest = self.level.digest();
        self.board.read_facts(&mut 0, |fact| digest.facts.push(fact));
        digest
    }

    /// Prices have fallen by at most `cost_decrease` since the last call.
    pub fn absorb(&mut self, digest: Digest, cost_decrease: Cost) {
        digest.facts.iter().for_each(|fact| self.board.share(fact));
        self.level.absorb(digest, cost_decrease);
    }

    /// Checks the models that it has taken in, which spares the next call that work.
    pub fn check_models(&mut self, formula: &Formula) {
        self.level.check_models(formula);
    }

    /// The ticks that the leader has invested, if it is a strategy whose work pays off in later calls.
    pub fn investment(&self) -> Option<u64> {
        self.level.investment()
    }

    pub fn solve(&mut self, request: &Request, listener: &mut dyn Listener, stats: &mut Statistics) -> Outcome {
        let (Self { board, level }, options) = (self, request.options);
        let mut poll = || {
            deliver(board, listener);
            // With threads, another strategy may have closed the board.
            board.is_closed() || listener.should_stop()
        };
        let mut meter = Meter::new(&mut poll).with_tuning(options.tuning).with_conflict_limit(options.conflict_limit);
        level.begin(request, board, &mut meter);
        level.run(request, board, &mut meter);
        stats.absorb(&meter.stats);
        deliver(board, listener);
        level.end(request, board);
        match board.best() {
            None if board.is_closed() => {
                Outcome::Refuted(board.refutation().unwrap_or_else(|| request.assumptions.into()))
            }
            _ => Outcome::Bounded,
        }
    }
}

fn deliver(board: &Board, listener: &mut dyn Listener) {
    for event in board.take_events() {
        match event {
            Event::Model(model, strategy) => listener.on_model(&model, strategy),
            // A bound that closes a call without a model bounds nothing.
            Event::Bound(lower, _) if lower == board.upper() && board.best().is_none() => {}
            Event::Bound(lower, strategy) => listener.on_bound(lower, strategy),
            Event::Note(text) => listener.on_note(&text),
            Event::Learned(clause) => listener.on_learned(&clause),
        }
    }
}
