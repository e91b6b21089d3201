//! Constraints that arrive one term at a time.

use super::arguments::{clause_from, optional};
use super::constraints::{RelationCode, relation_from};
use super::failure::*;
use super::handle::{Handle, Session, enter};
use crate::memory::{self, Allowance};
use crate::{Constraint, Literal};

#[derive(Default)]
pub struct Stream {
    pub literals: Vec<Literal>,
    /// Empty for a clause. Literals past its end have coefficient 1.
    coefficients: Vec<i64>,
    allowance: Allowance,
}

impl Stream {
    pub fn is_finished(&self) -> bool {
        self.literals.is_empty()
    }

    pub fn require_finished(&self) -> Outcome {
        if self.is_finished() {
            return Ok(());
        }
        Err(Failure::new(CORELAX_ERROR_STATE, "a streamed constraint is unfinished: end or discard it first"))
    }

    #[inline]
    pub fn push(&mut self, literal: Literal) -> Outcome {
        self.allowance.reserve(&mut self.literals, 1)?;
        self.literals.push(literal);
        Ok(())
    }

    fn push_term(&mut self, coefficient: i64, literal: Literal) -> Outcome {
        let (index, known) = (self.literals.len(), self.coefficients.len());
        self.allowance.reserve(&mut self.coefficients, index + 1 - known)?;
        self.push(literal)?;
        self.coefficients.resize(index, 1);
        self.coefficients.push(coefficient);
        Ok(())
    }

    #[inline]
    fn clause(&self) -> Outcome<&[Literal]> {
        if self.coefficients.is_empty() {
            return Ok(&self.literals);
        }
        Err(Failure::new(CORELAX_ERROR_STATE, "terms with coefficients were streamed, so this is not a clause"))
    }

    fn linear(&self, relation: RelationCode, bound: i64) -> Outcome<Constraint> {
        memory::require(self.literals.len() * size_of::<(i64, Literal)>())?;
        let coefficients = self.coefficients.iter().copied().chain(std::iter::repeat(1));
        Ok(Constraint::linear(coefficients.zip(self.literals.iter().copied()), relation_from(relation)?, bound))
    }

    fn clear(&mut self) {
        self.literals.clear();
        self.coefficients.clear();
    }
}

impl Session {
    #[inline]
    pub fn end_clause(&mut self) -> Outcome {
        self.solver.try_add_clause(self.stream.clause()?)?;
        self.stream.clear();
        Ok(())
    }

    unsafe fn end_soft(&mut self, constraint: Constraint, weight: u64, id: *mut u64) -> Outcome {
        optional(id, self.solver.add_soft(constraint, weight.into())?.get());
        self.stream.clear();
        Ok(())
    }
}

/// Appends a literal to the streamed constraint; in a linear one it has coefficient 1. Until a `corelax_end_` call or
/// `corelax_stream_discard`, the solver refuses to solve, push, pop, load or write.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_stream_literal(solver: *mut Handle, literal: i32) -> ErrorCode {
    enter(solver, |session| session.stream.push(Literal::new(literal)?))
}

/// Appends a term to the streamed constraint, which must then end as a linear one.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_stream_term(solver: *mut Handle, coefficient: i64, literal: i32) -> ErrorCode {
    enter(solver, |session| session.stream.push_term(coefficient, Literal::new(literal)?))
}

/// Forgets what has been streamed since the last constraint ended.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_stream_discard(solver: *mut Handle) -> ErrorCode {
    enter(solver, |session| {
        session.stream.clear();
        Ok(())
    })
}

/// Adds the streamed literals as a hard clause.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_end_clause(solver: *mut Handle) -> ErrorCode {
    enter(solver, Session::end_clause)
}

/// Adds the streamed terms as a hard linear constraint.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_end_linear(solver: *mut Handle, relation: RelationCode, bound: i64) -> ErrorCode {
    enter(solver, |session| {
        session.solver.try_add(session.stream.linear(relation, bound)?)?;
        session.stream.clear();
        Ok(())
    })
}

/// Adds the streamed literals as a soft clause. `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_end_soft_clause(solver: *mut Handle, weight: u64, id: *mut u64) -> ErrorCode {
    enter(solver, |session| session.end_soft(clause_from(session.stream.clause()?)?, weight, id))
}

/// Adds the streamed terms as a soft linear constraint. `id` may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_end_soft_linear(
    solver: *mut Handle,
    relation: RelationCode,
    bound: i64,
    weight: u64,
    id: *mut u64,
) -> ErrorCode {
    enter(solver, |session| session.end_soft(session.stream.linear(relation, bound)?, weight, id))
}
