//! What won recent calls, so that a sequence pays for the choice of strategy once.

use super::parameters::*;
use super::schedule::{Plan, Schedule};
use super::selection::Share;
use crate::options::Tuning;
use crate::strategy::Needs;

/// A rival's attempt to answer some calls in a row for clearly less than the leader needs.
#[derive(Clone, Copy)]
struct Challenge {
    rival: usize,
    calls_left: u64,
    ticks_left: u64,
}

#[derive(Default)]
pub struct History {
    leader: Option<usize>,
    /// The one before it, with its usual ticks. It may have lost its place to one odd call, so it makes every other challenge.
    former: Option<(usize, u64)>,
    /// How many calls the leader may still lose before it is replaced. Each win adds one.
    standing: u32,
    /// A running mean of all ticks in the calls that it began.
    mean: u64,
    /// A running mean of its own ticks in those that it won, which one hard call moves little.
    usual: u64,
    /// A share of all ticks, saved up for challenges. One that overruns its ticks leaves a debt.
    savings: i64,
    /// Since the leader took over. Each one that fails makes the next rarer.
    challenges: usize,
    challenge: Option<Challenge>,
}

impl History {
    /// The leader runs alone for a few times what it usually needs. Now and then, at a small share of the total cost,
    /// another strategy may try first. It would need `loading_cost` ticks to take in the formula.
    pub fn plan(&mut self, shares: &[Share], loading_cost: u64, tuning: Tuning) -> Plan {
        let applies = |index: usize| shares.iter().find(|entry| entry.index == index);
        let Some(leader) = self.leader.and_then(applies) else { return Plan::default() };
        self.challenge = self.challenge.filter(|challenge| applies(challenge.rival).is_some());
        self.challenge = self.challenge.or_else(|| self.new_challenge(shares, loading_cost, tuning));
        // A heuristic cannot end a call whose optimum has risen, so it gets no benefit of the doubt.
        let grace = if leader.descriptor.proves { LEADER_GRACE.get(tuning) } else { 0 };
        Plan {
            challenger: self.challenge.map(|challenge| (challenge.rival, challenge.ticks_left)),
            leader: Some((leader.index, LEADER_PATIENCE * self.usual + grace)),
        }
    }

    /// Cheap calls vary much, so it takes many of them to tell who is better.
    fn sample_size(&self, tuning: Tuning) -> u64 {
        (SAMPLE_TICKS.get(tuning) / self.mean.max(1)).clamp(1, LARGEST_SAMPLE)
    }

    fn new_challenge(&mut self, shares: &[Share], loading_cost: u64, tuning: Tuning) -> Option<Challenge> {
        (self.mean > NEGLIGIBLE_CALL.get(tuning)).then_some(())?;
        let is_rival = |entry: &&Share| {
            let descriptor = entry.descriptor;
            Some(entry.index) != self.leader && descriptor.proves && !descriptor.needs.contains(Needs::INVESTMENT)
        };
        let rivals = shares.iter().filter(is_rival).map(|entry| entry.index);
        let former = self.former.filter(|former| rivals.clone().any(|rival| rival == former.0));
        let turn = self.challenges / (1 + usize::from(former.is_some()));
        let next = || Some((rivals.clone().nth(turn % rivals.clone().count().max(1))?, self.mean));
        let (rival, usual) = former.filter(|_| self.challenges.is_multiple_of(2)).or_else(next)?;
        // A former leader shows soon whether it is back to its old form.
        let each = ((CHALLENGE_MARGIN * self.mean as f64) as u64).min(LEADER_PATIENCE * usual + loading_cost);
        let calls = self.sample_size(tuning);
        let ticks = calls * each;
        (self.savings >= ticks.max(loading_cost) as i64).then_some(())?;
        self.challenges += 1;
        Some(Challenge { rival, calls_left: calls, ticks_left: ticks })
    }

    /// With its usual ticks.
    pub fn leader(&self) -> Option<(usize, u64)> {
        Some((self.leader?, self.usual))
    }

    pub fn appoint(&mut self, leader: usize, usual: u64) {
        *self = Self { leader: Some(leader), usual, standing: 1, ..Self::default() };
    }

    /// Takes note of a call that has ended, and that `winner` has closed.
    pub fn record(&mut self, winner: Option<usize>, call: &Schedule, tuning: Tuning) {
        let (total, challenge) = (call.total(), self.challenge.take());
        let wasted = challenge.filter(|own| Some(own.rival) != winner).map_or(0, |own| call.spent_by(own.rival));
        self.savings += (total / (CHALLENGE_RARITY + 2 * self.challenges.min(16) as u64)) as i64 - wasted as i64;
        let Some((winner, ticks)) = winner.map(|winner| (winner, call.spent_by(winner))) else { return };
        if let Some(Challenge { rival, calls_left, ticks_left }) = challenge.filter(|own| own.rival == winner) {
            if total < ticks_left && calls_left > 1 {
                self.challenge = Some(Challenge { rival, calls_left: calls_left - 1, ticks_left: ticks_left - total });
                return;
            }
            self.standing *= u32::from(total >= ticks_left);
        } else if challenge.is_none() {
            let window = self.sample_size(tuning).max(4);
            self.mean = ((window - 1) * self.mean + total) / window;
        }
        if self.leader == Some(winner) {
            self.standing = (self.standing + 1).min(HIGHEST_STANDING);
            self.usual = (3 * self.usual + ticks.min(OUTLIER.0 + OUTLIER.1 * self.usual)) / 4;
        } else if self.standing > 1 {
            self.standing -= 1;
        } else {
            self.former = self.leader.replace(winner).map(|former| (former, self.usual));
            (self.standing, self.challenges, self.usual) = (1, 0, ticks);
            self.mean = ticks.max(self.mean / 2);
            // What an investment took says nothing of the calls that it has made cheap, and funds no challenges in them.
            if call.instances()[winner].descriptor.needs.contains(Needs::INVESTMENT) {
                (self.mean, self.savings) = (0, 0);
            }
        }
    }
}
