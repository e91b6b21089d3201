//! The trail (Eén and Sörensson 2003): the partial assignment in the order it was made, with each literal's level and
//! reason.

use super::Engine;
use super::arena::ClauseRef;
use super::rows::RowId;
use crate::model::{Lit, Var};

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reason {
    /// A fact, an assumption or a decision.
    #[default]
    None,
    /// The other, false literal of a binary clause.
    Binary(Lit),
    Clause(ClauseRef),
    Row(RowId),
}

#[derive(Clone, Copy, Debug, Default)]
pub struct Origin {
    pub level: u32,
    pub position: u32,
    pub reason: Reason,
}

#[derive(Default)]
pub struct Trail {
    /// By literal: 1 if true, -1 if false, else 0.
    pub values: Vec<i8>,
    pub origins: Vec<Origin>,
    pub lits: Vec<Lit>,
    /// Where levels 2, 3, ... start.
    pub decisions: Vec<u32>,
    pub level: u32,
    /// How much of the trail clauses and rows have been told of.
    pub clause_head: usize,
    pub row_head: usize,
    /// Rises whenever something is unassigned.
    pub generation: u64,
    /// How much of the trail the reference assignment has taken over.
    adopted: usize,
    new_facts: Vec<Lit>,
}

impl Trail {
    pub fn add_var(&mut self) {
        self.values.extend([0, 0]);
        self.origins.push(Origin::default());
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.index()] > 0
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit.index()] < 0
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        self.values[lit.index()] == 0
    }

    #[inline]
    pub fn is_fact(&self, lit: Lit) -> bool {
        self.is_true(lit) && self.level_of(lit) == 0
    }

    /// Whether the literal became false before that position of the trail.
    #[inline]
    pub fn is_false_before(&self, lit: Lit, position: u32) -> bool {
        self.is_false(lit) && self.position_of(lit) < position
    }

    #[inline]
    pub fn level_of(&self, lit: Lit) -> u32 {
        self.origins[lit.var().index()].level
    }

    #[inline]
    pub fn position_of(&self, lit: Lit) -> u32 {
        self.origins[lit.var().index()].position
    }

    #[inline]
    pub fn reason_of(&self, lit: Lit) -> Reason {
        self.origins[lit.var().index()].reason
    }

    /// Where a level of 2 or more starts.
    pub fn start_of(&self, level: u32) -> u32 {
        self.decisions[level as usize - 2]
    }

    #[inline]
    pub fn assign(&mut self, lit: Lit, reason: Reason) {
        let origin = Origin { level: self.level, position: self.lits.len() as u32, reason };
        self.origins[lit.var().index()] = origin;
        self.values[lit.index()] = 1;
        self.values[(!lit).index()] = -1;
        self.lits.push(lit);
        if self.level == 0 {
            self.promote_to_fact(lit);
        }
    }

    /// Marks a true literal below level 2 as holding for good, where it stands on the trail.
    pub fn promote_to_fact(&mut self, lit: Lit) {
        let origin = &mut self.origins[lit.var().index()];
        (origin.level, origin.reason) = (0, Reason::None);
        self.new_facts.push(lit);
    }

    pub fn decide(&mut self, lit: Lit) {
        self.decisions.push(self.lits.len() as u32);
        self.level = self.decisions.len() as u32 + 1;
        self.assign(lit, Reason::None);
    }

    /// Puts back a fact that stood among retracted assumptions.
    pub fn restore_fact(&mut self, lit: Lit) {
        let known = self.new_facts.len();
        self.assign(lit, Reason::None);
        self.origins[lit.var().index()].level = 0;
        self.new_facts.truncate(known);
    }

    pub fn unadopted(&self) -> &[Lit] {
        &self.lits[self.adopted..]
    }

    pub fn take_unadopted(&mut self) -> &[Lit] {
        &self.lits[std::mem::replace(&mut self.adopted, self.lits.len())..]
    }

    pub fn take_new_facts(&mut self) -> impl Iterator<Item = Lit> {
        self.new_facts.drain(..)
    }

    pub fn vars(&self) -> impl Iterator<Item = Var> + use<> {
        (0..self.origins.len()).map(Var::from_index)
    }
}

impl Engine {
    /// Undoes the decisions above `level` and remembers their values. Assumptions stay.
    pub(super) fn backjump(&mut self, level: u32) {
        self.undo_decisions::<true>(level);
    }

    /// Like `backjump`, for trial decisions whose values mean nothing.
    pub(super) fn undo_trial(&mut self, level: u32) {
        self.undo_decisions::<false>(level);
    }

    fn undo_decisions<const SAVE_PHASES: bool>(&mut self, level: u32) {
        let kept = level.saturating_sub(1) as usize;
        if let Some(&position) = self.trail.decisions.get(kept) {
            self.unassign_from::<SAVE_PHASES>(position as usize);
            self.trail.decisions.truncate(kept);
            self.trail.level = if kept > 0 { level } else { u32::from(self.assumptions.len() > 0) };
        }
    }

    pub(super) fn unassign_from<const SAVE_PHASES: bool>(&mut self, position: usize) {
        let trail = &mut self.trail;
        if trail.row_head > position {
            self.ticks += self.rows.restore_slack(&trail.lits[position..trail.row_head]);
        }
        self.ticks += (trail.lits.len() - position) as u64;
        for lit in trail.lits.drain(position..) {
            trail.values[lit.index()] = 0;
            trail.values[(!lit).index()] = 0;
            if SAVE_PHASES {
                self.order.save_phase(lit);
            }
            self.order.insert(lit.var());
        }
        trail.clause_head = trail.clause_head.min(position);
        trail.row_head = trail.row_head.min(position);
        trail.adopted = trail.adopted.min(position);
        trail.generation += 1;
    }
}
