//! A *doll* is the network from some place on, with the constraints that lie wholly there. The dolls are solved from the
//! smallest, and each optimum bounds the undecided places in all larger ones.

use super::network::{MOST_PLACES, Network};
use super::parameters::*;
use crate::meter::Meter;
use crate::model::{Cost, Lit, Var};
use crate::strategy::Task;

/// A clause, as seen when its last place but one is decided.
#[derive(Clone, Copy)]
struct Trigger {
    /// All of its places but the last, and the values that falsify it there.
    places: u64,
    values: u64,
    /// The value of the last place that then costs the weight, as the index of a literal.
    target: usize,
    weight: i64,
}

/// What deciding a place one way does to the constraints of the doll.
#[derive(Clone, Default)]
struct Effects {
    triggers: Vec<Trigger>,
    /// Other constraints, with what they lose.
    losses: Vec<(usize, i64)>,
}

/// The search's state at one place.
#[derive(Clone, Copy, Default)]
struct Level {
    /// Of the places before it.
    cost: i64,
    tried: u8,
}

pub struct Dolls {
    network: Network,
    /// By literal: what it costs alone, what it costs beside the decided places, and its effects.
    own: [i64; 2 * MOST_PLACES],
    incurred: [i64; 2 * MOST_PLACES],
    effects: Vec<Effects>,
    /// By constraint, for those that are no clause.
    slacks: Vec<i64>,
    /// By first place: the optimum of that doll. That of the current doll is the least cost so far.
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
}

fn lit_at(place: usize, values: u64) -> Lit {
    Var::from_index(place).lit(values >> place & 1 == 1)
}

/// The indices of a place's two literals.
fn sides(place: usize) -> [usize; 2] {
    [false, true].map(|value| Var::from_index(place).lit(value).index())
}

impl Dolls {
    /// Adds a place with the constraints that begin there, and starts from the last doll's best values.
    fn open_doll(&mut self, meter: &mut Meter) {
        self.doll -= 1;
        self.openings.push(self.ticks);
        let (doll, network) = (self.doll, &self.network);
        let mut costs = [0, network.weights[doll]];
        self.own[sides(doll)[1]] = network.weights[doll];
        for (index, new) in network.constraints.iter().enumerate().filter(|own| own.1.first_place() == Some(doll)) {
            for (cost, value) in costs.iter_mut().zip(0..) {
                *cost += if new.is_violated(self.best_values | value << doll) { new.weight } else { 0 };
            }
            let mut falsifiers: Vec<Lit> = new.row.lits().map(|lit| !lit).collect();
            falsifiers.sort_unstable();
            match falsifiers[..] {
                _ if new.row.degree > 1 => {
                    self.slacks[index] = new.row.sum() - new.row.degree;
                    for term in &new.row.terms {
                        self.effects[(!term.lit).index()].losses.push((index, term.coefficient));
                    }
                }
                [.., trigger, last] => {
                    let earlier = &falsifiers[..falsifiers.len() - 1];
                    let places = earlier.iter().map(|lit| 1 << lit.var().0).sum();
                    let values = earlier.iter().map(|lit| u64::from(lit.is_positive()) << lit.var().0).sum();
                    let (target, weight) = (last.index(), new.weight);
                    self.effects[trigger.index()].triggers.push(Trigger { places, values, target, weight });
                }
                _ => self.own[falsifiers[0].index()] += new.weight,
            }
        }
        meter.spend(2 * network.constraints.len() as u64);
        self.best_values |= u64::from(costs[1] < costs[0]) << doll;
        self.minima[doll] = self.minima[doll + 1] + costs[0].min(costs[1]);
        (self.levels[doll], self.place) = (Level::default(), Some(doll));
    }

    /// Makes the effects of the place's value, or with a `sign` of -1 takes them back. Returns the weight of the
    /// constraints that are no clause, and that this has violated.
    #[inline]
    fn affect(&mut self, place: usize, sign: i64) -> i64 {
        let effects = &self.effects[lit_at(place, self.values).index()];
        for trigger in &effects.triggers {
            let fires = (self.values ^ trigger.values) & trigger.places == 0;
            self.incurred[trigger.target] += (sign * trigger.weight) & -i64::from(fires);
        }
        let mut violated = 0;
        for &(index, loss) in &effects.losses {
            self.slacks[index] -= sign * loss;
            violated +=
                if (-loss..0).contains(&self.slacks[index]) { self.network.constraints[index].weight } else { 0 };
        }
        violated
    }

    /// The least that the places from this one on can cost. Those up to any later place pay for themselves, and the rest
    /// as a doll.
    #[inline]
    fn bound(&self, place: usize) -> i64 {
        let count = self.network.weights.len();
        let (incurred, own) = (self.incurred[2 * place..2 * count].as_chunks().0, self.own[2 * place..].as_chunks().0);
        let (mut unavoidable, mut alone, mut best) = (0, 0, self.minima[place]);
        for ((&[a, b], &[own_a, own_b]), rest) in incurred.iter().zip(own).zip(&self.minima[place + 1..]) {
            unavoidable += a.min(b);
            alone += (a + own_a).min(b + own_b) - a.min(b);
            best = best.max(alone + rest);
        }
        unavoidable + best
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
            self.levels[place].tried += 1;
            let costs = sides(place).map(|side| self.own[side] + self.incurred[side]);
            let value = (costs[1] < costs[0]) == (level.tried == 0);
            let mut cost = level.cost + costs[usize::from(value)];
            if cost + self.minima[place + 1] >= upper {
                continue;
            }
            self.values = self.values & !(1 << place) | u64::from(value) << place;
            cost += self.affect(place, 1);
            let is_open = cost + self.bound(place + 1) < upper;
            if is_open && place + 1 < count {
                (self.levels[place + 1], self.place) = (Level { cost, tried: 0 }, Some(place + 1));
            } else {
                self.affect(place, -1);
                if is_open {
                    (self.minima[doll], self.best_values) = (cost, self.values);
                    self.offer_if_whole(task, meter);
                }
            }
            let effects = &self.effects[lit_at(place, self.values).index()];
            if !meter.spend(4 + (count - place + effects.triggers.len() + effects.losses.len()) as u64 / 4) {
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

    /// The ticks that the whole search should take. Nothing can be said before it has had a fair trial.
    pub fn forecast(&self) -> f64 {
        let (ticks, earlier) = (self.ticks as f64, self.openings[self.openings.len().saturating_sub(FORECAST_SPAN)]);
        let growth = (ticks / earlier.max(1) as f64).powf((self.doll + 1) as f64 / FORECAST_SPAN as f64);
        if self.ticks < TRIAL_TICKS { 0.0 } else { ticks * growth }
    }

    pub fn has_leapt(&self) -> bool {
        self.openings.last().is_some_and(|&before| self.ticks > TRIAL_TICKS + LEAP * before)
    }

    pub fn new(network: Network) -> Self {
        Self {
            own: [0; 2 * MOST_PLACES],
            incurred: [0; 2 * MOST_PLACES],
            effects: vec![Effects::default(); 2 * network.weights.len()],
            slacks: vec![0; network.constraints.len()],
            minima: [0; MOST_PLACES + 1],
            best_values: 0,
            values: 0,
            levels: [Level::default(); MOST_PLACES + 1],
            doll: network.weights.len(),
            place: None,
            ticks: 0,
            openings: vec![0],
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
                self.open_doll(meter);
            }
            self.ticks += meter.ticks() - start;
        }
    }

    pub fn memory(&self) -> usize {
        size_of::<Self>() + 2 * self.network.memory()
    }
}
