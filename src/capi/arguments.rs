//! Checks C arguments and turns them into Rust values.

use std::ffi::{CStr, c_char};
use std::mem::MaybeUninit;
use std::ptr::NonNull;
use std::slice;

use super::failure::*;
use crate::{Constraint, Cost, Literal, Objective, memory};

/// An exact cost: `high` * 2^64 + `low`.
#[derive(Clone, Copy)]
#[repr(C)]
pub struct Int128 {
    /// The lower 64 bits.
    pub low: u64,
    /// The upper 64 bits, with the sign.
    pub high: i64,
}

impl From<Cost> for Int128 {
    fn from(cost: Cost) -> Self {
        Self { low: cost as u64, high: (cost >> 64) as i64 }
    }
}

impl From<Int128> for Cost {
    fn from(number: Int128) -> Self {
        Self::from(number.high) << 64 | Self::from(number.low)
    }
}

/// A checked out-parameter. A call gets all of them before it changes anything, and sets them once it cannot fail.
pub struct Output<T>(NonNull<T>);

impl<T> Output<T> {
    #[inline]
    pub fn set(self, value: T) -> Outcome {
        unsafe { self.0.write(value) };
        Ok(())
    }
}

#[inline]
pub unsafe fn output<T>(pointer: *mut T, name: &'static str) -> Outcome<Output<T>> {
    NonNull::new(pointer).map(Output).ok_or_else(|| null(name))
}

/// Sets an out-parameter that may be null.
pub unsafe fn optional<T>(pointer: *mut T, value: T) {
    if !pointer.is_null() {
        pointer.write(value);
    }
}

#[cold]
fn null(name: &str) -> Failure {
    Failure::new(CORELAX_ERROR_NULL, format_args!("the argument '{name}' is null"))
}

/// An empty array may be null. A length that no array can have is most likely a negative number.
#[inline]
fn array_start<T>(pointer: *mut T, count: usize, name: &'static str) -> Outcome<*mut T> {
    match count {
        0 => Ok(NonNull::dangling().as_ptr()),
        _ if pointer.is_null() => Err(null(name)),
        _ if count > isize::MAX as usize / size_of::<T>() => {
            Err(Failure::new(CORELAX_ERROR_ARGUMENT, format!("the array '{name}' cannot have {count} elements")))
        }
        _ => Ok(pointer),
    }
}

#[inline]
pub unsafe fn array<'a, T>(pointer: *const T, count: usize, name: &'static str) -> Outcome<&'a [T]> {
    Ok(slice::from_raw_parts(array_start(pointer.cast_mut(), count, name)?, count))
}

pub unsafe fn buffer<'a, T>(pointer: *mut T, count: usize, name: &'static str) -> Outcome<&'a mut [MaybeUninit<T>]> {
    Ok(slice::from_raw_parts_mut(array_start(pointer, count, name)?.cast(), count))
}

#[inline]
pub unsafe fn literal_array<'a>(pointer: *const i32, count: usize) -> Outcome<&'a [Literal]> {
    let numbers = array(pointer, count, "literals")?;
    for &number in numbers {
        Literal::new(number)?;
    }
    Ok(as_literals(numbers))
}

/// The numbers must have been checked: a `Literal` is a transparent, valid `i32`.
#[inline]
pub unsafe fn as_literals(numbers: &[i32]) -> &[Literal] {
    slice::from_raw_parts(numbers.as_ptr().cast(), numbers.len())
}

pub unsafe fn terms(
    coefficients: *const i64,
    literals: *const i32,
    count: usize,
) -> Outcome<impl Iterator<Item = (i64, Literal)>> {
    let coefficients = array(coefficients, count, "coefficients")?;
    let literals = literal_array(literals, count)?;
    // The caller collects them, at the widest for an objective.
    memory::require(count.saturating_mul(size_of::<(Cost, Literal)>()))?;
    Ok(coefficients.iter().copied().zip(literals.iter().copied()))
}

pub unsafe fn objective(
    coefficients: *const i64,
    literals: *const i32,
    count: usize,
    offset: i64,
) -> Outcome<Objective> {
    let terms = terms(coefficients, literals, count)?.map(|(coefficient, literal)| (coefficient.into(), literal));
    Ok(Objective::new(terms).with_offset(offset.into()))
}

/// A clause that owns its literals.
pub fn clause_from(literals: &[Literal]) -> Outcome<Constraint> {
    memory::require(size_of_val(literals))?;
    Ok(Constraint::clause(literals.iter().copied()))
}

pub unsafe fn string<'a>(pointer: *const c_char, name: &'static str) -> Outcome<&'a CStr> {
    if pointer.is_null() { Err(null(name)) } else { Ok(CStr::from_ptr(pointer)) }
}

/// A name that may be null.
pub unsafe fn optional_name<'a>(pointer: *const c_char) -> Outcome<Option<&'a str>> {
    let name = (!pointer.is_null()).then(|| CStr::from_ptr(pointer).to_str());
    name.transpose().map_err(|_| Failure::new(CORELAX_ERROR_ARGUMENT, "the name is not UTF-8"))
}

pub fn entry<'a, T>(table: &'a [T], index: usize, what: &str) -> Outcome<&'a T> {
    table.get(index).ok_or_else(|| {
        Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("there is no {what} {index}: there are {}", table.len()))
    })
}

/// A number as a narrower type, or an error that names it.
pub fn narrow<T: TryFrom<Cost>>(number: Cost, what: &str) -> Outcome<T> {
    let overflow = |_| Failure::new(CORELAX_ERROR_OVERFLOW, format!("{what} {number} does not fit the 64-bit result"));
    T::try_from(number).map_err(overflow)
}
