//! Russian doll search (Verfaillie, Lemaître and Schiex 1996) on a quadratic form.
//!
//! It minimises the form over the last spin, then the last two, and so on. Each minimum bounds what the undecided spins
//! can gain among themselves in all later searches. Negating every spin changes nothing, so a doll's first spin is 1.
//! The top of a tree is hardly pruned anyway, so the search skips from a large doll to the whole form.

use super::parameters::*;
use super::spins::Spins;
use crate::meter::Meter;
use crate::strategy::{Outlook, Task};

/// The search's state at one spin.
#[derive(Clone)]
struct Level {
    /// The form over the spins before it.
    energy: i64,
    /// From this spin on: the sum of its couplings to the spins before this one, each times their value.
    fields: Vec<i64>,
    value: i64,
    tried: u8,
}

pub struct Dolls {
    spins: Spins,
    /// By spin. Everything else is by place in this order.
    places: Vec<usize>,
    couplings: Vec<Vec<i64>>,
    /// The least value of the form over the spins from this place on, or a lower bound if that doll was skipped. That of
    /// the current doll is the least so far.
    minima: Vec<i64>,
    best_values: Vec<i64>,
    levels: Vec<Level>,
    /// The current doll's first place, and the place being decided. They are equal once the doll is solved.
    doll: usize,
    place: usize,
    ticks: u64,
    /// What the whole search should take, as of the last doll that was solved.
    forecast: f64,
}

/// Spin 0 comes first. Each other spin has the weakest couplings to those before it, among those up to it.
fn order(couplings: &[Vec<i64>]) -> Vec<usize> {
    let mut strengths: Vec<i64> = couplings.iter().map(|row| row[1..].iter().map(|value| value.abs()).sum()).collect();
    let mut order: Vec<usize> = (0..couplings.len()).collect();
    for last in (1..order.len()).rev() {
        let place = (1..=last).min_by_key(|&place| strengths[order[place]]).unwrap_or(last);
        order.swap(place, last);
        strengths.iter_mut().zip(&couplings[order[last]]).for_each(|(strength, value)| *strength -= value.abs());
    }
    order
}

impl Dolls {
    pub fn new(spins: Spins) -> Self {
        let (order, count) = (order(&spins.couplings), spins.couplings.len());
        let mut places = vec![0; count];
        order.iter().enumerate().for_each(|(place, &spin)| places[spin] = place);
        Self {
            places,
            couplings: order.iter().map(|&from| order.iter().map(|&to| spins.couplings[from][to]).collect()).collect(),
            minima: vec![0; count + 1],
            best_values: vec![1; count],
            levels: vec![Level { energy: 0, fields: vec![0; count], value: 1, tried: 0 }; count + 1],
            doll: count,
            place: count,
            ticks: 0,
            forecast: 0.0,
            spins,
        }
    }

    pub fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        loop {
            let start = meter.ticks();
            if self.place > self.doll {
                self.search(task, meter);
            } else if self.doll > 0 {
                self.advance(task, meter);
            } else {
                task.board.close();
                return Outlook::Exhausted;
            }
            self.ticks += meter.ticks() - start;
            if !meter.has_budget() {
                return match self.forecast.max(self.extrapolate()) {
                    ..2e9 => Outlook::Promising,
                    ..1e11 => Outlook::Open,
                    _ => Outlook::Poor,
                };
            }
        }
    }

    fn extrapolate(&self) -> f64 {
        self.ticks as f64 * GROWTH.powi(self.doll as i32)
    }

    /// The most that a spin gains by its couplings to the later ones.
    fn pull(&self, place: usize) -> i64 {
        self.couplings[place][place + 1..].iter().map(|coupling| coupling.abs()).sum()
    }

    /// Opens the next doll, or the last if trying all values of the spins in between costs little.
    fn advance(&mut self, task: &Task, meter: &mut Meter) {
        let (solved, mut lower) = (self.doll, self.minima[self.doll]);
        let skips = self.ticks.unbounded_shr(solved as u32) >= SKIPPING_TICKS.get(meter.tuning);
        self.forecast = self.extrapolate();
        (0..if skips { solved } else { 1 }).for_each(|_| self.open_doll(meter));
        for place in (self.doll + 1..solved).rev() {
            lower -= self.pull(place);
            self.minima[place] = lower;
        }
        self.place = self.doll + usize::from(lower - self.pull(self.doll) < self.minima[self.doll]);
        self.offer_if_whole(task, meter);
    }

    /// Adds a spin, and starts from the last doll's best values or their negation.
    fn open_doll(&mut self, meter: &mut Meter) {
        self.doll -= 1;
        let (doll, couplings) = (self.doll, &self.couplings[self.doll]);
        let values = &mut self.best_values[doll + 1..];
        let energy: i64 = couplings[doll + 1..].iter().zip(&*values).map(|(coupling, value)| coupling * value).sum();
        if energy > 0 {
            values.iter_mut().for_each(|value| *value = -*value);
        }
        self.minima[doll] = self.minima[doll + 1] - energy.abs();
        let first = &mut self.levels[doll + 1];
        first.fields.clone_from(couplings);
        (first.energy, first.tried) = (0, 0);
        meter.spend(3 * couplings.len() as u64);
    }

    fn offer_if_whole(&self, task: &Task, meter: &mut Meter) {
        if self.doll == 0 {
            task.offer(&self.spins.model(|spin| self.best_values[self.places[spin]] > 0), meter);
            meter.spend(task.formula.var_count() as u64);
        }
    }

    /// Searches the current doll until it is solved or the meter runs out.
    fn search(&mut self, task: &Task, meter: &mut Meter) {
        let (doll, count) = (self.doll, self.couplings.len());
        // The whole problem need only beat the board, by a whole unit of cost.
        let limit = if doll == 0 { 4 * task.board.upper() as i64 - 3 - self.spins.constant } else { i64::MAX };
        while self.place > doll {
            let place = self.place;
            let [level, next, ..] = &mut self.levels[place..] else { unreachable!("there is a level past the last") };
            if level.tried == 2 {
                self.place -= 1;
                continue;
            }
            level.value = if (level.fields[place] <= 0) == (level.tried == 0) { 1 } else { -1 };
            level.tried += 1;
            (next.energy, next.tried) = (level.energy + level.value * level.fields[place], 0);
            let (later, mut pull) = (place + 1..count, 0);
            let sources = level.fields[later.clone()].iter().zip(&self.couplings[place][later.clone()]);
            let sign = level.value >> 1;
            for (field, (old, coupling)) in next.fields[later].iter_mut().zip(sources) {
                // Negates without a multiplication, which would keep the loop from being vectorised.
                *field = old + ((coupling ^ sign) - sign);
                pull += field.abs();
            }
            if next.energy - pull + self.minima[place + 1] < self.minima[doll].min(limit) {
                if place + 1 < count {
                    self.place += 1;
                } else {
                    self.minima[doll] = next.energy;
                    (doll + 1..count).for_each(|place| self.best_values[place] = self.levels[place].value);
                    self.offer_if_whole(task, meter);
                }
            }
            if !meter.spend(3 + (count - place) as u64 / 6) {
                return;
            }
        }
    }

    pub fn memory(&self) -> usize {
        3 * self.spins.memory()
    }
}
