//! Why a call was rejected.

use std::io;
use std::path::Path;

use crate::model::{HardId, SoftId};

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
    /// A file could not be opened, read or written.
    #[error("{file}: {cause}")]
    #[non_exhaustive]
    Io {
        /// The file's name.
        file: String,
        /// What the system reported.
        cause: io::Error,
    },
    /// A file is malformed, cut off, or past one of the readers' limits.
    #[error("{file}:{line}: {cause}")]
    #[non_exhaustive]
    Parse {
        /// The file's name.
        file: String,
        /// The line, counted from 1.
        line: u64,
        /// What is wrong there.
        cause: String,
    },
    /// The problem is well formed, but beyond what Corelax or the requested format can express. Holds the reason.
    #[error("{0}")]
    Unsupported(String),
    /// A replayed solve contradicts the answer in its trace.
    #[error("{file}:{line}: {cause}")]
    #[non_exhaustive]
    Mismatch {
        /// The trace's name.
        file: String,
        /// The solve's line, counted from 1.
        line: u64,
        /// Both answers.
        cause: String,
    },
    /// A recording cannot start in the solver's present state. Holds the reason.
    #[error("cannot start recording: {0}")]
    CannotRecord(&'static str),
    /// The call needs more memory than the process may still take.
    #[error("out of memory: this needs more than the process may still take")]
    OutOfMemory,
    /// An edit that cannot return an error was refused memory, so the solver's problem is not the one that was stated.
    #[error("out of memory: an earlier edit was refused, so the problem is incomplete")]
    LostEdit,
    /// A bug in Corelax kept a solve from answering. Holds what went wrong.
    #[error("internal error in Corelax: {0}")]
    Internal(String),
    /// No removable constraint has this id.
    #[error(
        "there is no removable constraint with id {0}: it was never added, or was removed, or its scope was popped"
    )]
    UnknownHard(HardId),
    /// A variable cannot get this name.
    #[error("a variable cannot be named '{name}': {cause}")]
    #[non_exhaustive]
    InvalidName {
        /// The rejected name.
        name: String,
        /// What is wrong with it.
        cause: &'static str,
    },
    /// A question about goals was given none.
    #[error("there is no goal to optimise")]
    NoGoal,
    /// The next model was asked for while no enumeration runs.
    #[error("no enumeration has been started")]
    NoEnumeration,
    /// An explanation was asked for, but the last solve was not unsatisfiable, or edits have since made it satisfiable.
    #[error("there is nothing to explain: the last solve was not unsatisfiable, or the problem has changed since")]
    NothingToExplain,
}

impl Error {
    pub(crate) fn io(path: &Path, cause: io::Error) -> Self {
        Self::Io { file: path.display().to_string(), cause }
    }

    pub(crate) fn wrong_content(path: &Path, cause: &str) -> Self {
        Self::Parse { file: path.display().to_string(), line: 1, cause: cause.into() }
    }

    /// Blames a line of a trace for a call that was rejected.
    pub(crate) fn in_line(self, file: &str, line: u64) -> Self {
        match self {
            Self::OutOfMemory | Self::LostEdit | Self::Internal(_) => self,
            _ => Self::Parse { file: file.into(), line, cause: self.to_string() },
        }
    }

    /// Moves a parse error to the line where its cause lies.
    pub(crate) fn at_line(self, line: u64) -> Self {
        match self {
            Self::Parse { file, cause, .. } => Self::Parse { file, line, cause },
            other => other,
        }
    }
}
