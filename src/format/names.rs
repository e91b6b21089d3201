//! Variables by name. `x7` is variable 7; any other name gets a number that nothing else uses.

use indexmap::IndexMap;

use super::integer::leading_digits;
use crate::model::Literal;

/// The free names that a solver has met, in ascending order of their variables.
#[derive(Clone, Debug, Default)]
pub struct Names(IndexMap<Box<str>, Literal>);

impl Names {
    /// The variable must be higher than any before it.
    pub fn insert(&mut self, name: Box<str>, variable: Literal) {
        self.0.insert(name, variable);
    }

    pub fn variable(&self, name: &str) -> Option<Literal> {
        let numbered = numbered(name.as_bytes()).filter(|found| found.1 == name.len());
        numbered.map(|found| found.0).or_else(|| self.0.get(name).copied())
    }

    pub fn name(&self, literal: Literal) -> Option<&str> {
        let index = self.0.binary_search_by_key(&literal.abs(), |_, &variable| variable).ok()?;
        self.0.get_index(index).map(|entry| &**entry.0)
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Literal)> {
        self.0.iter().map(|(name, &variable)| (&**name, variable))
    }
}

/// The variable and the length of the name such as `x7` that the bytes start with.
#[inline]
pub fn numbered(bytes: &[u8]) -> Option<(Literal, usize)> {
    let [b'x', b'1'..=b'9', ..] = bytes else { return None };
    let (number, length) = leading_digits(&bytes[1..]);
    Some((Literal::new(i32::try_from(number).ok()?).ok()?, 1 + length))
}
