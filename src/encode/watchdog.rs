//! The dynamic polynomial watchdog (Paxian, Reimer and Becker 2018): one unary counter for each bit of the weights,
//! which carries half its count into the next. With equal weights it is a plain cardinality network.

use super::ClauseSink;
use super::circuit::{Gauge, inputs_with_bit};
use super::draft::Draft;
use super::network::{count, every_second, merge};
use crate::model::Cost;

/// A gauge for bounds up to `highest`, or `None` if the draft has no room for it.
pub fn build(weights: &[Cost], highest: Cost, draft: &mut Draft) -> Option<Gauge> {
    let top_bit = weights.iter().max()?.ilog2();
    let top_outputs = usize::try_from(highest >> top_bit).ok()? + 1;
    let (mut tares, mut outputs) = (Vec::new(), Vec::new());
    for bit in 0..=top_bit {
        let limit = top_outputs.saturating_mul(2usize.saturating_pow(top_bit - bit));
        let mut inputs: Vec<_> = inputs_with_bit(weights, bit).collect();
        if bit < top_bit {
            tares.push(draft.new_lit());
            inputs.extend(tares.last());
        }
        outputs = merge(&count(&inputs, limit, draft)?, &every_second(&outputs, 1), limit, draft)?;
    }
    Some(Gauge::Watchdog { tares, outputs })
}
