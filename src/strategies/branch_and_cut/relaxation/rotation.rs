//! Moves constraints into the LP when they are violated, and out again when they have long been slack.

use super::{Constraint, Relaxation};
use crate::meter::Meter;
use crate::strategies::branch_and_cut::parameters::*;

/// The places of the most violated constraints, in order.
fn most_violated(inactive: &[Constraint], point: &[f64], least: f64, most: usize, meter: &mut Meter) -> Vec<usize> {
    let mut violated = Vec::new();
    for (index, constraint) in inactive.iter().enumerate() {
        meter.spend(2 + constraint.row.terms.len() as u64 / 3);
        let violation = constraint.violation(point);
        if violation > least {
            violated.push((violation / (constraint.row.terms.len() as f64).sqrt(), index));
        }
    }
    if violated.len() > most {
        // Rows that are next to each other are often alike, so ties are broken by a scrambled index.
        let scrambled = |index: usize| (index as u32).wrapping_mul(0x9e37_79b9);
        violated.select_nth_unstable_by(most, |a, b| b.0.total_cmp(&a.0).then(scrambled(a.1).cmp(&scrambled(b.1))));
        violated.truncate(most);
        violated.sort_unstable_by_key(|entry| entry.1);
    }
    violated.into_iter().map(|entry| entry.1).collect()
}

impl Relaxation {
    pub(super) fn may_leave(&self, constraint: &Constraint) -> bool {
        constraint.is_cut || (self.is_lazy && !constraint.is_equality())
    }

    pub(super) fn deactivate(&mut self, constraint: Constraint) {
        if constraint.is_cut { &mut self.pool } else { &mut self.lazy }.push(Constraint { age: 0, ..constraint });
    }

    pub(super) fn activate(&mut self, constraint: Constraint) {
        constraint.add_to(&mut self.lp, &mut self.entries);
        self.serials += u64::from(constraint.serial == 0);
        let serial = if constraint.serial == 0 { self.serials } else { constraint.serial };
        self.active.push(Constraint { age: 0, serial, ..constraint });
    }

    /// Brings violated rows of the program into the LP. Returns how many.
    pub fn separate_lazy_rows(&mut self, meter: &mut Meter) -> usize {
        let start = meter.ticks();
        let mut added = most_violated(&self.lazy, self.point(), 1e-6, 100 + self.lp.column_count() / 2, meter);
        self.separation_ticks += meter.ticks() - start;
        self.separations += u32::from(!added.is_empty());
        // Chains of implications show one link at a time. Such LPs are so sparse that slack rows cost little.
        if self.separations > 4 && 2 * self.separation_ticks > self.solving_ticks {
            self.is_lazy = false;
            added = (0..self.lazy.len()).collect();
        }
        for &index in added.iter().rev() {
            let constraint = self.lazy.swap_remove(index);
            meter.spend(15 + 3 * constraint.row.terms.len() as u64);
            self.activate(constraint);
        }
        added.len()
    }

    /// Likewise for cuts.
    pub fn separate_pool(&mut self, meter: &mut Meter) -> usize {
        let added = most_violated(&self.pool, self.point(), 0.02, CUTS_FROM_POOL, meter);
        for &index in added.iter().rev() {
            let cut = self.pool.swap_remove(index);
            self.activate(cut);
        }
        self.pool.iter_mut().for_each(|cut| cut.age += 1);
        self.pool.retain(|cut| cut.age < POOL_AGE);
        added.len()
    }

    /// Counts one more solve against the rows that have no dual value.
    pub fn age(&mut self, meter: &mut Meter) {
        for (index, constraint) in (self.lp.column_count()..).zip(&mut self.active) {
            constraint.age = if self.lp.is_basic(index) { constraint.age.saturating_add(1) } else { 0 };
        }
        meter.spend(self.active.len() as u64 / 3);
    }

    /// Takes rows of at least this age out of the LP, if they are enough to pay for a new factorisation.
    pub fn purge(&mut self, age: u32, meter: &mut Meter) {
        let is_old = |(constraint, index): (&Constraint, usize)| {
            constraint.age >= age && self.may_leave(constraint) && self.lp.is_basic(index)
        };
        let keep: Vec<bool> = self.active.iter().zip(self.lp.column_count()..).map(|row| !is_old(row)).collect();
        let old = self.active.iter().zip(&keep).filter(|pair| !pair.1).map(|pair| pair.0.row.terms.len());
        meter.spend(keep.len() as u64 / 2);
        if old.sum::<usize>() <= self.lp.cell_count() / 16 {
            return;
        }
        meter.spend((self.lp.cell_count() + 5 * keep.len()) as u64);
        self.lp.retain_rows(&keep);
        for (constraint, keep) in std::mem::take(&mut self.active).into_iter().zip(keep) {
            if keep { self.active.push(constraint) } else { self.deactivate(constraint) }
        }
    }
}
