//! Conflict analysis that learns rows (Elffers and Nordström 2018). One analysis is one derivation in the proof.

use std::cmp::Reverse;

use super::{Engine, Reason};
use crate::model::{Lit, Row, Var};
use crate::proof::{Inequality, Proof};

/// A degree above the first is divided down to about the second, which leaves room to multiply without overflow.
const DEGREES: (i64, i64) = (1 << 31, 1 << 24);

/// An inequality spread over an array, so that adding another costs only that one's length.
#[derive(Default)]
pub struct Accumulator {
    /// By variable: positive for the variable itself, negative for its negation.
    coefficients: Vec<i64>,
    is_listed: Vec<bool>,
    vars: Vec<Var>,
    degree: i64,
}

impl Accumulator {
    fn coefficient(&self, lit: Lit) -> i64 {
        self.coefficients[lit.var().index()] * if lit.is_positive() { 1 } else { -1 }
    }

    fn add(&mut self, row: &Inequality, factor: i64) {
        self.degree += factor * row.degree;
        for &(coefficient, lit) in &row.terms {
            let (index, added) = (lit.var().index(), factor * coefficient);
            self.degree -= (-self.coefficient(lit)).clamp(0, added);
            self.coefficients[index] += if lit.is_positive() { added } else { -added };
            if !std::mem::replace(&mut self.is_listed[index], true) {
                self.vars.push(lit.var());
            }
        }
    }

    /// Visits the terms, capped at the degree. Returns whether any had to be.
    #[inline]
    fn saturate(&mut self, mut visit: impl FnMut(i64, Lit)) -> bool {
        let mut has_changed = false;
        self.vars.retain(|var| {
            let coefficient = &mut self.coefficients[var.index()];
            has_changed |= coefficient.abs() > self.degree;
            *coefficient = (*coefficient).clamp(-self.degree, self.degree);
            self.is_listed[var.index()] = *coefficient != 0;
            if *coefficient != 0 {
                visit(coefficient.abs(), var.lit(*coefficient > 0));
            }
            *coefficient != 0
        });
        has_changed
    }

    fn take(&mut self, proof: &mut Proof) -> Inequality {
        let mut terms = Vec::with_capacity(self.vars.len());
        if self.saturate(|coefficient, lit| terms.push((coefficient, lit))) {
            proof.saturate();
        }
        self.vars.drain(..).for_each(|var| (self.coefficients[var.index()], self.is_listed[var.index()]) = (0, false));
        Inequality { terms, degree: std::mem::take(&mut self.degree) }
    }
}

impl Engine {
    pub(super) fn learn_row(&mut self, conflict: Reason, proof: &mut Proof) {
        self.accumulator.coefficients.resize(self.var_count(), 0);
        self.accumulator.is_listed.resize(self.var_count(), false);
        // Only the trail below `top` counts as assigned.
        let (mut top, mut level, mut row) = (self.trail.lits.len() as u32, self.trail.level(), Inequality::default());
        self.push_reason(conflict, None, 1, &mut row, proof);
        self.accumulate(&row, 1, top, proof);
        while level > self.base_level() {
            let (trail, start) = (&self.trail, self.trail.starts[level as usize - 1]);
            let (mut slack_below, mut largest_here) = (-self.accumulator.degree, 0);
            let is_capped = self.accumulator.saturate(|coefficient, lit| {
                if !trail.is_false_before(lit, start) {
                    slack_below += coefficient;
                    largest_here = largest_here.max(if trail.is_false_before(lit, top) { coefficient } else { 0 });
                }
            });
            if is_capped {
                proof.saturate();
            }
            self.ticks += 2 + self.accumulator.vars.len() as u64 / 2;
            if slack_below < 0 {
                (top, level) = (start, level - 1);
                continue;
            } else if largest_here > slack_below {
                break;
            }
            let (lit, factor) = loop {
                top -= 1;
                let lit = self.trail.lits[top as usize];
                if let factor @ 1.. = self.accumulator.coefficient(!lit) {
                    break (lit, factor);
                }
            };
            self.push_reason(self.trail.origin(lit).reason, Some(lit), factor, &mut row, proof);
            proof.times(&factor).plus();
            self.accumulate(&row, factor, top, proof);
        }
        self.bump_marked();
        self.analysis.clear_marks();
        let row = self.accumulator.take(proof);
        self.assert_row(row, level, proof);
    }

    /// Pushes a reason in which `implied` has the coefficient 1 and is forced with no slack, and which can take `factor`.
    fn push_reason(
        &mut self,
        reason: Reason,
        implied: Option<Lit>,
        factor: i64,
        row: &mut Inequality,
        proof: &mut Proof,
    ) {
        self.note_use(reason);
        if let Reason::Row { index, .. } = reason {
            let stored = &self.rows.stored[index as usize];
            let pivot = stored.row.terms.iter().find(|term| Some(term.1) == implied).map_or(1, |term| term.0);
            let size = stored.row.sum().max(stored.row.degree) / pivot + stored.row.terms.len() as i64;
            self.ticks += 3 + stored.row.terms.len() as u64 * if pivot > 1 { 4 } else { 1 };
            if factor == 1 || size < Row::MAX_SUM / factor {
                let top = implied.map_or(u32::MAX, |lit| self.trail.origin(lit).position);
                row.terms.clone_from(&stored.row.terms);
                row.degree = stored.row.degree;
                proof.push(stored.id).divide(row, &pivot, |term| !self.trail.is_false_before(term.1, top));
                return proof.cap(row);
            }
        }
        let mut clause = Vec::from_iter(implied);
        let mut id = self.explain(reason, implied, &mut clause);
        if !matches!(reason, Reason::Clause(_)) {
            id = proof.clause(&clause, &[id]);
            self.garbage.push(id);
        }
        *row = Inequality::at_least(1, clause);
        proof.push(id);
    }

    fn accumulate(&mut self, row: &Inequality, factor: i64, top: u32, proof: &mut Proof) {
        let is_false = |lit: Lit| self.trail.is_false_before(lit, top);
        row.lits().filter(|&lit| is_false(lit)).for_each(|lit| _ = self.analysis.see(lit.var()));
        self.accumulator.add(row, factor);
        if self.accumulator.degree > DEGREES.0 {
            let mut sum = self.accumulator.take(proof);
            let divisor = sum.degree / DEGREES.1;
            proof.divide(&mut sum, &divisor, |term| !is_false(term.1));
            self.ticks += 6 * sum.terms.len() as u64;
            self.accumulator.add(&sum, 1);
        }
    }

    /// Backjumps to the lowest level at which the row propagates, and adds it there.
    fn assert_row(&mut self, mut row: Inequality, conflict_level: u32, proof: &mut Proof) {
        self.substitute(&mut row, proof);
        proof.cap(&mut row);
        row.terms.sort_unstable_by_key(|term| Reverse(term.0));
        self.ticks += 20 + 6 * row.terms.len() as u64;
        let (level, slack) = self.assertion_level(&row, conflict_level);
        let was_false = |lit: Lit| self.trail.is_false(lit) && self.trail.origin(lit).level <= level;
        // Terms that neither cause nor undergo the propagation would only slow the row down.
        for (coefficient, lit) in row.terms.extract_if(.., |term| term.0 <= slack && !was_false(term.1)) {
            row.degree -= coefficient;
            proof.weaken(lit.var());
        }
        proof.tighten(&mut row);
        let id = proof.derive();
        let levels = row.lits().filter(|&lit| was_false(lit)).map(|lit| self.trail.origin(lit).level);
        let glue = self.analysis.glue(levels) + 1;
        self.pacing.record_glue(glue);
        self.backjump(if row.terms.len() <= 1 { 0 } else { level });
        self.add_row(row, id, glue);
    }

    /// The lowest level at which the row propagates or fails, and its slack there.
    fn assertion_level(&self, row: &Inequality, conflict_level: u32) -> (u32, i64) {
        let level_of = |lit: Lit| if self.trail.is_open(lit) { u32::MAX } else { self.trail.origin(lit).level };
        let false_terms = row.terms.iter().filter(|term| self.trail.is_false(term.1));
        let mut losses: Vec<(u32, i64)> = false_terms.map(|term| (level_of(term.1), term.0)).collect();
        losses.sort_unstable();
        let (mut level, mut slack, mut lost, mut assigned) = (self.base_level(), row.sum() - row.degree, 0, 0);
        loop {
            while let Some(loss) = losses.get(lost).filter(|loss| loss.0 <= level) {
                (slack, lost) = (slack - loss.1, lost + 1);
            }
            assigned += row.terms[assigned..].iter().take_while(|term| level_of(term.1) <= level).count();
            let is_idle = slack >= row.terms.get(assigned).map_or(0, |term| term.0);
            match losses.get(lost) {
                Some(&(next, _)) if is_idle && next < conflict_level => level = next,
                _ => return (level, slack),
            }
        }
    }
}
