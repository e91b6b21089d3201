//! The strategies, one in each folder. None of them knows the scheduler.

pub mod branch_and_cut;
pub mod core_guided;
pub mod heuristics;
pub mod improving;
pub mod neighbourhood;
pub mod premises;
pub mod structured;
