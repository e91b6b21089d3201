//! Clausal conflict analysis (Marques-Silva and Sakallah 1996), with minimisation (Sörensson and Biere 2009). Each
//! reason that it reads becomes a hint.

use std::collections::BinaryHeap;

use super::rows::explain;
use super::{Engine, Reason};
use crate::certify::parameters::LONGEST_MINIMISING_ROW;
use crate::model::{Lit, Var};
use crate::proof::{Id, Proof};

const SEEN: u8 = 1;
const NEEDED: u8 = 2;

#[derive(Default)]
pub struct Analysis {
    /// By variable. All are 0 between operations.
    marks: Vec<u8>,
    marked: Vec<Var>,
    /// The hints, each with the position on the trail at which it propagates.
    hints: Vec<(u32, Id)>,
    causes: Vec<Lit>,
    /// By level: the stamp of the last count that met it.
    stamps: Vec<u64>,
    stamp: u64,
}

impl Analysis {
    pub fn grow_to(&mut self, var_count: usize) {
        self.marks.resize(var_count, 0);
        self.stamps.resize(var_count + 2, 0);
    }

    /// Returns false if the variable had a mark already.
    #[inline]
    pub fn see(&mut self, var: Var) -> bool {
        let is_new = self.marks[var.index()] == 0;
        if is_new {
            self.mark(var, SEEN);
        }
        is_new
    }

    #[inline]
    fn mark(&mut self, var: Var, mark: u8) {
        self.marks[var.index()] = mark;
        self.marked.push(var);
    }

    pub fn clear_marks(&mut self) {
        self.marked.drain(..).for_each(|var| self.marks[var.index()] = 0);
    }

    /// How many distinct levels there are.
    pub fn glue(&mut self, levels: impl Iterator<Item = u32>) -> u32 {
        self.stamp += 1;
        levels.filter(|&level| std::mem::replace(&mut self.stamps[level as usize], self.stamp) != self.stamp).count()
            as u32
    }
}

impl Engine {
    /// Appends the false literals that make a constraint force `implied`, or fail. Returns the constraint's number.
    #[inline]
    pub(super) fn explain(&mut self, reason: Reason, implied: Option<Lit>, out: &mut Vec<Lit>) -> Id {
        let (trail, marks) = (&self.trail, &self.analysis.marks);
        let is_free = |lit: Lit| marks[lit.var().index()] == SEEN;
        match reason {
            Reason::None => unreachable!("a decision is not explained"),
            Reason::Clause(clause) => {
                let lits = self.arena.lits(clause);
                self.ticks += 3 + lits.len() as u64 / 2;
                out.extend(lits.iter().filter(|&&lit| Some(lit) != implied));
                self.arena.id(clause)
            }
            Reason::Row { index, before } => {
                let stored = &self.rows.stored[index as usize];
                self.ticks += 3 + stored.row.terms.len() as u64 / 2;
                explain(&stored.row, implied, |lit| trail.is_false_before(lit, before), is_free, out);
                stored.id
            }
            Reason::WideRow { index, before } => {
                let (row, id) = &self.wide_rows[index as usize];
                self.ticks += 10 * row.terms.len() as u64;
                explain(row, implied, |lit| trail.is_false_before(lit, before), is_free, out);
                *id
            }
        }
    }

    /// Marks a false literal, and hints at its unit if it has one. Returns whether it is new and needs following up.
    #[inline]
    fn meet(&mut self, lit: Lit) -> bool {
        let (is_new, origin) = (self.analysis.see(lit.var()), self.trail.origin(lit));
        if is_new && origin.level == 0 {
            self.analysis.hints.push((origin.position, self.unit(lit)));
        }
        is_new && origin.level > 0
    }

    /// Follows a violated constraint, if any, and false literals back to decisions, and collects the hints. Returns the
    /// negations of those decisions, latest first, unless one of them is not `accepted`.
    pub(super) fn trace(&mut self, conflict: Reason, lits: &[Lit], accepted: impl Fn(Lit) -> bool) -> Option<Vec<Lit>> {
        let (mut causes, mut open, mut clause) = (lits.to_vec(), BinaryHeap::new(), Vec::new());
        self.analysis.hints.clear();
        if conflict != Reason::None {
            self.note_use(conflict);
            let id = self.explain(conflict, None, &mut causes);
            self.analysis.hints.push((u32::MAX, id));
        }
        let mut last = Reason::None;
        let is_whole = loop {
            for cause in causes.drain(..) {
                if self.meet(cause) {
                    open.push(self.trail.origin(cause).position);
                }
            }
            let Some(position) = open.pop() else { break true };
            let lit = self.trail.lits[position as usize];
            let reason = self.trail.origin(lit).reason;
            self.ticks += 4;
            if reason == Reason::None && !accepted(lit) {
                break false;
            } else if reason == Reason::None {
                clause.push(!lit);
            } else if reason != std::mem::replace(&mut last, reason) {
                self.note_use(reason);
                let id = self.explain(reason, Some(lit), &mut causes);
                self.analysis.hints.push((position, id));
            }
        };
        self.analysis.clear_marks();
        is_whole.then_some(clause)
    }

    /// The hints of the last analysis, in the order in which they propagate.
    pub(super) fn take_hints(&mut self) -> Vec<Id> {
        self.ticks += 10 + 3 * self.analysis.hints.len() as u64;
        self.analysis.hints.sort_unstable_by_key(|hint| hint.0);
        self.analysis.hints.drain(..).map(|hint| hint.1).collect()
    }

    pub(super) fn prove_traced(&mut self, clause: &[Lit], proof: &mut Proof) -> Id {
        self.ticks += 2 * clause.len() as u64;
        proof.clause(clause, &self.take_hints())
    }

    /// Learns that the decisions behind a conflict above level 0 cannot all hold, which is what a tree search needs.
    pub fn learn_decisions(&mut self, conflict: Reason, proof: &mut Proof) {
        let clause = self.trace(conflict, &[], |_| true).unwrap_or_default();
        let id = self.prove_traced(&clause, proof);
        self.assert_clause(&clause, id, clause.len() as u32);
    }

    /// Learns the clause of the first unique implication point.
    pub(super) fn learn_clause(&mut self, conflict: Reason, proof: &mut Proof) {
        let mut causes = std::mem::take(&mut self.analysis.causes);
        self.note_use(conflict);
        let id = self.explain(conflict, None, &mut causes);
        let level = causes.iter().map(|&lit| self.trail.origin(lit).level).max().unwrap_or(0);
        if level <= self.base_level() {
            self.backjump(self.base_level());
            return self.conflict = Some(conflict);
        }
        self.analysis.hints.clear();
        self.analysis.hints.push((u32::MAX, id));
        let (mut learned, mut open, mut position, mut last) = (vec![Lit(0)], 0, self.trail.lits.len(), Reason::None);
        learned[0] = loop {
            for cause in causes.drain(..) {
                if self.meet(cause) {
                    if self.trail.origin(cause).level == level { open += 1 } else { learned.push(cause) }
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
            // Of the literals that a row forced together, the latest needs the most, so its causes serve the others.
            let reason = self.trail.origin(lit).reason;
            if reason != std::mem::replace(&mut last, reason) {
                self.note_use(reason);
                let id = self.explain(reason, Some(lit), &mut causes);
                self.analysis.hints.push((position as u32, id));
            }
        };
        self.bump_marked();
        let glue = self.analysis.glue(learned.iter().map(|&lit| self.trail.origin(lit).level));
        let asserted = learned[0];
        learned.retain(|&lit| lit == asserted || !self.is_removable(lit, &mut causes));
        self.analysis.clear_marks();
        causes.clear();
        self.analysis.causes = causes;
        let id = self.prove_traced(&learned, proof);
        self.pacing.record_glue(glue);
        self.assert_clause(&learned, id, glue);
    }

    pub(super) fn bump_marked(&mut self) {
        self.ticks += self.analysis.marked.len() as u64;
        self.analysis.marked.iter().for_each(|&var| self.order.bump(var));
        self.order.decay(self.pacing.decay());
    }

    /// Adds a clause of false literals whose first alone has the highest level.
    fn assert_clause(&mut self, clause: &[Lit], id: Id, glue: u32) {
        if let [unit] = *clause {
            return self.add_fact(unit, id);
        }
        self.backjump(clause.iter().skip(1).map(|&lit| self.trail.origin(lit).level).max().unwrap_or(0));
        self.add_clause(clause, id, glue);
    }

    /// Whether the other literals of the learned clause, whose levels were the last to be counted, falsify this one.
    fn is_removable(&mut self, root: Lit, pending: &mut Vec<Lit>) -> bool {
        // Each literal under test, with its reason's number and the length of `pending` below its causes.
        let mut path: Vec<(Lit, Id, usize)> = Vec::new();
        pending.clear();
        let mut next = Some(root);
        loop {
            if let Some(lit) = next.take() {
                if self.analysis.marks[lit.var().index()] == NEEDED || !self.may_be_implied(lit) {
                    path.iter().skip(1).for_each(|step| self.analysis.mark(step.0.var(), NEEDED));
                    return false;
                }
                let floor = pending.len();
                path.push((lit, self.explain(self.trail.origin(lit).reason, Some(!lit), pending), floor));
            }
            let Some(&(lit, id, floor)) = path.last() else { return true };
            match (pending.len() > floor).then(|| pending.pop()).flatten() {
                Some(cause) if self.trail.origin(cause).level == 0 => _ = self.meet(cause),
                Some(cause) => next = (self.analysis.marks[cause.var().index()] != SEEN).then_some(cause),
                None => {
                    path.pop();
                    self.analysis.see(lit.var());
                    self.analysis.hints.push((self.trail.origin(lit).position, id));
                }
            }
        }
    }

    fn may_be_implied(&self, lit: Lit) -> bool {
        let origin = self.trail.origin(lit);
        self.analysis.stamps[origin.level as usize] == self.analysis.stamp
            && match origin.reason {
                Reason::Clause(_) => true,
                Reason::Row { index, .. } => self.rows.stored[index as usize].row.terms.len() <= LONGEST_MINIMISING_ROW,
                Reason::None | Reason::WideRow { .. } => false,
            }
    }
}
