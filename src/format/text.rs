//! Clauses, constraints and objectives as text, in the syntax that the readers take.

use std::fmt::{self, Display, Formatter};

use crate::model::{Constraint, Literal, Objective, Relation, Shape};

/// Writes `1 -2 0`.
pub struct Clause<'a>(pub &'a [Literal]);

impl Display for Clause<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.iter().try_for_each(|literal| write!(f, "{literal} "))?;
        f.write_str("0")
    }
}

/// Writes `+2 x1 ~x2 ` for a coefficient and a product.
pub fn term(f: &mut Formatter, coefficient: impl Display, product: &[Literal]) -> fmt::Result {
    write!(f, "{coefficient:+} ")?;
    product.iter().try_for_each(|x| write!(f, "{}x{} ", if x.is_positive() { "" } else { "~" }, x.variable()))
}

fn comparison(f: &mut Formatter, relation: Relation, bound: impl Display) -> fmt::Result {
    let symbol = match relation {
        Relation::AtLeast => ">=",
        Relation::AtMost => "<=",
        Relation::Equal => "=",
        Relation::NotEqual => "!=",
    };
    write!(f, "{symbol} {bound} ;")
}

/// Writes `+2 x1 +1 ~x2 >= 2 ;`, or an objective's `+2 x1 +7 ;`.
pub struct Sum<'a, T>(pub &'a T);

impl Display for Sum<'_, Constraint> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match &self.0.0 {
            Shape::Clause(literals) => {
                literals.iter().try_for_each(|&literal| term(f, 1, &[literal]))?;
                comparison(f, Relation::AtLeast, 1)
            }
            Shape::Linear { terms, relation, bound } => {
                terms.iter().try_for_each(|&(coefficient, literal)| term(f, coefficient, &[literal]))?;
                comparison(f, *relation, bound)
            }
            Shape::General(general) => {
                general.terms.iter().try_for_each(|(coefficient, product)| term(f, coefficient, product))?;
                comparison(f, general.relation, &general.bound)
            }
            Shape::All(_) | Shape::Any(_) => unreachable!("writers take these apart"),
        }
    }
}

impl Display for Sum<'_, Objective> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        self.0.terms.iter().try_for_each(|&(cost, literal)| term(f, cost, &[literal]))?;
        self.0.products.iter().try_for_each(|(cost, product)| term(f, cost, product))?;
        if self.0.offset != 0 {
            term(f, self.0.offset, &[])?;
        }
        f.write_str(";")
    }
}
