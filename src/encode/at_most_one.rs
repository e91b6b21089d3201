//! At most one true literal: pairwise within small groups, each of which has a commander (Klieber and Kwon 2007).

use std::collections::VecDeque;

use super::ClauseSink;
use super::parameters::{COMMANDER_GROUP, LARGEST_PAIRWISE};
use crate::meter::Meter;
use crate::model::Lit;

#[derive(Debug)]
pub struct AtMostOne {
    waiting: VecDeque<Lit>,
    escape: Option<Lit>,
}

impl AtMostOne {
    /// The constraint need not hold when `escape` is true.
    pub fn new(lits: impl Iterator<Item = Lit>, escape: Option<Lit>) -> Self {
        Self { waiting: lits.collect(), escape }
    }

    /// Returns whether the encoding is complete.
    pub fn advance(&mut self, sink: &mut (impl ClauseSink + ?Sized), meter: &mut Meter) -> bool {
        while !self.waiting.is_empty() {
            let len = if self.waiting.len() > LARGEST_PAIRWISE { COMMANDER_GROUP } else { self.waiting.len() };
            let group: Vec<Lit> = self.waiting.drain(..len).collect();
            for (index, &first) in group.iter().enumerate() {
                for &second in &group[..index] {
                    match self.escape {
                        Some(escape) => sink.add_clause(&[!first, !second, escape]),
                        None => sink.add_clause(&[!first, !second]),
                    }
                }
            }
            if !self.waiting.is_empty() {
                let commander = sink.new_lit();
                group.iter().for_each(|&lit| sink.add_clause(&[!lit, commander]));
                self.waiting.push_back(commander);
            }
            if !meter.spend(100) {
                break;
            }
        }
        self.waiting.is_empty()
    }
}
