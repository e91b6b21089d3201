//! Searches for small, dense problems in which variables interact only in pairs, such as maximum clique and maximum cut.
//!
//! Clause learning and the LP gain little on them, and a node here costs a few machine words of work.

mod dolls;
mod packing;
mod parameters;
mod residual;
mod spins;
mod swaps;
#[cfg(test)]
mod tests;

use dolls::Dolls;
use packing::Packing;
use residual::Residual;

use crate::meter::Meter;
use crate::model::{Cost, Formula};
use crate::strategies::premises::Premises;
use crate::strategy::{Descriptor, Needs, Outlook, Strategy, Task};
use parameters::*;

pub const STRATEGY: Descriptor = Descriptor {
    needs: Needs::RELOAD,
    is_complete: false,
    parameters: PARAMETERS,
    ..Descriptor::new(
        "pairwise",
        |call| (call.has_costs && call.allows_native && Pairwise::suits(call.formula)).then_some(1.0),
        |_| Box::new(Pairwise::default()),
    )
};

/// Leaves room for sums of multiples in 64 bits.
const LARGEST_TOTAL: Cost = 1 << 56;

#[derive(Default)]
enum Stage {
    #[default]
    Unread,
    Packing(Box<Packing>),
    Dolls(Box<Dolls>),
    Unfit,
}

#[derive(Default)]
pub struct Pairwise {
    stage: Stage,
    /// Those of an unfinished search.
    premises: Option<Premises>,
    /// Calls in a row whose formula was unfit, or taken to be. After a few, only every power of two reads it.
    misfits: u64,
}

impl Pairwise {
    /// Whether the formula is worth reading, by its counts alone.
    pub fn suits(formula: &Formula) -> bool {
        let (clauses, costs) = (formula.clauses(), formula.costs());
        formula.rows().is_empty()
            && formula.size() <= LARGEST_FORMULA
            && clauses.item_count() <= 4 * clauses.len()
            && formula.var_count() <= costs.len() + 2 * MOST_SPINS
            && costs.total() < LARGEST_TOTAL
    }

    fn read(task: &Task, meter: &mut Meter) -> Option<Stage> {
        let residual = Residual::new(task, meter)?;
        match Packing::new(&residual, task.formula.costs(), meter) {
            Some(packing) => Some(Stage::Packing(Box::new(packing))),
            None => Some(Stage::Dolls(Box::new(Dolls::new(spins::Spins::new(residual, task.formula.costs(), meter)?)))),
        }
    }
}

impl Strategy for Pairwise {
    fn begin(&mut self, task: &Task, _: &mut Meter) {
        if !self.premises.as_ref().is_some_and(|premises| premises.hold_in(task)) {
            (self.stage, self.premises) = (Stage::Unread, None);
        }
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if matches!(self.stage, Stage::Unread) {
            let is_due = self.misfits < PATIENT_READS || self.misfits.is_power_of_two();
            let stage = is_due.then(|| Self::read(task, meter)).flatten();
            self.misfits = if stage.is_some() { 0 } else { self.misfits + 1 };
            self.premises = stage.is_some().then(|| Premises::of(task));
            self.stage = stage.unwrap_or(Stage::Unfit);
        }
        let outlook = match &mut self.stage {
            Stage::Packing(packing) => packing.run(task, meter),
            Stage::Dolls(dolls) => dolls.run(task, meter),
            Stage::Unread | Stage::Unfit => Outlook::Exhausted,
        };
        self.premises.take_if(|_| outlook == Outlook::Exhausted);
        self.premises.iter_mut().for_each(|premises| premises.follow(task));
        outlook
    }

    fn memory(&self) -> usize {
        match &self.stage {
            Stage::Packing(packing) => packing.memory(),
            Stage::Dolls(dolls) => dolls.memory(),
            Stage::Unread | Stage::Unfit => 0,
        }
    }
}
