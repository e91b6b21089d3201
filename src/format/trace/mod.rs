//! Traces: a solver's calls, one a line.

use crate::model::{Constraint, Cost, Literal, Objective, SoftId};

/// A call that a solver accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Call {
    Add(Constraint),
    AddSoft(Constraint, Cost),
    SetWeight(SoftId, Cost),
    SetLiteralCost(Literal, Cost),
    SetObjective(Objective),
    Push,
    Pop,
    Assume(Literal),
    AssumeSoft(SoftId),
    Hint(Literal),
    SetCostLimit(Option<Cost>),
    SetOption(String, String),
    /// The status code that the solve returned, and its cost, which is 0 without a model.
    Solve(i32, Cost),
}
