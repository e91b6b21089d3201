//! What the Python package needs beyond the public API. It is built from the same tree, so nothing here is promised to
//! anyone else.

mod splitting;

use num_bigint::BigInt;
pub use splitting::{branching_variables, parts};

use super::Solver;
use crate::error::Result;
use crate::model::{Constraint, Cost, General, Growth, Literal, Relation, Shape, SoftId};
pub use crate::threads::{catch_quietly, filter_panic_hook};

/// Like [`Constraint::linear`], with integers of any length.
pub fn linear(terms: impl IntoIterator<Item = (BigInt, Literal)>, relation: Relation, bound: BigInt) -> Constraint {
    let terms = terms.into_iter().map(|(coefficient, literal)| (coefficient, [literal].into()));
    General { terms: terms.collect(), relation, bound }.into()
}

/// Both constraints hold.
pub fn both(first: Constraint, second: Constraint) -> Constraint {
    Constraint(Shape::All([first, second].into()))
}

/// After this, so many hard clauses with so many literals in all are not refused.
pub fn reserve_clauses(solver: &mut Solver, clauses: usize, literals: usize) -> Result<()> {
    solver.make_room(Growth { clauses, literals, ..Growth::default() })
}

/// After this, soft clauses of these weights with so many literals in all are not refused. Returns the first one's id.
pub fn reserve_soft_clauses(solver: &mut Solver, weights: &[Cost], literals: usize) -> Result<SoftId> {
    solver.check_added_weight(weights.iter().copied().min().unwrap_or(0))?;
    solver.check_added_weight(weights.iter().copied().fold(0, Cost::saturating_add))?;
    solver.make_room(Growth { softs: weights.len(), terms: literals, ..Growth::default() })?;
    Ok(solver.problem.next_id())
}

/// Drops the assumptions and the last answer, as a solve that is stopped at once does.
pub fn skip_solve(solver: &mut Solver) {
    solver.skip_solve();
}

/// Takes away the assumed literals and soft constraints, and drops the hints.
pub fn take_assumptions(solver: &mut Solver) -> (Vec<Literal>, Vec<SoftId>) {
    let mut pending = std::mem::take(&mut solver.pending);
    pending.softs.retain(|&id| solver.weight(id).is_ok());
    (pending.literals, pending.softs)
}

/// Whether the objective was set by [`Solver::maximize`].
pub fn maximizes(solver: &Solver) -> bool {
    solver.problem.maximizes()
}

/// Like [`Solver::violated_by`], for any assignment.
pub fn violated_by(solver: &Solver, is_true: impl Fn(Literal) -> bool) -> Vec<SoftId> {
    let weighted = solver.problem.softs().iter().filter(|soft| soft.weight > 0);
    weighted.filter(|soft| !soft.constraint.holds(&is_true)).map(|soft| soft.id).collect()
}
