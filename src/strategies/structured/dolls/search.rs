//! A *doll* is the network from some place on, with the constraints that lie wholly there. The dolls are solved from the
//! smallest, and each optimum bounds the undecided places in all larger ones. The top of a tree is hardly pruned
//! anyway, so the search skips from a large doll to the whole network.

use super::network::{MOST_PLACES, Network};
use super::parameters::*;
use super::sums::Sums;
use super::triggers::{Trigger, Triggers};
use crate::meter::Meter;
use crate::model::{Cost, Lit, Var};
use crate::strategy::Task;

/// What the two values of a place cost: alone, and beside the decided places.
#[derive(Clone, Copy, Default)]
struct Prices {
    own: [i64; 2],
    incurred: [i64; 2],
}

impl Prices {
    /// What it costs on top of any doll, which is paid at once.
    fn unavoidable(&self) -> i64 {
        self.incurred[0].min(self.incurred[1])
    }

    /// What each value costs beyond that.
    fn surpluses(&self) -> [i64; 2] {
        [0, 1].map(|value| self.own[value] + self.incurred[value] - self.unavoidable())
    }

    fn least_surplus(&self) -> i64 {
        (self.own[0] + self.incurred[0]).min(self.own[1] + self.incurred[1]) - self.unavoidable()
    }
}

/// The search's state at one place.
#[derive(Clone, Copy, Default)]
struct Level {
    /// What is paid before it.
    cost: i64,
    tried: u8,
}

pub struct Dolls {
    network: Network,
    triggers: Triggers,
    sums: Sums,
    /// By place.
    prices: [Prices; MOST_PLACES],
    least_surpluses: [i64; MOST_PLACES],
    /// By first place: the optimum of that doll, or a lower bound if it was skipped. That of the current doll is the
    /// least cost so far.
    minima: [i64; MOST_PLACES + 1],
    best_values: u64,
    values: u64,
    levels: [Level; MOST_PLACES + 1],
    doll: usize,
    /// The place being decided, until the doll is solved.
    place: Option<usize>,
    /// The ticks so far, and when each doll was opened.
    ticks: u64,
    openings: Vec<u64>,
    /// The last forecast, once dolls have been skipped.
    expected: Option<f64>,
}

fn lit_at(place: usize, values: u64) -> Lit {
    Var::from_index(place).lit(values >> place & 1 == 1)
}

impl Dolls {
    /// Adds a place with the constraints that begin there, and starts from the last doll's best values.
    fn open_doll(&mut self, meter: &mut Meter) {
        self.doll -= 1;
        self.openings.push(self.ticks);
        let (doll, network) = (self.doll, &self.network);
        let mut costs = [0, network.weights[doll]];
        self.prices[doll].own = costs;
        for new in network.constraints.iter().filter(|own| own.first_place() == Some(doll)) {
            for (cost, value) in costs.iter_mut().zip(0..) {
                *cost += if new.is_violated(self.best_values | value << doll) { new.weight } else { 0 };
            }
            if new.row.degree > 1 {
                self.sums.add(new);
                meter.spend(10 * new.row.terms.len() as u64);
            } else if let [only] = new.row.terms[..] {
                self.prices[doll].own[usize::from(!only.lit.is_positive())] += new.weight;
            }
        }
        meter.spend(2 * network.constraints.len() as u64);
        self.least_surpluses[doll] = self.prices[doll].least_surplus();
        self.best_values |= u64::from(costs[1] < costs[0]) << doll;
        self.minima[doll] = self.minima[doll + 1] + costs[0].min(costs[1]);
        (self.levels[doll], self.place) = (Level::default(), Some(doll));
    }

    /// Opens the next doll, or the last if trying all values of the places in between costs little.
    fn advance(&mut self, meter: &mut Meter) {
        let solved = self.doll;
        if self.ticks.unbounded_shr(solved as u32) < SKIPPING_TICKS.get(meter.tuning) {
            return self.open_doll(meter);
        }
        self.expected = Some(self.extrapolate());
        (0..solved).for_each(|_| self.open_doll(meter));
        let lower = self.minima[solved];
        self.minima[1..solved].fill(lower);
    }

    /// Prices the clauses that the place's value triggers, or with a `sign` of -1 takes that back. Returns how many they
    /// are, and what is to be paid at once.
    #[inline(always)]
    fn affect(&mut self, place: usize, sign: i64) -> (usize, i64) {
        let mut paid = 0;
        let fired = self.triggers.fire(lit_at(place, self.values), |Trigger { target, weight }| {
            // The remainder spares a bounds check.
            let later = target.var().index() % MOST_PLACES;
            let prices = &mut self.prices[later];
            paid -= prices.unavoidable();
            prices.incurred[usize::from(target.is_positive())] += sign * weight;
            paid += prices.unavoidable();
            self.least_surpluses[later] = prices.least_surplus();
        });
        (fired, paid)
    }

    /// Whether the places from this one on may cost less than the `room`. Those up to any later place pay for
    /// themselves, and the rest as a doll.
    #[inline(always)]
    fn may_fit(&self, place: usize, mut room: i64) -> bool {
        let surpluses = &self.least_surpluses[place..self.network.weights.len()];
        self.minima[place] < room
            && surpluses.iter().zip(&self.minima[place + 1..]).all(|(surplus, &rest)| {
                room -= surplus;
                rest < room
            })
    }

    /// Searches the current doll until it is solved or the meter runs out. Only a cost below `limit` matters.
    fn search(&mut self, limit: i64, task: &Task, meter: &mut Meter) {
        let (doll, count) = (self.doll, self.network.weights.len());
        while let Some(place) = self.place {
            let (level, upper) = (self.levels[place], self.minima[doll].min(limit));
            if level.tried == 2 || upper <= self.minima[doll + 1] {
                self.place = (place > doll).then(|| place - 1);
                self.place.into_iter().for_each(|earlier| _ = self.affect(earlier, -1));
                continue;
            }
            let [if_false, if_true] = self.prices[place].surpluses().map(|surplus| level.cost + surplus);
            let (is_first, room) = (level.tried == 0, upper - self.minima[place + 1]);
            let value = (if_true < if_false) == is_first;
            let cost = if value { if_true } else { if_false };
            self.levels[place].tried = if is_first && if_false.max(if_true) < room { 1 } else { 2 };
            if cost >= room {
                continue;
            }
            self.values = self.values & !(1 << place) | u64::from(value) << place;
            let (lit, mut work) = (lit_at(place, self.values), self.triggers.words());
            let (violated, (fired, paid)) = (self.sums.violated_by(lit, self.values, &mut work), self.affect(place, 1));
            let cost = cost + violated + paid;
            // The bound of the parent has counted on a cheaper value that does nothing more.
            let is_expected = is_first && fired == 0 && violated == 0;
            let is_open = is_expected || self.may_fit(place + 1, upper - cost);
            if is_open && place + 1 < count {
                self.triggers.descend(lit);
                (self.levels[place + 1], self.place) = (Level { cost, tried: 0 }, Some(place + 1));
            } else {
                self.affect(place, -1);
                if is_open {
                    (self.minima[doll], self.best_values) = (cost, self.values);
                    self.offer_if_whole(task, meter);
                }
            }
            if !meter.spend(4 + (count - place + 4 * fired + work) as u64 / 8) {
                return;
            }
        }
    }

    fn price(&self, doll: usize) -> Cost {
        (self.network.constant + self.minima[doll]).into()
    }

    fn offer_if_whole(&self, task: &Task, meter: &mut Meter) {
        if self.doll == 0 && self.price(0) < task.board.upper() {
            task.offer(&self.network.model(self.best_values), meter);
            meter.spend(task.formula.size() as u64);
        }
    }

    fn extrapolate(&self) -> f64 {
        let (ticks, earlier) = (self.ticks as f64, self.openings[self.openings.len().saturating_sub(FORECAST_SPAN)]);
        ticks * (ticks / earlier.max(1) as f64).powf((self.doll + 1) as f64 / FORECAST_SPAN as f64)
    }

    /// The ticks that the whole search should take. Nothing can be said before it has had a fair trial.
    pub fn forecast(&self) -> f64 {
        match self.expected {
            _ if self.ticks < TRIAL_TICKS => 0.0,
            Some(expected) => expected * (self.ticks as f64 / expected).max(1.0).powf(OVERRUN_WEIGHT),
            None => self.extrapolate(),
        }
    }

    pub fn has_leapt(&self) -> bool {
        let before = self.expected.map_or(self.openings[self.openings.len() - 1] as f64, |expected| LEAP * expected);
        self.ticks as f64 > TRIAL_TICKS as f64 + LEAP * before
    }

    pub fn new(network: Network, meter: &mut Meter) -> Self {
        Self {
            triggers: Triggers::new(&network, meter),
            prices: [Prices::default(); MOST_PLACES],
            least_surpluses: [0; MOST_PLACES],
            sums: Sums::new(network.weights.len()),
            minima: [0; MOST_PLACES + 1],
            best_values: 0,
            values: 0,
            levels: [Level::default(); MOST_PLACES + 1],
            doll: network.weights.len(),
            place: None,
            ticks: 0,
            openings: vec![0],
            expected: None,
            network,
        }
    }

    /// Works until the board closes or the meter runs out.
    pub fn run(&mut self, task: &Task, meter: &mut Meter) {
        while meter.has_budget() {
            let start = meter.ticks();
            if self.place.is_some() {
                self.search(task.board.upper() as i64 - self.network.constant, task, meter);
            } else {
                // A doll with nothing below the board's upper bound closes it.
                self.offer_if_whole(task, meter);
                task.board.raise_lower(self.price(self.doll));
                if task.board.is_closed() {
                    return;
                }
                self.advance(meter);
            }
            self.ticks += meter.ticks() - start;
        }
    }

    pub fn memory(&self) -> usize {
        size_of::<Self>() + 2 * self.network.memory() + self.triggers.memory() + self.sums.memory()
    }
}
