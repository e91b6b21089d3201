//! What strategies share: the best model, the lower bound and facts about the formula.

use std::ops::Deref;
use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, MutexGuard, PoisonError};

use crate::invariant::invariant;
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Draft, FlatLists, Lit, Revision};

/// Shared clauses other than units stop being taken once they hold this many literals.
const FACT_CAPACITY: usize = 1 << 20;

/// So many of a call's models are kept for later calls.
const KEPT_MODELS: usize = 64;

/// Something to tell the caller. Models and bounds come with the name of the strategy that found them.
pub enum Event {
    Model(Revision, &'static str),
    Bound(Cost, &'static str),
    Learned(Vec<Lit>),
    Note(String),
}

/// How often a strategy has improved the board in this call.
#[derive(Clone, Copy, Default)]
struct Gains {
    models: u64,
    bounds: u64,
}

#[derive(Default)]
struct State {
    lower: Cost,
    upper: Cost,
    /// The lower bound that the call had before any strategy worked on it.
    kept_lower: Cost,
    best: Option<Revision>,
    /// The call's latest models, oldest first.
    models: Vec<Arc<Assignment>>,
    /// How many models there have been, in all calls.
    serial: u64,
    refutation: Option<Vec<Lit>>,
    events: Vec<Event>,
    gains: Vec<(&'static str, Gains)>,
    facts: FlatLists<Lit>,
    is_unit: Vec<bool>,
    unit_count: usize,
}

impl State {
    fn gains_of(&mut self, author: &'static str) -> &mut Gains {
        let index = self.gains.iter().position(|entry| entry.0 == author).unwrap_or_else(|| {
            self.gains.push((author, Gains::default()));
            self.gains.len() - 1
        });
        &mut self.gains[index].1
    }
}

/// Bounds and models hold for one call, under its assumptions, and count from the floor of the costs. Facts follow
/// from the formula alone and outlive the call.
#[derive(Default)]
pub struct Board {
    state: Mutex<State>,
    closed: AtomicBool,
    takes_notes: AtomicBool,
}

impl Board {
    fn state(&self) -> MutexGuard<'_, State> {
        self.state.lock().unwrap_or_else(PoisonError::into_inner)
    }

    /// Begins a call in which only models cheaper than `upper` count.
    pub fn open(&self, upper: Cost) {
        let mut state = self.state();
        (state.lower, state.upper, state.best, state.refutation) = (0, upper, None, None);
        state.kept_lower = 0;
        state.events.clear();
        state.gains.clear();
        state.models.clear();
        self.closed.store(upper == 0, Ordering::Relaxed);
    }

    /// Whether the call is answered: the bounds have met.
    #[inline]
    pub fn is_closed(&self) -> bool {
        self.closed.load(Ordering::Relaxed)
    }

    /// No model costs less than this.
    pub fn lower(&self) -> Cost {
        self.state().lower
    }

    /// Only models that cost less than this are still wanted. Before the first model it is the cost limit, or else one
    /// more than the sum of all weights.
    pub fn upper(&self) -> Cost {
        self.state().upper
    }

    /// Notes that the lower bound so far comes from earlier calls.
    pub fn mark_lower_as_kept(&self) {
        let mut state = self.state();
        state.kept_lower = state.lower;
    }

    /// The best lower bound that this call has proved, as far as it shows: one below a kept bound counts as 0.
    pub fn proved_lower(&self) -> Cost {
        let state = self.state();
        if state.lower > state.kept_lower { state.lower } else { 0 }
    }

    pub fn best(&self) -> Option<Arc<Assignment>> {
        self.state().best.as_ref().map(|best| best.model.clone())
    }

    pub fn best_revision(&self) -> Option<Revision> {
        self.state().best.clone()
    }

    pub fn refutation(&self) -> Option<Vec<Lit>> {
        self.state().refutation.clone()
    }

    /// Shares a clause that follows from the formula, with no help from an assumption or a bound.
    pub fn share(&self, clause: &[Lit]) {
        let mut state = self.state();
        let wanted = if let [unit] = clause {
            let len = state.is_unit.len().max(unit.index() + 1);
            state.is_unit.resize(len, false);
            !std::mem::replace(&mut state.is_unit[unit.index()], true)
        } else {
            state.facts.item_count() < FACT_CAPACITY
        };
        if wanted {
            state.unit_count += usize::from(clause.len() == 1);
            state.facts.push(clause);
        }
    }

    /// How many variables the facts fix.
    pub fn unit_count(&self) -> usize {
        self.state().unit_count
    }

    /// Visits the shared clauses that `cursor` has not passed: units and cores. `visit` must not use the board.
    pub fn read_facts(&self, cursor: &mut usize, visit: impl FnMut(&[Lit])) {
        let facts = &self.state().facts;
        facts.range(std::mem::replace(cursor, facts.len())..facts.len()).for_each(visit);
    }

    /// Hands a learned clause to the caller.
    pub fn announce_learned(&self, clause: Vec<Lit>) {
        self.state().events.push(Event::Learned(clause));
    }

    pub fn set_takes_notes(&self, takes_notes: bool) {
        self.takes_notes.store(takes_notes, Ordering::Relaxed);
    }

    /// Adds a line to the log, if there is one.
    pub fn note(&self, text: impl FnOnce() -> String) {
        if self.takes_notes.load(Ordering::Relaxed) {
            let text = text();
            self.state().events.push(Event::Note(text));
        }
    }

    /// Counts a turn of this author, with its ticks and gains. Those that it runs take their own ticks.
    pub fn crediting<T>(&self, author: &'static str, meter: &mut Meter, turn: impl FnOnce(&mut Meter) -> T) -> T {
        let uncredited = |meter: &Meter| meter.ticks() - meter.stats.credited_ticks();
        let (ticks, gains) = (uncredited(meter), *self.state().gains_of(author));
        let result = turn(meter);
        let (ticks, new_gains) = (uncredited(meter) - ticks, *self.state().gains_of(author));
        let counters = meter.stats.of_strategy(author);
        counters.ticks += ticks;
        counters.turns += 1;
        counters.models += new_gains.models - gains.models;
        counters.bounds += new_gains.bounds - gains.bounds;
        result
    }

    /// The call's latest models, oldest first.
    pub fn take_models(&self) -> Vec<Arc<Assignment>> {
        std::mem::take(&mut self.state().models)
    }

    /// The board as this strategy writes on it.
    pub fn signed(&self, author: &'static str) -> Signed<'_> {
        Signed { board: self, author }
    }

    pub fn take_events(&self) -> Vec<Event> {
        std::mem::take(&mut self.state().events)
    }
}

/// The board, with the name that gets the credit for what is written on it.
#[derive(Clone, Copy)]
pub struct Signed<'a> {
    board: &'a Board,
    author: &'static str,
}

impl Deref for Signed<'_> {
    type Target = Board;

    #[inline]
    fn deref(&self) -> &Board {
        self.board
    }
}

impl<'a> Signed<'a> {
    /// The same board under another name.
    pub fn by(self, author: &'static str) -> Self {
        Self { author, ..self }
    }

    /// States that no model costs less than both `bound` and [`upper`](Board::upper).
    pub fn raise_lower(&self, bound: Cost) {
        let mut state = self.state();
        let bound = bound.min(state.upper);
        if bound > state.lower {
            state.lower = bound;
            state.events.pop_if(|event| matches!(event, Event::Bound(_, author) if *author == self.author));
            state.events.push(Event::Bound(bound, self.author));
            state.gains_of(self.author).bounds += 1;
            self.closed.store(bound == state.upper, Ordering::Relaxed);
        }
    }

    /// States that no model is cheaper than [`upper`](Board::upper).
    pub fn close(&self) {
        self.raise_lower(Cost::MAX);
    }

    /// States that the formula has no model, at any cost, in which these assumptions hold.
    pub fn refute(&self, assumptions: Vec<Lit>) {
        invariant!(cheap, self.best().is_none(), "a call with a model was refuted");
        self.state().refutation.get_or_insert(assumptions);
        self.close();
    }

    /// Returns whether the model is the new best.
    pub(super) fn record(&self, model: Assignment, price: Cost) -> bool {
        self.improve(price, |serial| Revision::whole(model, serial))
    }

    /// Offers a model of the formula and the assumptions whose price is known. Returns whether it is the new best.
    pub fn publish(&self, draft: &mut Draft, price: Cost) -> bool {
        self.improve(price, |serial| draft.publish(serial))
    }

    fn improve(&self, price: Cost, revision: impl FnOnce(u64) -> Revision) -> bool {
        let mut state = self.state();
        if price >= state.upper {
            return false;
        }
        invariant!(cheap, price >= state.lower, "a model costs {price}, less than the lower bound {}", state.lower);
        state.serial += 1;
        let model = revision(state.serial);
        if state.models.len() == KEPT_MODELS {
            state.models.remove(0);
        }
        state.models.push(model.model.clone());
        (state.upper, state.best) = (price, Some(model.clone()));
        state.events.push(Event::Model(model, self.author));
        state.gains_of(self.author).models += 1;
        self.closed.store(price <= state.lower, Ordering::Relaxed);
        true
    }
}
