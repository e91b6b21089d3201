//! What is not saved, such as loaded oracles, parts and a compiled tree, comes back by going through the last solve again.

use super::Solver;
use super::knowledge::{Knowledge, Premise};
use super::polls::Polls;
use super::solve::Pending;
use crate::meter::POLL_INTERVAL;
use crate::options::Options;

/// A restore cannot be stopped, so a rehearsal may take only so many ticks, and so many for each unit of size.
const EFFORT: (u64, u64) = (15_000_000, 200);
/// A compiled tree is worth so many more, as nothing of it is kept otherwise. That is a few seconds.
const LONGEST_INVESTMENT: u64 = 1_000_000_000;

impl Solver {
    /// Like [`learn`](Self::learn), and makes ready for the next solve. That leaves no result and moves no counter.
    pub(super) fn learn_and_rehearse(&mut self, knowledge: Knowledge) {
        // With its bounds and models, the solve would end before any strategy has begun.
        let Knowledge { models, bounds, .. } = knowledge;
        let groundwork = Knowledge { models: Vec::new(), bounds: Vec::new(), ..knowledge };
        self.learn(&groundwork);
        if let Some(premises) = &groundwork.last_premises {
            let investment = self.search.investment().filter(|&ticks| ticks <= LONGEST_INVESTMENT);
            self.rehearse(premises, investment.unwrap_or(0));
        }
        // The rehearsal was no ordinary call, and says nothing about who should lead.
        self.learn(&Knowledge { models, bounds, leader: groundwork.leader, ..Knowledge::default() });
        self.search.check_models(self.lowering.formula());
    }

    fn rehearse(&mut self, premises: &[Premise], investment: u64) {
        let mut last = Pending::default();
        for premise in premises {
            match *premise {
                Premise::Literal(literal) if self.lowering.variables().get(literal).is_some() => {
                    last.literals.push(literal)
                }
                Premise::Soft(id) if self.problem.stated_soft_index(id).is_ok() => last.softs.push(id),
                _ => {}
            }
        }
        let ticks = EFFORT.0 + EFFORT.1 * self.problem.size() as u64 + 2 * investment;
        let unlimited = Options { threads: 1, conflict_limit: None, ..self.options.without_early_stops() };
        let own = (std::mem::replace(&mut self.options, unlimited), std::mem::replace(&mut self.pending, last));
        _ = self.solve_with(&mut Polls::new(&mut (), Some(ticks / POLL_INTERVAL.get(self.options.tuning))));
        (self.options, self.pending) = own;
        (self.answer, self.stop_reason, self.statistics) = Default::default();
        self.failed_hards.clear();
        self.lowering.split().2.forget_answer();
    }
}
