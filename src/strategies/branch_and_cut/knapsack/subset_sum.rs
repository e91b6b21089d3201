//! An equation without costs needs one bit for each sum, so a machine word takes 64 steps of the recursion at once.

use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{Lit, Term};
use crate::strategies::branch_and_cut::parameters::*;

/// Roughly what [`solve`] costs, unless the target is too large.
pub fn ticks(terms: &[Term], target: i64) -> Option<u64> {
    (target <= LARGEST_SUBSET_SUM).then(|| terms.len() as u64 * (10 + target as u64 / 200))
}

/// Bit `s` tells whether some of the terms sum to `s`, up to the target.
fn sums(terms: &[Term], target: usize, meter: &mut Meter) -> Vec<u64> {
    let (mut bits, mut largest) = (vec![0u64; target / 64 + 1], 0);
    bits[0] = 1;
    for weight in
        terms.iter().rev().filter(|term| term.coefficient <= target as i64).map(|term| term.coefficient as usize)
    {
        largest = target.min(largest + weight);
        let (words, shift, used) = (weight / 64, weight % 64, &mut bits[..=largest / 64]);
        for word in (words + 1..used.len()).rev() {
            used[word] |= used[word - words] << shift | used[word - words - 1] >> 1 >> (63 - shift);
        }
        used[words] |= used[0] << shift;
        if !proceed(5 + (used.len() - words) / 3, meter) {
            break;
        }
    }
    bits
}

/// Literals for all the terms, of which the true ones sum to the target. Returns nothing if there are none, or if the
/// solve was stopped. Halving the terms again and again finds them without storing a set for each term.
pub fn solve(terms: &[Term], target: i64, meter: &mut Meter) -> Option<Vec<Lit>> {
    let (mut solution, mut parts) = (Vec::new(), vec![(terms, target as usize)]);
    while let Some((terms, target)) = parts.pop() {
        match terms {
            _ if target == 0 => solution.extend(terms.iter().map(|term| !term.lit)),
            [term] if term.coefficient == target as i64 => solution.push(term.lit),
            [] | [_] => return None,
            _ => {
                let (left, right) = terms.split_at(terms.len() / 2);
                let (left_sums, right_sums) = (sums(left, target, meter), sums(right, target, meter));
                // Word `index` of the right sums, read downwards from the target.
                let (last, shift) = (target / 64, 63 - target % 64);
                let mirrored = |index: usize| {
                    let below = if index < last { right_sums[last - index - 1] >> 1 >> (63 - shift) } else { 0 };
                    (right_sums[last - index] << shift | below).reverse_bits()
                };
                let (index, common) =
                    (0..=last).map(|index| (index, left_sums[index] & mirrored(index))).find(|pair| pair.1 != 0)?;
                let share = 64 * index + common.trailing_zeros() as usize;
                parts.extend([(left, share), (right, target - share)]);
            }
        }
        if !proceed(5 + target / 256, meter) {
            return None;
        }
    }
    Some(solution)
}

#[cfg(test)]
mod tests {
    use super::{Term, solve};
    use crate::meter::unmetered;
    use crate::model::Var;
    use crate::presolve::program::samples::assignments;

    #[test]
    fn exactly_the_sums_of_subsets_are_reached() {
        for seed in 0..60 {
            let mut random = fastrand::Rng::with_seed(seed);
            let terms: Vec<Term> = (0..random.u32(1..8))
                .map(|index| Term { coefficient: random.i64(1..150), lit: Var(index).positive() })
                .collect();
            let sum = |holds: &dyn Fn(&Term) -> bool| {
                terms.iter().filter(|term| holds(term)).map(|term| term.coefficient).sum()
            };
            let sums: Vec<i64> = assignments(terms.len()).map(|subset| sum(&|term| subset.holds(term.lit))).collect();
            for target in 0..500 {
                let reached =
                    unmetered(|meter| solve(&terms, target, meter)).map(|lits| sum(&|term| lits.contains(&term.lit)));
                assert_eq!(reached, sums.contains(&target).then_some(target), "seed {seed}");
            }
        }
    }
}
