//! Constraints as the user stated them.

use std::cmp::Ordering;

use num_bigint::BigInt;

use super::Literal;

/// How a constraint's sum compares with its bound.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Relation {
    /// `>=`
    AtLeast,
    /// `<=`
    AtMost,
    /// `=`
    Equal,
    /// `!=`
    NotEqual,
}

impl Relation {
    fn accepts(self, ordering: Ordering) -> bool {
        match self {
            Self::AtLeast => ordering.is_ge(),
            Self::AtMost => ordering.is_le(),
            Self::Equal => ordering.is_eq(),
            Self::NotEqual => ordering.is_ne(),
        }
    }
}

/// A clause or a pseudo-Boolean constraint, to be added as hard or as soft.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Constraint(pub(crate) Shape);

#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Shape {
    Clause(Box<[Literal]>),
    Linear { terms: Box<[(i64, Literal)]>, relation: Relation, bound: i64 },
    General(Box<General>),
}

/// What only files can state: products of literals, and integers of any length.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct General {
    pub terms: Vec<(BigInt, Box<[Literal]>)>,
    pub relation: Relation,
    pub bound: BigInt,
}

impl Constraint {
    /// At least one of the literals is true. The empty clause is false.
    pub fn clause(literals: impl IntoIterator<Item = Literal>) -> Self {
        Self(Shape::Clause(literals.into_iter().collect()))
    }

    /// The sum of the coefficients of the true literals stands in `relation` to `bound`.
    ///
    /// Coefficients may have any sign, variables may repeat, and sums cannot overflow.
    pub fn linear(terms: impl IntoIterator<Item = (i64, Literal)>, relation: Relation, bound: i64) -> Self {
        Self(Shape::Linear { terms: terms.into_iter().collect(), relation, bound })
    }

    /// Whether the constraint is satisfied when `is_true` tells which literals are true.
    pub fn holds(&self, is_true: impl Fn(Literal) -> bool) -> bool {
        match &self.0 {
            Shape::Clause(literals) => literals.iter().any(|&literal| is_true(literal)),
            Shape::Linear { terms, relation, bound } => {
                let sum: i128 = terms.iter().filter(|term| is_true(term.1)).map(|term| i128::from(term.0)).sum();
                relation.accepts(sum.cmp(&i128::from(*bound)))
            }
            Shape::General(general) => {
                let paid = general.terms.iter().filter(|(_, product)| product.iter().all(|&literal| is_true(literal)));
                general.relation.accepts(paid.map(|term| &term.0).sum::<BigInt>().cmp(&general.bound))
            }
        }
    }

    pub(crate) fn for_each_literal(&self, visit: impl FnMut(Literal)) {
        match &self.0 {
            Shape::Clause(literals) => literals.iter().copied().for_each(visit),
            Shape::Linear { terms, .. } => terms.iter().map(|term| term.1).for_each(visit),
            Shape::General(general) => general.terms.iter().flat_map(|term| &term.1).copied().for_each(visit),
        }
    }

    /// The number of terms.
    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Shape::Clause(literals) => literals.len(),
            Shape::Linear { terms, .. } => terms.len(),
            Shape::General(general) => general.terms.len(),
        }
    }
}
