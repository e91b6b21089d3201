//! Varies the choice among equal optima. A kept trail yields each new optimum next to the last, so a refinement loop
//! that rejects one after another can be stuck in a corner for thousands of rounds.

use fastrand::Rng;

use super::Oll;
use super::ledger::Meaning;
use crate::meter::Meter;
use crate::model::Cost;
use crate::search::Task;

/// How many calls in a row must have had the same optimum.
const SHORTEST_STREAK: u64 = 3;
/// What a client is taken to spend on a round, so that a move never dominates the loop.
const ROUND_TICKS: u64 = 30_000;

pub struct Variety {
    rng: Rng,
    /// The version of the costs and the lower bound of the last call, and for how many calls they have stood.
    state: (u64, Cost),
    streak: u64,
    /// The ticks of the call with the last move, and those of the rounds since. Moves get rarer in a long streak.
    move_ticks: u64,
    round_ticks: u64,
}

impl Variety {
    pub fn new(seed: u64) -> Self {
        Self { rng: Rng::with_seed(seed), state: (0, 0), streak: 0, move_ticks: 0, round_ticks: 0 }
    }

    pub fn count(&mut self, ticks: u64) {
        *(if self.round_ticks == 0 { &mut self.move_ticks } else { &mut self.round_ticks }) += ticks;
    }

    fn take_move(&mut self, state: (u64, Cost)) -> bool {
        self.streak = if std::mem::replace(&mut self.state, state) == state { self.streak + 1 } else { 0 };
        self.round_ticks += ROUND_TICKS;
        let is_due = self.streak >= SHORTEST_STREAK
            && self.round_ticks >= (self.move_ticks + ROUND_TICKS) * (1 + self.streak / 100);
        if is_due {
            (self.move_ticks, self.round_ticks) = (0, 0);
        }
        is_due
    }
}

impl Oll {
    /// Has the oracle first try to pay for a random member of each core.
    pub(super) fn vary_the_optimum(&mut self, task: &Task, meter: &mut Meter) {
        let state = (task.formula.costs().version(), self.ledger.lower());
        if !task.assumptions.is_empty() || !self.variety.take_move(state) {
            return;
        }
        let (ledger, rng) = (&self.ledger, &mut self.variety.rng);
        let picks =
            ledger.cores.iter().filter(|core| core.amount > 0).filter_map(|core| rng.choice(&core.fact.members));
        let literals = picks.filter(|&&node| matches!(ledger.nodes[node].meaning, Meaning::Literal(_)));
        let mut paid: Vec<_> = literals.filter_map(|&node| self.encoding.existing(node)).collect();
        rng.shuffle(&mut paid);
        meter.spend(10 * ledger.cores.len() as u64);
        self.encoding.mirror.oracle.try_first(&paid);
    }
}
