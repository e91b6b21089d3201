//! What earlier calls proved. The formula only grows, so a bound holds under any superset of its assumptions.

use std::collections::VecDeque;

use crate::model::{Cost, Lit};
use crate::strategy::{Board, Signed};

const CAPACITY: usize = 16;

struct Bound {
    /// Sorted.
    assumptions: Vec<Lit>,
    /// No model costs less; `None` if there is no model at all.
    lower: Option<Cost>,
}

#[derive(Default)]
pub struct BoundCache {
    recent: VecDeque<Bound>,
}

impl BoundCache {
    /// Weakens every bound by the most that any price has fallen.
    pub fn discount(&mut self, decrease: Cost) {
        self.recent.iter_mut().flat_map(|bound| &mut bound.lower).for_each(|lower| *lower -= decrease);
        self.recent.retain(|bound| bound.lower.is_none_or(|lower| lower > 0));
    }

    /// Puts on the board what holds under these sorted assumptions.
    pub fn recall(&self, assumptions: &[Lit], board: Signed) {
        for bound in self.recent.iter().filter(|bound| is_subset(&bound.assumptions, assumptions)) {
            match bound.lower {
                Some(lower) => board.raise_lower(lower),
                None => board.refute(bound.assumptions.clone()),
            }
        }
    }

    /// Keeps what the board shows under these sorted assumptions.
    pub fn record(&mut self, assumptions: Vec<Lit>, board: &Board) {
        match board.refutation() {
            Some(failed) => self.add(failed, None),
            None => self.add(assumptions, Some(board.lower())),
        }
    }

    /// Oldest first.
    pub fn iter(&self) -> impl Iterator<Item = (Vec<Lit>, Option<Cost>)> {
        self.recent.iter().map(|bound| (bound.assumptions.clone(), bound.lower))
    }

    pub fn add(&mut self, assumptions: Vec<Lit>, lower: Option<Cost>) {
        let mut bound = Bound { assumptions, lower };
        bound.assumptions.sort_unstable();
        self.recent.retain(|other| other.assumptions != bound.assumptions);
        if self.recent.len() == CAPACITY {
            // The bound without assumptions serves every call, so it stays.
            self.recent.remove(usize::from(self.recent[0].assumptions.is_empty()));
        }
        self.recent.push_back(bound);
    }
}

fn is_subset(part: &[Lit], whole: &[Lit]) -> bool {
    part.len() <= whole.len() && part.iter().all(|lit| whole.binary_search(lit).is_ok())
}
