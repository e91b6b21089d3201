//! Hard and soft constraints from arrays.

use super::arguments::{array, as_literals, clause_from, literal_array, optional, terms};
use super::failure::*;
use super::handle::{Handle, enter};
use crate::model::Growth;
use crate::{Constraint, Cost, Literal, Relation};

/// How a sum compares with its bound: `CORELAX_AT_LEAST`, `CORELAX_AT_MOST`, `CORELAX_EQUAL` or `CORELAX_NOT_EQUAL`.
pub type RelationCode = i32;

/// The sum is at least the bound.
pub const CORELAX_AT_LEAST: RelationCode = 1;
/// The sum is at most the bound.
pub const CORELAX_AT_MOST: RelationCode = 2;
/// The sum equals the bound.
pub const CORELAX_EQUAL: RelationCode = 3;
/// The sum differs from the bound.
pub const CORELAX_NOT_EQUAL: RelationCode = 4;

pub fn relation_from(code: RelationCode) -> Outcome<Relation> {
    match code {
        CORELAX_AT_LEAST => Ok(Relation::AtLeast),
        CORELAX_AT_MOST => Ok(Relation::AtMost),
        CORELAX_EQUAL => Ok(Relation::Equal),
        CORELAX_NOT_EQUAL => Ok(Relation::NotEqual),
        _ => Err(Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("{code} is not a relation"))),
    }
}

/// Checks a whole array of zero-terminated clauses before it yields any.
unsafe fn clauses<'a>(literals: *const i32, count: usize) -> Outcome<impl Iterator<Item = &'a [Literal]> + Clone> {
    let numbers = array(literals, count, "literals")?;
    if numbers.contains(&i32::MIN) {
        Literal::new(i32::MIN)?;
    }
    if numbers.last().is_some_and(|&last| last != 0) {
        return Err(Failure::new(CORELAX_ERROR_ARGUMENT, "the last clause does not end with 0"));
    }
    Ok(numbers.split_inclusive(|&number| number == 0).map(|clause| as_literals(&clause[..clause.len() - 1])))
}

/// Adds a hard clause: at least one of the literals is true. The empty clause is false.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_add_clause(solver: *mut Handle, literals: *const i32, count: usize) -> ErrorCode {
    enter(solver, |session| Ok(session.solver.try_add_clause(literal_array(literals, count)?)?))
}

/// Adds many hard clauses, all or none. Each ends with a 0, and `count` includes the zeros.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_add_clauses(solver: *mut Handle, literals: *const i32, count: usize) -> ErrorCode {
    enter(solver, |session| {
        let mut clauses = clauses(literals, count)?;
        let clause_count = array(literals, count, "literals")?.iter().filter(|&&number| number == 0).count();
        session.solver.make_room(Growth {
            clauses: clause_count,
            literals: count - clause_count,
            ..Growth::default()
        })?;
        Ok(clauses.try_for_each(|clause| session.solver.try_add_clause(clause))?)
    })
}

/// Adds a hard linear constraint: the coefficients of the true literals sum to something in `relation` to `bound`.
/// Coefficients may have any sign, variables may repeat, and the sum cannot overflow.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_add_linear(
    solver: *mut Handle,
    coefficients: *const i64,
    literals: *const i32,
    count: usize,
    relation: RelationCode,
    bound: i64,
) -> ErrorCode {
    enter(solver, |session| {
        let constraint = Constraint::linear(terms(coefficients, literals, count)?, relation_from(relation)?, bound);
        Ok(session.solver.try_add(constraint)?)
    })
}

/// Adds a soft clause, which costs `weight` when it is violated. Soft constraints get the ids 0, 1, 2, ... in the
/// order they are added, and no id is used twice. `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_add_soft_clause(
    solver: *mut Handle,
    literals: *const i32,
    count: usize,
    weight: u64,
    id: *mut u64,
) -> ErrorCode {
    enter(solver, |session| {
        let clause = clause_from(literal_array(literals, count)?)?;
        optional(id, session.solver.add_soft(clause, weight.into())?.get());
        Ok(())
    })
}

/// Adds many soft clauses, all or none, laid out as for `corelax_add_clauses` and with one weight each. Their ids are
/// consecutive from `first_id`, which may be null and is left alone if there are no clauses.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_add_soft_clauses(
    solver: *mut Handle,
    literals: *const i32,
    count: usize,
    weights: *const u64,
    weight_count: usize,
    first_id: *mut u64,
) -> ErrorCode {
    enter(solver, |session| {
        let (clauses, weights) = (clauses(literals, count)?, array(weights, weight_count, "weights")?);
        let clause_count = clauses.clone().count();
        if clause_count != weight_count {
            let message = format!("there are {clause_count} clauses but {weight_count} weights");
            return Err(Failure::new(CORELAX_ERROR_ARGUMENT, message));
        }
        session.solver.check_added_weight(weights.iter().map(|&weight| Cost::from(weight)).sum())?;
        session.solver.make_room(Growth { softs: clause_count, terms: count - clause_count, ..Growth::default() })?;
        let mut first = None;
        for (clause, &weight) in clauses.zip(weights) {
            first.get_or_insert(session.solver.add_soft(Constraint::clause(clause.iter().copied()), weight.into())?);
        }
        first.inspect(|id| optional(first_id, id.get()));
        Ok(())
    })
}

/// Adds a soft linear constraint. A model that violates it pays `weight` once, however far off it is, and an equality
/// is no exception. `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_add_soft_linear(
    solver: *mut Handle,
    coefficients: *const i64,
    literals: *const i32,
    count: usize,
    relation: RelationCode,
    bound: i64,
    weight: u64,
    id: *mut u64,
) -> ErrorCode {
    enter(solver, |session| {
        let constraint = Constraint::linear(terms(coefficients, literals, count)?, relation_from(relation)?, bound);
        optional(id, session.solver.add_soft(constraint, weight.into())?.get());
        Ok(())
    })
}
