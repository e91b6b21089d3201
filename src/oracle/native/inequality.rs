//! The constraint that cutting planes build up, with the rules of that proof system (Cook, Coullard and Turán 1987):
//! addition, saturation and division.

use crate::model::{Lit, Row, Term, Var};

/// A sum that is at least the degree, spread over an array so that adding another one costs only that one's length.
#[derive(Default)]
pub struct Inequality {
    /// By variable: positive for the variable itself, negative for its negation.
    coefficients: Vec<i64>,
    is_listed: Vec<bool>,
    vars: Vec<Var>,
    pub degree: i64,
}

impl Inequality {
    pub fn reset(&mut self, var_count: usize) {
        for var in self.vars.drain(..) {
            (self.coefficients[var.index()], self.is_listed[var.index()]) = (0, false);
        }
        self.coefficients.resize(var_count, 0);
        self.is_listed.resize(var_count, false);
        self.degree = 0;
    }

    pub fn len(&self) -> usize {
        self.vars.len()
    }

    /// Not positive if the literal does not occur.
    #[inline]
    pub fn coefficient(&self, lit: Lit) -> i64 {
        let coefficient = self.coefficients[lit.var().index()];
        if lit.is_positive() { coefficient } else { -coefficient }
    }

    /// Adds a multiple of a row. Opposite literals cancel.
    pub fn add(&mut self, row: &Row, factor: i64) {
        self.degree += factor * row.degree;
        for &Term { coefficient, lit } in &row.terms {
            let (index, added) = (lit.var().index(), factor * coefficient);
            self.degree -= (-self.coefficient(lit)).clamp(0, added);
            self.coefficients[index] += if lit.is_positive() { added } else { -added };
            if !std::mem::replace(&mut self.is_listed[index], true) {
                self.vars.push(lit.var());
            }
        }
    }

    /// Caps coefficients at the degree, drops cancelled terms, and visits the rest.
    #[inline]
    pub fn saturate(&mut self, mut visit: impl FnMut(Term)) {
        let degree = self.degree;
        self.vars.retain(|var| {
            let coefficient = &mut self.coefficients[var.index()];
            if *coefficient == 0 {
                self.is_listed[var.index()] = false;
                return false;
            }
            *coefficient = (*coefficient).clamp(-degree, degree);
            visit(Term { coefficient: coefficient.abs(), lit: var.lit(*coefficient > 0) });
            true
        });
    }

    /// The saturated terms, in no order.
    pub fn write_to(&mut self, row: &mut Row) {
        row.terms.clear();
        row.degree = self.degree;
        self.saturate(|term| row.terms.push(term));
    }
}

/// Divides a row and rounds up. Terms that are not false are first weakened to multiples of the divisor, so the slack
/// under the trail does not grow; false terms are too, while the degree can spare it for free.
pub fn divide(row: &mut Row, divisor: i64, is_false: impl Fn(Lit) -> bool) {
    if divisor == 1 {
        return;
    }
    for term in row.terms.iter_mut().filter(|term| !is_false(term.lit)) {
        let remainder = term.coefficient % divisor;
        term.coefficient -= remainder;
        row.degree -= remainder;
    }
    let mut spare = (row.degree - 1) % divisor;
    row.degree = (row.degree - 1) / divisor + 1;
    for term in row.terms.iter_mut().rev() {
        let remainder = term.coefficient % divisor;
        let rounds_up = remainder > spare;
        spare -= if rounds_up { 0 } else { remainder };
        term.coefficient = (term.coefficient / divisor + i64::from(rounds_up)).min(row.degree);
    }
    row.terms.retain(|term| term.coefficient > 0);
}
