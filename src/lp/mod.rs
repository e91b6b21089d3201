//! A dual simplex for linear programs over the unit cube, built to be solved again after small changes.
//!
//! Every row `r` has a *logical* variable, numbered `columns + r`, that equals its activity and carries its bounds.
//! All variables are bounded, so any basis becomes dual feasible by moving variables to their other bound, and one
//! algorithm serves new bounds, rows and costs alike. Results are approximate: callers confirm what they rely on.

mod checkpoint;
mod dual;
mod elimination;
mod factor;
mod first_order;
mod markowitz;
mod matrix;
pub mod parameters;
mod ratio;
mod refresh;
mod sifting;
mod sparse;
mod sweep;
#[cfg(test)]
mod tests;

use checkpoint::Checkpoint;
use factor::Factor;
pub use first_order::{FirstOrder, Quality};
use matrix::Matrix;
pub use matrix::retain_marked;
use ratio::RatioTest;
use sifting::Sifting;
pub use sparse::{Entry, Lines};

use crate::meter::Meter;
use parameters::*;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Status {
    Optimal,
    /// [`Simplex::ray`] says why.
    Infeasible,
    /// The objective has passed the cutoff.
    Cutoff,
    IterationLimit,
    /// The meter ran out. Solving again resumes.
    Paused,
    /// Rounding errors got the upper hand.
    Failed,
}

/// What iterations change, by variable.
#[derive(Clone, Default)]
struct Point {
    lower: Vec<f64>,
    upper: Vec<f64>,
    values: Vec<f64>,
    /// Stale for columns that are not priced. That of a logical is the dual value of its row.
    reduced: Vec<f64>,
    /// Dual steepest-edge weights of the basic variables.
    weights: Vec<f64>,
    /// The way a nonbasic variable can move; zero if it is basic, fixed or sifted out.
    directions: Vec<i8>,
    basic: Vec<bool>,
    /// Includes every basic variable that is out of bounds.
    suspects: Vec<u32>,
    is_suspect: Vec<bool>,
    objective: f64,
}

impl Point {
    fn push(&mut self, lower: f64, upper: f64, basic: bool) {
        self.lower.push(lower);
        self.upper.push(upper);
        self.values.push(lower);
        self.reduced.push(0.0);
        self.weights.push(1.0);
        self.directions.push(0);
        self.basic.push(basic);
        self.is_suspect.push(false);
    }

    #[inline]
    fn violation(&self, variable: usize) -> f64 {
        larger(self.lower[variable] - self.values[variable], self.values[variable] - self.upper[variable])
    }

    fn check(&mut self, variable: usize) {
        if self.violation(variable) > PRIMAL_TOLERANCE && !std::mem::replace(&mut self.is_suspect[variable], true) {
            self.suspects.push(variable as u32);
        }
    }

    /// Lets `change` work on the value and the weight of each entry's variable, and checks its bounds.
    #[inline(always)]
    fn change<T: Copy>(&mut self, entries: &[Entry<T>], mut change: impl FnMut(Entry<T>, &mut f64, &mut f64)) {
        // Slices of one length share their bounds checks.
        let len = self.values.len();
        let (values, weights, is_suspect) =
            (&mut self.values[..len], &mut self.weights[..len], &mut self.is_suspect[..len]);
        let (lower, upper) = (&self.lower[..len], &self.upper[..len]);
        let changed = entries.iter().map(|&entry| {
            let variable = entry.at();
            change(entry, &mut values[variable], &mut weights[variable]);
            let is_violated =
                larger(lower[variable] - values[variable], values[variable] - upper[variable]) > PRIMAL_TOLERANCE;
            let is_new = is_violated & !is_suspect[variable];
            is_suspect[variable] |= is_violated;
            (entry.index, is_new)
        });
        sparse::extend_if(&mut self.suspects, changed);
    }
}

/// `f64::max` without its care for NaN, which costs time in inner loops.
#[inline]
fn larger(a: f64, b: f64) -> f64 {
    if a > b { a } else { b }
}

/// Counts work that cannot be paused. Returns whether the solve still goes on.
pub fn proceed(ticks: usize, meter: &mut Meter) -> bool {
    meter.spend(ticks as u64);
    !meter.is_stopped()
}

#[derive(Clone, Default)]
pub struct Simplex {
    matrix: Matrix,
    costs: Vec<f64>,
    point: Point,
    factor: Factor,
    /// Whether the factors, values and reduced costs belong to the current basis and rows.
    is_fresh: bool,
    /// Columns whose bounds changed since the last solve.
    rebounded: Vec<u32>,
    checkpoint: Checkpoint,
    ratio: RatioTest,
    sifting: Sifting,
    /// The leaving variable's row of the inverse, by row, and of the tableau, by variable.
    inverse_row: Vec<Entry>,
    tableau_row: Vec<Entry>,
    /// The entering column of the tableau, beside the inverse times `inverse_row`, which updates the weights.
    column: Vec<Entry<[f64; 2]>>,
    /// Nonbasic moves that the basic values have yet to follow, by row.
    moves: Vec<Entry>,
    solved: Vec<Entry>,
    /// By column, and zero between uses.
    scratch: Vec<f64>,
    touched: Vec<u32>,
    work: u64,
}

impl Simplex {
    pub fn new(costs: Vec<f64>) -> Self {
        let mut simplex = Self::default();
        simplex.set_costs(costs);
        simplex
    }

    /// Sets the costs to minimise, and adds a column in `0..=1` for each new one. Costs should be below 2^24, and
    /// perturbed, since ties stall the dual simplex.
    pub fn set_costs(&mut self, costs: Vec<f64>) {
        let (old, added) = (self.costs.len(), costs.len() - self.costs.len());
        (0..added).for_each(|_| self.point.push(0.0, 1.0, false));
        let Point { lower, upper, values, reduced, weights, directions, basic, .. } = &mut self.point;
        [lower, upper, values, reduced, weights].into_iter().for_each(|items| items[old..].rotate_right(added));
        basic[old..].rotate_right(added);
        directions[old..].rotate_right(added);
        self.matrix.grow(costs.len());
        (self.costs, self.is_fresh) = (costs, false);
        self.checkpoint.discard();
    }

    pub fn column_count(&self) -> usize {
        self.costs.len()
    }

    pub fn cell_count(&self) -> usize {
        self.matrix.cell_count()
    }

    /// Adds a row whose largest entry is about one. Only `upper` may be infinite. Its logical is basic.
    pub fn add_row(&mut self, entries: &[Entry], lower: f64, upper: f64) {
        self.matrix.add_row(entries);
        self.point.push(lower, upper, true);
        self.is_fresh = false;
    }

    /// The basis stays optimal if only rows with basic logicals go.
    pub fn retain_rows(&mut self, keep: &[bool]) {
        self.matrix.retain_rows(keep);
        let Point { lower, upper, values, reduced, weights, directions, basic, is_suspect, .. } = &mut self.point;
        [lower, upper, values, reduced, weights].into_iter().for_each(|items| retain_marked(items, keep));
        [basic, is_suspect].into_iter().for_each(|items| retain_marked(items, keep));
        retain_marked(directions, keep);
        self.is_fresh = false;
        self.checkpoint.discard();
    }

    /// Fixes a column, or frees it.
    pub fn fix(&mut self, column: usize, value: Option<bool>) {
        self.point.lower[column] = f64::from(value == Some(true));
        self.point.upper[column] = f64::from(value != Some(false));
        self.rebounded.push(column as u32);
    }

    /// Suggests a basis: basic variables have a weight. Any set of them will do, since the next solve repairs it.
    pub fn set_basic(&mut self, variable: usize, weight: Option<f64>) {
        self.is_fresh &= self.point.basic[variable] == weight.is_some();
        (self.point.basic[variable], self.point.weights[variable]) = (weight.is_some(), weight.unwrap_or(1.0));
    }

    pub fn is_basic(&self, variable: usize) -> bool {
        self.point.basic[variable]
    }

    /// By variable.
    pub fn values(&self) -> &[f64] {
        &self.point.values
    }

    /// By row: positive at its lower bound, negative at its upper.
    pub fn duals(&self) -> &[f64] {
        &self.point.reduced[self.column_count()..]
    }

    /// By column. Those of fixed and sifted columns are out of date.
    pub fn reduced_costs(&self) -> &[f64] {
        &self.point.reduced[..self.column_count()]
    }

    /// A lower bound at any time, since the basis is always dual feasible, but for the columns that are sifted out.
    pub fn objective(&self) -> f64 {
        self.point.objective
    }

    /// After [`Status::Infeasible`]: multipliers, signed like duals, of rows whose sum cannot hold.
    pub fn ray(&self) -> &[Entry] {
        &self.inverse_row
    }

    /// The squared norm of a basic variable's row of the inverse, as estimated.
    pub fn weight(&self, variable: usize) -> f64 {
        self.point.weights[variable]
    }

    /// The multipliers of the rows that sum to a basic variable's row of the tableau. The LP must be as last solved.
    pub fn multipliers(&mut self, variable: usize, result: &mut Vec<Entry>) {
        result.clear();
        if self.is_fresh && self.is_basic(variable) {
            self.factor.solve_transposed(std::iter::once(Entry::new(variable, 1.0)), result);
        }
    }

    pub fn memory(&self) -> usize {
        40 * self.matrix.cell_count() + 64 * self.factor.entry_count() + 200 * self.point.values.len()
    }
}
