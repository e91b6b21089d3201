//! Sums written with operators.

use std::iter::Sum;
use std::ops::{Add, AddAssign, Mul, Neg, RangeInclusive, Sub, SubAssign};

use num_bigint::BigInt;

use super::{Constraint, General, Relation, Shape};
use crate::model::{Cost, Literal, Objective};

/// A linear sum of literals and a constant, such as `3 * x + 2 * !y - 1`. Its arithmetic cannot overflow.
///
/// ```
/// use corelax::{Solver, Status};
///
/// let mut solver = Solver::new();
/// let (x, y) = (solver.new_variable()?, solver.new_variable()?);
/// solver.add((3 * x + 2 * !y).at_most(4));
/// solver.maximize(5 * x - y)?;
/// assert_eq!((solver.solve(), solver.objective_value()?), (Status::Optimal, 4));
/// # Ok::<(), corelax::Error>(())
/// ```
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Expression {
    terms: Vec<(BigInt, Literal)>,
    constant: BigInt,
}

impl Expression {
    /// `self >= other`
    pub fn at_least(self, other: impl Into<Self>) -> Constraint {
        self.compared(Relation::AtLeast, other)
    }

    /// `self <= other`
    pub fn at_most(self, other: impl Into<Self>) -> Constraint {
        self.compared(Relation::AtMost, other)
    }

    /// `self = other`
    pub fn equals(self, other: impl Into<Self>) -> Constraint {
        self.compared(Relation::Equal, other)
    }

    /// `self != other`
    pub fn differs_from(self, other: impl Into<Self>) -> Constraint {
        self.compared(Relation::NotEqual, other)
    }

    /// The sum lies in the range.
    pub fn within(self, range: RangeInclusive<i64>) -> Constraint {
        Constraint(Shape::All([self.clone().at_least(*range.start()), self.at_most(*range.end())].into()))
    }

    fn compared(self, relation: Relation, other: impl Into<Self>) -> Constraint {
        let Self { terms, constant } = self - other;
        let terms = terms.into_iter().map(|(coefficient, literal)| (coefficient, [literal].into()));
        General { terms: terms.collect(), relation, bound: -constant }.into()
    }
}

impl From<Literal> for Expression {
    fn from(literal: Literal) -> Self {
        Self { terms: vec![(1.into(), literal)], constant: BigInt::ZERO }
    }
}

impl From<i64> for Expression {
    fn from(constant: i64) -> Self {
        Self { terms: Vec::new(), constant: constant.into() }
    }
}

/// A number past 127 bits gives an objective that a solver refuses.
impl From<Expression> for Objective {
    fn from(Expression { terms, constant }: Expression) -> Self {
        let cost = |number: BigInt| Cost::try_from(number).unwrap_or(Cost::MAX);
        Self::new(terms.into_iter().map(|term| (cost(term.0), term.1))).with_offset(cost(constant))
    }
}

impl From<Literal> for Objective {
    fn from(literal: Literal) -> Self {
        Self::new([(1, literal)])
    }
}

impl<T: Into<Expression>> AddAssign<T> for Expression {
    fn add_assign(&mut self, other: T) {
        let other = other.into();
        self.terms.extend(other.terms);
        self.constant += other.constant;
    }
}

impl<T: Into<Expression>> SubAssign<T> for Expression {
    fn sub_assign(&mut self, other: T) {
        *self += -other.into();
    }
}

impl<T: Into<Expression>> Sum<T> for Expression {
    fn sum<I: Iterator<Item = T>>(parts: I) -> Self {
        parts.fold(Self::default(), Add::add)
    }
}

macro_rules! operators {
    ($($operand:ty),*) => {$(
        impl<T: Into<Expression>> Add<T> for $operand {
            type Output = Expression;

            fn add(self, other: T) -> Expression {
                let mut sum = Expression::from(self);
                sum += other;
                sum
            }
        }

        impl<T: Into<Expression>> Sub<T> for $operand {
            type Output = Expression;

            fn sub(self, other: T) -> Expression {
                let mut difference = Expression::from(self);
                difference -= other;
                difference
            }
        }

        impl Mul<i64> for $operand {
            type Output = Expression;

            fn mul(self, factor: i64) -> Expression {
                let Expression { terms, constant } = self.into();
                let terms = terms.into_iter().map(|(coefficient, literal)| (coefficient * factor, literal));
                Expression { terms: terms.collect(), constant: constant * factor }
            }
        }

        impl Mul<$operand> for i64 {
            type Output = Expression;

            fn mul(self, other: $operand) -> Expression {
                other * self
            }
        }
    )*};
}

operators!(Expression, Literal);

/// A literal has no `-`, which DIMACS would have mean its negation.
impl Neg for Expression {
    type Output = Self;

    fn neg(self) -> Self {
        self * -1
    }
}
