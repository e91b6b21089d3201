//! Weights, the objective, scopes, and what holds for one solve.

use super::arguments::{Int128, narrow, objective, output};
use super::failure::*;
use super::handle::{Handle, enter};
use crate::{Cost, Literal, SoftId};

/// Replaces a soft constraint's weight. Weight 0 switches the constraint off.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_set_weight(solver: *mut Handle, id: u64, weight: u64) -> ErrorCode {
    enter(solver, |session| Ok(session.solver.set_weight(SoftId::new(id), weight.into())?))
}

/// Gets a soft constraint's weight. One from a file may exceed 64 bits, which is `CORELAX_ERROR_OVERFLOW`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_get_weight(solver: *mut Handle, id: u64, weight: *mut u64) -> ErrorCode {
    enter(solver, |session| {
        output(weight, "weight")?.set(narrow(session.solver.weight(SoftId::new(id))?, "the weight")?)
    })
}

/// Replaces the whole objective: a model pays `offset` and the coefficient of each true literal, on top of the weights
/// of the soft constraints that it violates. The terms of a repeated literal add up.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_set_objective(
    solver: *mut Handle,
    coefficients: *const i64,
    literals: *const i32,
    count: usize,
    offset: i64,
) -> ErrorCode {
    enter(solver, |session| Ok(session.solver.set_objective(objective(coefficients, literals, count, offset)?)?))
}

/// Like `corelax_set_objective`, for one that should be large. The solver minimises its negation, so costs, bounds and
/// the cost limit are those of the negation, and `corelax_objective_value` has your sign.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_maximize(
    solver: *mut Handle,
    coefficients: *const i64,
    literals: *const i32,
    count: usize,
    offset: i64,
) -> ErrorCode {
    enter(solver, |session| Ok(session.solver.maximize(objective(coefficients, literals, count, offset)?)?))
}

/// Replaces one term of the objective: `cost` is paid when the literal is true. Its negation has a term of its own.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_set_literal_cost(solver: *mut Handle, literal: i32, cost: i64) -> ErrorCode {
    enter(solver, |session| Ok(session.solver.set_literal_cost(Literal::new(literal)?, cost.into())?))
}

/// Opens a scope.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_push(solver: *mut Handle) -> ErrorCode {
    enter(solver, |session| {
        session.stream.require_finished()?;
        Ok(session.solver.try_push()?)
    })
}

/// Closes the newest scope: its constraints go, and weights and objective are again as at its `corelax_push`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_pop(solver: *mut Handle) -> ErrorCode {
    enter(solver, |session| {
        session.stream.require_finished()?;
        Ok(session.solver.pop()?)
    })
}

/// Gets the number of open scopes.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_scope_depth(solver: *mut Handle, depth: *mut usize) -> ErrorCode {
    enter(solver, |session| output(depth, "depth")?.set(session.solver.scope_depth()))
}

/// Requires the literal to be true in the next solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_assume(solver: *mut Handle, literal: i32) -> ErrorCode {
    enter(solver, |session| Ok(session.solver.try_assume(Literal::new(literal)?)?))
}

/// Requires a soft constraint to hold in the next solve, whatever its weight.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_assume_soft(solver: *mut Handle, id: u64) -> ErrorCode {
    enter(solver, |session| Ok(session.solver.assume_soft(SoftId::new(id))?))
}

/// Suggests that the first model of the next solve make the literal true. A wrong hint only costs time.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_hint(solver: *mut Handle, literal: i32) -> ErrorCode {
    enter(solver, |session| Ok(Literal::new(literal).map(|literal| session.solver.hint(literal))?))
}

/// From now on only models that cost strictly less than `limit` count, as with the top of a WBO file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_set_cost_limit(solver: *mut Handle, limit: i64) -> ErrorCode {
    set_cost_limit(solver, Some(limit.into()))
}

/// Like `corelax_set_cost_limit`, for any cost.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_set_cost_limit128(solver: *mut Handle, limit: Int128) -> ErrorCode {
    set_cost_limit(solver, Some(limit.into()))
}

/// Removes the cost limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_clear_cost_limit(solver: *mut Handle) -> ErrorCode {
    set_cost_limit(solver, None)
}

unsafe fn set_cost_limit(solver: *mut Handle, limit: Option<Cost>) -> ErrorCode {
    enter(solver, |session| {
        session.solver.set_cost_limit(limit);
        Ok(())
    })
}
