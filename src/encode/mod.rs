//! Pseudo-Boolean and cardinality constraints as clauses.

mod adder;
mod at_most_one;
mod bdd;
mod circuit;
mod draft;
mod generalised;
mod network;
pub mod parameters;
mod row;
#[cfg(test)]
mod tests;
mod totalizer;
mod watchdog;
mod weighted_sum;

pub use row::{RowEncoder, encode_row};
pub use totalizer::Totalizer;
pub use weighted_sum::WeightedSum;

use crate::model::Lit;

/// Takes the variables and clauses of an encoding.
pub trait ClauseSink {
    /// The positive literal of a new variable. Variables are numbered from 0 without gaps.
    fn new_lit(&mut self) -> Lit;

    /// The clause may be empty, and may repeat a variable with either sign.
    fn add_clause(&mut self, clause: &[Lit]);
}
