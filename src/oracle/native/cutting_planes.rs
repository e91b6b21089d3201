//! Conflict analysis that learns rows: each reason is weakened and divided until it propagates tightly, then added
//! (Elffers and Nordström 2018). It proves counting arguments that no clause learning can.

use std::cmp::Reverse;

use super::Engine;
use super::arena::Tag;
use super::inequality::divide;
use super::propagate::Conflict;
use super::trail::Reason;
use crate::invariant::invariant;
use crate::model::{Lit, Row, Term};

/// A degree above this is divided down, which leaves room to multiply without overflow.
const LARGEST_DEGREE: i64 = 1 << 31;
const REDUCED_DEGREE: i64 = 1 << 24;
/// No sum of coefficients gets past this in one addition.
const LARGEST_ADDITION: i128 = 1 << 60;

/// One analysis in progress. Only the trail below `top` counts as assigned.
struct Derivation {
    top: u32,
    /// The constraint being added.
    row: Row,
    rests_on_guard: bool,
}

impl Engine {
    pub(super) fn learn_row(&mut self, conflict: Conflict) {
        let row = Row { terms: Vec::new(), degree: 0 };
        let mut derivation = Derivation { top: self.trail.lits.len() as u32, row, rests_on_guard: false };
        self.inequality.reset(self.trail.origins.len());
        match conflict {
            Conflict::Binary(a, b) => self.load(Reason::Binary(a), b, &mut derivation),
            _ => self.load(conflict.as_reason(), Lit::default(), &mut derivation),
        }
        self.add_loaded(1, &mut derivation);
        let mut level = self.trail.level;
        while level > 1 {
            let start = self.trail.start_of(level);
            let (trail, top) = (&self.trail, derivation.top);
            let (mut slack_below, mut largest_here) = (-self.inequality.degree, 0);
            self.inequality.saturate(|Term { coefficient, lit }| {
                let position = if trail.is_false(lit) { trail.position_of(lit) } else { u32::MAX };
                if position >= start {
                    slack_below += coefficient;
                    largest_here = largest_here.max(if position < top { coefficient } else { 0 });
                }
            });
            self.ticks += 2 + self.inequality.len() as u64 / 2;
            if slack_below < 0 {
                (derivation.top, level) = (start, level - 1);
            } else if largest_here > slack_below {
                break;
            } else {
                self.cancel_latest(&mut derivation);
            }
        }
        self.bump_marked();
        self.analysis.clear_marks();
        self.inequality.write_to(&mut derivation.row);
        self.assert_row(derivation, level);
    }

    /// Cancels the latest false literal with its reason.
    fn cancel_latest(&mut self, derivation: &mut Derivation) {
        let lit = loop {
            derivation.top -= 1;
            let lit = self.trail.lits[derivation.top as usize];
            if self.inequality.coefficient(!lit) > 0 {
                break lit;
            }
        };
        let factor = self.inequality.coefficient(!lit);
        self.load(self.trail.reason_of(lit), lit, derivation);
        let (row, top) = (&mut derivation.row, derivation.top);
        let pivot = row.terms.iter().find(|term| term.lit == lit).map_or(1, |term| term.coefficient);
        self.ticks += if pivot > 1 { row.terms.len() as u64 } else { 0 };
        divide(row, pivot, |other| self.trail.is_false_before(other, top));
        if i128::from(factor) * i128::from(row.sum().max(row.degree)) > LARGEST_ADDITION {
            row.terms.retain(|term| term.lit == lit || self.trail.is_false_before(term.lit, top));
            row.terms.iter_mut().for_each(|term| term.coefficient = 1);
            row.degree = 1;
        }
        self.add_loaded(factor, derivation);
    }

    /// Copies a constraint, saturated and without the literals that are fixed for as long as the result will live.
    fn load(&mut self, reason: Reason, implied: Lit, derivation: &mut Derivation) {
        self.note_use(reason);
        let Derivation { row, rests_on_guard, .. } = derivation;
        let unit = |lit: Lit| Term { coefficient: 1, lit };
        row.terms.clear();
        row.degree = 1;
        match reason {
            Reason::None => unreachable!("a decision that is the last false literal of its level is asserted"),
            Reason::Binary(other) => row.terms.extend([unit(implied), unit(other)]),
            Reason::Clause(clause) => row.terms.extend(self.arena.lits(clause).iter().copied().map(unit)),
            Reason::Row(id) => {
                let stored = &self.rows[id];
                row.terms.extend(stored.terms.iter().map(|term| Term { coefficient: term.coefficient, lit: term.lit }));
                row.degree = stored.degree;
                *rests_on_guard |= stored.guarded;
            }
        }
        let (trail, base) = (&self.trail, self.base_level());
        self.ticks += 3 + row.terms.len() as u64;
        row.terms.retain(|term| {
            let fixed = !trail.is_open(term.lit) && trail.level_of(term.lit) <= base;
            if fixed && trail.is_true(term.lit) {
                row.degree -= term.coefficient;
            } else if fixed {
                *rests_on_guard |= trail.level_of(term.lit) > 0;
            }
            !fixed
        });
        row.terms.iter_mut().for_each(|term| term.coefficient = term.coefficient.min(row.degree));
    }

    fn add_loaded(&mut self, factor: i64, derivation: &mut Derivation) {
        let Derivation { row, top, .. } = derivation;
        let is_false = |lit: Lit| self.trail.is_false_before(lit, *top);
        row.lits().filter(|&lit| is_false(lit)).for_each(|lit| _ = self.analysis.see(lit.var()));
        self.inequality.add(row, factor);
        if self.inequality.degree > LARGEST_DEGREE {
            self.inequality.write_to(row);
            divide(row, row.degree / REDUCED_DEGREE, is_false);
            self.ticks += 2 * row.terms.len() as u64;
            self.inequality.reset(self.trail.origins.len());
            self.inequality.add(row, 1);
        }
    }

    /// Backjumps to the lowest level at which the row propagates, and adds it there.
    fn assert_row(&mut self, derivation: Derivation, conflict_level: u32) {
        let Derivation { mut row, rests_on_guard, .. } = derivation;
        row.terms.sort_unstable_by_key(|term| Reverse(term.coefficient));
        self.ticks += 20 + 6 * row.terms.len() as u64;
        let (level, slack) = self.assertion_level(&row, conflict_level);
        let trail = &self.trail;
        let was_false = |lit: Lit| trail.is_false(lit) && trail.level_of(lit) <= level;
        if slack >= 0 {
            // Terms that neither cause nor undergo the propagation would only slow the row down.
            let idle = |term: &Term| term.coefficient <= slack && !was_false(term.lit);
            row.degree -= row.terms.iter().filter(|term| idle(term)).map(|term| term.coefficient).sum::<i64>();
            row.terms.retain(|term| !idle(term));
            row.terms.iter_mut().for_each(|term| term.coefficient = term.coefficient.min(row.degree));
        }
        let is_clause = row.terms.last().is_none_or(|term| term.coefficient >= row.degree);
        self.pacing.record_row(!is_clause);
        if is_clause && row.lits().all(|lit| trail.is_false(lit)) {
            let escape = self.guard().filter(|_| rests_on_guard).map(|guard| !guard);
            return self.learn_from(row.lits().chain(escape).collect());
        }
        let glue = self.analysis.glue(row.lits().filter(|&lit| was_false(lit)), trail);
        self.pacing.record_glue(glue + 1);
        self.pacing.volume += if is_clause { 0 } else { row.terms.len() };
        self.backjump(level);
        if is_clause && !rests_on_guard && row.degree > 0 && row.terms.len() <= self.longest_export {
            self.export(&row.lits().collect::<Vec<_>>());
        }
        if is_clause || level <= 1 {
            self.insert_row(&row, rests_on_guard, Some(Tag::learned(glue)));
        } else {
            let id = self.rows.add(&row, Tag::learned(glue), rests_on_guard, false, &self.trail);
            let examined = self.rows.examine(id, &mut self.trail, &mut self.ticks);
            invariant!(cheap, examined.is_ok(), "the row is violated only above its assertion level");
        }
    }

    /// The lowest level, from 1 up, at which the row propagates, and its slack there.
    fn assertion_level(&self, row: &Row, conflict_level: u32) -> (u32, i64) {
        let trail = &self.trail;
        let false_terms = row.terms.iter().filter(|term| trail.is_false(term.lit));
        let mut losses: Vec<(u32, i64)> =
            false_terms.map(|term| (trail.level_of(term.lit), term.coefficient)).collect();
        losses.sort_unstable();
        let mut losses = losses.into_iter().peekable();
        let mut open_terms = row.terms.iter().peekable();
        let (mut level, mut slack) = (1, row.sum() - row.degree);
        loop {
            while let Some((_, coefficient)) = losses.next_if(|loss| loss.0 <= level) {
                slack -= coefficient;
            }
            while open_terms.next_if(|term| !trail.is_open(term.lit) && trail.level_of(term.lit) <= level).is_some() {}
            let propagates = open_terms.peek().is_some_and(|term| term.coefficient > slack);
            match losses.peek() {
                Some(&(next, _)) if !propagates && slack >= 0 && next < conflict_level => level = next,
                _ => return (level, slack),
            }
        }
    }
}
