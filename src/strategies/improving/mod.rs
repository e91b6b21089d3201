//! Strategies that ask an oracle for better and better models, until none is left.

pub mod branch_and_bound;
pub mod encoded_linear;
pub mod linear;
pub mod sat;
