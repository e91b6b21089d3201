//! Symmetry breaking. A symmetry permutes the literals, and keeps the constraints, the costs and the assumptions. It
//! maps each optimum to another, so clauses that admit only one of them spare a search from refuting every image of a
//! case. They hold for one call: any edit may end the symmetry.

mod automorphisms;
mod breaking;
mod graph;
mod matcher;
pub mod parameters;
mod partition;
mod projection;
#[cfg(test)]
mod tests;

use std::fmt;

use automorphisms::Group;
use breaking::Writer;
use graph::Graph;
use parameters::*;

use crate::memory;
use crate::meter::Meter;
use crate::model::{FlatLists, Formula, Lit};

/// Clauses that some optimum satisfies.
pub struct Breaking {
    pub clauses: FlatLists<Lit>,
    /// How many variables they have beyond the formula's.
    pub new_vars: usize,
    generators: usize,
    /// The binary logarithm of the number of symmetries, at least.
    log_order: f64,
    /// The share of the compared variables that some symmetry moves.
    moved_share: f64,
}

impl Breaking {
    /// Finds as many symmetries as its budget allows. `None` if they are too few to matter, or the solve was stopped.
    pub fn find(formula: &Formula, assumptions: &[Lit], meter: &mut Meter) -> Option<Self> {
        let size = formula.size();
        (size <= LARGEST_FORMULA && memory::admits(BYTES_PER_TERM * size)).then_some(())?;
        let graph = Graph::new(formula, assumptions, meter)?;
        let ticks = SEARCH_EFFORT.0 + SEARCH_EFFORT.1 * size as u64;
        let group = meter.with_budget(ticks, |meter| Group::find(&graph, meter))?;
        let (least_log_order, least_share) = NOTABLE_GROUP.get(meter.tuning);
        let (log_order, moved_share) = (group.log_order(), group.moved_share());
        (log_order >= least_log_order && moved_share >= least_share).then_some(())?;
        let longest = LONGEST_COMPARISON.get(meter.tuning);
        let Writer { clauses, var_count, .. } = Writer::break_group(&group, formula.var_count(), longest);
        let new_vars = var_count - formula.var_count();
        meter.spend(5 * clauses.item_count() as u64);
        Some(Self { clauses, new_vars, generators: group.generators.len(), log_order, moved_share })
    }
}

impl fmt::Display for Breaking {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (generators, log_order, percent) = (self.generators, self.log_order, 100.0 * self.moved_share);
        write!(f, "{generators} generators of 2^{log_order:.1} symmetries, on {percent:.0}% of the variables; ")?;
        write!(f, "{} clauses break them", self.clauses.len())
    }
}
