//! An incremental solver for Weighted Boolean Optimization: satisfy every hard pseudo-Boolean constraint and minimise
//! the weight of the violated soft ones. SAT, MaxSAT and pseudo-Boolean optimisation are special cases.
//!
//! A [`Solver`] keeps what it has learned, so that solving again after a small change is cheap.
//!
//! ```
//! use corelax::{Constraint, Literal, Relation, Solver, Status};
//!
//! let (x, y, z) = (Literal::new(1)?, Literal::new(2)?, Literal::new(3)?);
//! let mut solver = Solver::new();
//! solver.add(Constraint::linear([(2, x), (3, y), (5, z)], Relation::AtLeast, 5));
//! solver.add_soft(Constraint::linear([(1, x), (1, y)], Relation::AtMost, 1), 4)?;
//! let avoid_z = solver.add_soft(Constraint::clause([!z]), 3)?;
//! assert_eq!(solver.solve(), Status::Optimal);
//! assert_eq!(solver.cost()?, 3);
//!
//! solver.set_weight(avoid_z, 10)?;
//! assert_eq!(solver.solve(), Status::Optimal);
//! assert_eq!((solver.cost()?, solver.value(z)?), (4, false));
//! # Ok::<(), corelax::Error>(())
//! ```

mod capi;
mod certify;
mod diagram;
mod encode;
mod error;
mod format;
mod invariant;
mod lp;
mod memory;
mod meter;
mod model;
mod options;
mod oracle;
mod presolve;
mod proof;
mod search;
mod solver;
mod statistics;
mod strategies;
mod strategy;
mod symmetry;
mod threads;
mod translate;
mod tuning;

pub use error::{Error, Result};
pub use format::trace::Trace;
pub use format::{Checked, Column, Content, Decimal, Fault, Format, Input, InputFormat, Instance, Statement, Units};
pub use model::{Constraint, Cost, Expression, Goal, HardId, Literal, Objective, Relation, SoftId};
pub use options::{Algorithm, Encoding, OptionInfo, Options, OracleKind, Ratio, Sharing, Techniques, Tuning};
pub use solver::files::Loaded;
pub use solver::questions::{Conflict, CostExplanation, Enumeration, Explanation, Optima, Solution};
#[doc(hidden)]
pub use solver::unstable;
pub use solver::{Certified, Interrupter, Model, Observer, Progress, Replayed, Solver, Status, StopReason};
pub use statistics::{Statistics, StrategyStatistics};
