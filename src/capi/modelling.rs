//! Fresh variables, and constraints in their most general form.

use std::ffi::c_char;

use super::arguments::{array, literal_array, optional, optional_name, output};
use super::constraints::{RelationCode, relation_from};
use super::failure::*;
use super::handle::{Handle, Session, c_string, enter};
use crate::{Constraint, HardId, Literal, Relation, memory};

/// In a `corelax_constraint` only: the sum is at least the bound and at most the upper bound.
pub const CORELAX_BETWEEN: RelationCode = 5;

/// A cardinality, linear or range constraint, which may depend on a literal. Leave what you do not need zero.
#[repr(C)]
pub struct ConstraintParts {
    /// The literals of the sum.
    pub literals: *const i32,
    /// Their number.
    pub count: usize,
    /// One for each literal, or null to count the true literals.
    pub coefficients: *const i64,
    /// How the sum compares with the bound.
    pub relation: RelationCode,
    /// The bound, and for `CORELAX_BETWEEN` the lower one.
    pub bound: i64,
    /// For `CORELAX_BETWEEN`.
    pub upper_bound: i64,
    /// Unless 0, a literal that must be true if the comparison holds and false if it does not.
    pub equivalent_to: i32,
    /// Unless 0, a literal that must be true for any of this to be required.
    pub enforced_by: i32,
}

unsafe fn constraint_from(parts: *const ConstraintParts) -> Outcome<Constraint> {
    /// A term's bytes in the copies that a range and an equivalence make.
    const TERM_SIZE: usize = 400;
    let parts = &array(parts, 1, "constraint")?[0];
    let literals = literal_array(parts.literals, parts.count)?;
    let coefficients =
        if parts.coefficients.is_null() { &[] } else { array(parts.coefficients, parts.count, "coefficients")? };
    memory::require(parts.count.saturating_mul(TERM_SIZE))?;
    let terms = coefficients.iter().copied().chain(std::iter::repeat(1)).zip(literals.iter().copied());
    let mut constraint = match (parts.relation != CORELAX_BETWEEN).then(|| relation_from(parts.relation)).transpose()? {
        None => Constraint::range(terms, parts.bound..=parts.upper_bound),
        Some(Relation::AtLeast) if parts.bound == 1 && coefficients.iter().all(|&coefficient| coefficient == 1) => {
            Constraint::clause(literals.iter().copied())
        }
        Some(relation) => Constraint::linear(terms, relation, parts.bound),
    };
    if parts.equivalent_to != 0 {
        constraint = constraint.equivalent_to(Literal::new(parts.equivalent_to)?);
    }
    if parts.enforced_by != 0 {
        constraint = constraint.enforced_by(Literal::new(parts.enforced_by)?);
    }
    Ok(constraint)
}

/// Gets a variable above all that the solver has met. `name` may be null; otherwise `corelax_find_variable` and the
/// files that are loaded later find the variable by it. A name that is taken is `CORELAX_ERROR_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_new_variable(
    solver: *mut Handle,
    name: *const c_char,
    variable: *mut i32,
) -> ErrorCode {
    enter(solver, |Session { solver, .. }| {
        let variable = output(variable, "variable")?;
        variable.set(match optional_name(name)? {
            Some(name) => solver.new_named_variable(name)?.get(),
            None => solver.new_variable()?.get(),
        })
    })
}

/// Adds a hard constraint.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_add(solver: *mut Handle, constraint: *const ConstraintParts) -> ErrorCode {
    enter(solver, |session| Ok(session.solver.try_add(constraint_from(constraint)?)?))
}

/// Adds a soft constraint, which costs `weight` once when it is violated. `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_add_soft(
    solver: *mut Handle,
    constraint: *const ConstraintParts,
    weight: u64,
    id: *mut u64,
) -> ErrorCode {
    enter(solver, |session| {
        optional(id, session.solver.add_soft(constraint_from(constraint)?, weight.into())?.get());
        Ok(())
    })
}

/// Adds a hard constraint that can be removed, and that `corelax_explain` can blame. These get the ids 0, 1, 2, ...,
/// apart from those of soft constraints. Each costs every solve as much as an assumption. `name` and `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_add_removable(
    solver: *mut Handle,
    constraint: *const ConstraintParts,
    name: *const c_char,
    id: *mut u64,
) -> ErrorCode {
    enter(solver, |session| {
        optional(id, session.solver.add_named(optional_name(name)?.unwrap_or(""), constraint_from(constraint)?)?.get());
        Ok(())
    })
}

/// Removes a removable constraint. If it is older than the newest scope, that scope's `corelax_pop` brings it back.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_remove(solver: *mut Handle, id: u64) -> ErrorCode {
    enter(solver, |session| Ok(session.solver.remove(HardId::new(id))?))
}

/// Gets a removable constraint's name, or "" if it has none. Valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_constraint_name(solver: *mut Handle, id: u64, name: *mut *const c_char) -> ErrorCode {
    enter(solver, |Session { solver, texts, .. }| {
        let name = output(name, "name")?;
        texts.constraint_name = c_string(solver.constraint_name(HardId::new(id))?.unwrap_or(""));
        name.set(texts.constraint_name.as_ptr())
    })
}
