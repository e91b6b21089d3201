//! Models near the ones that an enumeration has listed. Most of the best models differ from an earlier one in a few
//! variables, and finding those by flips costs far less than a solve.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::listing::{Listing, Variant};
use super::walk::Walk;

/// The most flips that repair what a first flip broke.
const LONGEST_CHAIN: usize = 64;
/// A chain is given up when it has broken so many constraints.
const MOST_BROKEN: usize = 32;
/// How many variables are compared for each link of a chain.
const MOST_REMEDIES: usize = 8;
const MOST_CANDIDATES: usize = 1 << 17;

pub struct Neighbours {
    /// The variables that chains start from.
    starts: Vec<usize>,
    is_fixed: Vec<bool>,
    /// Cheapest first.
    candidates: BinaryHeap<Reverse<Variant>>,
    /// The model and the place among the starts where the search goes on.
    cursor: (usize, usize),
    /// The ticks that the search may still spend. Solves that it could not save, and its own finds, earn it more.
    credit: i64,
    random: fastrand::Rng,
    remedies: Vec<usize>,
}

impl Neighbours {
    pub fn new(walk: &Walk, starts: Vec<usize>, is_fixed: Vec<bool>) -> Self {
        let (credit, random) = (20 * walk.size() as i64, fastrand::Rng::with_seed(0));
        Self { starts, is_fixed, candidates: BinaryHeap::new(), cursor: (0, 0), credit, random, remedies: Vec::new() }
    }

    pub fn grant(&mut self, ticks: u64) {
        self.credit = self.credit.saturating_add_unsigned(ticks);
    }

    /// A new model of the present level, if one has been found.
    pub fn take(&mut self, listing: &Listing) -> Option<Variant> {
        loop {
            self.candidates.peek().filter(|cheapest| cheapest.0.cost <= listing.level())?;
            let Reverse(candidate) = self.candidates.pop()?;
            if listing.is_new(candidate.parent, listing.key(&candidate.flips)) {
                return Some(candidate);
            }
        }
    }

    /// Looks around the listed models until it has a new one of the present level, or the ticks of the walk reach `end`.
    /// Returns false if it is out of models or of credit.
    pub fn search(&mut self, walk: &mut Walk, listing: &Listing, end: u64) -> bool {
        let (parent, first) = self.cursor;
        let Some(model) = listing.models().get(parent).filter(|_| self.credit > 0) else { return false };
        let before = walk.ticks;
        walk.move_to(&model.bits);
        let (mut flips, mut place) = (Vec::new(), first);
        while place < self.starts.len() && walk.ticks < end {
            self.follow_chain(walk, self.starts[place], &mut flips);
            let (cost, is_model) = (walk.cost, walk.broken().is_empty());
            let is_new = is_model && cost >= listing.level() && listing.is_new(parent, listing.key(&flips));
            if is_new {
                self.keep(Variant { cost, parent, flips: flips.as_slice().into() });
            }
            flips.drain(..).for_each(|variable| walk.flip(variable as usize));
            place += 1;
            if is_new && cost == listing.level() {
                break;
            }
        }
        self.cursor = if place == self.starts.len() { (parent + 1, 0) } else { (parent, place) };
        self.credit -= (walk.ticks - before) as i64;
        true
    }

    fn follow_chain(&mut self, walk: &mut Walk, start: usize, flips: &mut Vec<u32>) {
        let mut next = Some(start);
        while let Some(variable) = next {
            walk.flip(variable);
            self.is_fixed[variable] = true;
            flips.push(variable as u32);
            let goes_on = flips.len() < LONGEST_CHAIN && walk.broken().len() <= MOST_BROKEN;
            let rule = walk.broken().last().copied().filter(|_| goes_on);
            next = rule.and_then(|rule| self.best_remedy(walk, rule as usize));
        }
        flips.iter().for_each(|&variable| self.is_fixed[variable as usize] = false);
    }

    fn best_remedy(&mut self, walk: &mut Walk, rule: usize) -> Option<usize> {
        let remedies = &mut self.remedies;
        remedies.clear();
        remedies.extend(walk.remedies(rule).filter(|&variable| !self.is_fixed[variable]));
        walk.ticks += 4 + remedies.len() as u64;
        if remedies.len() <= 1 {
            return remedies.pop();
        }
        self.random.shuffle(remedies);
        remedies.iter().copied().take(MOST_REMEDIES).min_by_key(|&variable| walk.preview(variable))
    }

    fn keep(&mut self, candidate: Variant) {
        if self.candidates.len() == MOST_CANDIDATES {
            let mut all = std::mem::take(&mut self.candidates).into_vec();
            all.select_nth_unstable_by(MOST_CANDIDATES / 2, |a, b| b.cmp(a));
            all.truncate(MOST_CANDIDATES / 2);
            self.candidates = all.into();
        }
        self.candidates.push(Reverse(candidate));
    }
}
