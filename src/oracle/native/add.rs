//! Adds constraints under a live trail, undoing no more of it than they contradict (incremental lazy backtracking:
//! Nadel 2022).

use super::Engine;
use super::arena::{ClauseRef, Tag, Watch};
use super::rows::RowId;
use super::trail::Reason;
use crate::model::{Lit, Row};

impl Engine {
    /// Adds any clause. One with a `tag` is learned and may be forgotten.
    pub(super) fn insert_clause(&mut self, clause: &[Lit], tag: Option<Tag>) {
        let mut lits = std::mem::take(&mut self.analysis.scratch);
        if !self.refuted && self.simplify_clause(clause, &mut lits) {
            match lits[..] {
                [] => self.refuted = true,
                [unit] => self.add_fact(unit),
                _ => self.watch_under_trail(&mut lits, tag.unwrap_or_default()),
            }
        }
        self.analysis.scratch = lits;
    }

    /// Drops repeats and literals that facts falsify. Returns false if the clause always holds.
    fn simplify_clause(&mut self, clause: &[Lit], lits: &mut Vec<Lit>) -> bool {
        lits.clear();
        let mut needed = true;
        for &lit in clause.iter().filter(|&&lit| !self.trail.is_fact(!lit)) {
            let (mark, sign) = (&mut self.analysis.marks[lit.var().index()], 1 + u8::from(lit.is_positive()));
            if *mark == 0 {
                *mark = sign;
                lits.push(lit);
            }
            needed &= *mark == sign && !self.trail.is_fact(lit);
        }
        lits.iter().for_each(|lit| self.analysis.marks[lit.var().index()] = 0);
        needed
    }

    pub(super) fn add_fact(&mut self, lit: Lit) {
        self.backjump(1);
        while self.trail.is_false(lit) {
            if self.trail.level_of(lit) == 0 || !self.retract_through(lit) {
                self.refuted = true;
                return;
            }
        }
        if self.trail.is_open(lit) {
            self.trail.assign(lit, Reason::None);
        }
        if self.trail.level_of(lit) > 0 {
            self.trail.promote_to_fact(lit);
        }
    }

    fn watch_under_trail(&mut self, lits: &mut [Lit], tag: Tag) {
        loop {
            let trail = &self.trail;
            let rank = |lit: Lit| {
                if trail.is_false(lit) { (trail.level_of(lit), trail.position_of(lit)) } else { (u32::MAX, 0) }
            };
            for slot in 0..2 {
                if trail.is_false(lits[slot]) {
                    let best = (slot..lits.len()).max_by_key(|&index| rank(lits[index])).unwrap_or(slot);
                    lits.swap(slot, best);
                }
            }
            let (first, second) = (lits[0], lits[1]);
            if !trail.is_false(second)
                || (trail.is_true(first) && trail.level_of(first) <= trail.level_of(second).max(1))
            {
                self.attach(lits, tag);
                return;
            }
            let level = trail.level_of(second);
            if !trail.is_false(first) || trail.level_of(first) > level.max(1) {
                self.backjump(level);
                let reason = self.attach(lits, tag);
                return self.imply_late(first, reason);
            }
            if level > 1 {
                self.backjump(level - 1);
            } else if trail.level_of(first) == 0 || !self.retract_through(first) {
                self.refuted = true;
                return;
            }
        }
    }

    /// Watches the first two literals. Returns the clause as the reason for its first literal.
    pub(super) fn attach(&mut self, lits: &[Lit], tag: Tag) -> Reason {
        let (clause, reason) = if let [_, other] = *lits {
            self.binaries += 1;
            self.reference.add_binary([lits[0], other], &self.trail);
            (ClauseRef::BINARY, Reason::Binary(other))
        } else {
            self.pacing.volume += if tag.glue > 0 { lits.len() } else { 0 };
            let clause = self.arena.push(lits, tag);
            if tag.glue == 0 {
                self.reference.add_clause(clause);
            }
            (clause, Reason::Clause(clause))
        };
        self.watches[lits[0].index()].push(Watch { blocker: lits[1], clause });
        self.watches[lits[1].index()].push(Watch { blocker: lits[0], clause });
        reason
    }

    /// Adds any row. A `guarded` one lasts as long as the bound, and one with a `tag` may be forgotten.
    pub(super) fn insert_row(&mut self, row: &Row, guarded: bool, tag: Option<Tag>) {
        let escape = self.guard().filter(|_| guarded).map(|guard| !guard);
        if row.sum() < row.degree {
            self.insert_clause(escape.as_slice(), tag);
        } else if row.degree > 0 && row.terms.last().is_some_and(|term| term.coefficient >= row.degree) {
            self.insert_clause(&row.lits().chain(escape).collect::<Vec<_>>(), tag);
        } else if row.degree > 0 {
            self.backjump(1);
            let id = self.rows.add(row, tag.unwrap_or_default(), guarded, false, &self.trail);
            if tag.is_none() {
                self.reference.add_row(id, &self.rows);
            }
            self.examine_later(id);
        }
    }

    pub(super) fn examine_later(&mut self, row: RowId) {
        self.assumptions.unexamined.push(row);
    }
}
