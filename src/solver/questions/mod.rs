//! The questions that come after an optimum: priorities, Pareto fronts, enumeration and explanations.
//!
//! Each is a series of solves on a private solver, which it may edit as it likes. So the user's problem, variables, ids
//! and kept state stay as they were.

mod cost_explanation;
mod enumeration;
mod explanation;
mod goals;
mod inquiry;
mod listing;
mod moves;
mod neighbours;
mod rival;
mod shortcuts;
mod solution;
mod two_goals;
mod walk;
mod workspace;

pub use cost_explanation::CostExplanation;
pub use enumeration::Enumeration;
pub(super) use enumeration::Enumerator;
pub use explanation::{Conflict, Explanation};
pub use goals::Optima;
pub use solution::Solution;
