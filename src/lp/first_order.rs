//! A first-order method for LPs on which the simplex needs too many or too dense pivots. An iteration is one product
//! with the matrix and one with its transpose, and a few hundred of them give useful duals and a point to round.
//!
//! It is the primal-dual hybrid gradient with diagonal steps (Pock and Chambolle 2011), the restarts and the primal
//! weight of PDLP (Applegate and others 2021), and reflected Halpern steps (Lu and Yang 2024). Single precision is
//! enough, since callers confirm what they rely on.

use super::parameters::*;
use super::sparse::{Entry, Lines};
use crate::meter::Meter;

/// One side of the saddle point: the columns, or the rows.
#[derive(Default)]
struct Side {
    lines: Lines<f32>,
    /// One over the sum of the line's magnitudes.
    steps: Vec<f32>,
    iterate: Vec<f32>,
    /// The last step's end, which is within bounds, and the iterate's mirror image in it.
    projected: Vec<f32>,
    reflected: Vec<f32>,
    /// Where the last restart began.
    anchor: Vec<f32>,
}

#[inline(always)]
fn dot(line: &[Entry<f32>], vector: &[f32]) -> f32 {
    let product = |entry: &Entry<f32>| entry.value * vector[entry.at()];
    if let [a, b] = line {
        return product(a) + product(b);
    }
    let (quads, rest) = line.as_chunks::<4>();
    let sum = quads.iter().map(|[a, b, c, d]| (product(a) + product(b)) + (product(c) + product(d))).sum();
    rest.iter().fold(sum, |sum, entry| sum + product(entry))
}

impl Side {
    fn new(lines: Lines<f32>, start: Vec<f32>) -> Self {
        let step = |line: &[Entry<f32>]| 1.0 / line.iter().map(|entry| entry.value.abs()).sum::<f32>().max(1e-3);
        let steps = lines.iter().map(step).collect();
        Self { lines, steps, iterate: start.clone(), projected: start.clone(), reflected: start.clone(), anchor: start }
    }

    /// Takes the step that `project` ends, and pulls its mirror image towards the anchor by this share.
    #[inline(always)]
    fn advance(&mut self, pull: f32, project: impl Fn(usize, f32, f32) -> f32) {
        let len = self.steps.len();
        let (iterate, anchor) = (&mut self.iterate[..len], &self.anchor[..len]);
        let (projected, reflected) = (&mut self.projected[..len], &mut self.reflected[..len]);
        for (index, &step) in self.steps.iter().enumerate() {
            let end = project(index, iterate[index], step);
            let image = 2.0 * end - iterate[index];
            (projected[index], reflected[index]) = (end, image);
            iterate[index] = image + pull * (anchor[index] - image);
        }
    }

    fn multiply(&self, vector: &[f32], products: &mut Vec<f32>) {
        products.clear();
        products.extend(self.lines.iter().map(|line| dot(line, vector)));
    }

    /// The squared distance from the last step's end, in the norm of the steps.
    fn distance(&self, other: &[f32]) -> f64 {
        let terms = self.projected.iter().zip(other).zip(&self.steps);
        terms.map(|((a, b), step)| f64::from((a - b) * (a - b) / step)).sum()
    }

    fn restart(&mut self) {
        self.iterate.clone_from(&self.projected);
        self.anchor.clone_from(&self.projected);
    }
}

/// How near the iterates are to an optimum.
#[derive(Clone, Copy, Debug)]
pub struct Quality {
    /// What the duals prove.
    pub bound: f64,
    /// An estimate of how far that is below the optimum.
    pub gap: f64,
    /// The most by which the point violates a row.
    pub violation: f64,
}

/// Minimises over columns in `0..=1`, subject to rows with two sides.
pub struct FirstOrder {
    columns: Side,
    rows: Side,
    costs: Vec<f32>,
    lower: Vec<f32>,
    upper: Vec<f32>,
    products: Vec<f32>,
    /// By column, as of the last look at the quality.
    reduced: Vec<f32>,
    /// How much longer dual steps are, and how much shorter primal ones.
    pub primal_weight: f64,
    iterations: u32,
    since_restart: u32,
    /// The length of the step just after the last restart, and at the last look.
    residuals: [f64; 2],
}

impl FirstOrder {
    /// A row's largest entry should be about one. Only its upper side may be infinite. The iterates start from
    /// `point` and `duals`.
    pub fn new(
        costs: Vec<f32>,
        rows: Lines<f32>,
        [lower, upper]: [Vec<f32>; 2],
        point: Vec<f32>,
        duals: Vec<f32>,
    ) -> Self {
        let mut columns = Lines::default();
        let cells = (0..)
            .zip(rows.iter())
            .flat_map(|(index, row)| row.iter().map(move |entry| (entry.index, Entry { index, value: entry.value })));
        columns.fill(costs.len(), cells);
        let (columns, rows) = (Side::new(columns, point), Side::new(rows, duals));
        let norm = |values: &[f32], side: &Side| {
            values.iter().zip(&side.steps).map(|(value, step)| f64::from(value * value * step.min(1.0))).sum::<f64>()
        };
        let primal_weight = ((norm(&costs, &columns) + 1e-12) / (norm(&lower, &rows) + 1.0)).sqrt();
        let (products, reduced) = (Vec::new(), Vec::new());
        let (iterations, since_restart, residuals) = (0, 0, [0.0; 2]);
        Self {
            columns,
            rows,
            costs,
            lower,
            upper,
            products,
            reduced,
            primal_weight,
            iterations,
            since_restart,
            residuals,
        }
    }

    pub fn point(&self) -> &[f32] {
        &self.columns.projected
    }

    /// By row: positive at its lower side, negative at its upper.
    pub fn duals(&self) -> &[f32] {
        &self.rows.projected
    }

    /// As of the last call of [`quality`](Self::quality).
    pub fn reduced_costs(&self) -> &[f32] {
        &self.reduced
    }

    pub fn iterations(&self) -> u32 {
        self.iterations
    }

    /// What an iteration costs.
    pub fn ticks(&self) -> u64 {
        let lines = self.costs.len() + self.lower.len();
        10 + (2 * self.rows.lines.entry_count() + 4 * lines) as u64 / FIRST_ORDER_WORK_PER_TICK
    }

    /// Makes one iteration. Returns whether more may be done.
    pub fn iterate(&mut self, meter: &mut Meter) -> bool {
        let Self { columns, rows, products, .. } = self;
        let pull = 1.0 / (self.since_restart + 2) as f32;
        let (primal, dual) = ((STEP_LENGTH / self.primal_weight) as f32, (STEP_LENGTH * self.primal_weight) as f32);
        columns.multiply(&rows.iterate, products);
        let (costs, used) = (&self.costs[..columns.steps.len()], &products[..columns.steps.len()]);
        columns.advance(pull, |column, value, step| {
            (value - primal * step * (costs[column] - used[column])).clamp(0.0, 1.0)
        });
        rows.multiply(&columns.reflected, products);
        let len = rows.steps.len();
        let (lower, upper, activities) = (&self.lower[..len], &self.upper[..len], &products[..len]);
        rows.advance(pull, |row, value, step| {
            let [rise, fall] = [lower[row], upper[row]].map(|side| value + dual * step * (side - activities[row]));
            (if rise > 0.0 { rise } else { 0.0 }) + if fall < 0.0 { fall } else { 0.0 }
        });
        (self.iterations, self.since_restart) = (self.iterations + 1, self.since_restart + 1);
        if self.since_restart == 1 {
            self.residuals = [self.residual(); 2];
        } else if self.since_restart.is_multiple_of(RESTART_CHECK_INTERVAL) {
            self.consider_restart();
        }
        meter.spend(self.ticks())
    }

    fn residual(&self) -> f64 {
        let [primal, dual] = [&self.columns, &self.rows].map(|side| side.distance(&side.reflected));
        (primal * self.primal_weight + dual / self.primal_weight).sqrt()
    }

    fn consider_restart(&mut self) {
        let (residual, [first, last]) = (self.residual(), self.residuals);
        self.residuals[1] = residual;
        let [sufficient, necessary, longest] = RESTART_THRESHOLDS;
        if residual <= sufficient * first
            || (residual <= necessary * first && residual > last)
            || f64::from(self.since_restart) >= longest * f64::from(self.iterations)
        {
            // The two sides should have about equally far to go.
            let [primal, dual] = [&self.columns, &self.rows].map(|side| side.distance(&side.anchor));
            if primal > 1e-12 && dual > 1e-24 {
                let change = ((dual / primal).sqrt() / self.primal_weight).sqrt();
                self.primal_weight = (self.primal_weight * change.clamp(0.25, 4.0)).clamp(1e-12, 1e6);
            }
            self.columns.restart();
            self.rows.restart();
            self.since_restart = 0;
        }
    }

    pub fn quality(&mut self, meter: &mut Meter) -> Quality {
        self.columns.multiply(&self.rows.projected, &mut self.reduced);
        let (mut bound, mut objective, mut repair, mut violation) = (0.0, 0.0, 0.0, 0f32);
        for ((reduced, &cost), &value) in self.reduced.iter_mut().zip(&self.costs).zip(&self.columns.projected) {
            *reduced = cost - *reduced;
            bound += f64::from(reduced.min(0.0));
            objective += f64::from(cost * value);
        }
        self.rows.multiply(&self.columns.projected, &mut self.products);
        for (row, (&dual, &activity)) in self.rows.projected.iter().zip(&self.products).enumerate() {
            bound += f64::from(dual) * f64::from(if dual < 0.0 { self.upper[row] } else { self.lower[row] });
            let excess = (self.lower[row] - activity).max(activity - self.upper[row]).max(0.0);
            repair += f64::from(dual.abs() * excess);
            violation = violation.max(excess);
        }
        meter.spend(2 * self.ticks());
        Quality { bound, gap: (objective + repair - bound).abs(), violation: violation.into() }
    }

    pub fn memory(&self) -> usize {
        16 * self.rows.lines.entry_count() + 36 * (self.costs.len() + self.lower.len())
    }
}
