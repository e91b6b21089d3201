//! The library's errors as exceptions.

use std::any::Any;

use corelax::Error;
use pyo3::exceptions::{PyMemoryError, PyOSError, PyOverflowError, PyValueError};
use pyo3::prelude::*;
use pyo3::{PyErr, Python, import_exception};

import_exception!(corelax._errors, BusyError);
import_exception!(corelax._errors, InternalError);
import_exception!(corelax._errors, MismatchError);
import_exception!(corelax._errors, ParseError);
import_exception!(corelax._errors, StateError);
import_exception!(corelax._errors, UnsupportedError);

#[cold]
pub fn exception(error: Error) -> PyErr {
    let message = error.to_string();
    match error {
        Error::Io { file, cause, .. } => match cause.raw_os_error() {
            // With a number, Python picks the subclass, such as `FileNotFoundError`.
            Some(number) => PyOSError::new_err((number, describe(number).unwrap_or(message), file)),
            None => PyOSError::new_err(message),
        },
        Error::Parse { file, line, cause, .. } => ParseError::new_err((file, line, cause)),
        Error::Mismatch { file, line, cause, .. } => MismatchError::new_err((file, line, cause)),
        Error::NoScope
        | Error::NoModel
        | Error::NoBound
        | Error::NotUnsatisfiable
        | Error::CannotRecord(_)
        | Error::NoEnumeration
        | Error::NothingToExplain => StateError::new_err(message),
        Error::CostOverflow => PyOverflowError::new_err(message),
        Error::OutOfMemory | Error::LostEdit => PyMemoryError::new_err(message),
        Error::Unsupported(_) => UnsupportedError::new_err(message),
        Error::Internal(_) => InternalError::new_err(message),
        _ => PyValueError::new_err(message),
    }
}

fn describe(error_number: i32) -> PyResult<String> {
    Python::attach(|py| py.import("os")?.call_method1("strerror", (error_number,))?.extract())
}

#[cold]
pub fn from_panic(payload: &(dyn Any + Send)) -> Error {
    let text = payload.downcast_ref::<String>().map(String::as_str).or(payload.downcast_ref::<&str>().copied());
    Error::Internal(text.unwrap_or("no details").into())
}

/// Runs work that needs no solver, without the GIL.
pub fn detached<T: Send>(py: Python, work: impl FnOnce() -> corelax::Result<T> + Send) -> PyResult<T> {
    let outcome = py.detach(|| corelax::unstable::catch_quietly(work));
    outcome.unwrap_or_else(|panic| Err(from_panic(&*panic))).map_err(exception)
}
