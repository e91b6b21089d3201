//! Options, limits and statistics.

use std::ffi::{CString, c_char};
use std::time::Duration;

use rustc_hash::FxHashMap;

use super::arguments::{entry, optional, output, string};
use super::failure::*;
use super::handle::{Handle, c_string, enter};
use crate::{Options, Statistics};

/// The strings that have been lent to the caller.
#[derive(Default)]
pub struct Texts {
    /// Names and descriptions, of which there are few.
    lasting: FxHashMap<String, CString>,
    option_value: CString,
    pub variable_name: CString,
    pub constraint_name: CString,
    pub column_name: CString,
    pub file_value: CString,
}

impl Texts {
    fn keep(&mut self, text: &str) -> *const c_char {
        self.lasting.entry(text.into()).or_insert_with(|| c_string(text)).as_ptr()
    }
}

pub unsafe fn change_options(solver: *mut Handle, change: impl FnOnce(&mut Options) -> Outcome) -> ErrorCode {
    enter(solver, |session| {
        let mut options = session.solver.options().clone();
        change(&mut options)?;
        Ok(session.solver.set_options(options)?)
    })
}

/// Sets an option by name, such as "algorithm" to "oll" or "threads" to "2". Changing anything but a limit or the
/// thread count drops learned clauses and cores.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_set_option(
    solver: *mut Handle,
    name: *const c_char,
    value: *const c_char,
) -> ErrorCode {
    change_options(solver, |options| {
        Ok(options.set(&string(name, "name")?.to_string_lossy(), &string(value, "value")?.to_string_lossy())?)
    })
}

/// Gets an option's value, as `corelax_set_option` takes it. Valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_get_option(
    solver: *mut Handle,
    name: *const c_char,
    value: *mut *const c_char,
) -> ErrorCode {
    enter(solver, |session| {
        let value = output(value, "value")?;
        session.texts.option_value = c_string(session.solver.options().get(&string(name, "name")?.to_string_lossy())?);
        value.set(session.texts.option_value.as_ptr())
    })
}

/// The number of options. Later releases may add options and change their order.
#[unsafe(no_mangle)]
pub extern "C" fn corelax_option_count() -> usize {
    Options::ALL.len()
}

/// Gets an option's name, what it does and the values it takes, in words. `help` and `values` may be null.
/// The strings are valid until the solver is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_option_info(
    solver: *mut Handle,
    index: usize,
    name: *mut *const c_char,
    help: *mut *const c_char,
    values: *mut *const c_char,
) -> ErrorCode {
    enter(solver, |session| {
        let (name, info) = (output(name, "name")?, entry(Options::ALL, index, "option")?);
        optional(help, session.texts.keep(info.help));
        optional(values, session.texts.keep(&info.values()));
        name.set(session.texts.keep(info.name))
    })
}

/// Limits each solve to this many seconds. `INFINITY` removes the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_set_time_limit(solver: *mut Handle, seconds: f64) -> ErrorCode {
    change_options(solver, |options| {
        if seconds < 0.0 || seconds.is_nan() {
            return Err(Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("a time limit cannot be {seconds} seconds")));
        }
        options.time_limit = Duration::try_from_secs_f64(seconds).ok();
        Ok(())
    })
}

/// Limits each solve to this many conflicts on each thread. `UINT64_MAX` removes the limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_set_conflict_limit(solver: *mut Handle, conflicts: u64) -> ErrorCode {
    change_options(solver, |options| {
        options.conflict_limit = Some(conflicts).filter(|&conflicts| conflicts != u64::MAX);
        Ok(())
    })
}

/// Gets a counter of the work done since the solver was created, such as "oracle_calls" or "cores_kept". Each
/// strategy that has run has four of its own, named like "oll.ticks", "oll.turns", "oll.models" and "oll.bounds".
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_statistic(solver: *mut Handle, name: *const c_char, value: *mut u64) -> ErrorCode {
    enter(solver, |session| {
        let name = string(name, "name")?.to_string_lossy();
        let unknown = || Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("there is no statistic named '{name}'"));
        output(value, "value")?.set(session.solver.statistics().get(&name).ok_or_else(unknown)?)
    })
}

/// The number of statistics. Later releases may add statistics and change their order.
#[unsafe(no_mangle)]
pub extern "C" fn corelax_statistic_count() -> usize {
    Statistics::NAMES.len()
}

/// Gets a statistic's name, which is valid until the solver is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_statistic_name(
    solver: *mut Handle,
    index: usize,
    name: *mut *const c_char,
) -> ErrorCode {
    enter(solver, |session| {
        output(name, "name")?.set(session.texts.keep(entry(Statistics::NAMES, index, "statistic")?))
    })
}

/// Gets the number of strategies that have run in this solver.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_strategy_count(solver: *mut Handle, count: *mut usize) -> ErrorCode {
    enter(solver, |session| output(count, "count")?.set(session.solver.statistics().strategies.len()))
}

/// Gets the name of a strategy that has run, as the log, the statistics and the "skip" option have it. They stand in
/// the order of their first turns. The name is valid until the solver is freed.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_strategy_name(
    solver: *mut Handle,
    index: usize,
    name: *mut *const c_char,
) -> ErrorCode {
    enter(solver, |session| {
        let strategy = entry(&session.solver.statistics().strategies, index, "strategy")?;
        output(name, "name")?.set(session.texts.keep(strategy.name))
    })
}
