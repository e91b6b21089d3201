//! Varies the choice among equal optima. A kept trail yields each new optimum next to the last, so a refinement loop
//! that rejects one after another can be stuck in a corner for thousands of rounds.

use fastrand::Rng;

use super::Oll;
use super::ledger::Meaning;
use crate::meter::Meter;
use crate::model::{Cost, Formula};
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
    /// By literal: in how many of the clauses that rejected an optimum it occurs.
    demand: Vec<u32>,
    clauses_read: usize,
}

impl Variety {
    pub fn new(seed: u64) -> Self {
        Self {
            rng: Rng::with_seed(seed),
            state: (0, 0),
            streak: 0,
            move_ticks: 0,
            round_ticks: 0,
            demand: Vec::new(),
            clauses_read: 0,
        }
    }

    pub fn count(&mut self, ticks: u64) {
        *(if self.round_ticks == 0 { &mut self.move_ticks } else { &mut self.round_ticks }) += ticks;
    }

    fn read_rejections(&mut self, formula: &Formula) {
        let new = std::mem::replace(&mut self.clauses_read, formula.clauses().len())..formula.clauses().len();
        if self.streak > 0 {
            self.demand.resize(2 * formula.var_count(), 0);
            formula.clauses().items(new).iter().for_each(|lit| self.demand[lit.index()] += 1);
        }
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
    /// Has the oracle first try to pay for one member of each core: at random, but favouring those that many
    /// rejections asked for.
    pub(super) fn vary_the_optimum(&mut self, task: &Task, meter: &mut Meter) {
        let is_due = self.variety.take_move((task.formula.costs().version(), self.ledger.lower()));
        self.variety.read_rejections(task.formula);
        if !is_due || !task.assumptions.is_empty() {
            return;
        }
        let (ledger, Variety { rng, demand, .. }) = (&self.ledger, &mut self.variety);
        let mut picks = Vec::new();
        for core in ledger.cores.iter().filter(|core| core.amount > 0) {
            let scored = core.fact.members.iter().filter_map(|&node| match ledger.nodes[node].meaning {
                Meaning::Literal(lit) => Some((u64::from(demand[lit.index()] + 1) * rng.u64(1000..2000), lit)),
                Meaning::Output(..) => None,
            });
            picks.extend(scored.max());
            meter.spend(2 * core.fact.members.len() as u64);
        }
        picks.sort_unstable();
        let paid: Vec<_> = picks.into_iter().map(|pick| self.encoding.mirror.inward(pick.1)).collect();
        self.encoding.mirror.oracle.try_first(&paid);
    }
}
