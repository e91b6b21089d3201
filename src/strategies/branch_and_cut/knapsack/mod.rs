//! Dynamic programming (Bellman 1957) for a program of one constraint, as presolve and splitting often leave. Where
//! costs follow the coefficients or the range is narrow, the LP says little and a tree has to try most assignments.

mod subset_sum;

use super::constraint::Constraint;
use super::parameters::LARGEST_KNAPSACK;
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{Assignment, Cost, Lit};
use crate::presolve::program::Objective;

const UNREACHED: i64 = i64::MAX / 2;

/// The constraint as items to pack: its literals if `keeps_signs`, or else their negations, whichever have less room.
struct Knapsack {
    keeps_signs: bool,
    least: i64,
    capacity: i64,
}

impl Knapsack {
    fn of(&Constraint { ref row, upper, sum, .. }: &Constraint) -> Self {
        if upper <= sum - row.degree {
            Self { keeps_signs: true, least: row.degree, capacity: upper }
        } else {
            Self { keeps_signs: false, least: sum - upper, capacity: sum - row.degree }
        }
    }
}

/// Roughly what [`solve`] costs, unless the numbers are too large.
pub fn ticks(constraint: &Constraint, total_weight: Cost) -> Option<u64> {
    let (terms, capacity) = (&constraint.row.terms, Knapsack::of(constraint).capacity);
    if total_weight == 0 && constraint.is_equality() {
        return subset_sum::ticks(terms, capacity);
    }
    let cells = (terms.len() as u64).saturating_mul(1 + capacity as u64);
    let fits = capacity <= LARGEST_KNAPSACK.0 && cells <= LARGEST_KNAPSACK.1 && total_weight < (UNREACHED / 4).into();
    fits.then_some(cells / 3)
}

/// A cheapest solution. Returns nothing if there is none, or if the solve was stopped.
pub fn solve(
    constraint: &Constraint,
    objective: &Objective,
    total_weight: Cost,
    meter: &mut Meter,
) -> Option<Assignment> {
    let (terms, knapsack) = (&constraint.row.terms, Knapsack::of(constraint));
    let mut solution = Assignment::new(objective.coefficients.len());
    objective.terms().for_each(|(lit, _)| solution.set(!lit));
    if total_weight == 0 && constraint.is_equality() {
        let lits = subset_sum::solve(terms, knapsack.capacity, meter)?;
        lits.into_iter().for_each(|lit| solution.set(lit.signed(knapsack.keeps_signs)));
        return Some(solution);
    }
    let items: Vec<(Lit, usize)> =
        terms.iter().map(|term| (term.lit.signed(knapsack.keeps_signs), term.coefficient as usize)).collect();
    // By weight: the least cost of packing exactly as much. By item and weight: whether that packs the item.
    let mut costs = vec![UNREACHED; knapsack.capacity as usize + 1];
    let words = costs.len().div_ceil(64);
    let mut is_packed = vec![0u64; items.len() * words];
    costs[0] = 0;
    for (&(lit, weight), is_packed) in items.iter().zip(is_packed.chunks_mut(words)) {
        let price = objective.difference(lit) as i64;
        for total in (weight..costs.len()).rev() {
            let packed = costs[total - weight] + price;
            is_packed[total / 64] |= u64::from(packed < costs[total]) << (total % 64);
            costs[total] = costs[total].min(packed);
        }
        proceed(1 + costs.len() / 3, meter).then_some(())?;
    }
    let reached = (knapsack.least as usize..costs.len()).filter(|&total| costs[total] < UNREACHED / 2);
    let mut total = reached.min_by_key(|&total| costs[total])?;
    for (&(lit, weight), is_packed) in items.iter().zip(is_packed.chunks(words)).rev() {
        let packs = is_packed[total / 64] >> (total % 64) & 1 == 1;
        solution.set(lit.signed(packs));
        total -= usize::from(packs) * weight;
    }
    Some(solution)
}

#[cfg(test)]
mod tests {
    use super::{Assignment, Constraint, Cost, Objective, solve};
    use crate::meter::unmetered;
    use crate::model::{Row, Term, Var};
    use crate::presolve::program::samples::{assignments, price};

    #[test]
    fn ranges_with_costs_agree_with_enumeration() {
        for seed in 0..500 {
            let mut random = fastrand::Rng::with_seed(seed);
            let terms: Vec<Term> = (0..7)
                .map(|index| Term { coefficient: random.i64(1..40), lit: Var(index).lit(random.bool()) })
                .collect();
            let sum: i64 = terms.iter().map(|term| term.coefficient).sum();
            let degree = random.i64(1..=sum);
            let upper = sum.min(degree + [0, 2, sum][random.usize(..3)]);
            let constraint = Constraint { upper, ..Constraint::new(Row { terms, degree }, false) };
            let largest = [0, 50, 1 << 55][random.usize(..3)];
            let costs = (0..8).map(|index| (Var(index).lit(random.bool()), random.i128(0..=largest)));
            let objective = Objective::new(8, 0, costs);
            let holds = |point: &Assignment| {
                let terms = constraint.row.terms.iter().filter(|term| point.holds(term.lit));
                (degree..=upper).contains(&terms.map(|term| term.coefficient).sum())
            };
            let total: Cost = objective.terms().map(|term| term.1).sum();
            let found = unmetered(|meter| solve(&constraint, &objective, total, meter));
            assert!(found.iter().all(holds), "seed {seed}");
            let optimum = assignments(8).filter(holds).map(|point| price(&objective, &point)).min();
            assert_eq!(found.map(|point| price(&objective, &point)), optimum, "seed {seed}");
        }
    }
}
