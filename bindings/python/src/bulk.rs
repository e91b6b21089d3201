//! Many clauses in one call, all or none.

use corelax::{Constraint, Literal, unstable};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;

use crate::arguments::{collect, cost, for_each, literal, out_of_range, push, wrong_type};
use crate::handle::Handle;

/// Checked clauses: each row of `width` numbers without its zeros, or with no width, runs that end with 0.
struct Clauses<'a, T> {
    numbers: &'a [T],
    width: Option<usize>,
    count: usize,
    literals: usize,
}

trait Number: Copy + Into<i64> {
    /// The numbers must fit.
    fn narrow<'a>(numbers: &'a [Self], buffer: &'a mut Vec<i32>) -> &'a [i32];
}

impl Number for i32 {
    fn narrow<'a>(numbers: &'a [i32], _: &'a mut Vec<i32>) -> &'a [i32] {
        numbers
    }
}

impl Number for i64 {
    fn narrow<'a>(numbers: &'a [i64], buffer: &'a mut Vec<i32>) -> &'a [i32] {
        buffer.clear();
        buffer.extend(numbers.iter().map(|&number| number as i32));
        buffer
    }
}

/// So many rows are narrowed at once, which stay in the cache.
const BLOCK: usize = 1024;

impl<'a, T: Number> Clauses<'a, T> {
    fn new(numbers: &'a [T], rows: Option<(usize, usize)>) -> PyResult<Self> {
        let is_wrong = |number: &T| (*number).into().unsigned_abs() > i32::MAX as u64;
        // One pass that neither branches nor compares 64 bits, so that it runs on vectors.
        let excess = |number: i64| number.wrapping_add(i32::MAX.into()) | i64::from(i32::MAX).wrapping_sub(number);
        let tally =
            |(zeros, bits), &number: &T| (zeros + usize::from(number.into() as i32 == 0), bits | excess(number.into()));
        let (zeros, bits) = numbers.iter().fold((0, 0), tally);
        if bits >> 32 != 0
            && let Some(&number) = numbers.iter().find(|number| is_wrong(number))
        {
            return Err(out_of_range(number.into()));
        }
        if rows.is_none() && numbers.last().is_some_and(|&last| last.into() != 0) {
            return Err(PyValueError::new_err("the last clause does not end with 0"));
        }
        let (count, width) = rows.map_or((zeros, None), |(count, width)| (count, Some(width)));
        Ok(Self { numbers, width, count, literals: numbers.len() - zeros })
    }

    #[inline]
    fn try_for_each(&self, mut visit: impl FnMut(&[Literal]) -> corelax::Result<()>) -> corelax::Result<()> {
        let mut visit = |numbers: &[i32]| {
            #[expect(unsafe_code, reason = "the numbers were checked all at once, and need no copy")]
            // SAFETY: a literal is a transparent number. These are in range, and none of them is 0.
            visit(unsafe { std::slice::from_raw_parts(numbers.as_ptr().cast(), numbers.len()) })
        };
        let (is_padded, mut buffer, mut unpadded) = (self.literals < self.numbers.len(), Vec::new(), Vec::new());
        match self.width {
            None => {
                let mut clauses = self.numbers.split(|&number| number.into() == 0).take(self.count);
                clauses.try_for_each(|clause| visit(T::narrow(clause, &mut buffer)))
            }
            Some(0) => (0..self.count).try_for_each(|_| visit(&[])),
            Some(width) => self.numbers.chunks(width.saturating_mul(BLOCK)).try_for_each(|block| {
                T::narrow(block, &mut buffer).chunks(width).try_for_each(|row| {
                    if is_padded {
                        unpadded.clear();
                        unpadded.extend(row.iter().copied().filter(|&number| number != 0));
                    }
                    visit(if is_padded { &unpadded } else { row })
                })
            }),
        }
    }

    /// Returns the id of the first soft clause.
    fn add_to(&self, handle: &Handle, weights: Option<&[i128]>) -> PyResult<u64> {
        let Some(weights) = weights else {
            return handle.with(|solver| {
                unstable::reserve_clauses(solver, self.count, self.literals)?;
                self.try_for_each(|clause| solver.try_add_clause(clause)).map(|()| 0)
            });
        };
        if weights.len() != self.count {
            return Err(PyValueError::new_err(format!(
                "there are {} clauses but {} weights",
                self.count,
                weights.len()
            )));
        }
        handle.with(|solver| {
            let first = unstable::reserve_soft_clauses(solver, weights, self.literals)?;
            let mut weights = weights.iter().copied();
            self.try_for_each(|clause| {
                solver.add_soft(Constraint::clause(clause.iter().copied()), weights.next().unwrap_or(0)).map(drop)
            })?;
            Ok(first.get())
        })
    }
}

/// The stable ABI of Python 3.10 lacks the buffer protocol, so the array is read through NumPy's array interface.
#[expect(unsafe_code)]
fn add_array(handle: &Handle, array: &Bound<PyAny>, weights: Option<&[i128]>) -> PyResult<u64> {
    if !array.get_type().is(array.py().import("numpy")?.getattr("ndarray")?) {
        return Err(wrong_type(array, "a NumPy array"));
    }
    let interface = array.getattr("__array_interface__")?;
    let (address, _): (usize, bool) = interface.get_item("data")?.extract()?;
    let shape: Vec<usize> = interface.get_item("shape")?.extract()?;
    let kind: String = interface.get_item("typestr")?.extract()?;
    let is_plain = interface.get_item("strides")?.is_none() && (1..=2).contains(&shape.len());
    let rows = (shape.len() == 2).then(|| (shape[0], shape[1]));
    let length = shape.iter().product();
    let order = if cfg!(target_endian = "little") { '<' } else { '>' };
    match kind.strip_prefix(order).filter(|_| is_plain) {
        Some(_) if length == 0 => Clauses::<i32>::new(&[], rows)?.add_to(handle, weights),
        // SAFETY: NumPy says that so many aligned numbers lie there in a row. The caller holds the array, and no Python
        // code runs while they are read.
        Some("i4") if address.is_multiple_of(4) => {
            Clauses::new(unsafe { std::slice::from_raw_parts(address as *const i32, length) }, rows)?
                .add_to(handle, weights)
        }
        Some("i8") if address.is_multiple_of(8) => {
            Clauses::new(unsafe { std::slice::from_raw_parts(address as *const i64, length) }, rows)?
                .add_to(handle, weights)
        }
        _ => Err(PyValueError::new_err("expected a contiguous array of int32 or int64 with one or two dimensions")),
    }
}

#[pymethods]
impl Handle {
    /// Without weights the clauses are hard. Returns the ids of soft ones as a first number and a count.
    fn _add_clauses(
        &self,
        clauses: &Bound<PyAny>,
        is_array: bool,
        weights: Option<&Bound<PyAny>>,
    ) -> PyResult<(u64, usize)> {
        let weights = weights.map(|weights| collect(weights, cost)).transpose()?;
        let first = if is_array {
            add_array(self, clauses, weights.as_deref())?
        } else {
            let mut numbers = Vec::new();
            for_each(clauses, |clause| {
                for_each(clause, |item| push(&mut numbers, literal(item)?.get()))?;
                push(&mut numbers, 0)
            })?;
            Clauses::new(&numbers, None)?.add_to(self, weights.as_deref())?
        };
        Ok((first, weights.map_or(0, |weights| weights.len())))
    }
}
