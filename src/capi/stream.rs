//! Constraints that arrive one term at a time.

use super::failure::*;
use super::handle::Session;
use crate::Literal;

#[derive(Default)]
pub struct Stream {
    pub literals: Vec<Literal>,
    /// Empty for a clause. Literals past its end have coefficient 1.
    coefficients: Vec<i64>,
}

impl Stream {
    pub fn require_finished(&self) -> Outcome {
        if self.literals.is_empty() {
            return Ok(());
        }
        Err(Failure::new(CORELAX_ERROR_STATE, "a streamed constraint is unfinished: end or discard it first"))
    }

    #[inline]
    fn clause(&self) -> Outcome<&[Literal]> {
        if self.coefficients.is_empty() {
            return Ok(&self.literals);
        }
        Err(Failure::new(CORELAX_ERROR_STATE, "terms with coefficients were streamed, so this is not a clause"))
    }
}

impl Session {
    #[inline]
    pub fn end_clause(&mut self) -> Outcome {
        self.solver.add_clause(self.stream.clause()?);
        self.stream.literals.clear();
        Ok(())
    }
}
