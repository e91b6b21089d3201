//! The objective as the simplex is given it: scaled, perturbed, and less multiples of the equations.
//!
//! Those multiples change no solution's cost. They are duals that were good before, so a basis that has lost columns
//! to presolve, or was only guessed, falls back on them where it would fall back on zero.

use super::{Relaxation, ScaledCosts};
use crate::meter::Meter;
use crate::model::Cost;
use crate::presolve::program::Column;
use crate::strategies::branch_and_cut::parameters::*;

impl Relaxation {
    /// There may be more columns than before. The basis stays.
    pub fn set_objective(&mut self, coefficients: &[Cost], columns: &mut [Column], meter: &mut Meter) {
        self.largest_cost = coefficients.iter().map(|coefficient| coefficient.abs()).max().unwrap_or(0).max(1) as f64;
        self.cost_scale = (LARGEST_COST / self.largest_cost).min(1.0);
        self.cost_offset = coefficients.iter().map(|&coefficient| (-coefficient).max(0)).sum::<Cost>() as f64;
        self.costs = ScaledCosts::new(coefficients);
        // Breaks ties for good, by amounts that together stay well below one unit of cost if the columns are few.
        let mut random = fastrand::Rng::with_seed(1 + self.perturbed.len() as u64);
        let most = (0.1 / columns.len() as f64).clamp(4e-6, 2e-4);
        self.perturbed.clear();
        for (&coefficient, column) in coefficients.iter().zip(&mut *columns) {
            if column.perturbation == 0.0 {
                column.perturbation = (most * (0.25 + 0.75 * random.f64())).copysign(coefficient as f64);
            }
            self.perturbed.push(coefficient as f64 * self.cost_scale + column.perturbation);
        }
        self.noise = columns.iter().map(|column| column.perturbation.abs()).sum();
        self.active.iter_mut().for_each(|constraint| constraint.shift = 0.0);
        meter.spend(10 * coefficients.len() as u64);
        self.load_costs(meter);
    }

    pub(super) fn load_costs(&mut self, meter: &mut Meter) {
        let mut costs = self.perturbed.clone();
        self.shift_offset = 0.0;
        for constraint in self.active.iter_mut().filter(|constraint| constraint.shift != 0.0) {
            let shift = constraint.shift * self.cost_scale;
            // A huge dual would swamp the costs.
            if !constraint.is_equality() || shift.abs() / constraint.scale > LARGEST_COST {
                constraint.shift = 0.0;
                continue;
            }
            for term in &constraint.row.terms {
                costs[term.lit.var().index()] -=
                    if term.lit.is_positive() { shift } else { -shift } * term.coefficient as f64;
            }
            self.shift_offset += constraint.shift * (constraint.row.degree - constraint.offset) as f64;
            meter.spend(2 + constraint.row.terms.len() as u64 / 2);
        }
        self.lp.set_costs(costs);
    }

    /// Unconfirmed, in the program's units.
    pub fn objective(&self) -> f64 {
        self.lp.objective() / self.cost_scale + self.cost_offset + self.shift_offset
    }

    /// By row of the LP, in the program's units.
    pub(super) fn dual(&self, row: usize) -> f64 {
        self.lp.duals()[row] * self.active[row].scale / self.cost_scale + self.active[row].shift
    }
}
