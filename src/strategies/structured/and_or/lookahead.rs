//! Look-ahead branching (Freeman 1995; Heule and van Maaren 2009): the tree is small only if early decisions force
//! much, so variables are ordered by probing them.
//!
//! A variable that is in many constraints and forces much on both sides goes first, and what is left is probed again.
//! Without one, variables are ranked in tiers by how much they force in all. The variables that encode one choice among
//! many values force about the same, so each such choice is finished before the next.

use std::cmp::Reverse;

use super::graph::Graph;
use super::parameters::*;
use crate::meter::Meter;
use crate::model::Lit;
use crate::options::Tuning;
use crate::oracle::Engine;
use crate::presolve::program::prober::{Prober, Propagator};

impl Propagator for Engine {
    fn assigned(&self) -> &[Lit] {
        self.assigned()
    }

    fn try_literal(&mut self, lit: Lit) -> bool {
        self.step(lit)
    }

    fn take_back(&mut self) {
        self.step_back(self.steps() - 1);
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Strength {
    /// It forces much on both sides, and belongs to this tier.
    Threshold(u32),
    Strong,
    Weak,
}

/// A variable, by the literal that forces more.
#[derive(Clone, Copy)]
pub struct Ranked {
    pub lit: Lit,
    pub strength: Strength,
}

impl Ranked {
    /// Returns whether the variable is still worth deciding early, and marks it as weak if not.
    pub fn confirm(&mut self, engine: &mut Engine, tuning: Tuning) -> bool {
        if self.strength == Strength::Strong {
            let (steps, before) = (engine.steps(), engine.assigned().len());
            if engine.step(self.lit) && engine.assigned().len() - before < NOTABLE_IMPACT.get(tuning) as usize / 2 {
                self.strength = Strength::Weak;
            }
            engine.step_back(steps);
        }
        self.strength != Strength::Weak
    }
}

pub struct Ranking {
    /// The negations of literals that failed, in the order in which they did.
    pub forced: Vec<Lit>,
    pub order: Vec<Ranked>,
    /// The order is good for one decision only.
    pub is_provisional: bool,
}

pub struct Lookahead {
    candidates: Vec<Lit>,
    may_repeat: bool,
    next: usize,
    forced: Vec<Lit>,
    /// By literal: how much it forces, or 0 if that is not known yet.
    impacts: Vec<u32>,
    prober: Prober,
    tuning: Tuning,
}

pub enum Progress {
    Unfinished,
    Infeasible,
    /// The engine has taken a step for each forced literal.
    Done(Ranking),
}

impl Lookahead {
    pub fn new(mut candidates: Vec<Lit>, may_repeat: bool, engine: &Engine, graph: &Graph, tuning: Tuning) -> Self {
        candidates.retain(|lit| engine.values()[lit.index()] == 0);
        candidates.sort_by_cached_key(|lit| Reverse(graph.degree(lit.var())));
        fastrand::Rng::with_seed(0).shuffle(candidates.get_mut(PRESELECTED.get(tuning)..).unwrap_or_default());
        let (impacts, prober) = (vec![0; engine.values().len()], Prober::new(engine.values().len() / 2));
        Self { candidates, may_repeat, next: 0, forced: Vec::new(), impacts, prober, tuning }
    }

    pub fn resume(&mut self, engine: &mut Engine, meter: &mut Meter) -> Progress {
        let mut leader = None;
        while let Some(&lit) = self.candidates.get(self.next) {
            if self.next == PRESELECTED.get(self.tuning) && self.may_repeat {
                leader = self.leader(engine);
                if leader.is_some() {
                    break;
                }
            }
            if self.next == SAMPLE.get(self.tuning)
                && self.impacts.iter().all(|&impact| 32 * (impact as usize) < self.candidates.len())
            {
                break;
            }
            self.next += 1;
            if engine.values()[lit.index()] != 0 || self.impacts[lit.index()] > 0 {
                continue;
            }
            if let Err(failed) = self.try_both(lit, engine) {
                self.forced.push(!failed);
                let before = engine.assigned().len();
                if !engine.step(!failed) {
                    return Progress::Infeasible;
                }
                // What was measured is out of date once much has been assigned.
                if 8 * (engine.assigned().len() - before) >= self.candidates.len() {
                    self.next = 0;
                    self.impacts.fill(0);
                }
            }
            if !engine.charge(meter) {
                return Progress::Unfinished;
            }
        }
        meter.spend(10 * self.candidates.len() as u64);
        let mut order = self.rank(engine);
        if let Some(index) = order.iter().position(|ranked| Some(ranked.lit.var()) == leader.map(Lit::var)) {
            order[..=index].rotate_right(1);
            order[0].strength = Strength::Strong;
        }
        Progress::Done(Ranking { forced: std::mem::take(&mut self.forced), order, is_provisional: leader.is_some() })
    }

    /// Measures a variable, and with it those that are equivalent. Returns a literal that fails, if one does.
    fn try_both(&mut self, lit: Lit, engine: &mut Engine) -> Result<(), Lit> {
        self.prober.probe(lit, engine, |_, _| {})?;
        let [if_true, if_false] = self.prober.implied.each_ref().map(|implied| implied.len() as u32);
        for same in self.prober.equivalents() {
            (self.impacts[same.index()], self.impacts[(!same).index()]) = (if_true, if_false);
        }
        Ok(())
    }

    fn impact(&self, lit: Lit) -> u32 {
        self.impacts[lit.index()]
    }

    fn leader(&self, engine: &Engine) -> Option<Lit> {
        let weaker = |lit: Lit| self.impact(lit).min(self.impact(!lit)) as usize;
        let open = self.candidates[..self.next].iter().copied().filter(|lit| engine.values()[lit.index()] == 0);
        open.max_by_key(|&lit| weaker(lit)).filter(|&lit| 32 * weaker(lit) >= self.candidates.len())
    }

    fn rank(&self, engine: &Engine) -> Vec<Ranked> {
        let total = |ranked: &Ranked| self.impact(ranked.lit) + self.impact(!ranked.lit);
        let open = self.candidates.iter().filter(|lit| engine.values()[lit.index()] == 0);
        let stronger = open.map(|&lit| lit.signed(self.impact(lit) >= self.impact(!lit)));
        let mut order: Vec<Ranked> = stronger.map(|lit| Ranked { lit, strength: Strength::Weak }).collect();
        order.sort_unstable_by_key(|ranked| (Reverse(total(ranked)), ranked.lit));
        let (mut rest, mut rng) = (&mut order[..], fastrand::Rng::with_seed(0));
        while let Some(top) = rest.first().map(total).filter(|&top| top >= NOTABLE_IMPACT.get(self.tuning)) {
            let tier;
            (tier, rest) = rest.split_at_mut(rest.partition_point(|ranked| total(ranked) >= top - top / 8));
            let least = tier.iter().map(|ranked| self.impact(!ranked.lit)).max().unwrap_or(0) / 64;
            for ranked in tier.iter_mut() {
                let is_threshold = self.impact(!ranked.lit) > least.max(NOTABLE_IMPACT.get(self.tuning).div_ceil(4));
                ranked.strength = if is_threshold { Strength::Threshold(top) } else { Strength::Strong };
            }
            // Thresholds in random order bisect the values, so that ruling one out is seldom repeated.
            rng.shuffle(tier);
            tier.sort_by_key(|ranked| (ranked.strength == Strength::Strong, self.impact(!ranked.lit) <= 5 * least));
        }
        order
    }
}
