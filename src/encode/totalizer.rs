//! A unary counter that grows on demand (Bailleux and Boufkhad 2003; Martins, Joshi, Manquinho and Lynce 2014).

use super::ClauseSink;
use crate::model::Lit;

/// Counts true inputs in one direction only: enough true inputs force an output to be true.
#[derive(Debug)]
pub struct Totalizer {
    inputs: usize,
    /// `outputs[k]` is forced by more than `k` true inputs.
    outputs: Vec<Lit>,
    halves: Option<Box<[Totalizer; 2]>>,
}

impl Totalizer {
    /// Makes no clause yet. There must be at least one input.
    pub fn new(inputs: &[Lit]) -> Self {
        if let &[input] = inputs {
            return Self { inputs: 1, outputs: vec![input], halves: None };
        }
        let (left, right) = inputs.split_at(inputs.len() / 2);
        Self::join(Self::new(left), Self::new(right))
    }

    /// Counts the inputs of both.
    pub fn join(left: Self, right: Self) -> Self {
        Self { inputs: left.inputs + right.inputs, outputs: Vec::new(), halves: Some(Box::new([left, right])) }
    }

    /// A literal that `count` or more true inputs force, for a count from 1 to the number of inputs.
    pub fn at_least(&mut self, count: usize, sink: &mut (impl ClauseSink + ?Sized)) -> Lit {
        self.grow(count, sink);
        self.outputs[count - 1]
    }

    fn grow(&mut self, count: usize, sink: &mut (impl ClauseSink + ?Sized)) {
        let count = count.min(self.inputs);
        let Some([left, right]) = self.halves.as_deref_mut().filter(|_| self.outputs.len() < count) else { return };
        left.grow(count, sink);
        right.grow(count, sink);
        for total in self.outputs.len() + 1..=count {
            let output = sink.new_lit();
            self.outputs.push(output);
            for on_left in total.saturating_sub(right.inputs)..=total.min(left.inputs) {
                match (on_left, total - on_left) {
                    (0, b) => sink.add_clause(&[output, !right.outputs[b - 1]]),
                    (a, 0) => sink.add_clause(&[output, !left.outputs[a - 1]]),
                    (a, b) => sink.add_clause(&[output, !left.outputs[a - 1], !right.outputs[b - 1]]),
                }
            }
        }
    }
}
