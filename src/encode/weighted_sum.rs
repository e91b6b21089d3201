//! A sum whose bound is set by assumptions, so that it can move either way and what was learned stays true.

use std::cmp::Reverse;

use super::ClauseSink;
use super::circuit::Circuit;
use super::row::divide_by_common_factor;
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::options::Encoding;

#[derive(Debug)]
pub struct WeightedSum {
    /// Heaviest first, and divided by `factor`.
    terms: Vec<(Lit, Cost)>,
    factor: Cost,
    total: Cost,
    encoding: Encoding,
    /// The largest bound that the circuit serves.
    capacity: Cost,
    circuit: Option<Circuit>,
}

impl WeightedSum {
    /// Makes no clause yet. Weights are positive, and their sum is less than 2^127.
    pub fn new(terms: &[(Lit, Cost)], encoding: Encoding) -> Self {
        let mut terms = terms.to_vec();
        terms.sort_by_key(|term| Reverse(term.1));
        let factor = divide_by_common_factor(&mut terms);
        let total = terms.iter().map(|term| term.1).sum();
        Self { terms, factor, total, encoding, capacity: 0, circuit: None }
    }

    /// Assumptions under which the true literals weigh at most `bound`. The sink must be the same on every call.
    /// `None` if the meter ran out; the next call goes on from there.
    pub fn at_most(
        &mut self,
        bound: Cost,
        sink: &mut (impl ClauseSink + ?Sized),
        meter: &mut Meter,
    ) -> Option<Vec<Lit>> {
        if bound < 0 {
            let lit = self.terms.first().map_or_else(|| sink.new_lit(), |term| term.0);
            return Some(vec![lit, !lit]);
        }
        let bound = bound / self.factor;
        let heavier_than = |bound: Cost| self.terms.partition_point(|term| term.1 > bound);
        let too_heavy = &self.terms[..heavier_than(bound)];
        let mut assumptions: Vec<Lit> = too_heavy.iter().map(|term| !term.0).collect();
        if self.total - too_heavy.iter().map(|term| term.1).sum::<Cost>() <= bound {
            return Some(assumptions);
        }
        if bound > self.capacity {
            // Doubling keeps the outgrown circuits few.
            self.capacity = bound.max(self.capacity.saturating_mul(2));
            let counted = &self.terms[heavier_than(self.capacity)..];
            let highest = self.capacity.min(counted.iter().map(|term| term.1).sum::<Cost>() - 1);
            self.circuit = Some(Circuit::new(counted, 0..=highest, self.encoding, meter));
        }
        assumptions.extend(self.circuit.as_mut()?.at_most(bound, sink, meter)?);
        Some(assumptions)
    }
}
