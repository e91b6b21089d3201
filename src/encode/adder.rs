//! A network of binary adders (Warners 1998; Eén and Sörensson 2006) and a comparator. It propagates little, but its
//! size is linear in the bits of the weights. It is built in short steps, because it takes the largest sums.

use std::collections::VecDeque;

use super::ClauseSink;
use super::circuit::{Gauge, inputs_with_bit};
use super::draft::Draft;
use crate::model::{Cost, Lit};

/// Clauses and variables of a full adder, of which there is about one for each set bit of the weights.
pub const SIZE_PER_BIT: usize = 16;

#[derive(Debug)]
pub struct Adder {
    weights: Vec<Cost>,
    columns: usize,
    /// What is still to be added in the current column.
    column: VecDeque<Lit>,
    carries: Vec<Lit>,
    /// One for each finished column.
    bound_bits: Vec<Lit>,
    /// Forced if the finished columns make a larger number than their bits of the bound.
    exceeds: Option<Lit>,
}

impl Adder {
    pub fn new(weights: Vec<Cost>) -> Self {
        let columns = weights.iter().sum::<Cost>().ilog2() as usize + 1;
        let column = inputs_with_bit(&weights, 0).collect();
        Self { weights, columns, column, carries: Vec::new(), bound_bits: Vec::new(), exceeds: None }
    }

    /// Adds a few clauses. The last step gives a gauge for any bound below the sum of the weights.
    pub fn step(&mut self, draft: &mut Draft) -> Option<Gauge> {
        for _ in 0..64 {
            if self.column.len() < 2 {
                return self.finish_column(draft);
            }
            let inputs: Vec<Lit> = self.column.drain(..self.column.len().min(3)).collect();
            let (sum, carry) = add_bits(&inputs, draft);
            self.column.push_back(sum);
            self.carries.push(carry);
        }
        None
    }

    fn finish_column(&mut self, draft: &mut Draft) -> Option<Gauge> {
        let (bound_bit, exceeds) = (draft.new_lit(), draft.new_lit());
        let reasons: Vec<Lit> = self.column.pop_front().into_iter().chain(self.exceeds).chain([!bound_bit]).collect();
        for (index, &first) in reasons.iter().enumerate() {
            reasons[..index].iter().for_each(|&second| draft.add_clause(&[!first, !second, exceeds]));
        }
        self.exceeds = Some(exceeds);
        self.bound_bits.push(bound_bit);
        if self.bound_bits.len() == self.columns {
            return Some(Gauge::Binary { bound_bits: std::mem::take(&mut self.bound_bits), exceeds });
        }
        self.column.extend(inputs_with_bit(&self.weights, self.bound_bits.len() as u32));
        self.column.extend(self.carries.drain(..));
        None
    }
}

/// The sum and the carry of two or three bits.
fn add_bits(inputs: &[Lit], draft: &mut Draft) -> (Lit, Lit) {
    let (sum, carry) = (draft.new_lit(), draft.new_lit());
    for values in 0..1u32 << inputs.len() {
        let mut clause = [sum.signed(values.count_ones() % 2 == 1); 4];
        for (index, input) in inputs.iter().enumerate() {
            clause[index] = input.signed(values >> index & 1 == 0);
        }
        draft.add_clause(&clause[..=inputs.len()]);
    }
    for (index, &first) in inputs.iter().enumerate() {
        for &second in &inputs[..index] {
            draft.add_clause(&[!first, !second, carry]);
            if inputs.len() == 3 {
                draft.add_clause(&[first, second, !carry]);
            }
        }
        if inputs.len() == 2 {
            draft.add_clause(&[first, !carry]);
        }
    }
    (sum, carry)
}
