//! Solution-improving search (Barth 1995): an upper bound on the cost, as a native row that is tightened in place.
//!
//! The bound hangs on a guard, which is assumed before everything else. While it lasts the assumptions may not change,
//! so all of level 1 is as good as fixed: a learned constraint mentions the guard instead of any literal from there.
//! Retiring the bound deletes exactly the constraints that mention the guard.

use std::cmp::Reverse;

use num_bigint::BigInt;
use num_integer::Integer;

use super::Engine;
use super::arena::{ClauseRef, Tag};
use super::pruning::Pruner;
use super::rows::RowId;
use crate::encode::ClauseSink;
use crate::model::{Cost, Lit, Part, Row, Term, normalise};

pub struct Bound {
    guard: Lit,
    /// Heaviest first, in multiples of `unit`.
    terms: Vec<(Lit, Cost)>,
    unit: Cost,
    total: Cost,
    /// Absent if the weights are too large for one row.
    row: Option<RowId>,
    pub(super) pruner: Option<Box<dyn Pruner>>,
}

impl Engine {
    pub(super) fn guard(&self) -> Option<Lit> {
        self.bound.as_ref().map(|bound| bound.guard)
    }

    /// The highest level whose literals are left out of learned constraints.
    #[inline]
    pub(super) fn base_level(&self) -> u32 {
        u32::from(self.bound.is_some())
    }

    /// Starts to bound a sum of positive weights. Until `retire_bound`, every query must have the same assumptions or
    /// more, and a core means only that no model is within the bound.
    pub fn start_bound(&mut self, mut terms: Vec<(Lit, Cost)>) {
        self.retire_bound();
        self.reference.stop_tracking();
        self.return_to_facts();
        let guard =
            self.spare_guard.take().filter(|&guard| self.trail.is_open(guard)).unwrap_or_else(|| self.new_lit());
        terms.iter().map(|term| term.0).chain([guard]).for_each(|lit| self.freeze(lit));
        terms.sort_by_key(|term| Reverse(term.1));
        let unit = terms.iter().fold(0, |unit: Cost, term| unit.gcd(&term.1)).max(1);
        terms.iter_mut().for_each(|term| term.1 /= unit);
        let total: Cost = terms.iter().map(|term| term.1).sum();
        self.ticks += 20 * terms.len() as u64;
        let row = (0 < total && total < Cost::from(Row::MAX_SUM)).then(|| {
            let unpaid = terms.iter().map(|&(lit, weight)| Term { coefficient: weight as i64, lit: !lit }).collect();
            self.rows.add(&Row { terms: unpaid, degree: 0 }, Tag::default(), true, true, &self.trail)
        });
        // Heavy literals are the first worth deciding.
        terms.iter().for_each(|&(lit, weight)| self.order.bump_by(lit.var(), weight as f64 / terms[0].1 as f64));
        self.bound = Some(Bound { guard, terms, unit, total, row, pruner: None });
    }

    /// The terms of the bounded sum, heaviest first and divided by their common factor.
    pub fn bound_terms(&self) -> &[(Lit, Cost)] {
        self.bound.as_ref().map_or(&[], |bound| &bound.terms)
    }

    /// Sets what prunes the search for as long as the bound lasts. The variables that it reads must be frozen.
    pub fn set_pruner(&mut self, pruner: Box<dyn Pruner>) {
        self.bound.as_mut().expect("a bound was started").pruner = Some(pruner);
    }

    /// Adds a clause that goes when the bound does.
    pub fn add_under_bound(&mut self, mut clause: Vec<Lit>) {
        clause.extend(self.guard().map(|guard| !guard));
        self.ticks += 10 + clause.len() as u64;
        self.add_clause(&clause);
    }

    /// From now on the sum is at most `limit`, which is not negative and not above the last one.
    pub fn tighten_bound(&mut self, limit: Cost) {
        self.backjump(1);
        let Some(bound) = &mut self.bound else { return };
        let limit = (limit / bound.unit).min(bound.total);
        if let Some(pruner) = &mut bound.pruner {
            pruner.set_limit(limit);
        }
        if let Some(row) = bound.row {
            self.rows.raise_degree(row, (bound.total - limit) as i64);
            return self.examine_later(row);
        }
        let unpaid = bound.terms.iter().map(|term| (BigInt::from(term.1), !term.0)).collect();
        self.ticks += 100 * bound.terms.len() as u64;
        let degree = BigInt::from(bound.total - limit);
        let mut new_carry = || {
            let carry = self.new_lit();
            self.freeze(carry);
            carry
        };
        for part in normalise(unpaid, degree, &mut new_carry) {
            match part {
                Part::Clause(clause) => self.add_under_bound(clause),
                Part::Row(row) => self.insert_row(&row, true, None),
            }
        }
    }

    /// Drops the bound, everything that was learned from it, and the guided values.
    pub fn retire_bound(&mut self) {
        let Some(guard) = self.guard() else { return };
        self.return_to_facts();
        self.bound = None;
        self.order.drop_guides();
        self.pacing.start_over();
        let guarded: Vec<RowId> = self.rows.ids().filter(|&row| self.rows[row].guarded).collect();
        guarded.into_iter().for_each(|row| self.rows.tag_mut(row).deleted = true);
        let tainted: Vec<ClauseRef> =
            self.arena.refs().filter(|&clause| self.arena.lits(clause).contains(&!guard)).collect();
        tainted.into_iter().for_each(|clause| self.arena.delete(clause));
        self.collect_garbage(Some(!guard));
        self.spare_guard = Some(guard);
    }
}
