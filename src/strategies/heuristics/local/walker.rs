//! Chooses flips. It takes the best of a few gaining flips while there are any. At a local optimum it makes the
//! violated hard constraints heavier, or the costs if there are none, and forces one of them to be repaired.

use fastrand::Rng;

use super::landscape::{Class, Landscape, UNIT};
use super::loader::{MEAN_PRICE, weight_unit};
use super::parameters::*;
use super::penalties::Penalties;
use crate::model::{Formula, Lit, Var};
use crate::strategy::constraints::{Id, parts};

/// No one setting suits all problems, so they take turns from restart to restart.
#[derive(Clone, Copy, Default)]
pub struct Weighting {
    /// How fast an average cost gains weight, next to a violated hard constraint.
    pub cost_rate: f64,
    /// How much more each increase counts than the one before.
    pub decay: f64,
    /// The step and the memory of the penalties on paid costs.
    pub penalties: (f64, usize),
}

pub struct Walker {
    rng: Rng,
    weighting: Weighting,
    increment: f64,
    /// The hard constraints that have gained weight, packed.
    heavy: Vec<u32>,
    penalties: Penalties,
}

impl Walker {
    pub fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            weighting: Weighting::default(),
            increment: 0.0,
            heavy: Vec::new(),
            penalties: Penalties::default(),
        }
    }

    /// Starts again with fresh weights.
    pub fn restart(&mut self, weighting: Weighting, land: &mut Landscape, formula: &Formula) {
        self.scale_weights(0.0, land, formula);
        self.penalties.restart(weighting.penalties.0, weighting.penalties.1, land, formula);
        (self.weighting, self.increment) = (weighting, FIRST_WEIGHT as f64);
        land.scores.exchange_rate = self.rate_increment().min(self.increment * UNIT as f64 / MEAN_PRICE);
    }

    fn rate_increment(&self) -> f64 {
        self.weighting.cost_rate * self.increment * UNIT as f64 / MEAN_PRICE
    }

    fn scale_weights(&mut self, factor: f64, land: &mut Landscape, formula: &Formula) {
        self.heavy.retain(|&packed| {
            let id = Id::unpack(packed);
            let (standing, first) = (*land.standing(id), FIRST_WEIGHT * weight_unit(id));
            let weight = first.max((standing.weight as f64 * factor) as i64);
            if standing.class == Class::Hard {
                land.add_weight(id, weight - standing.weight, formula);
            }
            weight > first
        });
        land.scores.exchange_rate *= factor;
        self.increment = (self.increment * factor).max(FIRST_WEIGHT as f64);
    }

    #[inline]
    fn below(&mut self, end: usize) -> usize {
        (((self.rng.u64(..) >> 32) * end as u64) >> 32) as usize
    }

    /// A flip that gains something.
    pub fn descend(&mut self, land: &mut Landscape) -> Option<Var> {
        let (mut best, mut seen) = (Best::default(), 0);
        let scores = &mut land.scores;
        while seen < SAMPLES.min(scores.candidates.len()) {
            let is_short = scores.candidates.len() <= SAMPLES;
            let position = if is_short { seen } else { self.below(scores.candidates.len()) };
            let var = scores.candidates[position];
            let (score, flipped_at) = (scores.of(var), scores.vars[var.index()].flipped_at);
            land.work += 3;
            if score > 0.0 && scores.is_free(var) {
                if flipped_at + TABU_TENURE / 2 <= land.clock || flipped_at == 0 {
                    best.compare(var, score, flipped_at);
                }
                seen += 1;
            } else {
                scores.vars[var.index()].is_listed = false;
                scores.candidates.swap_remove(position);
            }
        }
        best.var
    }

    /// Changes the weights at a local optimum, and picks the flip that leaves it.
    pub fn escape(&mut self, land: &mut Landscape, formula: &Formula) -> Option<Var> {
        land.work += 30;
        land.clock += 1;
        let id = if land.violated.members().is_empty() {
            self.weigh_costs(land, formula);
            let var = Var(*land.paid.members().get(self.below(land.paid.members().len()))?);
            match parts(var, formula).find(|&id| land.is_violated(id)) {
                Some(id) => id,
                None => return Some(var).filter(|&var| land.scores.is_free(var)),
            }
        } else {
            self.weigh_violated(land, formula);
            Id::unpack(land.violated.members()[self.below(land.violated.members().len())])
        };
        match id {
            Id::Clause(index) => self.repair(formula.clauses()[index].iter().copied(), land),
            Id::Row(index) => self.repair(formula.rows()[index].lits(), land),
        }
    }

    /// Positions in a list of this length: all of them, or a random run.
    fn window(&mut self, len: usize) -> impl Iterator<Item = usize> + use<> {
        let start = if len > MOST_VISITED { self.below(len) } else { 0 };
        (start..len).chain(0..start).take(MOST_VISITED)
    }

    fn weigh_violated(&mut self, land: &mut Landscape, formula: &Formula) {
        let mut is_too_heavy = false;
        for position in self.window(land.violated.members().len()) {
            let packed = land.violated.members()[position];
            let (id, unit) = (Id::unpack(packed), weight_unit(Id::unpack(packed)));
            let weight = land.standing(id).weight;
            if weight == FIRST_WEIGHT * unit {
                self.heavy.push(packed);
            }
            is_too_heavy |= weight > HEAVIEST * unit;
            land.add_weight(id, self.increment as i64 * unit, formula);
        }
        if is_too_heavy {
            self.scale_weights(1.0 / 64.0, land, formula);
        }
    }

    fn weigh_costs(&mut self, land: &mut Landscape, formula: &Formula) {
        land.scores.exchange_rate += self.rate_increment();
        self.increment *= 1.0 + self.weighting.decay;
        if self.increment > (HEAVIEST / 64) as f64 {
            self.scale_weights(1.0 / 64.0, land, formula);
        }
        if self.heavy.is_empty() && !self.penalties.is_on() {
            return;
        }
        for position in self.window(land.paid.members().len()) {
            let var = Var(land.paid.members()[position]);
            if self.penalties.is_on() {
                self.penalties.raise(var, land, formula);
                continue;
            }
            land.scores.consider(var);
            land.work += 4;
            if let Some(Id::Clause(index)) = parts(var, formula).next() {
                formula.clauses()[index].iter().for_each(|lit| land.scores.consider(lit.var()));
                land.work += 4 + 2 * formula.clauses()[index].len() as u64;
            }
        }
    }

    /// The best of the false literals that were not flipped lately; now and then, the one left alone for longest.
    fn repair(&mut self, lits: impl Iterator<Item = Lit>, land: &mut Landscape) -> Option<Var> {
        let (is_noise, tenure) = (self.below(100) == 0, 1 + self.below(1 + TABU_TENURE as usize) as u64);
        let (mut best, mut oldest) = (Best::default(), Best::default());
        for lit in lits {
            land.work += 3;
            if !land.scores.holds(lit) && land.scores.is_free(lit.var()) {
                let flipped_at = land.scores.vars[lit.var().index()].flipped_at;
                oldest.compare(lit.var(), 0.0, flipped_at);
                if !is_noise && flipped_at + tenure < land.clock {
                    best.compare(lit.var(), land.scores.of(lit.var()), flipped_at);
                }
            }
        }
        best.var.or(oldest.var)
    }
}

/// The highest score, and of equal ones the flip that was made longest ago.
#[derive(Default)]
struct Best {
    var: Option<Var>,
    score: f64,
    flipped_at: u64,
}

impl Best {
    #[inline]
    fn compare(&mut self, var: Var, score: f64, flipped_at: u64) {
        if self.var.is_none() || score > self.score || (score == self.score && flipped_at < self.flipped_at) {
            *self = Self { var: Some(var), score, flipped_at };
        }
    }
}
