//! What earlier calls proved. The formula only grows, so a proof holds under any superset of its assumptions.

use std::collections::VecDeque;

use super::Board;
use crate::model::{Cost, Lit};

const CAPACITY: usize = 16;

struct Proof {
    /// Sorted.
    assumptions: Vec<Lit>,
    /// No model costs less; `None` if there is no model at all.
    lower: Option<Cost>,
}

#[derive(Default)]
pub struct Proofs {
    recent: VecDeque<Proof>,
}

impl Proofs {
    /// Weakens every bound by the most that any price has fallen.
    pub fn discount(&mut self, decrease: Cost) {
        self.recent.iter_mut().flat_map(|proof| &mut proof.lower).for_each(|lower| *lower -= decrease);
        self.recent.retain(|proof| proof.lower.is_none_or(|lower| lower > 0));
    }

    /// Puts on the board what holds under these sorted assumptions.
    pub fn recall(&self, assumptions: &[Lit], board: &Board) {
        for proof in self.recent.iter().filter(|proof| is_subset(&proof.assumptions, assumptions)) {
            match proof.lower {
                Some(lower) => board.raise_lower(lower),
                None => board.refute(proof.assumptions.clone()),
            }
        }
    }

    /// Keeps what the board shows under these sorted assumptions.
    pub fn record(&mut self, assumptions: Vec<Lit>, board: &Board) {
        let mut proof = match board.refutation() {
            Some(failed) => Proof { assumptions: failed, lower: None },
            None => Proof { assumptions, lower: Some(board.lower()) },
        };
        proof.assumptions.sort_unstable();
        self.recent.retain(|other| other.assumptions != proof.assumptions);
        if self.recent.len() == CAPACITY {
            // The proof without assumptions serves every call, so it stays.
            self.recent.remove(usize::from(self.recent[0].assumptions.is_empty()));
        }
        self.recent.push_back(proof);
    }
}

fn is_subset(part: &[Lit], whole: &[Lit]) -> bool {
    part.len() <= whole.len() && part.iter().all(|lit| whole.binary_search(lit).is_ok())
}
