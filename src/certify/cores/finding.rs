//! Cheap cores, and small ones.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::CoreGuided;
use crate::certify::engine::{Core, Outcome};
use crate::certify::parameters::*;
use crate::meter::Meter;
use crate::model::Lit;
use crate::proof::Proof;

impl CoreGuided<'_> {
    /// Assumes the stratum by propagation alone, and skips what fails. Returns whether that gave a core; if not, the
    /// assumptions stand.
    ///
    /// What the optimal model pays comes last, so that a core tends to have one such literal, as a tight one does.
    pub(super) fn sweep(&mut self, proof: &mut Proof, meter: &mut Meter) -> bool {
        let mut costly = self.costly.clone();
        costly.retain(|&lit| self.weights[lit.index()] >= self.stratum && !self.engine.trail.is_false(lit));
        costly.sort_by_key(|&lit| {
            (!self.engine.trail.is_true(lit), self.part.is_true(lit), Reverse(self.weights[lit.index()]))
        });
        self.engine.ticks += 3 * costly.len() as u64;
        let known = self.counters.len();
        for &lit in &costly {
            self.engine.charge(meter);
            if meter.is_stopped() {
                return true;
            }
            while self.weights[lit.index()] >= self.stratum
                && let Err(Some(core)) =
                    self.engine.assume(!lit, |free| self.weights[(!free).index()] >= self.stratum, proof)
            {
                if core.lits.is_empty() {
                    return true;
                }
                self.apply(core.lits, 1, core.id, false);
            }
        }
        self.engine.keep_assumptions(costly.into_iter().map(|lit| !lit).collect());
        self.counters.len() > known
    }

    /// A core among these costly literals, if a short search finds one.
    pub(super) fn try_assuming(&mut self, lits: &[Lit], proof: &mut Proof, meter: &mut Meter) -> Option<Core> {
        self.engine.set_assumptions(lits.iter().map(|&lit| !lit));
        match meter.with_budget(TRIAL_TICKS.get(meter.tuning), |meter| self.engine.search(proof, meter)) {
            Outcome::Core(core) => Some(core),
            _ => None,
        }
    }

    /// Tries to do without each literal, the cheapest first.
    pub(super) fn shrink(&mut self, mut core: Core, spent: u64, proof: &mut Proof, meter: &mut Meter) -> Core {
        let end = meter.ticks() + SHRINKING_EFFORT.0 * spent + SHRINKING_EFFORT.1 * TRIAL_TICKS.get(meter.tuning);
        let mut untried = core.lits.clone();
        untried.sort_by_key(|&lit| (Reverse(self.weights[lit.index()]), self.part.is_true(lit)));
        while let Some(dropped) =
            untried.pop().filter(|_| core.lits.len() > 1 && meter.ticks() < end && !meter.is_stopped())
        {
            let rest: Vec<Lit> = core.lits.iter().copied().filter(|&lit| lit != dropped).collect();
            if let Some(smaller) = self.try_assuming(&rest, proof, meter) {
                self.engine.discard(std::mem::replace(&mut core, smaller).id);
                let kept: FxHashSet<Lit> = core.lits.iter().copied().collect();
                untried.retain(|lit| kept.contains(lit));
            }
        }
        core
    }

    /// Of costly literals of which at most one is false, all but one are paid (Ignatiev, Morgado and Marques-Silva 2019).
    pub(super) fn apply_cliques(&mut self, proof: &mut Proof, meter: &mut Meter) {
        let end = meter.ticks() + CLIQUE_EFFORT.0 * self.part.constraints.size() as u64 + CLIQUE_EFFORT.1;
        // By costly literal: those that are true if it is not.
        let mut implied: FxHashMap<Lit, Vec<Lit>> = FxHashMap::default();
        for &lit in &self.costly {
            let mut others = self.engine.implications(!lit, proof).to_vec();
            others.retain(|other| self.weights[other.index()] > 0);
            others.sort_unstable();
            implied.extend((others.len() > 1).then_some((lit, others)));
            self.engine.charge(meter);
            if meter.ticks() > end || meter.is_stopped() {
                break;
            }
        }
        let of = |lit: Lit| implied.get(&lit).map_or(&[][..], Vec::as_slice);
        let mut seeds: Vec<Lit> = self.costly.iter().copied().filter(|lit| implied.contains_key(lit)).collect();
        seeds.sort_by_key(|&lit| Reverse(of(lit).len()));
        let end = 2 * end;
        while let Some(seed) = seeds.pop().filter(|_| meter.ticks() < end && !meter.is_stopped()) {
            let is_live = |lit: &Lit| self.weights[lit.index()] > 0 && self.engine.trail.fact(*lit).is_none();
            let mut candidates: Vec<Lit> =
                of(seed).iter().copied().filter(|lit| is_live(&seed) && is_live(lit)).collect();
            candidates.sort_by_key(|&lit| (self.weights[lit.index()], !self.part.is_true(lit), Reverse(of(lit).len())));
            let mut clique = vec![!seed];
            while let Some(lit) = candidates.pop() {
                clique.push(!lit);
                self.engine.ticks += 4 + 2 * candidates.len() as u64;
                candidates.retain(|other| of(lit).binary_search(other).is_ok());
            }
            if let Some((row, id)) = (clique.len() > 2).then(|| self.engine.prove_clique(&clique, proof)).flatten() {
                self.apply(row.lits().collect(), clique.len() - 1, id, false);
                seeds.push(seed);
            }
            self.engine.charge(meter);
        }
    }
}
