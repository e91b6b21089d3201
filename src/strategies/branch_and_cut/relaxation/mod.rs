//! The LP relaxation of a program: which constraints are in the simplex, and what its answers prove.

mod basis;
mod estimate;
mod objective;
mod rotation;

pub use basis::Basis;
pub use estimate::{Estimator, Iterate};

use super::constraint::Constraint;
use super::exact::{Certificate, ScaledCosts};
use super::parameters::*;
use crate::lp::{Entry, Simplex, Status};
use crate::meter::Meter;
use crate::model::{Cost, Lit, Row};
use crate::presolve::program::domain::Domain;
use crate::presolve::program::{Column, Inequality};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Verdict {
    /// Confirmed: the domain has no solution within the limit.
    Pruned,
    Solved,
    /// The iterations ran out, or the LP's answer could not be confirmed.
    Unsolved,
    Paused,
}

#[derive(Clone, Default)]
pub struct Relaxation {
    pub lp: Simplex,
    /// The rows of the LP.
    pub active: Vec<Constraint>,
    /// Rows of the program that join the LP once they are violated.
    pub lazy: Vec<Constraint>,
    /// Likewise for cuts, which may be overlooked.
    pool: Vec<Constraint>,
    pub costs: ScaledCosts,
    /// What the latest duals prove.
    pub certificate: Certificate,
    /// While set, this stands in for the simplex's point.
    pub estimate: Option<Iterate>,
    is_lazy: bool,
    largest_cost: f64,
    /// What the simplex's costs are multiplied by, and what its objective lacks.
    cost_scale: f64,
    cost_offset: f64,
    shift_offset: f64,
    /// By column: its scaled cost before any shift.
    perturbed: Vec<f64>,
    /// The most that perturbation changes the simplex's objective by.
    noise: f64,
    /// The trail that the bounds of the columns reflect, and its length at the checkpoint.
    fixed: Vec<Lit>,
    saved: usize,
    entries: Vec<Entry>,
    serials: u64,
    /// Spent in the simplex, and on looking for violated rows of the program.
    solving_ticks: u64,
    separation_ticks: u64,
    separations: u32,
}

impl Relaxation {
    /// Returns nothing if the solve was stopped.
    pub fn new(
        coefficients: &[Cost],
        columns: &mut [Column],
        rows: Vec<Inequality>,
        cuts: Vec<Inequality>,
        meter: &mut Meter,
    ) -> Option<Self> {
        let rows = Constraint::from_rows(rows, meter);
        let is_lazy = rows.len() > 2 * coefficients.len() + LAZY_ROWS.get(meter.tuning);
        let mut relaxation = Self { is_lazy, ..Self::default() };
        relaxation.set_objective(coefficients, columns, meter);
        for (index, column) in columns.iter().enumerate() {
            relaxation.lp.set_basic(index, column.is_basic.then_some(1.0));
        }
        let cuts = cuts.into_iter().map(|cut| (Constraint::new(cut.row, true), cut.is_tight));
        for (constraint, is_tight) in rows.into_iter().chain(cuts) {
            relaxation.add(constraint, is_tight, meter);
            (!meter.is_stopped()).then_some(())?;
        }
        if relaxation.active.iter().any(|constraint| constraint.shift != 0.0) {
            relaxation.load_costs(meter);
        }
        (!meter.is_stopped()).then_some(relaxation)
    }

    pub fn add(&mut self, mut constraint: Constraint, is_tight: bool, meter: &mut Meter) {
        meter.spend(15 + 3 * constraint.row.terms.len() as u64);
        constraint.shift = if constraint.is_equality() { constraint.shift } else { 0.0 };
        if is_tight || !self.may_leave(&constraint) {
            self.activate(constraint);
            self.lp.set_basic(self.lp.column_count() + self.active.len() - 1, (!is_tight).then_some(1.0));
        } else {
            self.deactivate(constraint);
        }
    }

    pub fn add_cut(&mut self, row: Row) {
        self.activate(Constraint::new(row, true));
    }

    pub fn offer_cut(&mut self, row: Row) {
        self.pool.push(Constraint::new(row, true));
    }

    /// The LP's rows that are no cuts.
    pub fn originals(&self) -> impl Iterator<Item = &Constraint> {
        self.active.iter().filter(|constraint| !constraint.is_cut)
    }

    /// The values of the columns.
    pub fn point(&self) -> &[f64] {
        self.estimate.as_ref().map_or(&self.lp.values()[..self.lp.column_count()], |estimate| &estimate.point)
    }

    pub fn reduced_costs(&self) -> &[f64] {
        self.estimate.as_ref().map_or(self.lp.reduced_costs(), |estimate| &estimate.reduced)
    }

    fn follow(&mut self, domain: &Domain, meter: &mut Meter) {
        let trail = domain.trail();
        let shared = self.fixed.iter().zip(trail).take_while(|(a, b)| a == b).count();
        self.fixed.drain(shared..).for_each(|lit| self.lp.fix(lit.var().index(), None));
        trail[shared..].iter().for_each(|lit| self.lp.fix(lit.var().index(), Some(lit.is_positive())));
        self.fixed.extend(&trail[shared..]);
        meter.spend(shared as u64 / 16);
    }

    /// Solves the rows that are in the LP. Only solutions that cost at most `limit` are wanted.
    pub fn solve(&mut self, domain: &Domain, limit: Cost, iterations: &mut u64, meter: &mut Meter) -> Verdict {
        self.follow(domain, meter);
        let mut margin =
            1e-4 + self.noise.min(0.5) + 1e-12 * (self.cost_offset + self.shift_offset.abs()) * self.cost_scale;
        let mut cutoff = (limit as f64 - self.cost_offset - self.shift_offset) * self.cost_scale + margin;
        loop {
            let start = meter.ticks();
            let status = self.lp.solve(cutoff, iterations, meter);
            self.solving_ticks += meter.ticks() - start;
            match status {
                Status::Optimal => return Verdict::Solved,
                Status::Paused => return Verdict::Paused,
                Status::IterationLimit | Status::Failed => return Verdict::Unsolved,
                Status::Cutoff if self.confirm_bound(domain, meter) > limit => return Verdict::Pruned,
                Status::Cutoff => {
                    margin *= 100.0;
                    cutoff = self.lp.objective() + margin + 1e-9 * self.lp.objective().abs();
                }
                Status::Infeasible => {
                    let ray = self.lp.ray().iter().map(|entry| (&self.active[entry.at()], entry.value));
                    let ray = ray.map(|(constraint, factor)| (constraint, factor * constraint.scale));
                    return if self.certificate.refutes(ray, domain, meter) {
                        Verdict::Pruned
                    } else {
                        Verdict::Unsolved
                    };
                }
            }
        }
    }

    /// The lower bound that the current duals prove in the domain.
    pub fn confirm_bound(&mut self, domain: &Domain, meter: &mut Meter) -> Cost {
        let mut certificate = std::mem::take(&mut self.certificate);
        let duals = self.active.iter().enumerate().map(|(row, constraint)| (constraint, self.dual(row)));
        certificate.bound_objective(&self.costs, duals.filter(|pair| pair.1 != 0.0), meter);
        self.certificate = certificate;
        self.certificate.weigh(domain, meter);
        self.certificate.lower_bound(&self.costs)
    }

    pub fn save(&mut self, domain: &Domain, keep_factors: bool, meter: &mut Meter) {
        self.follow(domain, meter);
        self.lp.save(keep_factors);
        self.saved = self.fixed.len();
    }

    /// The trail must have only grown beyond what it was at [`save`](Self::save).
    pub fn restore(&mut self) {
        self.lp.restore();
        self.fixed.truncate(self.saved);
    }

    /// The rows of the program, or the cuts that are in the LP, marked as the basis has them.
    pub fn export(&self, cuts: bool) -> Vec<Inequality> {
        let is_tight = |row: usize| !self.lp.is_basic(self.lp.column_count() + row);
        let active =
            self.active.iter().enumerate().map(|(row, constraint)| (constraint, is_tight(row), self.dual(row)));
        let all = active.chain(self.lazy.iter().map(|constraint| (constraint, false, 0.0)));
        all.filter(|entry| entry.0.is_cut == cuts).flat_map(|entry| entry.0.to_rows(entry.1, entry.2)).collect()
    }

    pub fn memory(&self) -> usize {
        let constraints = self.active.iter().chain(&self.lazy).chain(&self.pool);
        let terms: usize = constraints.map(|constraint| 5 + constraint.row.terms.len()).sum();
        self.lp.memory() + 16 * terms + 48 * self.lp.column_count()
    }
}
