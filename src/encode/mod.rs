//! Pseudo-Boolean and cardinality constraints as clauses.

mod totalizer;

pub use totalizer::Totalizer;

use crate::model::Lit;

/// Takes the variables and clauses of an encoding.
pub trait ClauseSink {
    /// The positive literal of a new variable. Variables are numbered from 0 without gaps.
    fn new_lit(&mut self) -> Lit;

    /// The clause may be empty, and may repeat a variable with either sign.
    fn add_clause(&mut self, clause: &[Lit]);
}
