//! Models near the ones that an enumeration has listed. Most of the best models differ from an earlier one in a few
//! variables, and finding those by flips costs far less than a solve.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::solution::Bits;
use super::walk::Walk;
use crate::model::Cost;

/// The most flips that repair what a first flip broke.
const LONGEST_CHAIN: usize = 64;
/// A chain is given up when it has broken so many constraints.
const MOST_BROKEN: usize = 32;
/// How many variables are compared for each link of a chain.
const MOST_REMEDIES: usize = 8;
const MOST_CANDIDATES: usize = 1 << 17;
/// The ticks of one search, within which a question hears no stop.
const SLICE: u64 = 200_000;

/// A listed model with some variables flipped.
#[derive(PartialEq, Eq, PartialOrd, Ord)]
struct Candidate {
    cost: Cost,
    parent: usize,
    flips: Box<[u32]>,
}

pub struct Neighbours {
    walk: Walk,
    /// The variables that chains start from.
    starts: Vec<usize>,
    is_fixed: Vec<bool>,
    /// Cheapest first.
    candidates: BinaryHeap<Reverse<Candidate>>,
    /// The model and the place among the starts where the search goes on.
    cursor: (usize, usize),
    /// The ticks that the search may still spend. Solves that it could not save, and its own finds, earn it more.
    credit: i64,
    random: fastrand::Rng,
    remedies: Vec<usize>,
}

impl Neighbours {
    pub fn new(walk: Walk, starts: Vec<usize>, is_fixed: Vec<bool>) -> Self {
        let (credit, random) = (20 * walk.size() as i64, fastrand::Rng::with_seed(0));
        Self {
            walk,
            starts,
            is_fixed,
            candidates: BinaryHeap::new(),
            cursor: (0, 0),
            credit,
            random,
            remedies: Vec::new(),
        }
    }

    pub fn grant(&mut self, ticks: u64) {
        self.credit = self.credit.saturating_add_unsigned(ticks);
    }

    /// A model that costs at most this, which may have been listed already.
    pub fn take(&mut self, level: Cost, listed: &[Bits]) -> Option<(Bits, Cost)> {
        self.candidates.peek().filter(|cheapest| cheapest.0.cost <= level)?;
        let Reverse(Candidate { cost, parent, flips }) = self.candidates.pop()?;
        let mut bits = listed[parent].clone();
        flips.iter().for_each(|&variable| bits.flip(variable as usize));
        Some((bits, cost))
    }

    /// Looks around the listed models for a while. Returns false if it is out of models or of credit.
    pub fn search(&mut self, level: Cost, listed: &[Bits]) -> bool {
        let (parent, first) = self.cursor;
        if parent == listed.len() || self.credit <= 0 {
            return false;
        }
        let before = self.walk.ticks;
        self.walk.move_to(&listed[parent]);
        let (mut flips, mut place) = (Vec::new(), first);
        while place < self.starts.len() && self.walk.ticks < before + SLICE {
            self.follow_chain(self.starts[place], &mut flips);
            if self.walk.broken().is_empty() && self.walk.cost >= level {
                self.keep(Candidate { cost: self.walk.cost, parent, flips: flips.as_slice().into() });
            }
            flips.drain(..).for_each(|variable| self.walk.flip(variable as usize));
            place += 1;
        }
        self.cursor = if place == self.starts.len() { (parent + 1, 0) } else { (parent, place) };
        self.credit -= (self.walk.ticks - before) as i64;
        true
    }

    fn follow_chain(&mut self, start: usize, flips: &mut Vec<u32>) {
        let mut next = Some(start);
        while let Some(variable) = next {
            self.walk.flip(variable);
            self.is_fixed[variable] = true;
            flips.push(variable as u32);
            let goes_on = flips.len() < LONGEST_CHAIN && self.walk.broken().len() <= MOST_BROKEN;
            next =
                self.walk.broken().last().copied().filter(|_| goes_on).and_then(|rule| self.best_remedy(rule as usize));
        }
        flips.iter().for_each(|&variable| self.is_fixed[variable as usize] = false);
    }

    fn best_remedy(&mut self, rule: usize) -> Option<usize> {
        let remedies = &mut self.remedies;
        remedies.clear();
        remedies.extend(self.walk.remedies(rule).filter(|&variable| !self.is_fixed[variable]));
        self.walk.ticks += 4 + remedies.len() as u64;
        if remedies.len() <= 1 {
            return remedies.pop();
        }
        self.random.shuffle(remedies);
        remedies.iter().copied().take(MOST_REMEDIES).min_by_key(|&variable| self.walk.preview(variable))
    }

    fn keep(&mut self, candidate: Candidate) {
        if self.candidates.len() == MOST_CANDIDATES {
            let mut all = std::mem::take(&mut self.candidates).into_vec();
            all.select_nth_unstable_by(MOST_CANDIDATES / 2, |a, b| b.cmp(a));
            all.truncate(MOST_CANDIDATES / 2);
            self.candidates = all.into();
        }
        self.candidates.push(Reverse(candidate));
    }
}
