//! Lets a strategy prune the search under a cost bound. A pruned node is a conflict, from which the engine learns a
//! clause (Manquinho and Marques-Silva 2002).

use std::cmp::Reverse;

use super::Engine;
use super::arena::Tag;
use super::parameters::LARGEST_HARDENING;
use super::propagate::Conflict;
use super::trail::Reason;
use crate::meter::Meter;
use crate::model::{Cost, Lit};

/// Bounds the cost from below before each decision.
pub trait Pruner: Send {
    /// The most that a model may cost from now on, in the units of [`Engine::bound_terms`].
    fn set_limit(&mut self, limit: Cost);

    /// The node is fully propagated. Every trial must be undone before this returns.
    fn examine(&mut self, node: &mut Node, meter: &mut Meter) -> Verdict;

    /// Whether it prunes too seldom to be worth its cost.
    fn is_futile(&self) -> bool;
}

pub enum Verdict {
    Open,
    /// A clause of false literals.
    Prune(Vec<Lit>),
    /// Some literals were implied.
    Hardened,
}

/// The engine as a pruner sees it.
pub struct Node<'a> {
    engine: &'a mut Engine,
    /// The level and the length of the trail before any trial.
    level: u32,
    start: u32,
    conflict: Option<Conflict>,
    causes: Vec<Lit>,
}

impl Node<'_> {
    pub fn lit_count(&self) -> usize {
        self.engine.trail.values.len()
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.engine.trail.is_true(lit)
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        self.engine.trail.is_open(lit)
    }

    #[inline]
    pub fn count_ticks(&mut self, ticks: u64) {
        self.engine.ticks += ticks;
    }

    /// Tells the meter of the work done. Returns whether more may be done.
    pub fn charge(&mut self, meter: &mut Meter) -> bool {
        self.engine.charge(meter)
    }

    /// Decides an open literal on trial. Returns what became true, and whether that is a conflict.
    #[inline]
    pub fn try_literal(&mut self, lit: Lit) -> (&[Lit], bool) {
        let before = self.engine.trail.lits.len();
        self.engine.trail.decide(lit);
        self.conflict = self.engine.propagate().err();
        (&self.engine.trail.lits[before..], self.conflict.is_some())
    }

    /// Traces an implied literal, or else the last trial's conflict, back to the negations of trial decisions and to
    /// false literals of the node. Undoes the trials from the first of those on, and returns how many are left.
    pub fn trace(&mut self, implied: Option<Lit>, trials: &mut Vec<Lit>, support: &mut Vec<Lit>) -> usize {
        let Self { engine, causes, .. } = self;
        match (implied, self.conflict) {
            (Some(lit), _) => causes.push(!lit),
            (None, conflict) => engine.explain_conflict(conflict.expect("the last trial failed"), causes),
        }
        let mut lowest = engine.trail.level;
        while let Some(cause) = causes.pop() {
            engine.ticks += 1;
            if engine.trail.position_of(cause) < self.start {
                support.push(cause);
            } else if engine.analysis.see(cause.var()) {
                if engine.trail.reason_of(cause) == Reason::None {
                    trials.push(cause);
                    lowest = lowest.min(engine.trail.level_of(cause));
                }
                engine.explain(!cause, causes);
            }
        }
        engine.analysis.clear_marks();
        engine.undo_trial(lowest - 1);
        (lowest - 1 - self.level) as usize
    }

    pub fn undo_trials(&mut self) {
        self.engine.undo_trial(self.level);
    }

    /// The clause behind a lower bound: the false `support`, and that the true ones among the `terms` are paid. It
    /// leaves out recently paid ones worth up to `spare`.
    pub fn bound_clause(&mut self, support: &[Lit], terms: &[(Lit, i64)], mut spare: i64) -> Vec<Lit> {
        let mut clause: Vec<Lit> = self.engine.guard().map(|guard| !guard).into_iter().collect();
        let Engine { trail, analysis, ticks, .. } = self.engine;
        clause.extend(support.iter().filter(|lit| trail.level_of(**lit) > 1 && analysis.see(lit.var())));
        let mut paid: Vec<_> =
            terms.iter().filter(|term| trail.is_true(term.0) && trail.level_of(term.0) > 1).collect();
        paid.sort_unstable_by_key(|term| trail.position_of(term.0));
        for &(lit, weight) in paid.into_iter().rev().filter(|term| analysis.marks[term.0.var().index()] == 0) {
            if weight <= spare { spare -= weight } else { clause.push(!lit) }
        }
        analysis.clear_marks();
        *ticks += (support.len() + terms.len() / 4) as u64;
        clause
    }

    /// Makes open literals false, each of which would complete the `clause` of a lower bound to a conflict.
    pub fn harden(&mut self, lits: &[Lit], mut clause: Vec<Lit>) -> Verdict {
        if (lits.len() - 1) * clause.len() > LARGEST_HARDENING {
            return Verdict::Open;
        }
        let engine = &mut *self.engine;
        clause.sort_unstable_by_key(|&lit| Reverse(engine.trail.position_of(lit)));
        let glue = engine.analysis.glue(clause.iter().copied(), &engine.trail);
        engine.backjump(engine.trail.level_of(clause[0]));
        clause.insert(0, Lit::default());
        for &lit in lits {
            clause[0] = !lit;
            // The reason goes at the first reduction that finds it unused.
            let reason = engine.attach(&clause, Tag { grace: 0, ..Tag::learned(glue + 7) });
            engine.imply_late(!lit, reason);
            engine.ticks += 4 + clause.len() as u64 / 4;
        }
        Verdict::Hardened
    }
}

impl Engine {
    /// The trail must be fully propagated.
    pub(super) fn ask_pruner(&mut self, meter: &mut Meter) -> Verdict {
        let Some(mut pruner) = self.bound.as_mut().and_then(|bound| bound.pruner.take()) else { return Verdict::Open };
        let (level, start) = (self.trail.level.max(1), self.trail.lits.len() as u32);
        let verdict =
            pruner.examine(&mut Node { engine: self, level, start, conflict: None, causes: Vec::new() }, meter);
        if let Some(bound) = &mut self.bound {
            bound.pruner = Some(pruner);
        }
        verdict
    }

    pub fn pruner(&self) -> Option<&dyn Pruner> {
        self.bound.as_ref()?.pruner.as_deref()
    }
}
