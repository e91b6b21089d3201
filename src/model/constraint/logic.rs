//! Negation, enforcement and equivalence. None of them needs a variable of the user's.

use std::ops::Not;

use num_bigint::BigInt;
use num_traits::Signed;

use super::{Constraint, General, Relation, Shape};
use crate::model::Literal;

impl Constraint {
    /// This constraint holds if the literal is true.
    #[must_use]
    pub fn enforced_by(self, literal: Literal) -> Self {
        match self.0 {
            Shape::Clause(literals) => Self::clause(literals.into_iter().chain([!literal])),
            Shape::Linear { terms, relation, bound } => General::widened(&terms, relation, bound).enforced_by(literal),
            Shape::General(general) => general.enforced_by(literal),
            Shape::All(parts) => Self(Shape::All(parts.into_iter().map(|part| part.enforced_by(literal)).collect())),
            Shape::Any(parts) => Self(Shape::Any(parts.into_iter().chain([(!literal).into()]).collect())),
        }
    }

    /// This constraint holds if the literal is true, and is violated if it is false.
    #[must_use]
    pub fn equivalent_to(self, literal: Literal) -> Self {
        Self(Shape::All([self.clone().enforced_by(literal), (!self).enforced_by(!literal)].into()))
    }
}

/// Holds exactly where the constraint is violated.
impl Not for Constraint {
    type Output = Self;

    fn not(self) -> Self {
        match self.0 {
            Shape::Clause(literals) => Self::at_most(0, literals),
            Shape::Linear { terms, relation, bound } => General::widened(&terms, relation, bound).negated().into(),
            Shape::General(general) => general.negated().into(),
            Shape::All(parts) => Self(Shape::Any(parts.into_iter().map(Not::not).collect())),
            Shape::Any(parts) => Self(Shape::All(parts.into_iter().map(Not::not).collect())),
        }
    }
}

impl General {
    fn widened(terms: &[(i64, Literal)], relation: Relation, bound: i64) -> Self {
        let terms = terms.iter().map(|&(coefficient, literal)| (coefficient.into(), [literal].into()));
        Self { terms: terms.collect(), relation, bound: bound.into() }
    }

    fn negated(self) -> Self {
        let (relation, step) = match self.relation {
            Relation::AtLeast => (Relation::AtMost, -1),
            Relation::AtMost => (Relation::AtLeast, 1),
            Relation::Equal => (Relation::NotEqual, 0),
            Relation::NotEqual => (Relation::Equal, 0),
        };
        Self { terms: self.terms, relation, bound: self.bound + step }
    }

    /// The literal's negation gets the smallest coefficient that satisfies the constraint whatever the other terms do.
    fn enforced_by(mut self, literal: Literal) -> Constraint {
        let sum = |is_taken: fn(&BigInt) -> bool| -> BigInt {
            self.terms.iter().map(|term| &term.0).filter(|coefficient| is_taken(coefficient)).sum()
        };
        let waiver = match self.relation {
            Relation::AtLeast => (&self.bound - sum(BigInt::is_negative)).max(BigInt::ZERO),
            Relation::AtMost => (&self.bound - sum(BigInt::is_positive)).min(BigInt::ZERO),
            Relation::NotEqual => (&self.bound - sum(BigInt::is_negative) + 1_u8).max(BigInt::ZERO),
            Relation::Equal => {
                let side = |relation| Self { relation, ..self.clone() }.enforced_by(literal);
                return Constraint(Shape::All([side(Relation::AtLeast), side(Relation::AtMost)].into()));
            }
        };
        self.terms.push((waiver, [!literal].into()));
        self.into()
    }
}
