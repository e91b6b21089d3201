//! Integer sums of constraints and their mixed-integer rounding, on which Gomory and zero-half cuts rest too.
//!
//! For integers `z >= 0`, `sum a z >= b` implies `sum F(a) z >= F(b)`, where `F(a) = r * (a div d) + min(a mod d, r)`
//! and `r = b mod d`. Since `|F(a)| <= |a|`, nothing grows beyond the size that is checked when the sum is taken.

use super::{Constraint, Round, rows};
use crate::meter::Meter;
use crate::model::{Lit, Row, Term, Var};
use crate::strategies::branch_and_cut::parameters::*;

/// The distance of a constraint's left side from one of its sides.
struct Slack<'a> {
    constraint: &'a Constraint,
    is_upper: bool,
    coefficient: i64,
    value: f64,
}

/// An equation over literals and slacks, each of which is near zero at the point.
pub struct Sum<'a> {
    terms: Vec<Term>,
    slacks: Vec<Slack<'a>>,
    right_side: i64,
}

/// A dense accumulator by column.
#[derive(Default)]
pub struct Combiner {
    coefficients: Vec<i64>,
    touched: Vec<Var>,
}

/// Whether the upper side of the constraint is the nearer one, and how far away it is.
pub fn nearer_side(constraint: &Constraint, point: &[f64]) -> (bool, f64) {
    let activity = rows::activity(&constraint.row, point);
    let (above, below) = (activity - constraint.row.degree as f64, constraint.upper as f64 - activity);
    if below < above && constraint.is_range() { (true, below.max(0.0)) } else { (false, above.max(0.0)) }
}

impl Combiner {
    /// Adds a multiple of a literal, and returns what it adds to the constant.
    #[inline]
    fn add(&mut self, lit: Lit, amount: i64) -> i64 {
        let coefficient = &mut self.coefficients[lit.var().index()];
        if *coefficient == 0 {
            self.touched.push(lit.var());
        }
        *coefficient += if lit.is_positive() { amount } else { -amount };
        if lit.is_positive() { 0 } else { amount }
    }

    fn add_row(&mut self, row: &Row, multiplier: i64, meter: &mut Meter) -> i64 {
        meter.spend(4 + row.terms.len() as u64);
        row.terms.iter().map(|term| self.add(term.lit, multiplier * term.coefficient)).sum()
    }

    /// Empties the accumulator, writing each column by the literal that `sign` chooses for it and its coefficient.
    fn take(&mut self, right_side: &mut i64, sign: impl Fn(Var, i64) -> bool) -> Vec<Term> {
        let mut terms = Vec::with_capacity(self.touched.len());
        for var in self.touched.drain(..) {
            let coefficient = std::mem::take(&mut self.coefficients[var.index()]);
            if coefficient != 0 {
                let lit = var.lit(sign(var, coefficient));
                *right_side -= if lit.is_positive() { 0 } else { coefficient };
                terms.push(Term { coefficient: if lit.is_positive() { coefficient } else { -coefficient }, lit });
            }
        }
        terms
    }

    /// Nothing if the numbers would be too large.
    pub fn sum<'a>(&mut self, parts: &[(&'a Constraint, i64)], point: &[f64], meter: &mut Meter) -> Option<Sum<'a>> {
        let size =
            |total: i64, part: &(&Constraint, i64)| total.checked_add(part.1.checked_abs()?.checked_mul(part.0.sum)?);
        parts.iter().try_fold(0, size).filter(|&size| size < 1 << 58)?;
        self.coefficients.resize(point.len(), 0);
        let (mut slacks, mut right_side) = (Vec::new(), 0);
        for &(constraint, multiplier) in parts {
            let (is_upper, value) =
                if constraint.is_equality() { (false, 0.0) } else { nearer_side(constraint, point) };
            let side = if is_upper { constraint.upper } else { constraint.row.degree };
            right_side += multiplier * side - self.add_row(&constraint.row, multiplier, meter);
            if !constraint.is_equality() {
                let coefficient = if is_upper { multiplier } else { -multiplier };
                slacks.push(Slack { constraint, is_upper, coefficient, value });
            }
        }
        let terms = self.take(&mut right_side, |var, _| point[var.index()] <= 0.5);
        meter.spend(20 + terms.len() as u64);
        Some(Sum { terms, slacks, right_side })
    }

    /// The rounded sum, with its slacks written out.
    pub fn round(&mut self, sum: &Sum, divisor: i64, point: &[f64], meter: &mut Meter) -> Option<Row> {
        let function = sum.function(divisor)?;
        let mut degree = function(sum.right_side);
        sum.terms.iter().for_each(|term| degree -= self.add(term.lit, function(term.coefficient)));
        for slack in sum.slacks.iter().filter(|slack| function(slack.coefficient) != 0) {
            let (constraint, factor) = (slack.constraint, function(slack.coefficient));
            let (multiplier, side) =
                if slack.is_upper { (-factor, constraint.upper) } else { (factor, constraint.row.degree) };
            degree += multiplier * side - self.add_row(&constraint.row, multiplier, meter);
        }
        let terms = self.take(&mut degree, |_, coefficient| coefficient > 0);
        meter.spend(30 + 5 * (sum.terms.len() + terms.len()) as u64);
        shrink(terms, degree, point)
    }
}

impl Sum<'_> {
    pub fn len(&self) -> usize {
        self.terms.len()
    }

    fn function(&self, divisor: i64) -> Option<impl Fn(i64) -> i64 + use<>> {
        let rest = self.right_side.rem_euclid(divisor);
        (rest > 0).then_some(move |a: i64| rest * a.div_euclid(divisor) + a.rem_euclid(divisor).min(rest))
    }

    /// An estimate of how far the rounded sum is from the point.
    fn efficacy(&self, divisor: i64, point: &[f64]) -> f64 {
        let Some(function) = self.function(divisor) else { return 0.0 };
        let terms = self.terms.iter().map(|term| (term.coefficient, rows::value_of(term.lit, point)));
        let (mut violation, mut squares) = (function(self.right_side) as f64, 1e-9);
        for (coefficient, value) in terms.chain(self.slacks.iter().map(|slack| (slack.coefficient, slack.value))) {
            let rounded = function(coefficient) as f64;
            (violation, squares) = (violation - rounded * value, squares + rounded * rounded);
        }
        violation / squares.sqrt()
    }
}

/// Divides a row until its coefficients are small, rounding each the way that loses less at the point.
fn shrink(mut terms: Vec<Term>, mut degree: i64, point: &[f64]) -> Option<Row> {
    let largest = terms.iter().map(|term| term.coefficient.min(degree)).max().unwrap_or(0);
    if largest > LARGEST_CUT_COEFFICIENT {
        let (divisor, saturation) = (largest / LARGEST_CUT_COEFFICIENT + 1, degree);
        for term in &mut terms {
            let coefficient = term.coefficient.min(saturation);
            let rest = coefficient % divisor;
            // Rounding down gives up the remainder, as if its literal were true.
            let rounds_down = (rest as f64) < divisor as f64 * rows::value_of(term.lit, point).max(0.01);
            degree -= if rounds_down { rest } else { 0 };
            term.coefficient = coefficient / divisor + i64::from(!rounds_down);
        }
        degree = (degree + divisor - 1).div_euclid(divisor);
    }
    rows::tidy(terms, degree)
}

/// Rounds single rows, divided by the coefficients of their fractional literals (Marchand and Wolsey).
pub fn separate<'a>(
    constraints: impl Iterator<Item = &'a Constraint>,
    combiner: &mut Combiner,
    round: &mut Round,
    meter: &mut Meter,
) {
    for constraint in constraints {
        let point = &round.point;
        let fractional = constraint.row.terms.iter().filter(|term| rows::is_fractional(point[term.lit.var().index()]));
        let mut divisors: Vec<i64> = fractional.map(|term| term.coefficient).filter(|&divisor| divisor > 1).collect();
        divisors.dedup();
        divisors.truncate(DIVISORS_TRIED);
        if !meter.spend(3 + constraint.row.terms.len() as u64 / 3) {
            return;
        }
        if divisors.is_empty() {
            continue;
        }
        let sign = if nearer_side(constraint, point).0 { -1 } else { 1 };
        let Some(sum) = combiner.sum(&[(constraint, sign)], point, meter) else { continue };
        let best_of = |divisors: &[i64]| {
            let scored =
                divisors.iter().filter(|&&divisor| divisor > 1).map(|&divisor| (sum.efficacy(divisor, point), divisor));
            scored.max_by(|a, b| a.0.total_cmp(&b.0)).filter(|best| best.0 > 1e-4).map(|best| best.1)
        };
        meter.spend(2 * (divisors.len() * sum.len()) as u64);
        if let Some(divisor) = best_of(&divisors).and_then(|best| best_of(&[best / 8, best / 4, best / 2, best])) {
            let cut = combiner.round(&sum, divisor, point, meter);
            round.offer(cut, meter);
        }
    }
}
