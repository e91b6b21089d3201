//! What the last solve or question found, or inside a progress callback, what the running one has found so far.

use std::ffi::c_char;
use std::mem::MaybeUninit;

use super::arguments::{Int128, buffer, literal_array, narrow, output};
use super::failure::*;
use super::handle::{Handle, Session, enter, guard};
use crate::{Cost, Error, Literal, Model, SoftId, Solution};

/// The size of a buffer that holds any `corelax_int128` in decimal, with its sign and the closing zero byte.
pub const CORELAX_INT128_TEXT_SIZE: usize = 41;

/// The arrays that have been lent to the caller.
#[derive(Default)]
pub struct Lists {
    violated: Vec<u64>,
    failed_assumptions: Vec<i32>,
    failed_softs: Vec<u64>,
    failed_hards: Vec<u64>,
    true_variables: Vec<i32>,
    changed_literals: Vec<i32>,
    pub saved: Vec<u8>,
}

#[derive(Clone, Copy)]
pub enum Values<'a> {
    OfSolve(Model<'a>),
    OfQuestion(&'a Solution),
}

impl Values<'_> {
    #[inline]
    pub fn value(self, literal: Literal) -> bool {
        match self {
            Self::OfSolve(model) => model.value(literal),
            Self::OfQuestion(solution) => solution.value(literal),
        }
    }
}

impl Session {
    #[inline]
    pub fn values(&self) -> crate::Result<Values<'_>> {
        match self.questions.solution() {
            Some(solution) => solution.map(Values::OfQuestion),
            None => self.solver.model().map(Values::OfSolve),
        }
    }

    fn objective_value(&self) -> Outcome<Cost> {
        let shown = self.questions.solution().map(|solution| solution.map(Solution::objective_value));
        Ok(shown.unwrap_or_else(|| self.solver.objective_value())?)
    }
}

impl Handle {
    #[inline]
    unsafe fn with_model(&self, read: impl FnOnce(Values) -> Outcome) -> Outcome {
        match self.report.get() {
            Some(progress) => read(Values::OfSolve(progress.model.ok_or(Error::NoModel)?)),
            None => self.with_session(|session| read(session.values()?)),
        }
    }

    unsafe fn cost(&self) -> Outcome<Cost> {
        match self.report.get() {
            Some(progress) => Ok(progress.cost.ok_or(Error::NoModel)?),
            None => self.with_session(|session| {
                let shown = session.questions.solution().map(|solution| solution.map(Solution::cost));
                Ok(shown.unwrap_or_else(|| session.solver.cost())?)
            }),
        }
    }

    unsafe fn lower_bound(&self) -> Outcome<Cost> {
        match self.report.get() {
            Some(progress) => Ok(progress.lower_bound),
            None => self.with_session(|session| Ok(session.solver.lower_bound()?)),
        }
    }
}

/// Gets whether the literal is true in the best model. A variable that the problem does not mention is false.
/// Like all results, the model stays readable through later edits, until the next solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_value(solver: *mut Handle, literal: i32, value: *mut bool) -> ErrorCode {
    guard(solver, |handle| {
        let (literal, value) = (Literal::new(literal)?, output(value, "value")?);
        handle.with_model(|model| value.set(model.value(literal)))
    })
}

/// Sets `values[i]` to whether `literals[i]` is true in the best model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_values(
    solver: *mut Handle,
    literals: *const i32,
    count: usize,
    values: *mut bool,
) -> ErrorCode {
    guard(solver, |handle| {
        let (literals, values) = (literal_array(literals, count)?, buffer(values, count, "values")?);
        handle.with_model(|model| {
            values.iter_mut().zip(literals).for_each(|(slot, &literal)| _ = slot.write(model.value(literal)));
            Ok(())
        })
    })
}

/// Gets the best model on the variables 1 to `count`: `literals[v - 1]` becomes `v` if `v` is true, and else `-v`.
/// With the count from `corelax_max_variable` this is the whole model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_model(solver: *mut Handle, literals: *mut i32, count: usize) -> ErrorCode {
    guard(solver, |handle| {
        let too_many = |_| Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("there cannot be {count} variables"));
        i32::try_from(count).map_err(too_many)?;
        let literals = buffer(literals, count, "literals")?;
        handle.with_model(|model| {
            // One loop for each kind, since this is most of a client's time in an easy enumeration.
            match model {
                Values::OfSolve(model) => write_model(literals, |literal| model.value(literal)),
                Values::OfQuestion(solution) => write_model(literals, |literal| solution.value(literal)),
            }
        })
    })
}

/// The caller has checked that the count is a variable. A branch on the values would be mispredicted.
fn write_model(literals: &mut [MaybeUninit<i32>], is_true: impl Fn(Literal) -> bool) -> Outcome {
    for (index, slot) in literals.iter_mut().enumerate() {
        let variable = index as i32 + 1;
        slot.write(variable * (2 * i32::from(is_true(Literal::new(variable)?)) - 1));
    }
    Ok(())
}

/// Gets the highest variable that any call has mentioned, or 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_max_variable(solver: *mut Handle, variable: *mut i32) -> ErrorCode {
    guard(solver, |handle| {
        let highest = match handle.report.get() {
            Some(_) => handle.report.max_variable.get(),
            None => handle.with_session(|session| Ok(session.solver.max_variable()))?,
        };
        output(variable, "variable")?.set(highest.cast_signed())
    })
}

/// Gets the best model's cost. One that does not fit is `CORELAX_ERROR_OVERFLOW`: use `corelax_cost128` for it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_cost(solver: *mut Handle, cost: *mut i64) -> ErrorCode {
    guard(solver, |handle| output(cost, "cost")?.set(narrow(handle.cost()?, "the cost")?))
}

/// Gets the best model's cost, which always fits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_cost128(solver: *mut Handle, cost: *mut Int128) -> ErrorCode {
    guard(solver, |handle| output(cost, "cost")?.set(handle.cost()?.into()))
}

/// Gets the cost, or after `corelax_maximize` its negation: the objective less the weights of the violated soft
/// constraints.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_objective_value(solver: *mut Handle, value: *mut Int128) -> ErrorCode {
    enter(solver, |session| output(value, "value")?.set(session.objective_value()?.into()))
}

/// Gets what the solve proved that every model costs at least, under its assumptions. A bound that does not fit is
/// `CORELAX_ERROR_OVERFLOW`: use `corelax_lower_bound128` for it.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_lower_bound(solver: *mut Handle, bound: *mut i64) -> ErrorCode {
    guard(solver, |handle| output(bound, "bound")?.set(narrow(handle.lower_bound()?, "the lower bound")?))
}

/// Gets the lower bound, which always fits.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_lower_bound128(solver: *mut Handle, bound: *mut Int128) -> ErrorCode {
    guard(solver, |handle| output(bound, "bound")?.set(handle.lower_bound()?.into()))
}

/// Writes a number in decimal with a closing zero byte. A `size` of `CORELAX_INT128_TEXT_SIZE` always suffices; one
/// that does not is `CORELAX_ERROR_ARGUMENT`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_int128_text(number: Int128, text: *mut c_char, size: usize) -> ErrorCode {
    let digits = format!("{}\0", Cost::from(number));
    debug_assert!(digits.len() <= CORELAX_INT128_TEXT_SIZE);
    if text.is_null() {
        return CORELAX_ERROR_NULL;
    }
    if digits.len() > size {
        return CORELAX_ERROR_ARGUMENT;
    }
    text.copy_from_nonoverlapping(digits.as_ptr().cast(), digits.len());
    CORELAX_OK
}

unsafe fn lend<T>(
    store: &mut Vec<T>,
    items: impl ExactSizeIterator<Item = T>,
    (start, name): (*mut *const T, &'static str),
    count: *mut usize,
) -> Outcome {
    let (start, count) = (output(start, name)?, output(count, "count")?);
    store.clear();
    store.try_reserve(items.len()).map_err(|_| Error::OutOfMemory)?;
    store.extend(items);
    start.set(store.as_ptr()).and(count.set(store.len()))
}

/// Gets the variables that are true in the best model, in ascending order.
/// The solver owns the array, which is valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_true_variables(
    solver: *mut Handle,
    variables: *mut *const i32,
    count: *mut usize,
) -> ErrorCode {
    enter(solver, |session| {
        let number = |literal: Literal| literal.is_positive().then(|| literal.get());
        let mut numbers: Vec<i32> = match session.values()? {
            Values::OfSolve(model) => model.literals().filter_map(number).collect(),
            Values::OfQuestion(solution) => solution.literals().filter_map(number).collect(),
        };
        numbers.sort_unstable();
        lend(&mut session.lists.true_variables, numbers.into_iter(), (variables, "variables"), count)
    })
}

/// Gets the true literal of each variable on which the best model differs from that of the latest earlier solve that
/// had one, in no particular order. Before a solver's first model, all variables count as false. The solutions of
/// questions take no part, and while one is shown the call is `CORELAX_ERROR_STATE`.
/// The solver owns the array, which is valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_changed_literals(
    solver: *mut Handle,
    literals: *mut *const i32,
    count: *mut usize,
) -> ErrorCode {
    enter(solver, |session| {
        if let Values::OfQuestion(_) = session.values()? {
            return Err(Failure::new(CORELAX_ERROR_STATE, "only the model of a solve has changed literals"));
        }
        let changed = session.solver.changed_literals()?.iter().map(|literal| literal.get());
        lend(&mut session.lists.changed_literals, changed, (literals, "literals"), count)
    })
}

/// Gets the ids of the soft constraints of positive weight that the best model violates, in ascending order.
/// The solver owns the array, which is valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_violated(solver: *mut Handle, ids: *mut *const u64, count: *mut usize) -> ErrorCode {
    enter(solver, |session| {
        let violated = match session.values()? {
            Values::OfSolve(_) => session.solver.violated()?,
            Values::OfQuestion(solution) => session.solver.violated_by(solution),
        };
        let violated = violated.into_iter().map(SoftId::get);
        lend(&mut session.lists.violated, violated, (ids, "ids"), count)
    })
}

/// After an unsatisfiable solve, gets whether the proof needed this assumed literal.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_failed(solver: *mut Handle, literal: i32, failed: *mut bool) -> ErrorCode {
    enter(solver, |session| output(failed, "failed")?.set(session.solver.failed(Literal::new(literal)?)?))
}

/// After an unsatisfiable solve, gets the assumed literals that the proof needed, in ascending order. Together with
/// `corelax_failed_softs` they are unsatisfiable, though not always minimally so.
/// The solver owns the array, which is valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_failed_assumptions(
    solver: *mut Handle,
    literals: *mut *const i32,
    count: *mut usize,
) -> ErrorCode {
    enter(solver, |session| {
        let failed = session.solver.failed_assumptions()?.iter().map(|literal| literal.get());
        lend(&mut session.lists.failed_assumptions, failed, (literals, "literals"), count)
    })
}

/// After an unsatisfiable solve, gets the ids of the assumed soft constraints that the proof needed, in ascending
/// order. The solver owns the array, which is valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_failed_softs(
    solver: *mut Handle,
    ids: *mut *const u64,
    count: *mut usize,
) -> ErrorCode {
    enter(solver, |session| {
        let failed = session.solver.failed_softs()?.iter().map(|id| id.get());
        lend(&mut session.lists.failed_softs, failed, (ids, "ids"), count)
    })
}

/// After an unsatisfiable solve, gets the ids of the removable constraints that the proof needed, in ascending order.
/// The solver owns the array, which is valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_failed_hards(
    solver: *mut Handle,
    ids: *mut *const u64,
    count: *mut usize,
) -> ErrorCode {
    enter(solver, |session| {
        let failed = session.solver.failed_hards()?.iter().map(|id| id.get());
        lend(&mut session.lists.failed_hards, failed, (ids, "ids"), count)
    })
}
