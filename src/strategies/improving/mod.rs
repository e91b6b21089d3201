//! Strategies that ask an oracle for better and better models, until none is left.

pub mod encoded_linear;
pub mod linear;
pub mod sat;
