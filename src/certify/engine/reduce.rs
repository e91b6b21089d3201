//! Forgets learned constraints by their glue (Audemard and Simon 2009) and their last use, in the proof too.

use std::cmp::Reverse;

use rustc_hash::{FxHashMap, FxHashSet};

use super::{Engine, Reason};
use crate::certify::parameters::*;
use crate::proof::{Id, Proof};

impl Engine {
    pub(super) fn note_use(&mut self, reason: Reason) {
        match reason {
            Reason::Clause(clause) => {
                let mut glue = self.arena.merit(clause).0;
                if glue > GLUE_TIERS[0].0 {
                    let levels = self.arena.lits(clause).iter().map(|&lit| self.trail.origin(lit).level);
                    glue = glue.min(self.analysis.glue(levels));
                }
                self.arena.set_merit(clause, (glue, self.pacing.reductions));
            }
            Reason::Row { index, .. } => self.rows.stored[index as usize].merit.1 = self.pacing.reductions,
            Reason::None | Reason::WideRow { .. } => {}
        }
    }

    /// Does what is due on a settled trail. Returns whether that may propagate.
    pub fn tidy(&mut self, proof: &mut Proof) -> bool {
        if self.pacing.conflicts >= self.pacing.next_reduction {
            self.reduce();
        }
        let (facts, not_before) = self.pacing.stripped;
        let strips = self.trail.level() == 0 && self.proved > facts && self.pacing.conflicts >= not_before;
        if strips {
            self.strip_rows(proof);
        }
        self.forget(proof);
        strips
    }

    /// Lets the proof forget a constraint that the engine does not hold.
    pub fn discard(&mut self, id: Id) {
        self.garbage.push(id);
    }

    pub fn forget(&mut self, proof: &mut Proof) {
        proof.delete(&self.garbage);
        self.garbage.clear();
    }

    fn reduce(&mut self) {
        let now = self.pacing.reductions;
        let is_idle = |(glue, last_use): (u32, u32)| {
            let grace = GLUE_TIERS.iter().find(|tier| glue <= tier.0).map_or(0, |tier| tier.1);
            glue > 0 && last_use + grace < now
        };
        let clauses = self.arena.clauses().filter(|&clause| self.arena.lits(clause).len() > 2);
        let clauses =
            clauses.map(|clause| (self.arena.merit(clause), self.arena.lits(clause).len(), self.arena.id(clause)));
        let rows = self.rows.stored.iter().map(|stored| (stored.merit, stored.row.terms.len(), stored.id));
        let mut idle: Vec<_> = clauses.chain(rows).filter(|entry| is_idle(entry.0)).collect();
        idle.sort_by_key(|entry| Reverse((entry.0.0, entry.1)));
        let mut doomed: FxHashSet<Id> = idle[..idle.len() * REDUCE_PERCENT / 100].iter().map(|entry| entry.2).collect();
        let mut moved = FxHashMap::default();
        for &lit in &self.trail.lits[self.proved..] {
            match self.trail.origin(lit).reason {
                Reason::Clause(clause) => _ = (doomed.remove(&self.arena.id(clause)), moved.insert(clause, 0)),
                Reason::Row { index, .. } => _ = doomed.remove(&self.rows.stored[index as usize].id),
                Reason::None | Reason::WideRow { .. } => {}
            }
        }

        let old = std::mem::take(&mut self.arena);
        self.watches.iter_mut().for_each(Vec::clear);
        for clause in old.clauses() {
            let (lits, id, (glue, last_use)) = (old.lits(clause), old.id(clause), old.merit(clause));
            if (glue > 0 && doomed.contains(&id)) || lits.iter().any(|&lit| self.trail.fact(lit) == Some(true)) {
                self.garbage.extend((glue > 0).then_some(id));
                continue;
            }
            let new = self.arena.push(lits, id, glue, last_use);
            moved.entry(clause).and_modify(|place| *place = new);
            self.watch(new);
        }
        for lit in &self.trail.lits[self.proved..] {
            if let Reason::Clause(clause) = &mut self.trail.origins[lit.var().index()].reason {
                *clause = moved[clause];
            }
        }
        for index in 0..self.rows.stored.len() {
            if doomed.contains(&self.rows.stored[index].id) {
                self.garbage.push(self.rows.take(index as u32).id);
            }
        }
        self.rows.purge();
        self.ticks += (old.words() + self.rows.term_count + self.watches.len()) as u64;
        self.pacing.reductions += 1;
        let interval = REDUCE_UNIT.get(self.pacing.tuning) as f64 * f64::from(now + 1).sqrt();
        self.pacing.next_reduction = self.pacing.conflicts + interval as u64;
    }

    /// Takes the facts out of the rows, where each would cost a hint at every use.
    fn strip_rows(&mut self, proof: &mut Proof) {
        let mut stale = Vec::new();
        for index in 0..self.rows.stored.len() {
            if self.rows.stored[index].row.lits().any(|lit| !self.trail.is_open(lit)) {
                stale.push(self.rows.take(index as u32));
            }
        }
        self.rows.purge();
        self.ticks += (self.rows.term_count + self.watches.len()) as u64;
        let mut stripped = Vec::new();
        for mut stored in stale {
            self.garbage.extend((stored.merit.0 > 0).then_some(stored.id));
            if stored.row.weight_of(|lit| self.trail.is_true(lit)) < stored.row.degree {
                self.substitute(&mut stored.row, proof.push(stored.id));
                proof.tighten(&mut stored.row);
                stripped.push((stored.row, proof.derive(), stored.merit.0));
            }
        }
        stripped.into_iter().for_each(|(row, id, glue)| self.add_row(row, id, glue));
        self.pacing.stripped = (self.proved, self.pacing.conflicts + REDUCE_UNIT.get(self.pacing.tuning));
    }
}
