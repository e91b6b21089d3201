//! Error codes and their messages.

use std::any::Any;
use std::fmt::Display;

use crate::Error;
use crate::memory::Refused;

/// What every fallible call returns: `CORELAX_OK` or a `CORELAX_ERROR_` code. Later releases may add codes.
pub type ErrorCode = i32;

/// The call succeeded.
pub const CORELAX_OK: ErrorCode = 0;
/// A required pointer is null.
pub const CORELAX_ERROR_NULL: ErrorCode = 1;
/// A literal is 0 or `INT32_MIN`.
pub const CORELAX_ERROR_LITERAL: ErrorCode = 2;
/// No constraint has this id: it was never added, or was removed, or its scope was popped.
pub const CORELAX_ERROR_ID: ErrorCode = 3;
/// Another argument is out of range: a relation, a format, a flag, an index, a length or a name.
pub const CORELAX_ERROR_ARGUMENT: ErrorCode = 4;
/// There is no such option, or it does not take this value.
pub const CORELAX_ERROR_OPTION: ErrorCode = 5;
/// Costs would sum past 127 bits, or a result does not fit the type that was asked for.
pub const CORELAX_ERROR_OVERFLOW: ErrorCode = 6;
/// The call does not apply now: there is no such result, no scope to pop, or a streamed constraint is unfinished.
pub const CORELAX_ERROR_STATE: ErrorCode = 7;
/// The call came from inside a callback, where it is not allowed.
pub const CORELAX_ERROR_BUSY: ErrorCode = 8;
/// A file could not be read or written.
pub const CORELAX_ERROR_IO: ErrorCode = 9;
/// A file is malformed, cut off, or past one of the readers' limits.
pub const CORELAX_ERROR_PARSE: ErrorCode = 10;
/// A problem is well formed, but beyond what Corelax or the requested format can express.
pub const CORELAX_ERROR_UNSUPPORTED: ErrorCode = 11;
/// A bug in Corelax. Unless it came from `corelax_solve`, the solver can only be freed.
pub const CORELAX_ERROR_INTERNAL: ErrorCode = 12;
/// The call needs more memory than the process may still take.
pub const CORELAX_ERROR_MEMORY: ErrorCode = 13;

pub type Outcome<T = ()> = Result<T, Failure>;

/// Boxed, so that an outcome fits a register on the paths that run millions of times.
pub struct Failure(Box<(ErrorCode, String)>);

impl Failure {
    #[cold]
    #[inline(never)]
    pub fn new(code: ErrorCode, message: impl Display) -> Self {
        Self(Box::new((code, message.to_string())))
    }

    #[cold]
    pub fn from_panic(payload: Box<dyn Any + Send>) -> Self {
        let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
        Error::Internal(text.unwrap_or("no details").into()).into()
    }

    pub fn into_parts(self) -> (ErrorCode, String) {
        *self.0
    }
}

impl From<Refused> for Failure {
    fn from(refused: Refused) -> Self {
        Error::from(refused).into()
    }
}

impl From<Error> for Failure {
    #[cold]
    #[inline(never)]
    fn from(error: Error) -> Self {
        let code = match error {
            Error::InvalidLiteral(_) => CORELAX_ERROR_LITERAL,
            Error::UnknownSoft(_) | Error::UnknownHard(_) => CORELAX_ERROR_ID,
            Error::CostOverflow => CORELAX_ERROR_OVERFLOW,
            Error::UnknownOption(_) | Error::InvalidOption { .. } => CORELAX_ERROR_OPTION,
            Error::NoScope | Error::NoModel | Error::NoBound | Error::NotUnsatisfiable => CORELAX_ERROR_STATE,
            Error::CannotRecord(_) | Error::NoGoal | Error::NoEnumeration | Error::NothingToExplain => {
                CORELAX_ERROR_STATE
            }
            Error::Io { .. } => CORELAX_ERROR_IO,
            Error::Parse { .. } => CORELAX_ERROR_PARSE,
            Error::Unsupported(_) => CORELAX_ERROR_UNSUPPORTED,
            Error::Internal(_) => CORELAX_ERROR_INTERNAL,
            Error::OutOfMemory | Error::LostEdit => CORELAX_ERROR_MEMORY,
            _ => CORELAX_ERROR_ARGUMENT,
        };
        Self::new(code, error)
    }
}
