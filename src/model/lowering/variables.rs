//! Maps the user's variables to internal ones.

use rustc_hash::FxHashMap;

use crate::model::{Assignment, Formula, Lit, Literal, Var};

const UNMAPPED: u32 = u32::MAX;

/// A table for numbers that are about as high as there are variables, and a hash map for outliers.
#[derive(Debug, Default)]
pub struct VariableMap {
    dense: Vec<u32>,
    sparse: FxHashMap<u32, Var>,
    /// By internal variable. Auxiliary variables have none.
    originals: Vec<Option<Literal>>,
}

impl VariableMap {
    #[inline]
    pub fn get(&self, literal: Literal) -> Option<Lit> {
        let var = match self.dense.get(literal.variable() as usize) {
            Some(&var) if var != UNMAPPED => Var(var),
            _ if self.sparse.is_empty() => return None,
            _ => self.outlier(literal)?,
        };
        Some(var.lit(literal.is_positive()))
    }

    #[inline(never)]
    fn outlier(&self, literal: Literal) -> Option<Var> {
        self.sparse.get(&literal.variable()).copied()
    }

    /// Brings the literal's entry into the cache. Nothing waits for it, so a run of these overlaps its misses.
    #[inline]
    pub(super) fn prefetch(&self, literal: Literal) {
        std::hint::black_box(self.dense.get(literal.variable() as usize).copied());
    }

    /// The user's name for an internal literal.
    pub fn original(&self, lit: Lit) -> Option<Literal> {
        let literal = (*self.originals.get(lit.var().index())?)?;
        Some(if lit.is_positive() { literal } else { !literal })
    }

    /// A variable that the assignment does not cover is false.
    #[inline]
    pub fn value(&self, assignment: &Assignment, literal: Literal) -> bool {
        self.get(literal).and_then(|lit| assignment.get(lit)).unwrap_or(!literal.is_positive())
    }

    #[inline]
    pub(super) fn get_or_add(&mut self, literal: Literal, formula: &mut Formula) -> Lit {
        self.get(literal).unwrap_or_else(|| self.add(literal, formula))
    }

    fn add(&mut self, literal: Literal, formula: &mut Formula) -> Lit {
        let (var, number) = (formula.new_var(), literal.variable() as usize);
        if number >= self.dense.len() && number <= 8 * var.index() + 4096 {
            self.dense.resize(number + 1, UNMAPPED);
        }
        match self.dense.get_mut(number) {
            Some(slot) => *slot = var.0,
            None => _ = self.sparse.insert(literal.variable(), var),
        }
        self.originals.resize(var.index(), None);
        self.originals.push(Some(literal.abs()));
        var.lit(literal.is_positive())
    }

    pub(super) fn memory(&self) -> usize {
        4 * (self.dense.len() + self.originals.len()) + 16 * self.sparse.len()
    }
}
