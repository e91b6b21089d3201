//! Constraints as the user stated them.

mod expression;
mod logic;

use std::cmp::Ordering;
use std::ops::RangeInclusive;

pub use expression::Expression;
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
    pub(crate) fn accepts(self, ordering: Ordering) -> bool {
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
    Linear {
        terms: Box<[(i64, Literal)]>,
        relation: Relation,
        bound: i64,
    },
    General(Box<General>),
    /// Every part holds.
    All(Box<[Constraint]>),
    /// At least one part holds.
    Any(Box<[Constraint]>),
}

/// Products of literals, and integers of any length.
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

    /// At least `count` of the literals are true.
    pub fn at_least(count: i64, literals: impl IntoIterator<Item = Literal>) -> Self {
        Self::linear(counted(literals), Relation::AtLeast, count)
    }

    /// At most `count` of the literals are true.
    pub fn at_most(count: i64, literals: impl IntoIterator<Item = Literal>) -> Self {
        Self::linear(counted(literals), Relation::AtMost, count)
    }

    /// Exactly `count` of the literals are true.
    pub fn exactly(count: i64, literals: impl IntoIterator<Item = Literal>) -> Self {
        Self::linear(counted(literals), Relation::Equal, count)
    }

    /// The sum of the coefficients of the true literals lies in the range.
    pub fn range(terms: impl IntoIterator<Item = (i64, Literal)>, range: RangeInclusive<i64>) -> Self {
        let terms: Vec<_> = terms.into_iter().collect();
        let above = Self::linear(terms.iter().copied(), Relation::AtLeast, *range.start());
        Self(Shape::All([above, Self::linear(terms, Relation::AtMost, *range.end())].into()))
    }

    /// Whether the constraint is satisfied when `is_true` tells which literals are true.
    pub fn holds(&self, is_true: impl Fn(Literal) -> bool) -> bool {
        self.holds_for(&is_true)
    }

    fn holds_for(&self, is_true: &impl Fn(Literal) -> bool) -> bool {
        match &self.0 {
            Shape::All(parts) => parts.iter().all(|part| part.holds_for(is_true)),
            Shape::Any(parts) => parts.iter().any(|part| part.holds_for(is_true)),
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

    pub(crate) fn for_each_literal(&self, mut visit: impl FnMut(Literal)) {
        self.visit_literals(&mut visit);
    }

    fn visit_literals(&self, visit: &mut impl FnMut(Literal)) {
        match &self.0 {
            Shape::All(parts) | Shape::Any(parts) => parts.iter().for_each(|part| part.visit_literals(visit)),
            Shape::Clause(literals) => literals.iter().copied().for_each(visit),
            Shape::Linear { terms, .. } => terms.iter().map(|term| term.1).for_each(visit),
            Shape::General(general) => general.terms.iter().flat_map(|term| &term.1).copied().for_each(visit),
        }
    }

    pub(crate) fn rename(&mut self, rename: &impl Fn(&mut Literal)) {
        match &mut self.0 {
            Shape::Clause(literals) => literals.iter_mut().for_each(rename),
            Shape::Linear { terms, .. } => terms.iter_mut().map(|term| &mut term.1).for_each(rename),
            Shape::General(general) => general.terms.iter_mut().flat_map(|term| &mut term.1).for_each(rename),
            Shape::All(parts) | Shape::Any(parts) => parts.iter_mut().for_each(|part| part.rename(rename)),
        }
    }

    /// The literals of a sum that only says that one of them is true, which is how OPB files spell a clause.
    pub(crate) fn spelled_clause(&self) -> Option<impl Iterator<Item = Literal>> {
        let (terms, sign, bound) = match &self.0 {
            Shape::Linear { terms, relation: Relation::AtLeast, bound } => (terms, 1, *bound),
            Shape::Linear { terms, relation: Relation::AtMost, bound } => (terms, -1, bound.checked_neg()?),
            _ => return None,
        };
        let lower =
            |least: i64, term: &(i64, Literal)| matches!(term.0, 1 | -1).then(|| least + (sign * term.0).min(0));
        let is_clause = terms.iter().try_fold(0, lower)? + 1 == bound;
        is_clause.then(|| terms.iter().map(move |term| if term.0 == sign { term.1 } else { !term.1 }))
    }

    /// The number of terms.
    pub(crate) fn len(&self) -> usize {
        match &self.0 {
            Shape::Clause(literals) => literals.len(),
            Shape::Linear { terms, .. } => terms.len(),
            Shape::General(general) => general.terms.len(),
            Shape::All(parts) | Shape::Any(parts) => parts.iter().map(Self::len).sum(),
        }
    }
}

fn counted(literals: impl IntoIterator<Item = Literal>) -> impl Iterator<Item = (i64, Literal)> {
    literals.into_iter().map(|literal| (1, literal))
}

impl From<General> for Constraint {
    /// In the narrowest shape that holds it.
    fn from(general: General) -> Self {
        let narrow = |(coefficient, product): &(BigInt, Box<[Literal]>)| match **product {
            [literal] => Some((i64::try_from(coefficient).ok()?, literal)),
            _ => None,
        };
        Self(match (general.terms.iter().map(narrow).collect(), i64::try_from(&general.bound)) {
            (Some(terms), Ok(bound)) => Shape::Linear { terms, relation: general.relation, bound },
            _ => Shape::General(Box::new(general)),
        })
    }
}

/// The literal is true.
impl From<Literal> for Constraint {
    fn from(literal: Literal) -> Self {
        Self::clause([literal])
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_spelled_clause_holds_when_its_sum_does() {
        let (mut rng, mut spelled) = (fastrand::Rng::with_seed(0), 0);
        for _ in 0..20_000 {
            let coefficients = [1, -1, 1, -1, 1, -1, 0, 2, i64::MIN];
            let term = |rng: &mut fastrand::Rng| {
                (rng.choice(coefficients).unwrap(), Literal::new(rng.choice([1, 2, 3, -1, -2, -3]).unwrap()).unwrap())
            };
            let terms: Vec<_> = (0..rng.usize(..5)).map(|_| term(&mut rng)).collect();
            let relation = rng.choice([Relation::AtLeast, Relation::AtMost, Relation::Equal]).unwrap();
            let sum = Constraint::linear(terms, relation, rng.choice([-2, -1, 0, 1, 2, i64::MIN, i64::MAX]).unwrap());
            let Some(clause) = sum.spelled_clause().map(Constraint::clause) else { continue };
            spelled += 1;
            for bits in 0..16 {
                let is_true = |literal: Literal| (bits >> literal.variable() & 1 == 1) == literal.is_positive();
                assert_eq!(clause.holds(is_true), sum.holds(is_true), "{sum:?}");
            }
        }
        assert!(spelled > 500, "{spelled}");
    }
}
