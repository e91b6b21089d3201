//! The generalised totalizer (Joshi, Martins and Manquinho 2015): a tree with an output for each partial sum that can
//! matter. With equal weights it is the totalizer. Recursion halves its input.

use std::ops::Range;

use super::ClauseSink;
use super::circuit::Gauge;
use super::draft::{Draft, input};
use crate::model::{Cost, Lit};

/// Ascending sums, each with a literal that reaching it forces. Zero needs no literal.
type Outputs = Vec<(Cost, Option<Lit>)>;

/// A gauge for bounds from `lowest` to `highest`, or `None` if the draft has no room for it.
pub fn build(weights: &[Cost], lowest: Cost, highest: Cost, draft: &mut Draft) -> Option<Gauge> {
    let is_uniform = weights.iter().all(|&weight| weight == weights[0]);
    let outputs = Tree { weights, cap: highest + 1, is_uniform, draft }.node(0..weights.len(), lowest + 1)?;
    Some(Gauge::Table(outputs.into_iter().filter_map(|(sum, lit)| Some((sum, lit?))).collect()))
}

struct Tree<'a> {
    weights: &'a [Cost],
    /// Larger sums count as this one.
    cap: Cost,
    is_uniform: bool,
    draft: &'a mut Draft,
}

impl Tree<'_> {
    /// Sums below `floor` cannot break the bound, whatever the other inputs are.
    fn node(&mut self, inputs: Range<usize>, floor: Cost) -> Option<Outputs> {
        let mut outputs: Outputs = if floor <= 0 { vec![(0, None)] } else { Vec::new() };
        if inputs.len() == 1 {
            outputs.push((self.weights[inputs.start].min(self.cap), Some(input(inputs.start))));
            return Some(outputs);
        }
        let middle = inputs.start + inputs.len() / 2;
        let total = |part: Range<usize>| self.weights[part].iter().sum::<Cost>();
        let (left_total, right_total) = (total(inputs.start..middle), total(middle..inputs.end));
        let left = self.node(inputs.start..middle, floor - right_total)?;
        let right = self.node(middle..inputs.end, floor - left_total)?;

        // An output implies the lower ones, so the first partner that reaches the cap stands for the rest.
        let cap = self.cap;
        let partners = |sum: Cost| {
            let end = right.len().min(right.partition_point(|other| sum + other.0 < cap) + 1);
            &right[right.partition_point(|other| sum + other.0 < floor.max(1)).min(end)..end]
        };
        self.draft.has_room(left.iter().map(|first| partners(first.0).len()).sum())?;
        let pairs = || left.iter().flat_map(|first| partners(first.0).iter().map(move |second| (first, second)));
        let mut sums: Vec<Cost> = pairs().map(|(first, second)| cap.min(first.0 + second.0)).collect();
        sums.sort_unstable();
        sums.dedup();
        let lits: Vec<Lit> = sums.iter().map(|_| self.draft.new_lit()).collect();
        for (first, second) in pairs() {
            let output = lits[sums.partition_point(|&sum| sum < cap.min(first.0 + second.0))];
            match (first.1, second.1) {
                (Some(first), Some(second)) => self.draft.add_clause(&[!first, !second, output]),
                (first, second) => self.draft.add_clause(&[!first.or(second)?, output]),
            }
        }
        if !self.is_uniform {
            lits.windows(2).for_each(|pair| self.draft.add_clause(&[pair[0], !pair[1]]));
        }
        outputs.extend(sums.into_iter().zip(lits.into_iter().map(Some)));
        Some(outputs)
    }
}
