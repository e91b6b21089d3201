//! The relaxation as the first-order method sees it: every row at once, and only what a domain leaves open.

use super::{Constraint, Relaxation};
use crate::lp::{Entry, FirstOrder, Lines, Quality, proceed};
use crate::meter::Meter;
use crate::model::{Cost, Var};
use crate::presolve::program::Objective;
use crate::presolve::program::domain::Domain;
use crate::strategies::branch_and_cut::parameters::*;

/// Where the first-order method stands.
#[derive(Clone, Default)]
pub struct Iterate {
    /// By column.
    pub point: Vec<f64>,
    /// By column, in the program's units. Zero for a fixed one.
    pub reduced: Vec<f64>,
    primal_weight: Option<f64>,
}

/// A run of the first-order method. No constraint may come or go while it lasts.
pub struct Estimator {
    pub lp: FirstOrder,
    /// Which columns and constraints it has.
    columns: Vec<Var>,
    rows: Vec<u32>,
    /// What its costs are divided by, and what its objective lacks.
    unit: f64,
    offset: f64,
}

impl Estimator {
    /// In the program's units.
    pub fn quality(&mut self, meter: &mut Meter) -> Quality {
        let quality = self.lp.quality(meter);
        Quality { bound: quality.bound * self.unit + self.offset, gap: quality.gap * self.unit, ..quality }
    }

    /// Writes down where it stood at the last look at its quality, with the duals by constraint.
    pub fn store(&self, domain: &Domain, iterate: &mut Iterate, duals: &mut [f32]) {
        domain.trail().iter().for_each(|lit| iterate.point[lit.var().index()] = f64::from(lit.is_positive()));
        iterate.reduced.clear();
        iterate.reduced.resize(iterate.point.len(), 0.0);
        for ((var, &value), &reduced) in self.columns.iter().zip(self.lp.point()).zip(self.lp.reduced_costs()) {
            let value = f64::from(value);
            iterate.point[var.index()] =
                if (value - value.round()).abs() < INTEGRAL_ESTIMATE { value.round() } else { value };
            iterate.reduced[var.index()] = f64::from(reduced) * self.unit;
        }
        duals.fill(0.0);
        self.rows.iter().zip(self.lp.duals()).for_each(|(&row, &dual)| duals[row as usize] = dual);
        iterate.primal_weight = Some(self.lp.primal_weight);
    }
}

impl Relaxation {
    fn constraints(&self) -> impl Iterator<Item = &Constraint> {
        self.active.iter().chain(&self.lazy)
    }

    /// The duals of the root, by constraint.
    pub fn estimated_duals(&self) -> Vec<f32> {
        self.constraints().map(|constraint| constraint.estimate).collect()
    }

    /// Sets up the LP of a propagated domain. Returns nothing if the solve was stopped.
    pub fn estimator(
        &self,
        objective: &Objective,
        domain: &Domain,
        start: &Iterate,
        duals: &[f32],
        meter: &mut Meter,
    ) -> Option<Estimator> {
        // Lines of one length come together, so that the processor foresees where each ends.
        let (mut open, mut counts) = (Vec::new(), vec![0u32; domain.column_count()]);
        for (constraint, index) in self.constraints().zip(0u32..) {
            let free = || constraint.row.terms.iter().filter(|term| domain.is_free(term.lit.var()));
            let terms = constraint.row.terms.iter();
            let least: i64 = terms.filter(|term| domain.is_true(term.lit)).map(|term| term.coefficient).sum();
            let (len, room) = free().fold((0, 0), |(len, room), term| (len + 1, room + term.coefficient));
            if least < constraint.row.degree || least + room > constraint.upper {
                free().for_each(|term| counts[term.lit.var().index()] += 1);
                open.push((len.min(64u32), index, constraint, least));
            }
            proceed(4 + constraint.row.terms.len(), meter).then_some(())?;
        }
        open.sort_by_key(|entry| entry.0);
        let mut columns: Vec<Var> = domain.free_columns().collect();
        columns.sort_by_key(|var| counts[var.index()].min(64));
        let mut places = counts;
        columns.iter().zip(0..).for_each(|(var, place)| places[var.index()] = place);

        let (mut lines, mut sides, mut rows) = (Lines::default(), [Vec::new(), Vec::new()], Vec::new());
        lines.clear();
        for (_, index, constraint, mut offset) in open {
            lines.push(constraint.row.terms.iter().filter(|term| domain.is_free(term.lit.var())).map(|term| {
                let value = (term.coefficient as f64 * constraint.scale) as f32;
                offset += if term.lit.is_positive() { 0 } else { term.coefficient };
                Entry {
                    index: places[term.lit.var().index()],
                    value: if term.lit.is_positive() { value } else { -value },
                }
            }));
            let side = |bound: i64| ((bound - offset) as f64 * constraint.scale) as f32;
            sides[0].push(side(constraint.row.degree));
            sides[1].push(if constraint.is_range() { side(constraint.upper) } else { f32::INFINITY });
            rows.push(index);
            proceed(8 + constraint.row.terms.len(), meter).then_some(())?;
        }
        let coefficient = |var: &Var| objective.coefficients[var.index()];
        let paid: Cost = domain.trail().iter().map(|&lit| objective.weight(lit)).sum();
        let offset = (paid + columns.iter().map(|var| (-coefficient(var)).max(0)).sum::<Cost>()) as f64;
        let costs = columns.iter().map(|var| (coefficient(var) as f64 / self.largest_cost) as f32).collect();
        let point = columns.iter().map(|var| start.point[var.index()] as f32).collect();
        let mut lp = FirstOrder::new(costs, lines, sides, point, rows.iter().map(|&row| duals[row as usize]).collect());
        lp.primal_weight = start.primal_weight.unwrap_or(lp.primal_weight);
        meter.spend(4 * lp.ticks() + 3 * domain.column_count() as u64);
        Some(Estimator { lp, columns, rows, unit: self.largest_cost, offset })
    }

    /// Keeps these duals as the root's, and returns the lower bound that they prove in the domain.
    pub fn confirm_estimate(&mut self, duals: &[f32], domain: &Domain, meter: &mut Meter) -> Cost {
        let constraints = self.active.iter_mut().chain(&mut self.lazy);
        constraints.zip(duals).for_each(|(constraint, &dual)| constraint.estimate = dual);
        let binding = self.active.iter().chain(&self.lazy).filter(|constraint| constraint.estimate != 0.0);
        let duals = binding.map(|row| (row, f64::from(row.estimate) * row.scale * self.largest_cost));
        self.certificate.bound_objective(&self.costs, duals, meter);
        self.certificate.weigh(domain, meter);
        self.certificate.lower_bound(&self.costs)
    }

    /// Replaces the lazy cuts that have no dual value by new ones.
    pub fn renew_lazy_cuts(&mut self, cuts: impl Iterator<Item = Constraint>) {
        self.lazy.retain(|constraint| !constraint.is_cut || constraint.estimate != 0.0);
        self.lazy.extend(cuts);
    }

    /// Moves the simplex to the basis that complementary slackness suggests, if that has the higher objective.
    pub fn try_guessed_basis(&mut self, iterate: &Iterate, domain: &Domain, meter: &mut Meter) {
        let (basis, objective) = (self.basis(meter), self.objective());
        self.guess_basis(iterate, domain, meter);
        self.active.iter_mut().for_each(|row| row.shift = f64::from(row.estimate) * row.scale * self.largest_cost);
        self.load_costs(meter);
        self.follow(domain, meter);
        self.lp.solve(f64::INFINITY, &mut 0, meter);
        if self.objective() < objective {
            self.load(&basis, meter);
        }
    }

    fn guess_basis(&mut self, iterate: &Iterate, domain: &Domain, meter: &mut Meter) {
        let binding: Vec<Constraint> = self.lazy.extract_if(.., |constraint| constraint.estimate != 0.0).collect();
        binding.into_iter().for_each(|constraint| self.activate(constraint));
        let (columns, mut tight) = (self.lp.column_count(), 0);
        for (constraint, index) in self.active.iter().zip(columns..) {
            self.lp.set_basic(index, (constraint.estimate == 0.0).then_some(1.0));
            tight += usize::from(constraint.estimate != 0.0);
        }
        let doubt = |var: &Var| {
            let (value, reduced) = (iterate.point[var.index()], iterate.reduced[var.index()]);
            if value > 0.0 && value < 1.0 { -value.min(1.0 - value) } else { reduced.abs() }
        };
        let mut order: Vec<Var> = domain.free_columns().collect();
        order.sort_by(|a, b| doubt(a).total_cmp(&doubt(b)));
        let basic = tight.max(order.partition_point(|var| doubt(var) < 0.0));
        (0..columns).for_each(|column| self.lp.set_basic(column, None));
        order.iter().take(basic).for_each(|var| self.lp.set_basic(var.index(), Some(1.0)));
        meter.spend((10 * columns + self.lp.cell_count()) as u64);
    }
}
