//! Repeats on other listed models the flips that have led from one to another. The best models mostly combine a few
//! independent changes, so each change has to be found only once.

use super::listing::{Listing, Variant};
use super::solution::Bits;
use super::walk::Walk;
use crate::model::Cost;

const MOST_MOVES: usize = 1024;
const MOST_FLIPS: usize = 1024;

struct Move {
    flips: Box<[u32]>,
    /// The value that each of those variables had.
    before: Box<[bool]>,
    key: u64,
    /// What it added to the cost. It is tried where that would give a model of the present level.
    rise: Cost,
    /// The next model to try it on.
    parent: usize,
    /// The ticks that it may still spend in vain.
    credit: i64,
}

impl Move {
    /// A move that costs nothing is as good backwards.
    fn fits(&self, bits: &Bits) -> bool {
        let is_backwards = self.rise == 0 && bits.get(self.flips[0] as usize) != self.before[0];
        self.flips.iter().zip(&self.before).all(|(&index, &value)| (bits.get(index as usize) != value) == is_backwards)
    }
}

pub enum Search {
    Found(Variant),
    Paused,
    Exhausted,
}

#[derive(Default)]
pub struct Moves {
    all: Vec<Move>,
    /// The move whose turn it is, and how many in a row have had nothing left to try.
    turn: usize,
    idle: usize,
}

impl Moves {
    /// Takes note of the flips that have led to a model, and lets them spend so many ticks in vain.
    pub fn learn(&mut self, found: &Variant, listing: &Listing, credit: u64) {
        let (parent, key) = (&listing.models()[found.parent], listing.key(&found.flips));
        let (rise, credit) = (found.cost - parent.cost, credit as i64);
        let is_known = |known: &Move| known.key == key && known.rise == rise && known.fits(&parent.bits);
        if self.all.len() < MOST_MOVES && found.flips.len() <= MOST_FLIPS && !self.all.iter().any(is_known) {
            let before = found.flips.iter().map(|&index| parent.bits.get(index as usize)).collect();
            let parent = listing.models().partition_point(|model| model.cost < parent.cost);
            self.all.push(Move { flips: found.flips.clone(), before, key, rise, parent, credit });
        }
        self.idle = 0;
    }

    /// Looks for a new model of the present level, which earns its move `reward` ticks. It pauses when the
    /// ticks of the walk reach `end`.
    pub fn search(&mut self, walk: &mut Walk, listing: &Listing, reward: u64, end: u64) -> Search {
        let level = listing.level();
        while self.idle < self.all.len() {
            if walk.ticks > end {
                return Search::Paused;
            }
            self.turn %= self.all.len();
            let own = &mut self.all[self.turn];
            let (parent, start) = (own.parent, walk.ticks);
            walk.ticks += 1;
            let Some(model) = listing.models().get(parent).filter(|model| level - model.cost >= own.rise) else {
                (self.turn, self.idle) = (self.turn + 1, self.idle + 1);
                continue;
            };
            own.parent += 1;
            if level - model.cost == own.rise && own.fits(&model.bits) && listing.is_new(parent, own.key) {
                walk.move_to(&model.bits.flipped(&own.flips));
                if walk.broken().is_empty() && walk.cost == level {
                    own.credit = own.credit.saturating_add_unsigned(reward);
                    self.idle = 0;
                    return Search::Found(Variant { cost: level, parent, flips: own.flips.clone() });
                }
            }
            own.credit -= (walk.ticks - start) as i64;
            if own.credit < 0 {
                self.all.swap_remove(self.turn);
                self.idle = 0;
            }
        }
        Search::Exhausted
    }
}
