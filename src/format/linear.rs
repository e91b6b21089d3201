//! A constraint in the strict form that every pseudo-Boolean solver reads.

use std::fmt::{self, Display, Formatter};

use indexmap::IndexMap;
use num_bigint::BigInt;
use num_traits::{Signed, Zero};
use rustc_hash::FxBuildHasher;

use super::text::term;
use crate::model::Literal;

/// The sum is at least the bound, or equal to it. Variables are distinct and not negated, and no coefficient is 0.
#[derive(Clone, Debug)]
pub struct Linear {
    pub terms: Vec<(BigInt, Literal)>,
    pub bound: BigInt,
    pub is_equality: bool,
}

impl Linear {
    pub fn at_least(terms: impl IntoIterator<Item = (BigInt, Literal)>, mut bound: BigInt) -> Self {
        let mut merged = IndexMap::<Literal, BigInt, FxBuildHasher>::default();
        for (coefficient, literal) in terms {
            let net = merged.entry(literal.abs()).or_default();
            if literal.is_positive() {
                *net += coefficient;
            } else {
                *net -= &coefficient;
                bound -= coefficient;
            }
        }
        let terms = merged.into_iter().filter(|term| !term.1.is_zero()).map(|(variable, net)| (net, variable));
        Self { terms: terms.collect(), bound, is_equality: false }
    }

    pub fn clause(literals: &[Literal]) -> Self {
        Self::at_least(literals.iter().map(|&literal| (1.into(), literal)), 1.into())
    }

    /// The bits in the sum of the absolute values of the numbers that are written.
    pub fn bits(&self) -> u64 {
        match self.terms[..] {
            [] => u64::from(1 + self.empty_bound() / 2),
            _ => (self.terms.iter().map(|term| term.0.abs()).sum::<BigInt>() + self.bound.abs()).bits(),
        }
    }

    /// The grammar has no empty sum, so `+1 x1` is written with a bound that it always or never reaches.
    fn empty_bound(&self) -> u8 {
        let holds = if self.is_equality { self.bound.is_zero() } else { !self.bound.is_positive() };
        if holds { 0 } else { 2 }
    }

    /// The inequality that faces the other way.
    pub fn reversed(&self) -> Self {
        let terms = self.terms.iter().map(|(coefficient, variable)| (-coefficient, *variable)).collect();
        Self { terms, bound: -&self.bound, is_equality: false }
    }

    /// The one or two inequalities that say the same.
    pub fn inequalities(self) -> impl Iterator<Item = Self> {
        let reversed = self.is_equality.then(|| self.reversed());
        std::iter::once(Self { is_equality: false, ..self }).chain(reversed)
    }

    /// The inequality that also holds whenever `escape`, a literal of another variable, is true.
    pub fn unless(self, escape: Literal) -> Self {
        let least: BigInt = self.terms.iter().map(|term| &term.0).filter(|number| number.is_negative()).sum();
        let shortfall = (&self.bound - least).max(BigInt::ZERO);
        Self::at_least(std::iter::once((shortfall, escape)).chain(self.terms), self.bound)
    }
}

impl Display for Linear {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.terms.is_empty() {
            return write!(f, "+1 x1 >= {} ;", self.empty_bound());
        }
        self.terms.iter().try_for_each(|(coefficient, variable)| term(f, coefficient, &[*variable]))?;
        write!(f, "{} {} ;", if self.is_equality { "=" } else { ">=" }, self.bound)
    }
}
