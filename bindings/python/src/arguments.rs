//! Python's values as the library's.

use std::fmt::Display;

use corelax::{Cost, Error, Literal};
use num_bigint::BigInt;
use pyo3::exceptions::{PyOverflowError, PyTypeError, PyValueError};
use pyo3::prelude::*;
use pyo3::types::{PyBool, PyBytes, PyDict, PyInt, PyList};

use crate::errors::exception;
use crate::ids::SoftId;

/// Lets a function take this type, by a conversion from any object.
macro_rules! argument {
    ($type:ty, $convert:expr) => {
        impl<'py> FromPyObject<'_, 'py> for $type {
            type Error = PyErr;

            #[inline]
            fn extract(object: Borrowed<'_, 'py, PyAny>) -> PyResult<Self> {
                let convert: fn(&Bound<'py, PyAny>) -> PyResult<Self> = $convert;
                convert(&object)
            }
        }
    };
}

/// A DIMACS number, or an object that has one as its `__index__`.
pub struct Lit(pub Literal);
argument!(Lit, |object| literal(object).map(Lit));

/// Any iterable of literals.
pub struct Literals(pub Vec<Literal>);
argument!(Literals, |object| collect(object, literal).map(Literals));

/// A weight or a cost.
pub struct Amount(pub Cost);
argument!(Amount, |object| cost(object).map(Amount));

/// An integer of any length.
pub struct Integer(pub BigInt);
argument!(Integer, |object| integer(object).map(Integer));

/// Any iterable of literals and ids of soft constraints.
pub struct Assumptions(pub Vec<Assumption>);
argument!(Assumptions, |object| collect(object, assumption).map(Assumptions));

#[derive(Clone, Copy)]
pub enum Assumption {
    Literal(Literal),
    Soft(corelax::SoftId),
}

#[inline]
pub fn literal(object: &Bound<PyAny>) -> PyResult<Literal> {
    match object.extract::<i32>().map(Literal::new) {
        Ok(Ok(literal)) if !object.is_exact_instance_of::<PyBool>() => Ok(literal),
        outcome => Err(refuse_literal(object, outcome.err())),
    }
}

#[cold]
fn refuse_literal(object: &Bound<PyAny>, error: Option<PyErr>) -> PyErr {
    match error {
        Some(error) if error.is_instance_of::<PyTypeError>(object.py()) => wrong_type(object, "a literal"),
        Some(error) if !error.is_instance_of::<PyOverflowError>(object.py()) => error,
        _ if object.is_exact_instance_of::<PyBool>() => wrong_type(object, "a literal"),
        _ => integer(object).map_or_else(|error| error, out_of_range),
    }
}

#[cold]
pub fn out_of_range(number: impl Display) -> PyErr {
    PyValueError::new_err(format!("{number} is not a literal: variables are numbered from 1 to {}", i32::MAX))
}

#[cold]
pub fn wrong_type(object: &Bound<PyAny>, expected: &str) -> PyErr {
    let refuse = |name| PyTypeError::new_err(format!("expected {expected}, not {name}"));
    object.get_type().name().map_or_else(|error| error, refuse)
}

fn assumption(object: &Bound<PyAny>) -> PyResult<Assumption> {
    match object.cast_exact::<SoftId>() {
        Ok(id) => Ok(Assumption::Soft(id.get().0)),
        Err(_) => literal(object).map(Assumption::Literal),
    }
}

#[inline]
pub fn cost(object: &Bound<PyAny>) -> PyResult<Cost> {
    // A literal has an `__index__` too, but no `__int__`. In a weight's place it is a slip.
    if !object.is_instance_of::<PyInt>() && !object.hasattr("__int__")? {
        return Err(wrong_type(object, "an integer"));
    }
    match object.extract::<i64>() {
        Ok(small) => Ok(small.into()),
        Err(_) => Cost::try_from(integer(object)?).map_err(|_| exception(Error::CostOverflow)),
    }
}

fn integer(object: &Bound<PyAny>) -> PyResult<BigInt> {
    let py = object.py();
    match object.extract::<i64>() {
        Err(error) if error.is_instance_of::<PyOverflowError>(py) => {}
        outcome => return outcome.map(BigInt::from),
    }
    let number = object.call_method0("__index__")?;
    let length = number.call_method0("bit_length")?.extract::<usize>()? / 8 + 1;
    let signed = PyDict::new(py);
    signed.set_item("signed", true)?;
    let bytes = number.call_method("to_bytes", (length, "little"), Some(&signed))?;
    Ok(BigInt::from_signed_bytes_le(bytes.cast::<PyBytes>()?.as_bytes()))
}

#[inline]
pub fn collect<T>(iterable: &Bound<PyAny>, convert: impl Fn(&Bound<PyAny>) -> PyResult<T>) -> PyResult<Vec<T>> {
    let mut items = Vec::new();
    for_each(iterable, |item| push(&mut items, convert(item)?))?;
    Ok(items)
}

#[inline]
pub fn for_each(iterable: &Bound<PyAny>, mut visit: impl FnMut(&Bound<PyAny>) -> PyResult<()>) -> PyResult<()> {
    /// Ctrl-C must end an endless iterator that runs no Python code.
    const ITEMS_BETWEEN_SIGNAL_CHECKS: usize = 1 << 16;
    if let Ok(list) = iterable.cast_exact::<PyList>() {
        return list.iter().try_for_each(|item| visit(&item));
    }
    for (item, count) in iterable.try_iter()?.zip(1_usize..) {
        visit(&item?)?;
        if count.is_multiple_of(ITEMS_BETWEEN_SIGNAL_CHECKS) {
            iterable.py().check_signals()?;
        }
    }
    Ok(())
}

/// Raises `MemoryError` where `Vec::push` would abort.
#[inline]
pub fn push<T>(items: &mut Vec<T>, item: T) -> PyResult<()> {
    items.try_reserve(1).map_err(|_| exception(Error::OutOfMemory))?;
    items.push(item);
    Ok(())
}
