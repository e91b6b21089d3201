//! Exact strategies for formulas of a particular structure.

pub mod and_or;
pub mod dolls;
pub mod pairwise;
mod rereading;
