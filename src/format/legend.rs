//! What loaded files meant. `x7` is variable 7; any other name gets a number that nothing else uses.

use std::ops::RangeInclusive;

use indexmap::IndexMap;

use super::integer::leading_digits;
use super::names::numbered_name;
use crate::model::Literal;

#[derive(Clone, Debug, Default)]
pub struct Legend {
    /// The free names that a solver has met, in ascending order of their variables.
    names: IndexMap<Box<str>, Literal>,
    /// Whether the objective came from a file that maximises.
    pub negated: bool,
    /// The decimal places of the costs in the last file that had any costs.
    pub decimals: u32,
    /// The variables that stand for nothing in their file, in ascending order.
    pub auxiliaries: Vec<RangeInclusive<u32>>,
}

impl Legend {
    /// The variable of a new name must be higher than any before it.
    pub fn insert(&mut self, name: Box<str>, variable: Literal) {
        self.names.insert(name, variable);
    }

    pub fn variable(&self, name: &str) -> Option<Literal> {
        numbered_name(name.as_bytes()).or_else(|| self.names.get(name).copied())
    }

    pub fn is_auxiliary(&self, literal: Literal) -> bool {
        let index = self.auxiliaries.partition_point(|range| *range.end() < literal.variable());
        self.auxiliaries.get(index).is_some_and(|range| range.contains(&literal.variable()))
    }

    pub fn name(&self, literal: Literal) -> Option<&str> {
        let index = self.names.binary_search_by_key(&literal.abs(), |_, &variable| variable).ok()?;
        self.names.get_index(index).map(|entry| &**entry.0)
    }

    pub fn names(&self) -> impl DoubleEndedIterator<Item = (&str, Literal)> + ExactSizeIterator {
        self.names.iter().map(|(name, &variable)| (&**name, variable))
    }
}

/// The variable and the length of the name such as `x7` that the bytes start with.
#[inline]
pub fn numbered(bytes: &[u8]) -> Option<(Literal, usize)> {
    let [b'x', b'1'..=b'9', ..] = bytes else { return None };
    let (number, length) = leading_digits(&bytes[1..]);
    Some((Literal::new(i32::try_from(number).ok()?).ok()?, 1 + length))
}
