//! Equivalences among literals and constants, as a union-find forest.

use super::program::{Mapping, TRUE, constant};
use crate::model::{Lit, Var};

pub struct Merges {
    /// A parent is a constant or has a lower number.
    parents: Mapping,
    count: usize,
    is_contradictory: bool,
}

impl Merges {
    pub fn new(columns: usize) -> Self {
        let parents = Mapping((0..columns).map(|index| Var::from_index(index).positive()).collect());
        Self { parents, count: 0, is_contradictory: false }
    }

    /// How many columns would go.
    pub fn count(&self) -> usize {
        self.count
    }

    pub fn is_contradictory(&self) -> bool {
        self.is_contradictory
    }

    pub fn contradict(&mut self) {
        self.is_contradictory = true;
    }

    /// Whether the column is neither fixed nor replaced by another.
    #[inline]
    pub fn remains(&self, var: Var) -> bool {
        self.parents.0[var.index()].var() == var
    }

    fn root(&mut self, mut lit: Lit) -> Lit {
        while self.parents.of(lit) != lit {
            let grandparent = self.parents.of(self.parents.of(lit));
            self.parents.0[lit.var().index()] = grandparent.signed(lit.is_positive());
            lit = grandparent;
        }
        lit
    }

    pub fn equate(&mut self, a: Lit, b: Lit) {
        let mut roots = [self.root(a), self.root(b)];
        roots.sort_unstable_by_key(|&lit| (constant(lit).is_none(), lit));
        let [parent, child] = roots;
        if parent.var() == child.var() {
            self.is_contradictory |= parent != child;
        } else {
            self.parents.0[child.var().index()] = parent.signed(child.is_positive());
            self.count += 1;
        }
    }

    pub fn fix(&mut self, lit: Lit) {
        self.equate(lit, TRUE);
    }

    /// The image of each column when those that remain are numbered afresh, and how many do.
    pub fn renumbering(&self) -> (Mapping, usize) {
        let (mut images, mut columns) = (Mapping(Vec::with_capacity(self.parents.0.len())), 0);
        for (index, &parent) in self.parents.0.iter().enumerate() {
            let remains = parent.var().index() == index;
            images.0.push(if remains { Var::from_index(columns).positive() } else { images.of(parent) });
            columns += usize::from(remains);
        }
        (images, columns)
    }
}
