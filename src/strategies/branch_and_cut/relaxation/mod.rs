//! The LP relaxation of a program: which constraints are in the simplex, and what its answers prove.

mod basis;
mod rotation;

pub use basis::Basis;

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
    is_lazy: bool,
    /// What the simplex's costs are multiplied by, and what its objective lacks.
    cost_scale: f64,
    cost_offset: f64,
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

/// Breaks ties for good, by amounts that together stay well below one unit of cost if the columns are not too many.
fn perturbed(costs: impl Iterator<Item = f64>, columns: &mut [Column]) -> Vec<f64> {
    let mut random = fastrand::Rng::with_seed(1);
    let most = (0.1 / columns.len() as f64).clamp(4e-6, 2e-4);
    let perturb = |(cost, column): (f64, &mut Column)| {
        if column.perturbation == 0.0 {
            column.perturbation = (most * (0.25 + 0.75 * random.f64())).copysign(cost);
        }
        cost + column.perturbation
    };
    costs.zip(columns).map(perturb).collect()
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
        let largest = coefficients.iter().map(|coefficient| coefficient.abs()).max().unwrap_or(0) as f64;
        let cost_scale = (LARGEST_COST / largest).min(1.0);
        let costs = perturbed(coefficients.iter().map(|&coefficient| coefficient as f64 * cost_scale), columns);
        let rows = Constraint::from_rows(rows, meter);
        let mut relaxation = Self {
            lp: Simplex::new(costs),
            noise: columns.iter().map(|column| column.perturbation.abs()).sum(),
            active: Vec::new(),
            lazy: Vec::new(),
            pool: Vec::new(),
            costs: ScaledCosts::new(coefficients),
            certificate: Certificate::default(),
            is_lazy: rows.len() > 2 * coefficients.len() + LAZY_ROWS.get(meter.tuning),
            cost_scale,
            cost_offset: coefficients.iter().map(|&coefficient| (-coefficient).max(0)).sum::<Cost>() as f64,
            fixed: Vec::new(),
            saved: 0,
            entries: Vec::new(),
            serials: 0,
            solving_ticks: 0,
            separation_ticks: 0,
            separations: 0,
        };
        for (index, column) in columns.iter().enumerate() {
            relaxation.lp.set_basic(index, column.is_basic.then_some(1.0));
        }
        meter.spend(10 * coefficients.len() as u64);
        let cuts = cuts.into_iter().map(|cut| (Constraint::new(cut.row, true), cut.is_tight));
        for (constraint, is_tight) in rows.into_iter().chain(cuts) {
            meter.spend(15 + 3 * constraint.row.terms.len() as u64);
            if meter.is_stopped() {
                return None;
            }
            if is_tight || !relaxation.may_leave(&constraint) {
                relaxation.activate(constraint);
                relaxation.lp.set_basic(coefficients.len() + relaxation.active.len() - 1, (!is_tight).then_some(1.0));
            } else {
                relaxation.deactivate(constraint);
            }
        }
        (!meter.is_stopped()).then_some(relaxation)
    }

    pub fn add_cut(&mut self, row: Row) {
        self.activate(Constraint::new(row, true));
    }

    pub fn offer_cut(&mut self, row: Row) {
        self.pool.push(Constraint::new(row, true));
    }

    /// The values of the columns.
    pub fn point(&self) -> &[f64] {
        &self.lp.values()[..self.lp.column_count()]
    }

    /// Unconfirmed, in the program's units.
    pub fn objective(&self) -> f64 {
        self.lp.objective() / self.cost_scale + self.cost_offset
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
        let mut margin = 1e-4 + self.noise.min(0.5) + 1e-12 * self.cost_offset * self.cost_scale;
        let mut cutoff = (limit as f64 - self.cost_offset) * self.cost_scale + margin;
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
        let duals = self.active.iter().zip(self.lp.duals()).filter(|pair| *pair.1 != 0.0);
        let duals = duals.map(|(constraint, dual)| (constraint, dual * constraint.scale / self.cost_scale));
        self.certificate.bound_objective(&self.costs, duals, meter);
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
        let dual = |row: usize| (!self.lp.is_basic(self.lp.column_count() + row)).then(|| self.lp.duals()[row]);
        let active = self.active.iter().enumerate().map(|(row, constraint)| (constraint, dual(row)));
        let all = active.chain(self.lazy.iter().map(|constraint| (constraint, None)));
        all.filter(|pair| pair.0.is_cut == cuts).flat_map(|(constraint, dual)| constraint.to_rows(dual)).collect()
    }

    pub fn memory(&self) -> usize {
        let constraints = self.active.iter().chain(&self.lazy).chain(&self.pool);
        let terms: usize = constraints.map(|constraint| 5 + constraint.row.terms.len()).sum();
        self.lp.memory() + 16 * terms + 48 * self.lp.column_count()
    }
}
