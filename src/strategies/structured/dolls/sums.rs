//! The constraints that are no clause. One is looked at only from the first place that can violate it, which most nodes
//! never reach.

use super::network::Constraint;
use crate::model::Lit;

/// A constraint, as seen when a literal takes its coefficient from it.
#[derive(Clone)]
struct Check {
    /// The values that falsify its literals.
    falsifying: u64,
    /// For each bit that a coefficient has: the earlier places with that bit, and the bit.
    planes: Vec<(u64, i64)>,
    /// What those places must have taken for this literal to be the one that violates it.
    critical: std::ops::RangeInclusive<i64>,
    weight: i64,
}

/// By literal.
pub struct Sums(Vec<Vec<Check>>);

impl Sums {
    pub fn new(places: usize) -> Self {
        Self(vec![Vec::new(); 2 * places])
    }

    pub fn add(&mut self, constraint: &Constraint) {
        let (mut terms, slack) = (constraint.row.terms.to_vec(), constraint.row.sum() - constraint.row.degree);
        terms.sort_unstable_by_key(|term| term.lit);
        let falsifying = terms.iter().map(|term| u64::from(!term.lit.is_positive()) << term.lit.var().0).sum();
        let (mut planes, mut most) = ([0; i64::BITS as usize - 1], 0);
        for term in terms {
            most += term.coefficient;
            if most > slack {
                let planes = (0..).zip(planes).filter(|plane| plane.1 != 0).map(|(bit, places)| (places, 1 << bit));
                let (critical, weight) = (slack - term.coefficient + 1..=slack, constraint.weight);
                self.0[(!term.lit).index()].push(Check { falsifying, planes: planes.collect(), critical, weight });
            }
            for (bit, places) in planes.iter_mut().enumerate() {
                *places |= (term.coefficient as u64 >> bit & 1) << term.lit.var().0;
            }
        }
    }

    /// The weight of those that the literal violates after these values of the earlier places. Counts its `work`.
    #[inline(always)]
    pub fn violated_by(&self, lit: Lit, values: u64, work: &mut usize) -> i64 {
        let mut weight = 0;
        for check in &self.0[lit.index()] {
            let falsified = !(values ^ check.falsifying);
            let taken =
                check.planes.iter().map(|(places, bit)| i64::from((falsified & places).count_ones()) * bit).sum();
            weight += if check.critical.contains(&taken) { check.weight } else { 0 };
            *work += 2 * check.planes.len();
        }
        weight
    }

    pub fn memory(&self) -> usize {
        self.0.iter().flatten().map(|check| size_of::<Check>() + size_of_val(&check.planes[..])).sum()
    }
}
