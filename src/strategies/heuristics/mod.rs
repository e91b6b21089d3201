//! Strategies that find models and prove nothing.

pub mod fix_and_propagate;
pub mod local;
