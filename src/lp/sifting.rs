//! Sifting (after Bixby and others 1992) for LPs with far more columns than rows, where pricing is most of a pivot.
//!
//! Columns with large reduced costs are left out of pricing. Now and then, and before any answer, their reduced costs
//! are worked out again, and those that have changed sign go to their other bound. Only a long solve
//! sifts: the first steps after a branching are large, and would pass many of those columns.

use super::Simplex;
use super::parameters::*;
use crate::options::Tuning;

#[derive(Clone)]
pub struct Sifting {
    /// Columns with a larger reduced cost are not priced.
    pub threshold: f64,
    /// Whether any column may be left out.
    is_on: bool,
    /// How many columns are priced for each row.
    kept: f64,
    /// Since the last look at all columns.
    pub pivots: u32,
    pub priced_cells: usize,
    /// The pivots of the solve in hand, which goes on after a pause.
    pub streak: usize,
    sizes: Vec<f64>,
}

impl Default for Sifting {
    fn default() -> Self {
        Self {
            threshold: f64::INFINITY,
            is_on: false,
            kept: SIFTED_PER_ROW,
            pivots: 0,
            priced_cells: 0,
            streak: 0,
            sizes: Vec::new(),
        }
    }
}

impl Simplex {
    fn is_movable(&self, column: usize) -> bool {
        !self.point.basic[column] && self.point.lower[column] < self.point.upper[column]
    }

    /// Chooses the priced columns anew, if that is due.
    pub(super) fn sift(&mut self, tuning: Tuning) {
        if self.sifting.pivots < SIFTING_INTERVAL.get(tuning) || self.checkpoint.holds_factors() {
            return;
        }
        let (fewest, density) = SIFTING_FROM.get(tuning);
        let kept = fewest + (self.sifting.kept * self.matrix.row_count() as f64) as usize;
        let is_dear = std::mem::take(&mut self.sifting.priced_cells) >= density * self.matrix.cell_count();
        let is_long = self.sifting.streak >= SIFTING_DELAY.get(tuning) * self.matrix.row_count();
        if !self.sifting.is_on && (!is_dear || !is_long || self.column_count() < 2 * kept) {
            self.sifting.pivots = 0;
            return;
        }
        self.price_sifted();
        let mut sizes = std::mem::take(&mut self.sifting.sizes);
        sizes.clear();
        sizes.extend(
            (0..self.column_count())
                .filter(|&column| self.is_movable(column))
                .map(|column| self.point.reduced[column].abs()),
        );
        self.work += 8 * sizes.len() as u64;
        self.sifting.threshold = if 2 * sizes.len() > 3 * kept {
            *sizes.select_nth_unstable_by(kept, f64::total_cmp).1
        } else {
            f64::INFINITY
        };
        (self.sifting.sizes, self.sifting.is_on) = (sizes, true);
        self.place_movable();
    }

    /// Returns whether the basis is still dual feasible with every column, and makes it so if not.
    pub(super) fn verify_sifted(&mut self) -> bool {
        let holds = !self.sifting.is_on || self.sifting.pivots == 0 || self.price_sifted() == 0;
        if !holds {
            self.place_movable();
        }
        holds
    }

    /// Lets a new solve begin with every column.
    pub(super) fn forget_sifting(&mut self) {
        if self.sifting.is_on && self.sifting.streak == 0 && !self.checkpoint.holds_factors() {
            if self.is_fresh {
                self.end_sifting();
            }
            (self.sifting.is_on, self.sifting.threshold) = (false, f64::INFINITY);
        }
    }

    /// Prices every column until the next choice. Returns whether any was left out.
    pub(super) fn end_sifting(&mut self) -> bool {
        let is_sifted = |column: usize| self.is_movable(column) && !self.matrix.is_priced(column);
        let has_sifted = self.sifting.is_on && (0..self.column_count()).any(is_sifted);
        if has_sifted {
            self.price_sifted();
            self.sifting.threshold = f64::INFINITY;
            self.place_movable();
        }
        has_sifted
    }

    /// Brings the reduced costs of the columns that are left out up to date. Returns how many have the wrong sign.
    fn price_sifted(&mut self) -> usize {
        let mut wrong = 0;
        for column in 0..self.column_count() {
            if self.is_movable(column) && !self.matrix.is_priced(column) {
                self.price_column(column);
                wrong += usize::from(self.point.reduced[column] * (self.point.values[column] - 0.5) > COST_SHIFT);
            }
        }
        self.work += 2 * self.column_count() as u64;
        // Every miss sets the objective back, so more columns stay in. That also rules out cycling.
        let kept = self.sifting.kept * if wrong > 0 { SIFTING_STEPS.0 } else { SIFTING_STEPS.1 };
        (self.sifting.kept, self.sifting.pivots) = (kept.clamp(SIFTED_PER_ROW, 1e6), 0);
        wrong
    }

    fn place_movable(&mut self) {
        for column in 0..self.column_count() {
            if self.is_movable(column) {
                let value = self.place(column, false);
                self.move_to(column, value);
            }
        }
        self.work += 6 * self.column_count() as u64;
        self.follow_moves();
    }
}
