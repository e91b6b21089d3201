//! Forgets learned constraints by their glue (Audemard and Simon 2009) and their last use, in three tiers (Oh 2015),
//! and frees what is deleted.

use std::cmp::Reverse;

use super::Engine;
use super::arena::{ClauseRef, Tag};
use super::assumptions::Late;
use super::parameters::REDUCE_PERCENT;
use super::trail::Reason;
use crate::model::Lit;

impl Engine {
    pub(super) fn reduce(&mut self) {
        let mut idle: Vec<(Reverse<(u8, usize)>, Reason)> = Vec::new();
        let mut age = |tag: &mut Tag, len: usize, constraint: Reason| {
            if tag.glue > 0 && tag.grace == 0 {
                idle.push((Reverse((tag.glue, len)), constraint));
            }
            tag.grace = tag.grace.saturating_sub(1);
        };
        for clause in self.arena.refs().collect::<Vec<_>>() {
            let (mut tag, lits) = (self.arena.tag(clause), self.arena.lits(clause));
            tag.deleted = lits.iter().any(|&lit| self.trail.is_fact(lit));
            age(&mut tag, lits.len(), Reason::Clause(clause));
            self.arena.set_tag(clause, tag);
        }
        for row in self.rows.ids().collect::<Vec<_>>() {
            let len = self.rows[row].terms.len();
            age(self.rows.tag_mut(row), len, Reason::Row(row));
        }
        idle.sort_by_key(|entry| entry.0);
        idle.truncate(idle.len() * REDUCE_PERCENT / 100);
        idle.into_iter().for_each(|(_, constraint)| self.set_deleted(constraint, true));
        self.collect_garbage(None);
    }

    fn set_deleted(&mut self, constraint: Reason, deleted: bool) {
        match constraint {
            Reason::Clause(clause) => self.arena.set_tag(clause, Tag { deleted, ..self.arena.tag(clause) }),
            Reason::Row(row) => self.rows.tag_mut(row).deleted = deleted,
            Reason::None | Reason::Binary(_) => {}
        }
    }

    /// Frees deleted constraints that are no reason, and binary clauses that contain a fact or the `retired` literal.
    pub(super) fn collect_garbage(&mut self, retired: Option<Lit>) {
        self.ticks += self.size() / 2;
        for position in 0..self.trail.lits.len() {
            self.set_deleted(self.trail.reason_of(self.trail.lits[position]), false);
        }
        let relocate = self.arena.compact();
        self.reference.relocate(&relocate);
        // Returns whether the constraint still exists.
        let update = |reason: &mut Reason| match reason {
            Reason::Clause(clause) => relocate(*clause).map(|moved| *clause = moved).is_some(),
            _ => true,
        };
        for lit in &self.trail.lits {
            update(&mut self.trail.origins[lit.var().index()].reason);
        }
        self.assumptions.late.retain_mut(|(_, late)| match late {
            Late::Implied(_, reason) => update(reason),
            Late::Row(row) => !self.rows[*row].tag.deleted,
        });
        self.assumptions.unexamined.retain(|&row| !self.rows[row].tag.deleted);
        self.rows.collect();

        let is_dead = |lit: Lit| self.trail.is_fact(lit) || Some(lit) == retired;
        let (mut binary_watches, mut longer) = (0, Vec::new());
        for (index, list) in self.watches.iter_mut().enumerate() {
            // Binary clauses go first, where they find conflicts without a look at the arena.
            list.retain(|&watch| {
                if watch.clause == ClauseRef::BINARY {
                    return !is_dead(Lit::from_index(index)) && !is_dead(watch.blocker);
                }
                longer.extend(relocate(watch.clause).map(|clause| super::Watch { clause, ..watch }));
                false
            });
            binary_watches += list.len();
            list.append(&mut longer);
            if list.capacity() > 8 + 4 * list.len() {
                list.shrink_to_fit();
            }
        }
        self.binaries = binary_watches / 2;
    }
}
