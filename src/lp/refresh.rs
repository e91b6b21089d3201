//! Brings values and reduced costs in line with the basis and the bounds, from scratch or after a few changes.

use super::parameters::*;
use super::{Entry, Simplex};
use crate::meter::Meter;

impl Simplex {
    /// Returns false if the solve was stopped.
    pub(super) fn refactor(&mut self, meter: &mut Meter) -> bool {
        self.is_fresh = false;
        self.checkpoint.lose_factors();
        if !self.factor.build(&self.matrix, &mut self.point.basic, meter) {
            return false;
        }
        let (columns, variables) = (self.column_count(), self.point.values.len());
        self.scratch.resize(columns, 0.0);
        self.touched.resize(columns + 1, 0);
        self.rebounded.clear();

        let basic = (0..columns).filter(|&column| self.point.basic[column]);
        let costs = basic.map(|column| Entry::new(column, self.costs[column]));
        self.factor.solve_transposed(costs, &mut self.solved);
        self.point.reduced.fill(0.0);
        self.solved.iter().for_each(|dual| self.point.reduced[columns + dual.at()] = dual.value);

        if !super::proceed(variables, meter) {
            return false;
        }
        self.moves.clear();
        self.point.suspects.clear();
        self.point.is_suspect.fill(false);
        for variable in 0..variables {
            if self.point.basic[variable] {
                (self.point.values[variable], self.point.reduced[variable]) = (0.0, 0.0);
                self.point.directions[variable] = 0;
                self.set_priced(variable, false);
            } else {
                let value = self.place(variable, true);
                self.point.values[variable] = 0.0;
                self.move_to(variable, value);
            }
        }
        self.follow_moves();
        (0..variables).for_each(|variable| self.point.check(variable));
        self.point.objective = self.costs.iter().zip(&self.point.values).map(|(cost, value)| cost * value).sum();
        self.work += 8 * variables as u64;
        self.is_fresh = true;
        true
    }

    pub(super) fn apply_bounds(&mut self) {
        while let Some(column) = self.rebounded.pop() {
            let column = column as usize;
            self.work += 10;
            if self.point.basic[column] {
                self.point.check(column);
            } else {
                let value = self.place(column, !self.matrix.is_priced(column));
                self.move_to(column, value);
            }
        }
        self.follow_moves();
    }

    #[inline]
    pub(super) fn price_column(&mut self, column: usize) {
        let (cells, duals) = (self.matrix.column(column), self.duals());
        let used: f64 = cells.iter().map(|cell| cell.value * duals[cell.index as usize]).sum();
        self.point.reduced[column] = self.costs[column] - used;
        self.work += 4 + cells.len() as u64;
    }

    /// Chooses the bound at which a nonbasic variable is dual feasible.
    pub(super) fn place(&mut self, variable: usize, is_stale: bool) -> f64 {
        let columns = self.column_count();
        let is_free = self.point.lower[variable] < self.point.upper[variable];
        if is_free && is_stale && variable < columns {
            self.price_column(variable);
        }
        let is_priced =
            is_free && (variable >= columns || self.point.reduced[variable].abs() <= self.sifting.threshold);
        self.set_priced(variable, is_priced);
        let point = &mut self.point;
        if !is_free {
            point.directions[variable] = 0;
            return point.lower[variable];
        }
        let reduced = point.reduced[variable];
        let at_upper =
            if reduced.abs() > COST_SHIFT { reduced < 0.0 } else { point.values[variable] >= point.upper[variable] };
        if at_upper != (reduced < 0.0) {
            point.reduced[variable] = 0.0;
        }
        if at_upper && point.upper[variable].is_infinite() {
            let most: f64 = self.matrix.row(variable - columns).iter().map(|cell| cell.value.max(0.0)).sum();
            point.upper[variable] = most.max(point.lower[variable]);
        }
        point.directions[variable] = i8::from(is_priced) * if at_upper { -1 } else { 1 };
        if at_upper { point.upper[variable] } else { point.lower[variable] }
    }

    #[inline]
    pub(super) fn set_priced(&mut self, variable: usize, priced: bool) {
        if variable < self.column_count() && self.matrix.is_priced(variable) != priced {
            self.work += self.matrix.set_priced(variable, priced);
            self.checkpoint.note_repriced(variable);
        }
    }

    /// Moves a nonbasic variable. The basic ones are wrong until [`follow_moves`](Self::follow_moves).
    pub(super) fn move_to(&mut self, variable: usize, value: f64) {
        let step = value - std::mem::replace(&mut self.point.values[variable], value);
        if step == 0.0 {
            return;
        }
        match variable.checked_sub(self.column_count()) {
            Some(row) => self.moves.push(Entry::new(row, -step)),
            None => {
                self.point.objective += step * self.costs[variable];
                let cells = self.matrix.column(variable).iter();
                self.moves.extend(cells.map(|cell| Entry { index: cell.index, value: step * cell.value }));
            }
        }
    }

    pub(super) fn follow_moves(&mut self) {
        if !self.moves.is_empty() {
            self.work += 3 * self.moves.len() as u64;
            self.factor.solve(self.moves.drain(..), &mut self.solved);
            let mut saving = 0.0;
            self.point.change(&self.solved, |entry, value, _| {
                *value -= entry.value;
                saving += entry.value * self.costs.get(entry.at()).unwrap_or(&0.0);
            });
            self.point.objective -= saving;
            self.work += 4 * self.solved.len() as u64;
        }
    }
}
