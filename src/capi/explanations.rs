//! Why there is no model, and why the cost cannot be lower.

use super::arguments::{Int128, entry, optional, output};
use super::callbacks::{StatusCode, status_code};
use super::failure::*;
use super::handle::{Handle, enter, guard};
use crate::Conflict;

/// Things that cannot all hold, given the hard constraints that have no id. Each array is in ascending order. The
/// solver owns them, and they are valid until the next explanation.
#[repr(C)]
pub struct ConflictParts {
    /// Literals, each of which would have to be true.
    pub literals: *const i32,
    /// Their number.
    pub literal_count: usize,
    /// The ids of soft constraints.
    pub softs: *const u64,
    /// Their number.
    pub soft_count: usize,
    /// The ids of removable constraints.
    pub hards: *const u64,
    /// Their number.
    pub hard_count: usize,
}

/// What a [`ConflictParts`] points to.
pub struct Lent {
    literals: Vec<i32>,
    softs: Vec<u64>,
    hards: Vec<u64>,
}

impl From<Conflict> for Lent {
    fn from(conflict: Conflict) -> Self {
        Self {
            literals: conflict.literals.iter().map(|literal| literal.get()).collect(),
            softs: conflict.softs.iter().map(|id| id.get()).collect(),
            hards: conflict.hards.iter().map(|id| id.get()).collect(),
        }
    }
}

impl Lent {
    fn parts(&self) -> ConflictParts {
        ConflictParts {
            literals: self.literals.as_ptr(),
            literal_count: self.literals.len(),
            softs: self.softs.as_ptr(),
            soft_count: self.softs.len(),
            hards: self.hards.as_ptr(),
            hard_count: self.hards.len(),
        }
    }
}

/// After an unsatisfiable solve, shrinks its failed assumptions and removable constraints to a set from which none can
/// be left out. The set is empty if the other hard constraints and the cost limit alone have no model. `is_minimal`,
/// which may be null, is false only after a stop. The solve's results stay.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_explain(
    solver: *mut Handle,
    conflict: *mut ConflictParts,
    is_minimal: *mut bool,
) -> ErrorCode {
    guard(solver, |handle| {
        output(conflict, "conflict")?.set(handle.search(|session, observer| {
            let explanation = session.solver.explain_with(observer)?;
            optional(is_minimal, explanation.is_minimal);
            session.questions.conflicts = vec![explanation.conflict.into()];
            Ok(session.questions.conflicts[0].parts())
        })?)
    })
}

/// Finds the conflicts behind the optimal cost: `count` minimal sets of soft constraints, and of literals that spare a
/// term of the objective, that cannot all hold under the hard constraints and the assumptions. Giving up a member of
/// each makes the cost at least `bound`. That is the optimum if the status is `CORELAX_STATUS_OPTIMAL`, and a lower bound
/// after a stop. This can take far longer than a solve. It drops the assumptions and results, and ignores the cost limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_explain_cost(
    solver: *mut Handle,
    status: *mut StatusCode,
    bound: *mut Int128,
    count: *mut usize,
) -> ErrorCode {
    guard(solver, |handle| {
        let (status, bound, count) = (output(status, "status")?, output(bound, "bound")?, output(count, "count")?);
        handle.search(|session, observer| {
            let explanation = session.solver.explain_cost_with(observer)?;
            session.questions.hide();
            session.questions.conflicts = explanation.conflicts.into_iter().map(Lent::from).collect();
            let outputs = status.set(status_code(explanation.status)).and(bound.set(explanation.bound.into()));
            Ok(outputs.and(count.set(session.questions.conflicts.len())))
        })?
    })
}

/// Gets one of the conflicts of the last explanation, counted from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_get_conflict(
    solver: *mut Handle,
    index: usize,
    conflict: *mut ConflictParts,
) -> ErrorCode {
    enter(solver, |session| {
        output(conflict, "conflict")?.set(entry(&session.questions.conflicts, index, "conflict")?.parts())
    })
}
