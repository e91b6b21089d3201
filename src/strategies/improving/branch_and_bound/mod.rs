//! Branch and bound with clause learning: the linear search, with a lower bound before each decision.

mod lookahead;
mod parameters;
#[cfg(test)]
mod tests;

use lookahead::Lookahead;
use parameters::{COVER_REFRESH, PARAMETERS, SHARE, STRUCTURAL_SHARE};

use super::linear::{self, Linear};
use crate::meter::Meter;
use crate::model::{Lit, Row};
use crate::options::{Algorithm, Options, Techniques};
use crate::oracle::Engine;
use crate::strategy::cliques::Exclusions;
use crate::strategy::{Descriptor, Mirror, Needs, Task};

pub const STRATEGY: Descriptor = Descriptor {
    is_chosen: |options| options.algorithm == Algorithm::BranchAndBound,
    needs: Needs::MODEL,
    parameters: PARAMETERS,
    ..Descriptor::new(
        "branch-and-bound",
        |call| {
            (call.allows_native && call.has_costs).then_some(if call.is_structural { STRUCTURAL_SHARE } else { SHARE })
        },
        |options| Box::new(Linear::branch_and_bound(options)),
    )
};

impl Linear {
    pub fn branch_and_bound(options: &Options) -> Self {
        let mut covers = Covers::default();
        Self::with_bound(Box::new(move |mirror, task, meter| covers.start_bound(mirror, task, meter)), options)
    }
}

/// Rows that follow from the formula, and so outlive the call that they were found for.
#[derive(Default)]
struct Covers {
    rows: Vec<Row>,
    /// The size of the formula plus the changes of weights, when they were found.
    age: u64,
}

impl Covers {
    fn start_bound(&mut self, mirror: &mut Mirror<Engine>, task: &Task, meter: &mut Meter) {
        let age = task.formula.size() as u64 + task.formula.costs().version();
        if age >= COVER_REFRESH * self.age {
            *self = Self { rows: covers(mirror, task, meter), age };
        }
        linear::start_bound(mirror, task, meter);
        meter.spend(self.rows.iter().map(|row| 5 + row.terms.len() as u64).sum());
        look_ahead(&mut mirror.oracle, self.rows.clone());
    }
}

fn look_ahead(engine: &mut Engine, covers: Vec<Row>) {
    covers.iter().flat_map(Row::lits).for_each(|lit| engine.freeze(lit));
    engine.set_pruner(Box::new(Lookahead::new(engine.bound_terms(), covers)));
}

/// Implied rows that can force several cost literals at once, which propagation would find one by one or never.
fn covers(mirror: &mut Mirror<Engine>, task: &Task, meter: &mut Meter) -> Vec<Row> {
    let (formula, mut covers) = (task.formula, Vec::new());
    let is_costly = |lit: &Lit| formula.costs().weight(*lit) > 0;
    if task.options.uses(Techniques::AT_MOST_ONE) {
        let exclusions = Exclusions::find(mirror, task, meter);
        let cliques = exclusions.cover(|lit| formula.costs().weight(lit), |_| 0, 3, meter);
        covers.extend(cliques.into_iter().map(|clique| Row::at_least(clique.len() - 1, clique)));
    }
    covers.extend(
        formula.rows().iter().filter(|row| 2 * row.lits().filter(is_costly).count() > row.terms.len()).cloned(),
    );
    let mut clauses: Vec<&[Lit]> =
        formula.clauses().iter().filter(|clause| clause.len() > 2 && clause.iter().all(is_costly)).collect();
    clauses.sort_by_key(|clause| clause.len());
    covers
        .extend(clauses.into_iter().take(formula.costs().len()).map(|clause| Row::at_least(1, clause.iter().copied())));
    meter.spend(formula.size() as u64);
    covers.iter().map(|row| row.map(|lit| mirror.inward(lit))).collect()
}
