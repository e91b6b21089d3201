//! A value for every variable, one bit each, so that models are cheap to copy and to compare.

use super::{Lit, Var};

#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Assignment {
    words: Vec<u64>,
    len: usize,
}

impl Assignment {
    /// All variables false.
    pub fn new(len: usize) -> Self {
        Self { words: vec![0; len.div_ceil(64)], len }
    }

    pub fn len(&self) -> usize {
        self.len
    }

    /// Adds false variables until there are at least `len`.
    pub fn grow(&mut self, len: usize) {
        self.len = self.len.max(len);
        self.words.resize(self.len.div_ceil(64), 0);
    }

    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        let index = lit.var().index();
        (self.words[index / 64] >> (index % 64) & 1 == 1) == lit.is_positive()
    }

    /// Whether the literal holds, if its variable is covered.
    #[inline]
    pub fn get(&self, lit: Lit) -> Option<bool> {
        let index = lit.var().index();
        let word = self.words.get(index / 64).filter(|_| index < self.len)?;
        Some((word >> (index % 64) & 1 == 1) == lit.is_positive())
    }

    /// The literal of this variable that is true.
    #[inline]
    pub fn lit(&self, var: Var) -> Lit {
        var.lit(self.holds(var.positive()))
    }

    /// Makes the literal true.
    #[inline]
    pub fn set(&mut self, lit: Lit) {
        let index = lit.var().index();
        let word = &mut self.words[index / 64];
        *word = *word & !(1 << (index % 64)) | u64::from(lit.is_positive()) << (index % 64);
    }

    #[inline]
    pub fn satisfies(&self, clause: &[Lit]) -> bool {
        clause.iter().any(|&lit| self.holds(lit))
    }

    /// Every true literal.
    pub fn lits(&self) -> impl Iterator<Item = Lit> {
        (0..self.len).map(|index| self.lit(Var::from_index(index)))
    }

    /// The variables of both assignments on which they differ.
    pub fn differences(&self, other: &Self) -> impl Iterator<Item = Var> {
        let shared = self.len.min(other.len);
        marked(self.words.iter().zip(&other.words).map(|(a, b)| a ^ b)).take_while(move |var| var.index() < shared)
    }

    pub(super) fn words(&self) -> &[u64] {
        &self.words
    }
}

/// The variables whose bits are set.
pub fn marked(words: impl Iterator<Item = u64>) -> impl Iterator<Item = Var> {
    words.enumerate().filter(|&(_, word)| word != 0).flat_map(|(index, word)| {
        std::iter::successors(Some(word), |rest| Some(rest & (rest - 1)).filter(|&rest| rest != 0))
            .map(move |rest| Var::from_index(64 * index + rest.trailing_zeros() as usize))
    })
}
