//! Clausal conflict analysis to the first unique implication point (Marques-Silva and Sakallah 1996; Zhang, Madigan,
//! Moskewicz and Malik 2001). A row is turned into a clause only when the analysis reaches it.

use super::Engine;
use super::arena::Tag;
use super::propagate::Conflict;
use super::trail::Reason;
use crate::model::{Lit, Var};

pub const SEEN: u8 = 1;
/// The learned clause's literals falsify this one, or cannot be shown to.
pub const REMOVABLE: u8 = 2;
pub const NEEDED: u8 = 3;

#[derive(Default)]
pub struct Analysis {
    /// By variable. All are 0 between operations.
    pub marks: Vec<u8>,
    pub marked: Vec<Var>,
    pub scratch: Vec<Lit>,
    learned: Vec<Lit>,
    /// By level: the stamp of the last count that met it, and the earliest position it met there.
    pub levels: Vec<(u64, u32)>,
    pub stamp: u64,
    /// The literals being tested for removal, each with the length of `scratch` below its causes.
    pub path: Vec<(Lit, usize)>,
}

impl Analysis {
    pub fn add_var(&mut self) {
        self.marks.push(0);
        self.levels.resize(self.marks.len() + 2, (0, 0));
    }

    /// Returns false if the variable had a mark already.
    #[inline]
    pub fn see(&mut self, var: Var) -> bool {
        let unseen = self.marks[var.index()] == 0;
        if unseen {
            self.mark(var, SEEN);
        }
        unseen
    }

    #[inline]
    pub fn mark(&mut self, var: Var, mark: u8) {
        self.marks[var.index()] = mark;
        self.marked.push(var);
    }

    pub fn clear_marks(&mut self) {
        self.marked.drain(..).for_each(|var| self.marks[var.index()] = 0);
    }

    /// The number of distinct decision levels among these assigned literals.
    pub fn glue(&mut self, lits: impl Iterator<Item = Lit>, trail: &super::Trail) -> u32 {
        self.stamp += 1;
        let mut glue = 0;
        for origin in lits.map(|lit| trail.origins[lit.var().index()]) {
            let (stamp, earliest) = &mut self.levels[origin.level as usize];
            if std::mem::replace(stamp, self.stamp) != self.stamp {
                glue += u32::from(origin.level > 1);
                *earliest = origin.position;
            }
            *earliest = origin.position.min(*earliest);
        }
        glue
    }
}

impl Engine {
    /// Appends the false literals that forced this true one.
    #[inline]
    pub(super) fn explain(&mut self, lit: Lit, out: &mut Vec<Lit>) {
        match self.trail.reason_of(lit) {
            Reason::None => {}
            Reason::Binary(other) => out.push(other),
            Reason::Clause(clause) => {
                let lits = self.arena.lits(clause);
                // The forced literal is one of the two watched ones.
                out.push(Lit(lits[0].0 ^ lits[1].0 ^ lit.0));
                out.extend_from_slice(&lits[2..]);
            }
            Reason::Row(row) => self.explain_row(row, Some(lit), out),
        }
    }

    pub(super) fn explain_conflict(&mut self, conflict: Conflict, out: &mut Vec<Lit>) {
        match conflict {
            Conflict::Binary(a, b) => out.extend([a, b]),
            Conflict::Clause(clause) => out.extend_from_slice(self.arena.lits(clause)),
            Conflict::Row(row) => self.explain_row(row, None, out),
        }
    }

    fn explain_row(&mut self, row: super::rows::RowId, implied: Option<Lit>, out: &mut Vec<Lit>) {
        let (trail, marks, base) = (&self.trail, &self.analysis.marks, self.base_level());
        let free = |lit: Lit| matches!(marks[lit.var().index()], SEEN | REMOVABLE) || trail.level_of(lit) <= base;
        self.ticks += self.rows.explain(row, implied, trail, free, out);
        if self.rows[row].guarded {
            out.extend(self.guard().map(|guard| !guard));
        }
    }

    /// Notes that a learned constraint has helped, which keeps it from the next reduction.
    pub(super) fn note_use(&mut self, reason: Reason) {
        match reason {
            Reason::Clause(clause) if self.arena.tag(clause).glue > 0 => {
                let mut tag = self.arena.tag(clause);
                if tag.glue > 2 && !self.pacing.enumerates {
                    let glue = self.analysis.glue(self.arena.lits(clause).iter().copied(), &self.trail);
                    tag.glue = u32::from(tag.glue).min(glue.max(1)) as u8;
                }
                tag.refresh();
                self.arena.set_tag(clause, tag);
            }
            Reason::Row(row) => self.rows.tag_mut(row).refresh(),
            _ => {}
        }
    }

    pub(super) fn learn_clause(&mut self, conflict: Conflict) {
        let mut causes = std::mem::take(&mut self.analysis.scratch);
        causes.clear();
        self.note_use(conflict.as_reason());
        self.explain_conflict(conflict, &mut causes);
        self.learn_from(causes);
    }

    /// Learns from an implied clause whose literals are all false, backjumps, and asserts what it learned.
    pub(super) fn learn_from(&mut self, mut causes: Vec<Lit>) {
        let level = causes.iter().map(|&lit| self.trail.level_of(lit)).max().unwrap_or(0);
        if level <= 1 {
            self.export(&causes);
            return self.insert_clause(&causes, Some(Tag::learned(1)));
        }
        self.backjump(level);
        let mut learned = std::mem::take(&mut self.analysis.learned);
        learned.clear();
        learned.push(Lit::default());
        let base = self.base_level();
        let (mut open, mut position, mut rests_on_guard) = (0, self.trail.lits.len(), false);
        learned[0] = loop {
            self.ticks += 3 + causes.len() as u64 / 2;
            for lit in causes.drain(..) {
                let lit_level = self.trail.level_of(lit);
                if lit_level <= base {
                    rests_on_guard |= lit_level > 0;
                } else if self.analysis.see(lit.var()) {
                    if lit_level == level { open += 1 } else { learned.push(lit) }
                } else if self.pacing.enumerates {
                    self.order.bump(lit.var());
                }
            }
            let lit = loop {
                position -= 1;
                if self.analysis.marks[self.trail.lits[position].var().index()] != 0 {
                    break self.trail.lits[position];
                }
            };
            open -= 1;
            if open == 0 {
                break !lit;
            }
            self.note_use(self.trail.reason_of(lit));
            self.explain(lit, &mut causes);
        };
        self.bump_marked();
        let glue = self.analysis.glue(learned.iter().copied(), &self.trail);
        self.minimise(&mut learned, rests_on_guard, &mut causes);
        learned.extend(self.guard().filter(|_| rests_on_guard).map(|guard| !guard));
        self.ticks += self.analysis.marked.len() as u64 / 2;
        self.analysis.clear_marks();
        self.analysis.scratch = causes;
        self.pacing.record_glue(glue);
        self.export(&learned);
        self.assert_clause(&mut learned, Tag::learned(glue - 1));
        self.analysis.learned = learned;
    }

    /// Keeps a learned clause for the caller of the query, if that wants to hear of it.
    pub(super) fn export(&mut self, clause: &[Lit]) {
        if (1..=self.longest_export).contains(&clause.len()) {
            self.exports.push(clause);
        }
    }

    pub(super) fn bump_marked(&mut self) {
        self.ticks += self.analysis.marked.len() as u64;
        self.analysis.marked.iter().for_each(|&var| self.order.bump(var));
        self.order.decay(self.pacing.decay());
    }

    /// Adds a clause of false literals whose first alone has the highest level.
    fn assert_clause(&mut self, clause: &mut [Lit], tag: Tag) {
        let Some(second) = (1..clause.len()).max_by_key(|&index| self.trail.position_of(clause[index])) else {
            return self.add_fact(clause[0]);
        };
        clause.swap(1, second);
        self.backjump(self.trail.level_of(clause[1]));
        let reason = self.attach(clause, tag);
        self.imply_late(clause[0], reason);
    }
}

impl Conflict {
    pub fn as_reason(self) -> Reason {
        match self {
            Self::Binary(..) => Reason::None,
            Self::Clause(clause) => Reason::Clause(clause),
            Self::Row(row) => Reason::Row(row),
        }
    }
}
