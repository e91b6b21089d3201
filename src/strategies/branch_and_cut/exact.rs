//! Exact confirmation of what the floating-point LP suggests (after Neumaier and Shcherbina 2004).
//!
//! Any multipliers give a valid sum of constraints, so the LP's are merely rounded to integers and the sum is taken
//! in `i128`. A bad suggestion makes a weak bound, never a wrong one. Every pruned node, every lower bound and every
//! reduced-cost fixing goes through [`Certificate`]; cuts are derived in integers from the start.

use super::constraint::Constraint;
use crate::invariant::invariant;
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Lit, Var};
use crate::presolve::program::domain::Domain;

/// Costs are coarsened until their sum has this many bits.
const COST_BITS: u32 = 64;
/// The scaled costs sum to less than two to this power.
const SCALED_BITS: u32 = 84;
/// No multiplied constraint exceeds this, so that 2^28 of them cannot overflow.
const LARGEST_PRODUCT: f64 = (1u128 << 96) as f64;

/// An objective with no constant, rounded down to a size that leaves room for multipliers.
#[derive(Clone, Default)]
pub struct ScaledCosts {
    /// By column: its coefficient, shifted right by `coarseness` towards zero and then left by `precision`.
    coefficients: Vec<i128>,
    /// What all columns cost when false.
    constant: i128,
    coarseness: u32,
    precision: u32,
}

impl ScaledCosts {
    pub fn new(coefficients: &[Cost]) -> Self {
        let total: Cost = coefficients.iter().map(|coefficient| coefficient.abs()).sum();
        let bits = Cost::BITS - total.leading_zeros();
        let coarseness = bits.saturating_sub(COST_BITS);
        let precision = SCALED_BITS - (bits - coarseness);
        let scale = |coefficient: &Cost| coefficient.signum() * (coefficient.abs() >> coarseness << precision);
        let coefficients: Vec<i128> = coefficients.iter().map(scale).collect();
        let constant = coefficients.iter().map(|&coefficient| (-coefficient).max(0)).sum();
        Self { coefficients, constant, coarseness, precision }
    }
}

/// Shows that every solution has a scaled cost of at least `constant` plus the `reduced` costs of its true columns.
#[derive(Clone, Default)]
pub struct Certificate {
    reduced: Vec<i128>,
    constant: i128,
    /// The least value of that sum in the domain that was last weighed.
    least: i128,
}

impl Certificate {
    /// Takes the constraints, each times its dual value, from the objective.
    pub fn bound_objective<'a>(
        &mut self,
        costs: &ScaledCosts,
        duals: impl Iterator<Item = (&'a Constraint, f64)>,
        meter: &mut Meter,
    ) {
        self.reduced.clone_from(&costs.coefficients);
        self.constant = costs.constant;
        let scale = (1u128 << costs.precision) as f64 / (1u128 << costs.coarseness) as f64;
        duals.for_each(|(constraint, dual)| self.subtract(constraint, dual * scale, meter));
    }

    /// Whether the constraints, each times its multiplier, sum to one that cannot hold in the domain.
    pub fn refutes<'a>(
        &mut self,
        ray: impl Iterator<Item = (&'a Constraint, f64)> + Clone,
        domain: &Domain,
        meter: &mut Meter,
    ) -> bool {
        self.reduced.clear();
        self.reduced.resize(domain.column_count(), 0);
        self.constant = 0;
        let largest = ray.clone().map(|(constraint, factor)| factor.abs() * constraint.sum as f64).fold(0.0, f64::max);
        ray.for_each(|(constraint, factor)| {
            self.subtract(constraint, factor * (0.5 * LARGEST_PRODUCT / largest), meter)
        });
        self.weigh(domain, meter);
        self.least > 0
    }

    fn subtract(&mut self, constraint: &Constraint, multiplier: f64, meter: &mut Meter) {
        // Leaving a constraint out is always sound. The comparison fails for NaN too.
        let is_in_range = multiplier.abs() * constraint.sum as f64 <= LARGEST_PRODUCT;
        if !is_in_range {
            return;
        }
        invariant!(moderate, constraint.sum >= constraint.upper && constraint.sum >= constraint.row.sum());
        let multiplier = multiplier as i128;
        let side = if multiplier > 0 { constraint.row.degree } else { constraint.upper };
        self.constant += multiplier * i128::from(side - constraint.offset);
        for term in &constraint.row.terms {
            let coefficient = if term.lit.is_positive() { term.coefficient } else { -term.coefficient };
            self.reduced[term.lit.var().index()] -= multiplier * i128::from(coefficient);
        }
        meter.spend(6 + constraint.row.terms.len() as u64 / 2);
    }

    /// Finds the least value of the certificate in a domain.
    pub fn weigh(&mut self, domain: &Domain, meter: &mut Meter) {
        let least = |(index, &reduced): (u32, &i128)| {
            let lit = Var(index).positive();
            if domain.is_true(lit) | ((reduced < 0) & !domain.is_true(!lit)) { reduced } else { 0 }
        };
        invariant!(cheap, self.reduced.len() == domain.column_count(), "a certificate is of another program");
        self.least = self.constant + (0..).zip(&self.reduced).map(least).sum::<i128>();
        meter.spend(5 + self.reduced.len() as u64 * 2 / 3);
    }

    /// No solution in the weighed domain costs less.
    pub fn lower_bound(&self, costs: &ScaledCosts) -> Cost {
        let coarse = (self.least.max(0) + (1 << costs.precision) - 1) >> costs.precision;
        coarse.saturating_mul(1 << costs.coarseness)
    }

    /// Assigns the literals that hold in every solution of the weighed domain that costs at most `limit`, which is
    /// between the lower bound and the sum of the weights.
    pub fn fix_by_reduced_cost(&self, costs: &ScaledCosts, limit: Cost, domain: &mut Domain) {
        invariant!(moderate, self.lower_bound(costs) <= limit, "a pruned domain is being fixed");
        let room = ((limit >> costs.coarseness << costs.precision) - self.least).max(0);
        for (index, &reduced) in (0..).zip(&self.reduced) {
            if reduced.abs() > room {
                let cheaper: Lit = Var(index).lit(reduced < 0);
                domain.assign(cheaper);
            }
        }
    }

    /// Whether a solution that costs this much above the floor bears the certificate out, as every one must.
    pub fn admits(&self, costs: &ScaledCosts, solution: &Assignment, cost: Cost) -> bool {
        let chosen = solution.lits().filter(|lit| lit.is_positive()).map(|lit| self.reduced[lit.var().index()]);
        self.constant + chosen.sum::<i128>() <= cost >> costs.coarseness << costs.precision
    }

    /// How much the bound rises if the literal is true, roughly and on no fixed scale.
    pub fn penalty(&self, lit: Lit) -> f64 {
        let reduced = self.reduced[lit.var().index()] as f64;
        if lit.is_positive() { reduced } else { -reduced }
    }
}
