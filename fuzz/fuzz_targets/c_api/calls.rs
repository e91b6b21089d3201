//! One call of `corelax.h`, chosen by the input.

use std::ffi::{c_char, c_void};
use std::ptr::{null, null_mut};

use crate::arguments::Arguments;

pub type Solver = *mut c_void;

#[repr(C)]
struct Int128(u64, i64);

/// Declares each function with the types of its arguments, and calls the one that the choice selects.
macro_rules! choose {
    ($solver:expr, $choice:expr; $($function:ident($($argument:expr => $type:ty),*),)*) => {{
        let names = [$(stringify!($function)),*];
        match names[usize::from($choice) % names.len()] {
            $(stringify!($function) => {
                unsafe extern "C" {
                    fn $function(_: Solver, $(_: $type),*) -> i32;
                }
                unsafe { $function($solver, $($argument),*) }
            })*
            _ => unreachable!(),
        }
    }};
}

/// Every pointer is null or valid for the length given with it.
pub unsafe fn call(solver: Solver, a: &mut Arguments) -> i32 {
    let (choice, shape) = (a.byte(), a.byte());
    let count = usize::from(shape % 8);
    let literal_list: Vec<i32> = (0..count).map(|_| a.literal()).collect();
    let coefficient_list: Vec<i64> = (0..count).map(|_| a.signed()).collect();
    let mut room = [0_u64; 16];
    let literals = if shape / 8 == 31 { null() } else { literal_list.as_ptr() };
    let coefficients = if shape / 8 == 30 { null() } else { coefficient_list.as_ptr() };
    let out: Out = if shape / 8 == 29 { null_mut() } else { room.as_mut_ptr().cast() };
    let (name, value) = Arguments::new(&[shape, shape / 9]).setting();
    let (name, value) = (if shape == 255 { null() } else { name.as_ptr() }, value.as_ptr());
    type Out = *mut c_void;
    type Literals = *const i32;
    type Numbers = *const i64;
    type Text = *const c_char;
    choose! {
        solver, choice;
        corelax_add_clause(literals => Literals, count => usize),
        corelax_add_clauses(literals => Literals, count => usize),
        corelax_add_linear(coefficients => Numbers, literals => Literals, count => usize, a.code() => i32, a.signed() => i64),
        corelax_add_soft_clause(literals => Literals, count => usize, a.unsigned() => u64, out => Out),
        corelax_add_soft_clauses(literals => Literals, count => usize, coefficients => Numbers, count / 2 => usize, out => Out),
        corelax_add_soft_linear(
            coefficients => Numbers, literals => Literals, count => usize,
            a.code() => i32, a.signed() => i64, a.unsigned() => u64, out => Out
        ),
        corelax_stream_literal(a.literal() => i32),
        corelax_stream_term(a.signed() => i64, a.literal() => i32),
        corelax_stream_discard(),
        corelax_end_clause(),
        corelax_end_linear(a.code() => i32, a.signed() => i64),
        corelax_end_soft_clause(a.unsigned() => u64, out => Out),
        corelax_end_soft_linear(a.code() => i32, a.signed() => i64, a.unsigned() => u64, out => Out),
        corelax_set_weight(a.unsigned() => u64, a.unsigned() => u64),
        corelax_get_weight(a.unsigned() => u64, out => Out),
        corelax_set_objective(coefficients => Numbers, literals => Literals, count => usize, a.signed() => i64),
        corelax_set_literal_cost(a.literal() => i32, a.signed() => i64),
        corelax_push(),
        corelax_pop(),
        corelax_scope_depth(out => Out),
        corelax_assume(a.literal() => i32),
        corelax_assume_soft(a.unsigned() => u64),
        corelax_hint(a.literal() => i32),
        corelax_set_cost_limit(a.signed() => i64),
        corelax_set_cost_limit128(Int128(a.unsigned(), a.signed()) => Int128),
        corelax_clear_cost_limit(),
        corelax_interrupt(),
        corelax_clear_interrupt(),
        corelax_value(a.literal() => i32, out => Out),
        corelax_values(literals => Literals, count => usize, out => Out),
        corelax_model(out => Out, count => usize),
        corelax_max_variable(out => Out),
        corelax_cost(out => Out),
        corelax_lower_bound(out => Out),
        corelax_lower_bound128(out => Out),
        corelax_violated(out => Out, out => Out),
        corelax_failed(a.literal() => i32, out => Out),
        corelax_failed_assumptions(out => Out, out => Out),
        corelax_failed_softs(out => Out, out => Out),
        corelax_set_option(name => Text, value => Text),
        corelax_get_option(name => Text, out => Out),
        corelax_option_info(a.unsigned() as usize => usize, out => Out, out => Out, out => Out),
        corelax_set_time_limit(a.pick(&[f64::NAN, f64::INFINITY, f64::MAX, -1.0, 0.0]) => f64),
        corelax_set_conflict_limit(a.unsigned() => u64),
        corelax_statistic(a.pick(&[name, c"ticks".as_ptr()]) => Text, out => Out),
        corelax_statistic_name(a.unsigned() as usize => usize, out => Out),
        corelax_enable_techniques(1 << (a.byte() % 16) => u64),
        corelax_disable_techniques(1 << (a.byte() % 16) => u64),
        corelax_enabled_techniques(out => Out),
        corelax_find_variable(a.pick(&[name, c"x1".as_ptr(), c"x0".as_ptr()]) => Text, out => Out),
        corelax_variable_name(a.literal() => i32, out => Out),
        corelax_load(a.pick(&[null(), c"".as_ptr(), c"examples/roster.wbo".as_ptr(), c"Cargo.toml".as_ptr()]) => Text),
        // Paths that cannot be written: the problem is still translated, and the run leaves no files behind.
        corelax_write(a.pick(&[null(), c".".as_ptr()]) => Text, a.code() => i32, out => Out),
        corelax_start_recording(a.pick(&[null(), c".".as_ptr()]) => Text),
        corelax_stop_recording(),
    }
}
