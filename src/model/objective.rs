//! The objective as the user stated it.

use super::{Cost, Literal, SoftId};

/// A signed linear objective, minimised together with the weight of the violated soft constraints.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Objective {
    pub(crate) terms: Vec<(Cost, Literal)>,
    /// Charged when all of the literals are true. Only files state these.
    pub(crate) products: Vec<(Cost, Box<[Literal]>)>,
    pub(crate) offset: Cost,
    /// Whether the numbers above are the negations of a sum that the user maximises.
    pub(crate) maximizes: bool,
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

    /// What is minimised in place of maximising this, and the other way round.
    pub(crate) fn reversed(mut self) -> Self {
        let products = self.products.iter_mut().map(|term| &mut term.0);
        let numbers = self.terms.iter_mut().map(|term| &mut term.0).chain(products).chain([&mut self.offset]);
        numbers.for_each(|number| *number = number.saturating_neg());
        Self { maximizes: !self.maximizes, ..self }
    }

    pub(crate) fn literals(&self) -> impl Iterator<Item = Literal> {
        self.terms.iter().map(|term| term.1).chain(self.products.iter().flat_map(|term| &term.1).copied())
    }

    pub(crate) fn evaluate(&self, is_true: impl Fn(Literal) -> bool) -> Cost {
        let terms = self.terms.iter().filter(|term| is_true(term.1)).map(|term| term.0);
        let products = self.products.iter().filter(|term| term.1.iter().all(|&literal| is_true(literal)));
        self.offset + terms.chain(products.map(|term| term.0)).sum::<Cost>()
    }

    /// The sum of the absolute values of all numbers, saturating.
    pub(crate) fn magnitude(&self) -> u128 {
        let coefficients = self.terms.iter().map(|term| term.0).chain(self.products.iter().map(|term| term.0));
        coefficients.fold(self.offset.unsigned_abs(), |sum, coefficient| sum.saturating_add(coefficient.unsigned_abs()))
    }
}

/// One of several things to optimise, for [`Solver::lexicographic`](crate::Solver::lexicographic) and
/// [`Solver::pareto_front`](crate::Solver::pareto_front): an objective, a group of soft constraints, or both.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Goal {
    pub(crate) objective: Objective,
    /// Sorted, and each once.
    pub(crate) softs: Vec<SoftId>,
}

impl Goal {
    /// The objective should be small.
    pub fn minimize(objective: impl Into<Objective>) -> Self {
        Self { objective: objective.into(), softs: Vec::new() }
    }

    /// The objective should be large.
    pub fn maximize(objective: impl Into<Objective>) -> Self {
        Self::minimize(objective.into().reversed())
    }

    /// The weight of the violated ones among these soft constraints should be small.
    pub fn softs(ids: impl IntoIterator<Item = SoftId>) -> Self {
        Self::default().with_softs(ids)
    }

    /// The same goal, where the weight of each of these that is violated is added to a minimised objective, and taken
    /// from a maximised one.
    #[must_use]
    pub fn with_softs(mut self, ids: impl IntoIterator<Item = SoftId>) -> Self {
        self.softs.extend(ids);
        self.softs.sort_unstable();
        self.softs.dedup();
        self
    }
}
