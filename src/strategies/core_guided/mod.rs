//! Strategies that raise the lower bound by cores.

pub mod msu3;
pub mod oll;
mod shrink;
pub mod wmsu1;
