//! Rounding with propagation runs into dead ends on long rows with mixed signs. Local search starts from the rounded
//! estimate instead, and repairs what that violates (after Berthold and Hendel 2015).

use super::super::parameters::*;
use super::{Phase, Role, Search};
use crate::meter::Meter;
use crate::model::{Assignment, Var};
use crate::options::Techniques;
use crate::strategies::heuristics::local::LocalSearch;
use crate::strategy::{Outlook, Strategy, Task};

pub struct Repair {
    pub search: LocalSearch,
    ticks_left: u64,
    has_improved: bool,
}

impl Search {
    /// Returns nothing unless a repair has earned its turn.
    pub(super) fn begin_repair(&mut self, task: &Task, meter: &mut Meter) -> Option<Phase> {
        let is_due = self.efforts.repairs.may_spend(self.efforts.total / REPAIR_RARITY);
        (is_due && self.role == Role::Main && task.options.uses(Techniques::LOCAL_SEARCH)).then_some(())?;
        // One threshold for all columns keeps every implication between them.
        let threshold = if self.efforts.repairs.calls == 0 { 0.5 } else { 0.2 + 0.6 * self.random.f64() };
        let mut rounded = Assignment::new(self.columns.len());
        (0..)
            .zip(&self.estimation.root.point)
            .for_each(|(index, &value)| rounded.set(Var(index).lit(value > threshold)));
        meter.spend((rounded.len() + self.mapping.0.len()) as u64);
        self.efforts.repairs.calls += 1;
        let search = LocalSearch::repairing(self.mapping.expand(&rounded), task);
        let ticks_left = REPAIR_TICKS_PER_TERM * task.formula.size() as u64;
        Some(Phase::Repair(Box::new(Repair { search, ticks_left, has_improved: false })))
    }

    pub(super) fn repair(&mut self, mut repair: Box<Repair>, task: &Task, meter: &mut Meter) -> Phase {
        let (start, ticks) = (meter.ticks(), repair.ticks_left.min(meter.ticks_left()));
        let outlook = meter.with_budget(ticks, |meter| repair.search.run(task, meter));
        let spent = 1 + meter.ticks() - start;
        self.efforts.repairs.ticks += spent;
        repair.ticks_left = repair.ticks_left.saturating_sub(spent);
        repair.has_improved |= outlook == Outlook::Promising;
        if repair.ticks_left > 0 && outlook != Outlook::Exhausted {
            return Phase::Repair(repair);
        }
        self.efforts.repairs.successes += u64::from(repair.has_improved);
        Phase::Evaluate
    }
}
