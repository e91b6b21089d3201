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

use super::rereading::{Rereading, Search};
use crate::meter::Meter;
use crate::model::{Cost, Formula};
use crate::strategy::{Descriptor, Needs, Outlook, Task};
use parameters::*;

pub const STRATEGY: Descriptor = Descriptor {
    needs: Needs::RELOAD,
    is_complete: false,
    parameters: PARAMETERS,
    ..Descriptor::new(
        "pairwise",
        |call| (call.has_costs && call.allows_native && suits(call.formula)).then_some(1.0),
        |_| Box::new(Rereading::<Pairwise>::default()),
    )
};

/// Leaves room for sums of multiples in 64 bits.
const LARGEST_TOTAL: Cost = 1 << 56;

enum Pairwise {
    Packing(Box<Packing>),
    Dolls(Box<Dolls>),
}

/// Whether the formula is worth reading, by its counts alone.
fn suits(formula: &Formula) -> bool {
    let (clauses, costs) = (formula.clauses(), formula.costs());
    formula.rows().is_empty()
        && formula.size() <= LARGEST_FORMULA
        && clauses.item_count() <= 4 * clauses.len()
        && formula.var_count() <= costs.len() + 2 * MOST_SPINS
        && costs.total() < LARGEST_TOTAL
}

impl Search for Pairwise {
    fn read(task: &Task, meter: &mut Meter) -> Option<Self> {
        let residual = Residual::new(task, meter)?;
        match Packing::new(&residual, task.formula.costs(), meter) {
            Some(packing) => Some(Self::Packing(Box::new(packing))),
            None => Some(Self::Dolls(Box::new(Dolls::new(spins::Spins::new(residual, task.formula.costs(), meter)?)))),
        }
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        match self {
            Self::Packing(packing) => packing.run(task, meter),
            Self::Dolls(dolls) => dolls.run(task, meter),
        }
    }

    fn memory(&self) -> usize {
        match self {
            Self::Packing(packing) => packing.memory(),
            Self::Dolls(dolls) => dolls.memory(),
        }
    }
}
