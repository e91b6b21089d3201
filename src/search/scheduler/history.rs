//! What won recent calls, so that a sequence pays for the choice of strategy once.

use super::parameters::{CHALLENGE_RARITY, LEADER_PATIENCE, NEGLIGIBLE_CALL};
use super::selection::Share;
use crate::options::Tuning;
use crate::strategy::Needs;

/// How a call begins: one strategy after the other has these ticks to itself. Strategies go by their place in the list.
#[derive(Clone, Copy, Default)]
pub struct Plan {
    pub challenger: Option<(usize, u64)>,
    pub leader: Option<(usize, u64)>,
}

#[derive(Default)]
pub struct History {
    leader: Option<usize>,
    /// The leader's ticks in the calls that it won: a running mean, and a slowly fading maximum.
    mean: u64,
    peak: u64,
    /// A share of all ticks, saved up for challenges.
    savings: u64,
    /// Since the leader took over. Each one that fails makes the next rarer.
    challenges: usize,
}

impl History {
    /// The leader runs alone for a few times what it usually needs. Now and then, at a small share of the total cost,
    /// another strategy may first try to finish in half of that.
    pub fn plan(&self, shares: &[Share], tuning: Tuning) -> Plan {
        let Some(leader) = self.leader.filter(|&leader| shares.iter().any(|entry| entry.index == leader)) else {
            return Plan::default();
        };
        let is_rival = |entry: &&Share| {
            entry.index != leader && entry.descriptor.proves && !entry.descriptor.needs.contains(Needs::INVESTMENT)
        };
        let (rivals, negligible) = (shares.iter().filter(is_rival), NEGLIGIBLE_CALL.get(tuning));
        let is_due = self.mean > negligible && self.savings >= self.mean / 2;
        let challenger = is_due.then(|| rivals.clone().nth(self.challenges % rivals.clone().count().max(1))).flatten();
        Plan {
            challenger: challenger.map(|entry| (entry.index, self.mean / 2)),
            leader: Some((leader, LEADER_PATIENCE * self.peak + 10 * negligible)),
        }
    }

    /// `winner` closed the call with that many of the `total` ticks.
    pub fn record(&mut self, plan: Plan, winner: Option<(usize, u64)>, total: u64) {
        if let Some((_, budget)) = plan.challenger {
            self.savings -= budget;
            self.challenges += 1;
        }
        self.savings =
            (self.savings + total / (CHALLENGE_RARITY + 2 * self.challenges.min(16) as u64)).min(self.mean.max(total));
        match winner {
            Some((index, ticks)) if self.leader == Some(index) => {
                self.mean = (3 * self.mean + ticks) / 4;
                self.peak = ticks.max(self.peak - self.peak / 16);
            }
            Some((index, ticks)) => {
                (self.leader, self.mean, self.peak) = (Some(index), ticks, ticks.max(self.mean / 2));
                self.challenges = 0;
            }
            None => {}
        }
    }
}
