//! The objective as the user stated it.

use super::{Cost, Literal};

/// A signed linear objective, minimised together with the weight of the violated soft constraints.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Objective {
    pub(crate) terms: Vec<(Cost, Literal)>,
    /// Charged when all of the literals are true. Only files state these.
    pub(crate) products: Vec<(Cost, Box<[Literal]>)>,
    pub(crate) offset: Cost,
}

impl Objective {
    /// Each term's coefficient is charged when its literal is true. The terms of a repeated literal add up.
    pub fn new(terms: impl IntoIterator<Item = (Cost, Literal)>) -> Self {
        Self { terms: terms.into_iter().collect(), ..Self::default() }
    }

    /// The same objective, with a constant that is always charged.
    #[must_use]
    pub fn with_offset(self, offset: Cost) -> Self {
        Self { offset, ..self }
    }

    /// The sum of the absolute values of all numbers, saturating.
    pub(crate) fn magnitude(&self) -> u128 {
        let coefficients = self.terms.iter().map(|term| term.0).chain(self.products.iter().map(|term| term.0));
        coefficients.fold(self.offset.unsigned_abs(), |sum, coefficient| sum.saturating_add(coefficient.unsigned_abs()))
    }
}
