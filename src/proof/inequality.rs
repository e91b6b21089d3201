//! Linear inequalities exactly as the checker holds them, so that a derivation gives the same result on both sides.

use std::fmt::Display;

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use crate::model::{Lit, Row};

/// `i64` in the search, `i128` for costs and sums of rows, and `BigInt` for the rest.
pub trait Number: Integer + Signed + Clone + From<i64> + ToPrimitive + Display {}

impl<N: Integer + Signed + Clone + From<i64> + ToPrimitive + Display> Number for N {}

/// The coefficients of the true literals sum to at least the degree. They are positive, and variables are distinct.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Inequality<N = i64> {
    pub terms: Vec<(N, Lit)>,
    pub degree: N,
}

impl<N: Number> Inequality<N> {
    /// Takes any terms, and orders them by variable.
    pub fn merged(mut terms: Vec<(N, Lit)>, mut degree: N) -> Self {
        terms.sort_by_key(|term| term.1);
        let mut merged: Vec<(N, Lit)> = Vec::with_capacity(terms.len());
        for (mut coefficient, lit) in terms {
            if !lit.is_positive() {
                degree = degree - coefficient.clone();
                coefficient = -coefficient;
            }
            match merged.last_mut() {
                Some(last) if last.1.var() == lit.var() => last.0 = last.0.clone() + coefficient,
                _ => merged.push((coefficient, lit.var().positive())),
            }
        }
        merged.retain(|term| !term.0.is_zero());
        for term in merged.iter_mut().filter(|term| term.0.is_negative()) {
            *term = (term.0.abs(), !term.1);
            degree = degree + term.0.clone();
        }
        Self { terms: merged, degree }
    }

    pub fn at_least(count: usize, lits: impl IntoIterator<Item = Lit>) -> Self {
        Self { terms: lits.into_iter().map(|lit| (N::one(), lit)).collect(), degree: N::from(count as i64) }
    }

    pub fn lits(&self) -> impl ExactSizeIterator<Item = Lit> + Clone {
        self.terms.iter().map(|term| term.1)
    }

    pub fn sum(&self) -> N {
        self.weight_of(|_| true)
    }

    /// The sum of the coefficients of some literals.
    pub fn weight_of(&self, counts: impl Fn(Lit) -> bool) -> N {
        self.terms.iter().filter(|term| counts(term.1)).fold(N::zero(), |sum, term| sum + term.0.clone())
    }

    pub fn is_clause(&self) -> bool {
        self.degree.is_one() && self.terms.iter().all(|term| term.0.is_one())
    }

    pub fn negated(&self) -> Self {
        let terms = self.terms.iter().map(|term| (term.0.clone(), !term.1)).collect();
        Self { terms, degree: self.sum() - self.degree.clone() + N::one() }
    }

    /// The same in machine integers, if they leave room for a few additions.
    pub fn narrow(&self) -> Option<Inequality> {
        let fits = |number: &N| number.to_i64().filter(|&number| number < Row::MAX_SUM);
        fits(&self.sum())?;
        let terms = self.terms.iter().map(|term| Some((fits(&term.0)?, term.1))).collect::<Option<_>>()?;
        Some(Inequality { terms, degree: fits(&self.degree)? })
    }

    pub fn renamed(mut self, rename: impl Fn(Lit) -> Lit) -> Self {
        self.terms.iter_mut().for_each(|term| term.1 = rename(term.1));
        self
    }

    pub fn largest(&self) -> N {
        self.terms.iter().map(|term| &term.0).max().cloned().unwrap_or_else(N::zero)
    }
}
