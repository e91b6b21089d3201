//! Normalised pseudo-Boolean constraints.

use super::{Assignment, Lit};

#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
pub struct Term {
    pub coefficient: i64,
    pub lit: Lit,
}

/// The coefficients of the true literals sum to at least the degree.
///
/// Variables are distinct, coefficients lie in `1..=degree` and descend, and their sum is at least the degree and
/// less than 2^62.
#[derive(Clone, Debug, PartialEq, Eq, Hash)]
pub struct Row {
    pub terms: Vec<Term>,
    pub degree: i64,
}

impl Term {
    /// That of the coefficients.
    pub fn sum(terms: &[Self]) -> i64 {
        terms.iter().map(|term| term.coefficient).sum()
    }
}

impl Row {
    /// The most that coefficients may sum to, which leaves room for two calls of [`unless`](Self::unless).
    pub const MAX_SUM: i64 = 1 << 60;

    /// At least `count` of the literals are true.
    pub fn at_least(count: usize, lits: impl IntoIterator<Item = Lit>) -> Self {
        Self { terms: lits.into_iter().map(|lit| Term { coefficient: 1, lit }).collect(), degree: count as i64 }
    }

    /// The row that also holds whenever `escape`, a literal of another variable, is true.
    #[must_use]
    pub fn unless(mut self, escape: Lit) -> Self {
        self.terms.insert(0, Term { coefficient: self.degree, lit: escape });
        self
    }

    pub fn sum(&self) -> i64 {
        Term::sum(&self.terms)
    }

    pub fn lits(&self) -> impl ExactSizeIterator<Item = Lit> + Clone {
        self.terms.iter().map(|term| term.lit)
    }

    pub fn holds(&self, assignment: &Assignment) -> bool {
        self.holds_for(|lit| assignment.holds(lit))
    }

    pub fn holds_for(&self, is_true: impl Fn(Lit) -> bool) -> bool {
        let true_terms = self.terms.iter().filter(|term| is_true(term.lit));
        true_terms.map(|term| term.coefficient).sum::<i64>() >= self.degree
    }

    /// The same row over other literals.
    pub fn map(&self, rename: impl Fn(Lit) -> Lit) -> Self {
        Self { terms: self.terms.iter().map(|&term| Term { lit: rename(term.lit), ..term }).collect(), ..*self }
    }
}
