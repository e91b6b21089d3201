//! Lists models by flips in place of solves: by known [moves](super::moves), or else by new
//! [neighbours](super::neighbours). Each way may spend a share of the work that it saves.

use super::inquiry::Inquiry;
use super::listing::{Listing, Variant};
use super::moves::{Moves, Search};
use super::neighbours::Neighbours;
use super::walk::Walk;
use crate::solver::Observer;

/// The ticks of one search, within which a question hears no stop.
const SLICE: u64 = 200_000;

pub struct Shortcuts {
    walk: Walk,
    moves: Moves,
    neighbours: Neighbours,
    /// What the last solve took, which is what a neighbour saves.
    solve_ticks: u64,
    /// A running mean of what solves and neighbours take for a model, which is what a move saves.
    discovery_ticks: u64,
    /// What those two have taken since their last model.
    barren_ticks: u64,
}

impl Shortcuts {
    /// `solve_ticks` is what the first model took.
    pub fn new(walk: Walk, neighbours: Neighbours, solve_ticks: u64) -> Self {
        Self { walk, moves: Moves::default(), neighbours, solve_ticks, discovery_ticks: 0, barren_ticks: 0 }
    }

    pub fn note_solve(&mut self, ticks: u64) {
        self.solve_ticks = ticks;
        self.barren_ticks += ticks;
    }

    /// Returns whether it has listed a model.
    pub fn list_next(&mut self, listing: &mut Listing, inquiry: &mut Inquiry) -> bool {
        while !inquiry.should_stop() {
            let end = self.walk.ticks + SLICE;
            match self.moves.search(&mut self.walk, listing, self.discovery_ticks, end) {
                Search::Found(found) => {
                    listing.push(&found);
                    return true;
                }
                Search::Paused => continue,
                Search::Exhausted => {}
            }
            if let Some(found) = self.neighbours.take(listing) {
                self.list_discovery(&found, listing);
                return true;
            }
            let start = self.walk.ticks;
            if !self.neighbours.search(&mut self.walk, listing, start + SLICE) {
                break;
            }
            self.barren_ticks += self.walk.ticks - start;
        }
        false
    }

    /// Lists a model that no move has led to, and makes a move of it.
    pub fn list_discovery(&mut self, found: &Variant, listing: &mut Listing) {
        listing.push(found);
        let ticks = std::mem::take(&mut self.barren_ticks);
        self.discovery_ticks = if self.discovery_ticks == 0 { ticks } else { (7 * self.discovery_ticks + ticks) / 8 };
        self.moves.learn(found, listing, self.discovery_ticks / 2);
        self.neighbours.grant(self.solve_ticks / 4);
    }
}
