//! The assumptions of a repair, as a set that follows each query by its difference from the last one.

use crate::model::Lit;

#[derive(Default)]
pub struct Wanted {
    list: Vec<Lit>,
    /// By literal: how often it is in the list.
    counts: Vec<u32>,
    /// Those that the reference violates, and others that are to be assumed; the next one last. Some may be outdated.
    pub unmet: Vec<Lit>,
}

/// How many literals two lists share at their start.
pub fn common_prefix(old: &[Lit], new: &[Lit]) -> usize {
    const CHUNK: usize = 256;
    let whole = CHUNK * old.chunks_exact(CHUNK).zip(new.chunks_exact(CHUNK)).take_while(|(a, b)| a == b).count();
    whole + old[whole..].iter().zip(&new[whole..]).take_while(|(a, b)| a == b).count()
}

impl Wanted {
    #[inline]
    pub fn contains(&self, lit: Lit) -> bool {
        self.counts[lit.index()] > 0
    }

    pub fn is_empty(&self) -> bool {
        self.list.is_empty()
    }

    /// Returns the literals that may be new, and those that are gone.
    pub fn replace<'a>(&mut self, new: &'a [Lit], lit_count: usize) -> (&'a [Lit], Vec<Lit>) {
        self.counts.resize(lit_count, 0);
        let start = common_prefix(&self.list, new);
        let tail = self.list[start..].iter().rev().zip(new[start..].iter().rev()).take_while(|(a, b)| a == b).count();
        let added = &new[start..new.len() - tail];
        added.iter().for_each(|lit| self.counts[lit.index()] += 1);
        let mut removed: Vec<Lit> = self.list.splice(start..self.list.len() - tail, added.iter().copied()).collect();
        removed.retain(|lit| {
            self.counts[lit.index()] -= 1;
            self.counts[lit.index()] == 0
        });
        (added, removed)
    }

    /// Drops one literal. The set must be cleared before it follows another query.
    pub fn remove(&mut self, lit: Lit) {
        self.counts[lit.index()] = 0;
    }

    pub fn clear(&mut self) {
        self.list.drain(..).for_each(|lit| self.counts[lit.index()] = 0);
        self.unmet.clear();
    }
}
