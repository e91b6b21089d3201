//! What is solved. A [`Problem`] is what the user stated; a [`Lowering`] turns it, edit by edit, into the [`Formula`]
//! that the search works on.

mod assignment;
mod checker;
mod constraint;
mod costs;
mod formula;
mod lists;
mod lit;
mod literal;
mod lowering;
mod normal;
mod objective;
mod problem;
mod revision;
mod row;

pub use assignment::{Assignment, marked};
pub use checker::Checker;
pub use constraint::{Constraint, Expression, General, Relation, Shape};
pub use costs::Costs;
pub use formula::{Extent, Formula, Role};
pub use lists::FlatLists;
pub use lit::{Lit, Var};
pub use literal::Literal;
pub use lowering::{Lowering, VariableMap};
pub use normal::{Part, normalise};
pub use objective::{Goal, Objective};
pub use problem::{Counts, Growth, HardId, Problem, Soft, SoftId};
pub use revision::{Draft, Replica, Revision};
pub use row::{Row, Term};

/// An exact cost, weight or objective coefficient.
pub type Cost = i128;
