//! What won recent calls, so that a sequence pays for the choice of strategy once.

use crate::meter::EAGER;
use crate::search::portfolio::Kind;

/// How a call begins: one strategy after the other has these ticks to itself.
#[derive(Clone, Copy, Default)]
pub struct Plan {
    pub challenger: Option<(Kind, u64)>,
    pub leader: Option<(Kind, u64)>,
}

/// Calls cheaper than this are not worth a challenge.
const NEGLIGIBLE: u64 = if EAGER { 20 } else { 300_000 };

#[derive(Default)]
pub struct History {
    leader: Option<Kind>,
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
    pub fn plan(&self, roster: &[(Kind, f64)]) -> Plan {
        let Some(leader) = self.leader.filter(|&leader| roster.iter().any(|entry| entry.0 == leader)) else {
            return Plan::default();
        };
        let mut rivals = roster
            .iter()
            .map(|entry| entry.0)
            .filter(|&kind| kind != leader && kind.is_complete() && kind != Kind::AndOr)
            .cycle();
        let is_due = self.mean > NEGLIGIBLE && self.savings >= self.mean / 2;
        let challenger = is_due.then(|| rivals.nth(self.challenges % 60)).flatten();
        Plan {
            challenger: challenger.map(|kind| (kind, self.mean / 2)),
            leader: Some((leader, 3 * self.peak + 10 * NEGLIGIBLE)),
        }
    }

    /// `winner` closed the call with that many of the `total` ticks.
    pub fn record(&mut self, plan: Plan, winner: Option<(Kind, u64)>, total: u64) {
        if let Some((_, budget)) = plan.challenger {
            self.savings -= budget;
            self.challenges += 1;
        }
        self.savings = (self.savings + total / (8 + 2 * self.challenges.min(16) as u64)).min(self.mean.max(total));
        match winner {
            Some((kind, ticks)) if self.leader == Some(kind) => {
                self.mean = (3 * self.mean + ticks) / 4;
                self.peak = ticks.max(self.peak - self.peak / 16);
            }
            Some((kind, ticks)) => {
                (self.leader, self.mean, self.peak) = (Some(kind), ticks, ticks.max(self.mean / 2));
                self.challenges = 0;
            }
            None => {}
        }
    }
}
