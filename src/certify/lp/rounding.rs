//! Mixed-integer rounding (Nemhauser and Wolsey 1990) of a sum of rows, in which slacks count as integers. With the
//! multipliers of a row of the tableau it gives Gomory's mixed-integer cut.
//!
//! The sum is written as `y + d·z ≥ d·q + r` with `y ≥ 0` and an integer `z`, and the cut is `y + r·z ≥ r·(q + 1)`. Its
//! proof is by contradiction: the sum and the cut's negation give `z ≥ q + 1` by division, and then `y < 0`.

use super::relaxation::Relaxation;
use crate::model::{Lit, Var};
use crate::proof::{Id, Inequality, Proof};

pub struct Rounded {
    pub cut: Inequality<i128>,
    /// The multiples of rows and of literals that make up the sum.
    summed: Vec<(Id, i128)>,
    raised: Vec<(i128, Lit)>,
    /// The multiples of rows whose slacks are part of `y`.
    slacks: Vec<(Id, i128)>,
    divisor: i128,
    remainder: i128,
}

/// `parts` has rows of the LP with their multipliers. Literals above `threshold` in the LP's point are complemented.
pub fn round(relaxation: &mut Relaxation, parts: &[(usize, i128)], divisor: i128, threshold: f64) -> Option<Rounded> {
    let Relaxation { active, combination, point, .. } = relaxation;
    let small = |var: Var, _| var.lit(point[var.positive().index()] <= threshold);
    // Whole multiples of a row only move terms between `z` and the slack.
    let reduced = |&(row, factor): &(usize, i128)| {
        (&active[row], if active[row].opposite.is_some() { factor } else { factor.rem_euclid(divisor) })
    };
    let degree = |row: &Inequality| row.degree - row.weight_of(|lit| small(lit.var(), 0) != lit);
    let total: i128 = parts.iter().map(reduced).map(|(it, factor)| factor * i128::from(degree(&it.row))).sum();
    let remainder = total.rem_euclid(divisor);
    if remainder * 100 < divisor || (divisor - remainder) * 1000 < divisor {
        return None;
    }
    let (mut summed, mut slacks) = (Vec::new(), Vec::new());
    for (constraint, factor) in parts.iter().map(reduced).filter(|part| part.1 != 0) {
        if constraint.opposite.is_none() && factor > divisor - remainder {
            combination.add(&constraint.row, factor - divisor);
            slacks.push((constraint, divisor - factor));
        } else {
            combination.add(&constraint.row, factor);
            summed.push(constraint.times(factor));
        }
    }
    let (mut sum, mut raised) = (combination.take_over(small), Vec::new());
    for (coefficient, lit) in &mut sum.terms {
        let rest = coefficient.rem_euclid(divisor);
        raised.extend((rest > remainder).then_some((divisor - rest, *lit)));
        *coefficient = coefficient.div_euclid(divisor) * remainder + rest.min(remainder);
    }
    sum.degree = (sum.degree.div_euclid(divisor) + 1) * remainder;
    combination.add(&sum, 1);
    slacks.iter().for_each(|(constraint, factor)| combination.add(&constraint.row, *factor));
    let slacks = slacks.iter().map(|(constraint, factor)| constraint.times(*factor)).collect();
    Some(Rounded { cut: combination.take(), summed, raised, slacks, divisor, remainder })
}

impl Rounded {
    pub fn prove(&self, proof: &mut Proof) -> Id {
        proof.by_contradiction(&self.cut, |proof, negation| {
            proof.push(negation);
            if !self.summed.is_empty() {
                proof.push_sum(self.summed.iter().copied()).plus();
            }
            self.raised.iter().for_each(|(factor, lit)| _ = proof.plus_literal(*lit, factor));
            proof.over(&(self.divisor - self.remainder)).times(&self.remainder);
            vec![proof.push_sum(self.slacks.iter().copied().chain([(negation, 1)])).plus().derive()]
        })
    }
}
