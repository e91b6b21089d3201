//! Why a call was rejected.

use crate::model::SoftId;

/// The result of a call that can be rejected.
pub type Result<T, E = Error> = std::result::Result<T, E>;

/// Why a call was rejected. A rejected call changes nothing.
#[derive(Debug, thiserror::Error)]
#[non_exhaustive]
pub enum Error {
    /// The number is 0 or `i32::MIN`.
    #[error("{0} is not a literal: variables are numbered from 1 to 2147483647")]
    InvalidLiteral(i32),
    /// No soft constraint has this id.
    #[error("there is no soft constraint with id {0}: it was never added, or its scope was popped")]
    UnknownSoft(SoftId),
    /// Soft constraints cannot be rewarded for being violated.
    #[error("the weight {0} is negative")]
    NegativeWeight(i128),
    /// The absolute values of all weights, objective coefficients and the offset must sum to less than 2^127 - 1.
    #[error("weights and objective coefficients sum to more than 127 bits")]
    CostOverflow,
    /// There is no option with this name.
    #[error("there is no option named '{0}'")]
    UnknownOption(String),
    /// The option does not take this value.
    #[error("option '{name}' cannot be '{value}': expected {expected}")]
    #[non_exhaustive]
    InvalidOption {
        /// The option's name.
        name: &'static str,
        /// The rejected value.
        value: String,
        /// What the option takes.
        expected: String,
    },
    /// `pop` was called more often than `push`.
    #[error("there is no open scope to pop")]
    NoScope,
    /// No solve has run, or the last one found no model.
    #[error("there is no model: no solve has run, or the last one found none")]
    NoModel,
    /// No solve has run, or the last one was unsatisfiable.
    #[error("there is no lower bound: no solve has run, or the last one was unsatisfiable")]
    NoBound,
    /// Failed assumptions exist only after an unsatisfiable solve.
    #[error("there are no failed assumptions: the last solve was not unsatisfiable")]
    NotUnsatisfiable,
}
