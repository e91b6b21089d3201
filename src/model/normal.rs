//! Turns any linear inequality into clauses and rows, with tight coefficients that fit in 64 bits.

use num_integer::Integer;
use num_traits::{Signed, ToPrimitive};

use super::{Lit, Row, Term};

/// `i128` where sums fit, `BigInt` elsewhere.
pub trait Number: Integer + Signed + Clone + From<i64> + ToPrimitive {}

impl<N: Integer + Signed + Clone + From<i64> + ToPrimitive> Number for N {}

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Part {
    Clause(Vec<Lit>),
    Row(Row),
}

/// Parts that can all be satisfied exactly when the sum of `terms` is at least `degree`.
///
/// `new_lit` makes the carry variables that split coefficients too large for a [`Row`].
pub fn normalise<N: Number>(terms: Vec<(N, Lit)>, degree: N, new_lit: &mut dyn FnMut() -> Lit) -> Vec<Part> {
    let mut parts = Vec::new();
    Inequality::merged(terms, degree).emit(&mut parts, new_lit);
    parts
}

/// Distinct variables with positive, descending coefficients.
struct Inequality<N> {
    terms: Vec<(N, Lit)>,
    degree: N,
}

impl<N: Number> Inequality<N> {
    fn merged(mut terms: Vec<(N, Lit)>, mut degree: N) -> Self {
        terms.sort_by_key(|term| term.1);
        let mut merged = Vec::with_capacity(terms.len());
        for same_var in terms.chunk_by(|a, b| a.1.var() == b.1.var()) {
            let mut net = N::zero();
            for (coefficient, lit) in same_var {
                if lit.is_positive() {
                    net = net + coefficient.clone();
                } else {
                    net = net - coefficient.clone();
                    degree = degree - coefficient.clone();
                }
            }
            if net.is_negative() {
                degree = degree - net.clone();
            }
            if !net.is_zero() {
                merged.push((net.abs(), same_var[0].1.var().lit(net.is_positive())));
            }
        }
        merged.sort_by(|a, b| b.0.cmp(&a.0));
        Self { terms: merged, degree }
    }

    fn emit(mut self, parts: &mut Vec<Part>, new_lit: &mut dyn FnMut() -> Lit) {
        let slack = sum(&self.terms) - self.degree.clone();
        if slack.is_negative() {
            return parts.push(Part::Clause(Vec::new()));
        }
        let forced = self.terms.partition_point(|term| term.0 > slack);
        for (coefficient, lit) in self.terms.drain(..forced) {
            self.degree = self.degree - coefficient;
            parts.push(Part::Clause(vec![lit]));
        }
        if !self.degree.is_positive() {
            return;
        }
        self.tighten();
        if self.degree.is_one() {
            parts.push(Part::Clause(self.terms.iter().map(|term| term.1).collect()));
        } else if sum(&self.terms) < N::from(Row::MAX_SUM) {
            let small = |number: &N| number.to_i64().expect("no number exceeds the sum");
            let terms = self.terms.iter().map(|(number, lit)| Term { coefficient: small(number), lit: *lit }).collect();
            parts.push(Part::Row(Row { terms, degree: small(&self.degree) }));
        } else {
            self.emit_by_digits(parts, new_lit);
        }
    }

    /// Lowers coefficients and degree without changing the solutions.
    fn tighten(&mut self) {
        let saturated = self.terms.partition_point(|term| term.0 >= self.degree);
        if sum(&self.terms[saturated..]) < self.degree {
            self.terms.truncate(saturated);
        }
        let partial = &mut self.terms[saturated..];
        if partial.is_empty() {
            self.degree = N::one();
        } else if let Some(count) = equivalent_count(partial, &self.degree) {
            partial.iter_mut().for_each(|term| term.0 = N::one());
            self.degree = N::from(count as i64);
        } else {
            let divisor = partial.iter().fold(N::zero(), |divisor, term| divisor.gcd(&term.0));
            partial.iter_mut().for_each(|term| term.0 = term.0.div_floor(&divisor));
            self.degree = self.degree.div_ceil(&divisor);
        }
        self.terms[..saturated].iter_mut().for_each(|term| term.0 = self.degree.clone());
    }

    /// Schoolbook addition: each digit's row limits the carry that the next digit may count on.
    fn emit_by_digits(mut self, parts: &mut Vec<Part>, new_lit: &mut dyn FnMut() -> Lit) {
        const BASE: i64 = 1 << 24;
        let base = N::from(BASE);
        let mut carry: Vec<(i128, Lit)> = Vec::new();
        while !self.terms.is_empty() {
            let mut digits = std::mem::take(&mut carry);
            for (coefficient, lit) in &mut self.terms {
                let (rest, digit) = coefficient.div_rem(&base);
                digits.push((digit.to_i128().expect("a digit is small"), *lit));
                *coefficient = rest;
            }
            self.terms.retain(|term| term.0.is_positive());
            // Padding both sides makes the degree a multiple of the base.
            let next_degree = self.degree.div_ceil(&base);
            let padding = (next_degree.clone() * base.clone() - self.degree).to_i128().expect("a digit is small");
            self.degree = next_degree;
            let largest_carry = (sum(&digits) + padding) / i128::from(BASE);
            carry = (0..i128::BITS - largest_carry.leading_zeros()).map(|bit| (1 << bit, new_lit())).collect();
            digits.extend(carry.iter().map(|&(value, lit)| (-value * i128::from(BASE), lit)));
            Inequality::merged(digits, -padding).emit(parts, new_lit);
        }
        let degree = self.degree.to_i128().expect("the degree is at most the largest carry");
        Inequality::merged(carry, degree).emit(parts, new_lit);
    }
}

fn sum<N: Number>(terms: &[(N, Lit)]) -> N {
    terms.iter().fold(N::zero(), |sum, term| sum + term.0.clone())
}

/// `k` if any `k` of the terms reach the degree and no fewer do.
fn equivalent_count<N: Number>(terms: &[(N, Lit)], degree: &N) -> Option<usize> {
    let mut largest = N::zero();
    let count = 1 + terms.iter().position(|term| {
        largest = largest.clone() + term.0.clone();
        largest >= *degree
    })?;
    (sum(&terms[terms.len() - count..]) >= *degree).then_some(count)
}
