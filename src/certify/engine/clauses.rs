//! Clauses in one array, propagated over two watched literals (Moskewicz, Madigan, Zhao, Zhang and Malik 2001).

use super::{Engine, Reason};
use crate::model::Lit;
use crate::proof::Id;

/// A clause starts with its length, its glue, its last use, where the last search for a watch ended, and its number.
const HEADER: usize = 6;
const GLUE: usize = 1;
const USE: usize = 2;
const SEARCH_START: usize = 3;
const NUMBER: usize = 4;
/// In a watch: the clause has two literals, so it need not be read.
const BINARY: u32 = 1 << 31;

#[derive(Clone, Copy)]
pub struct Watch {
    /// Another literal of the clause, which satisfies it if true.
    blocker: Lit,
    clause: u32,
}

#[derive(Default)]
pub struct Arena {
    cells: Vec<Lit>,
}

impl Arena {
    pub fn push(&mut self, lits: &[Lit], id: Id, glue: u32, last_use: u32) -> u32 {
        let clause = self.cells.len() as u32;
        assert!(self.cells.len() + lits.len() < BINARY as usize, "the clauses of a proof's search fit in 8 GiB");
        self.cells.extend([lits.len() as u32, glue, last_use, 2, id as u32, (id >> 32) as u32].map(Lit));
        self.cells.extend_from_slice(lits);
        clause
    }

    #[inline]
    pub fn lits(&self, clause: u32) -> &[Lit] {
        &self.cells[clause as usize + HEADER..][..self.cells[clause as usize].index()]
    }

    #[inline]
    pub fn id(&self, clause: u32) -> Id {
        let place = clause as usize + NUMBER;
        Id::from(self.cells[place].0) | Id::from(self.cells[place + 1].0) << 32
    }

    /// The levels that a learned clause spans, or 0 if it must be kept; and the reduction after which it was last used.
    #[inline]
    pub fn merit(&self, clause: u32) -> (u32, u32) {
        (self.cells[clause as usize + GLUE].0, self.cells[clause as usize + USE].0)
    }

    #[inline]
    pub fn set_merit(&mut self, clause: u32, (glue, last_use): (u32, u32)) {
        (self.cells[clause as usize + GLUE], self.cells[clause as usize + USE]) = (Lit(glue), Lit(last_use));
    }

    pub fn clauses(&self) -> impl Iterator<Item = u32> {
        let within = |offset: usize| (offset < self.cells.len()).then_some(offset as u32);
        std::iter::successors(within(0), move |&clause| within(clause as usize + HEADER + self.lits(clause).len()))
    }

    pub fn words(&self) -> usize {
        self.cells.len()
    }
}

impl Engine {
    /// Adds a clause that neither was unit nor violated on a lower level. With a `glue` above 0 it may be forgotten.
    pub fn add_clause(&mut self, lits: &[Lit], id: Id, glue: u32) {
        let clause = self.arena.push(lits, id, glue, self.pacing.reductions);
        let (lits, trail) = (&mut self.arena.cells[clause as usize + HEADER..], &self.trail);
        for slot in 0..lits.len().min(2) {
            if trail.is_false(lits[slot]) {
                let rank = |lit: Lit| if trail.is_false(lit) { trail.origin(lit).position } else { u32::MAX };
                let best = (slot..lits.len()).max_by_key(|&index| rank(lits[index])).unwrap_or(slot);
                lits.swap(slot, best);
            }
        }
        self.ticks += 4 + lits.len() as u64 / 2;
        let is_false = |slot: usize| lits.get(slot).is_none_or(|&lit| trail.is_false(lit));
        if is_false(0) {
            self.conflict = Some(Reason::Clause(clause));
        } else if is_false(1) && trail.is_open(lits[0]) {
            self.trail.assign(lits[0], Reason::Clause(clause));
        }
        self.watch(clause);
    }

    pub(super) fn watch(&mut self, clause: u32) {
        if let [first, second, ref rest @ ..] = *self.arena.lits(clause) {
            let clause = if rest.is_empty() { clause | BINARY } else { clause };
            self.watches[first.index()].push(Watch { blocker: second, clause });
            self.watches[second.index()].push(Watch { blocker: first, clause });
        }
    }

    #[inline]
    pub(super) fn visit_clauses(&mut self, falsified: Lit) -> Result<(), Reason> {
        let mut list = std::mem::take(&mut self.watches[falsified.index()]);
        let Self { trail, arena, watches, .. } = self;
        let (mut read, mut kept, mut work, mut result) = (0, 0, 8 + list.len(), Ok(()));
        while let Some(&watch) = list.get(read) {
            list[kept] = watch;
            (read, kept) = (read + 1, kept + 1);
            let mut forced = watch.blocker;
            if trail.is_true(forced) {
                continue;
            }
            if watch.clause & BINARY == 0 {
                let (header, lits) = arena.cells[watch.clause as usize..].split_at_mut(HEADER);
                let lits = &mut lits[..header[0].index()];
                forced = Lit(lits[0].0 ^ lits[1].0 ^ falsified.0);
                list[kept - 1].blocker = forced;
                work += 8;
                if trail.is_true(forced) {
                    continue;
                }
                let start = header[SEARCH_START].index();
                let is_free = |&lit: &Lit| !trail.is_false(lit);
                let later = lits[start..].iter().position(is_free).map(|step| start + step);
                if let Some(index) = later.or_else(|| lits[2..start].iter().position(is_free).map(|step| 2 + step)) {
                    header[SEARCH_START] = Lit::from_index(index);
                    (lits[0], lits[1], lits[index]) = (forced, lits[index], falsified);
                    watches[lits[1].index()].push(Watch { blocker: forced, ..watch });
                    (kept, work) = (kept - 1, work + 4);
                    continue;
                }
                work += lits.len() / 2;
            }
            let reason = Reason::Clause(watch.clause & !BINARY);
            if trail.is_false(forced) {
                result = Err(reason);
                break;
            }
            trail.assign(forced, reason);
        }
        list.drain(kept..read);
        self.watches[falsified.index()] = list;
        self.ticks += work as u64 / 4;
        result
    }
}
