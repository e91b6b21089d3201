//! An exact sum of multiples of rows.

use crate::model::{Lit, Var};
use crate::proof::Inequality;

/// The coefficients of the true variables sum to at least the degree.
#[derive(Default)]
pub struct Combination {
    /// By variable.
    coefficients: Vec<i128>,
    is_listed: Vec<bool>,
    vars: Vec<Var>,
    degree: i128,
}

impl Combination {
    pub fn new(var_count: usize) -> Self {
        Self { coefficients: vec![0; var_count], is_listed: vec![false; var_count], ..Self::default() }
    }

    /// The factor may be negative.
    pub fn add<N: Copy + Into<i128>>(&mut self, row: &Inequality<N>, factor: i128) {
        self.degree += factor * row.degree.into();
        for &(coefficient, lit) in &row.terms {
            let (index, amount) = (lit.var().index(), factor * coefficient.into());
            self.coefficients[index] += if lit.is_positive() { amount } else { -amount };
            self.degree -= if lit.is_positive() { 0 } else { amount };
            if !std::mem::replace(&mut self.is_listed[index], true) {
                self.vars.push(lit.var());
            }
        }
    }

    /// Takes the sum, with its coefficients made positive.
    pub fn take(&mut self) -> Inequality<i128> {
        self.take_over(|var, coefficient| var.lit(coefficient > 0))
    }

    /// Takes the sum over the literals that `choose` picks, whose coefficients may then be negative.
    pub fn take_over(&mut self, choose: impl Fn(Var, i128) -> Lit) -> Inequality<i128> {
        let mut row =
            Inequality { terms: Vec::with_capacity(self.vars.len()), degree: std::mem::take(&mut self.degree) };
        for var in self.vars.drain(..) {
            self.is_listed[var.index()] = false;
            let coefficient = std::mem::take(&mut self.coefficients[var.index()]);
            let lit = choose(var, coefficient);
            row.degree -= if lit.is_positive() { 0 } else { coefficient };
            row.terms.extend(
                (coefficient != 0).then_some((if lit.is_positive() { coefficient } else { -coefficient }, lit)),
            );
        }
        row
    }
}
