//! Derivations in cutting planes (Cook, Coullard and Turán 1987), in reverse Polish notation. A method that takes an
//! inequality does to it what the checker does to the top of its stack.

use std::cmp::min;

use super::names::{write_id, write_number};
use super::{Id, Inequality, Number, Proof};
use crate::model::{Lit, Row, Var};

impl Proof<'_> {
    pub fn push(&mut self, id: Id) -> &mut Self {
        write_id(id, &mut self.steps);
        self
    }

    pub fn plus(&mut self) -> &mut Self {
        self.steps.extend(b" +");
        self
    }

    pub fn times<N: Number>(&mut self, factor: &N) -> &mut Self {
        self.operate(factor, b" *")
    }

    pub fn over<N: Number>(&mut self, divisor: &N) -> &mut Self {
        self.operate(divisor, b" d")
    }

    pub fn saturate(&mut self) -> &mut Self {
        self.steps.extend(b" s");
        self
    }

    pub fn weaken(&mut self, var: Var) -> &mut Self {
        self.names.write(var.positive(), &mut self.steps);
        self.steps.extend(b" w");
        self
    }

    /// Adds a multiple of the axiom that a literal is not negative.
    pub fn plus_literal<N: Number>(&mut self, lit: Lit, factor: &N) -> &mut Self {
        self.names.write(lit, &mut self.steps);
        self.times(factor).plus()
    }

    /// Pushes a sum of multiples, of which there is at least one. An addition costs the checker the length of both
    /// sides, so they form a balanced tree.
    pub fn push_sum<N: Number>(&mut self, parts: impl IntoIterator<Item = (Id, N)>) -> &mut Self {
        let mut count = 0usize;
        for (id, factor) in parts {
            self.push(id).times(&factor);
            (0..count.trailing_ones()).for_each(|_| _ = self.plus());
            count += 1;
        }
        (1..count.count_ones()).for_each(|_| _ = self.plus());
        self
    }

    /// Drops the derivation in hand.
    pub fn abandon(&mut self) {
        self.steps.clear();
    }

    /// Divides and rounds up. The terms that `is_lowered` names are first weakened to a multiple of the divisor.
    pub fn divide<N: Number>(&mut self, row: &mut Inequality<N>, divisor: &N, is_lowered: impl Fn(&(N, Lit)) -> bool) {
        if divisor.is_one() {
            return;
        }
        // The checker takes a run of weakenings in one pass, and a run of axioms in another.
        for term in row.terms.iter().filter(|term| term.0 < *divisor && is_lowered(term)) {
            self.weaken(term.1.var());
        }
        for term in &mut row.terms {
            let (quotient, remainder) = term.0.div_rem(divisor);
            term.0 = if remainder.is_zero() {
                quotient
            } else if is_lowered(term) {
                if !quotient.is_zero() {
                    self.plus_literal(!term.1, &remainder);
                }
                row.degree = row.degree.clone() - remainder;
                quotient
            } else {
                quotient + N::one()
            };
        }
        row.terms.retain(|term| !term.0.is_zero());
        row.degree = row.degree.div_ceil(divisor);
        self.over(divisor);
    }

    /// Takes out the literals that `value` knows: it weakens the true ones, and cancels the false ones with their `unit`.
    pub fn substitute<N: Number>(
        &mut self,
        row: &mut Inequality<N>,
        value: impl Fn(Lit) -> Option<bool>,
        unit: impl Fn(Lit) -> Id,
    ) {
        let mut units = Vec::new();
        for (coefficient, lit) in row.terms.extract_if(.., |term| value(term.1).is_some()) {
            if value(lit) == Some(true) {
                self.weaken(lit.var());
                row.degree = row.degree.clone() - coefficient;
            } else {
                units.push((unit(!lit), coefficient));
            }
        }
        if !units.is_empty() {
            self.push_sum(units).plus();
        }
    }

    /// Saturates an inequality of positive degree, and divides it by the common factor of its coefficients.
    pub fn tighten<N: Number>(&mut self, row: &mut Inequality<N>) {
        self.cap(row);
        let unsaturated = row.terms.iter().filter(|term| term.0 < row.degree);
        let mut divisor = N::zero();
        for term in unsaturated {
            divisor = if divisor.is_one() { break } else { divisor.gcd(&term.0) };
        }
        let divisor = if divisor.is_zero() { row.degree.clone() } else { divisor };
        self.divide(row, &divisor, |_| false);
    }

    /// Saturates an inequality of positive degree.
    pub fn cap<N: Number>(&mut self, row: &mut Inequality<N>) {
        if row.terms.iter().any(|term| term.0 > row.degree) {
            row.terms.iter_mut().for_each(|term| term.0 = min(&term.0, &row.degree).clone());
            self.saturate();
        }
    }

    /// Divides an inequality of positive degree until it fits in machine integers.
    pub fn fit(&mut self, row: &mut Inequality<i128>) {
        let divisor = 1 + row.sum().max(row.degree) / i128::from(Row::MAX_SUM / 2);
        self.divide(row, &divisor, |_| false);
    }

    /// Applies steps to a constraint. If they do nothing, the result is that constraint and no copy.
    pub fn rewrite(&mut self, id: Id, apply: impl FnOnce(&mut Self)) -> Id {
        let start = self.push(id).steps.len();
        apply(self);
        if self.steps.len() > start {
            return self.derive();
        }
        self.abandon();
        id
    }

    fn operate<N: Number>(&mut self, operand: &N, operator: &[u8]) -> &mut Self {
        if !operand.is_one() {
            write_number(operand, &mut self.steps);
            self.steps.extend(operator);
        }
        self
    }
}
