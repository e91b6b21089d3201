//! Strategies that find models and prove nothing.

pub mod local;
pub mod neighbourhood;
