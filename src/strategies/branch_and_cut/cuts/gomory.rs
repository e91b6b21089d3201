//! Gomory mixed-integer cuts (Gomory 1960) need no structure in the rows. The row of the basis inverse only suggests
//! multipliers, which are made integers.

use super::{Combiner, Relaxation, Round};
use crate::meter::Meter;
use crate::strategies::branch_and_cut::parameters::*;

pub fn separate(relaxation: &mut Relaxation, combiner: &mut Combiner, round: &mut Round, meter: &mut Meter) {
    let fractional = round.point.iter().enumerate().filter(|pair| (pair.1 - 0.5).abs() < 0.5 - LEAST_FRACTION);
    let mut columns: Vec<(f64, usize)> =
        fractional.map(|(column, value)| (value * (1.0 - value) / relaxation.lp.weight(column), column)).collect();
    columns.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (mut inverse_row, mut failures) = (Vec::new(), 0);
    for &(_, column) in columns.iter().take(MOST_GOMORY_ROWS) {
        relaxation.lp.multipliers(column, &mut inverse_row);
        if !relaxation.lp.charge(meter) || failures > 20 {
            return;
        }
        inverse_row.retain(|entry| entry.value.abs() > 1e-10);
        let multipliers = || {
            inverse_row.iter().map(|entry| {
                let constraint = &relaxation.active[entry.at()];
                (constraint, entry.value * constraint.scale)
            })
        };
        let size: f64 = multipliers().map(|(constraint, multiplier)| multiplier.abs() * constraint.sum as f64).sum();
        let scale = common_denominator(multipliers().map(|pair| pair.1))
            .unwrap_or_else(|| ((1u64 << 56) as f64 / size).clamp(2.0, (1u64 << 40) as f64).floor());
        let parts: Vec<_> =
            multipliers().map(|(constraint, factor)| (constraint, (factor * scale).round() as i64)).collect();
        let sum = combiner.sum(&parts, &round.point, meter).filter(|sum| sum.len() < 3 * round.longest);
        let cut = sum.and_then(|sum| combiner.round(&sum, scale as i64, &round.point, meter));
        failures = if round.offer(cut, meter) { 0 } else { failures + 1 };
    }
}

/// A small number whose product with each value is nearly an integer. It gives cuts with no rounding loss.
fn common_denominator(values: impl Iterator<Item = f64>) -> Option<f64> {
    let mut common = 1.0;
    for value in values {
        // The denominators of the continued fraction's convergents.
        let target = value.abs() * common;
        let (mut rest, mut denominators) = (target.fract(), (0.0, 1.0));
        let is_integer = |product: f64| (product - product.round()).abs() < 1e-7 && product > 0.5;
        while !is_integer(target * denominators.1) {
            let inverse = rest.recip();
            (rest, denominators) =
                (inverse.fract(), (denominators.1, inverse.floor() * denominators.1 + denominators.0));
            let is_small = common * denominators.1 <= LARGEST_DENOMINATOR;
            if !is_small {
                return None;
            }
        }
        common *= denominators.1;
    }
    Some(common)
}
