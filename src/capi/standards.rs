//! IPASIR and IPAMIR, which `include/ipasir.h` and `include/ipamir.h` describe.
//!
//! Neither can report a rejected edit. So one is remembered, and every later solve declines to answer a problem that
//! is not the one the caller stated.

use std::ffi::{CStr, c_char, c_int, c_void};

use super::arguments::narrow;
use super::callbacks::{LearnCallback, TerminateCallback, corelax_set_terminate};
use super::failure::*;
use super::handle::{Handle, Session, corelax_free, corelax_new, enter, guard};
use crate::{Literal, Solver, Status};

/// Both standards use it as the name of a folder, and in those of files and C symbols.
const SIGNATURE: &CStr = c"corelax";
const IPAMIR_ERROR: c_int = 40;

#[inline]
unsafe fn edit(solver: *mut Handle, change: impl FnOnce(&mut Session) -> Outcome) {
    if enter(solver, change) != CORELAX_OK
        && let Some(handle) = solver.as_ref()
    {
        handle.lost_edit.set(true);
    }
}

/// Gives 0 where there is no answer.
#[inline]
unsafe fn read<T: Default>(solver: *mut Handle, query: impl FnOnce(&Solver) -> Outcome<T>) -> T {
    let mut answer = T::default();
    enter(solver, |session| query(&session.solver).map(|found| answer = found));
    answer
}

/// Clients call this for every literal, so the usual case, which cannot fail, needs no stack frame.
#[inline(always)]
unsafe fn add(solver: *mut Handle, literal_or_zero: i32) {
    if let Ok(literal) = Literal::new(literal_or_zero)
        && let Some(mut session) = solver.as_ref().and_then(Handle::idle_session)
        && session.stream.literals.len() < session.stream.literals.capacity()
    {
        return session.stream.literals.push(literal);
    }
    add_guarded(solver, literal_or_zero);
}

#[inline(never)]
unsafe extern "C" fn add_guarded(solver: *mut Handle, literal_or_zero: i32) {
    edit(solver, |session| {
        if literal_or_zero == 0 {
            return session.end_clause();
        }
        session.stream.push(Literal::new(literal_or_zero)?)
    });
}

#[inline]
unsafe fn assume(solver: *mut Handle, literal: i32) {
    edit(solver, |session| Ok(session.solver.try_assume(Literal::new(literal)?)?));
}

/// Clients call this for every variable after every solve. It only looks up tables with checked indices, and so needs
/// neither a guard nor an error message.
#[inline(always)]
unsafe fn value(solver: *mut Handle, literal: i32) -> i32 {
    let is_true = || Some(solver.as_ref()?.idle_session()?.solver.found_model()?.value(Literal::new(literal).ok()?));
    // Arithmetic, because a branch on a model's values is mispredicted half of the time.
    is_true().map_or(0, |is_true| literal * (2 * i32::from(is_true) - 1))
}

unsafe fn solve(solver: *mut Handle) -> Option<Status> {
    let mut status = None;
    guard(solver, |handle| {
        if !handle.lost_edit.get() && handle.with_session(|session| Ok(session.stream.is_finished()))? {
            // An edit that a callback tried spoils the solve that it interrupted, too.
            status = Some(handle.solve()?).filter(|_| !handle.lost_edit.get());
            return Ok(());
        }
        // In both standards assumptions last for one call of solve, whatever it returns.
        handle.with_session(|session| {
            session.solver.skip_solve();
            // After a lost edit, the message stays the one that names it.
            if handle.lost_edit.get() { Ok(()) } else { session.stream.require_finished() }
        })
    });
    status
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_signature() -> *const c_char {
    SIGNATURE.as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn ipasir_init() -> *mut Handle {
    corelax_new()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_release(solver: *mut Handle) {
    corelax_free(solver);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_add(solver: *mut Handle, literal_or_zero: i32) {
    add(solver, literal_or_zero);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_assume(solver: *mut Handle, literal: i32) {
    assume(solver, literal);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_solve(solver: *mut Handle) -> c_int {
    match solve(solver) {
        Some(Status::Optimal | Status::Feasible) => 10,
        Some(Status::Unsatisfiable) => 20,
        Some(Status::Unknown) | None => 0,
    }
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_val(solver: *mut Handle, literal: i32) -> i32 {
    value(solver, literal)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_failed(solver: *mut Handle, literal: i32) -> c_int {
    read(solver, |solver| Ok(solver.failed(Literal::new(literal)?)?.into()))
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_set_terminate(solver: *mut Handle, data: *mut c_void, terminate: TerminateCallback) {
    corelax_set_terminate(solver, terminate, data);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipasir_set_learn(solver: *mut Handle, data: *mut c_void, max_length: c_int, learn: LearnCallback) {
    enter(solver, |session| {
        session.callbacks.learn = (learn, data);
        session.callbacks.learn_limit = max_length.try_into().unwrap_or(0);
        Ok(())
    });
}

#[unsafe(no_mangle)]
extern "C" fn ipamir_signature() -> *const c_char {
    SIGNATURE.as_ptr()
}

#[unsafe(no_mangle)]
extern "C" fn ipamir_init() -> *mut Handle {
    corelax_new()
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipamir_release(solver: *mut Handle) {
    corelax_free(solver);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipamir_add_hard(solver: *mut Handle, literal_or_zero: i32) {
    add(solver, literal_or_zero);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipamir_add_soft_lit(solver: *mut Handle, literal: i32, weight: u64) {
    edit(solver, |session| Ok(session.solver.set_literal_cost(Literal::new(literal)?, weight.into())?));
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipamir_assume(solver: *mut Handle, literal: i32) {
    assume(solver, literal);
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipamir_solve(solver: *mut Handle) -> c_int {
    match solve(solver) {
        Some(Status::Optimal | Status::Feasible) if !read(solver, |solver| narrow_cost(solver).map(|_| true)) => {
            IPAMIR_ERROR
        }
        Some(status) => status.code(),
        None => IPAMIR_ERROR,
    }
}

fn narrow_cost(solver: &Solver) -> Outcome<u64> {
    narrow(solver.cost()?, "the cost")
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipamir_val_obj(solver: *mut Handle) -> u64 {
    read(solver, narrow_cost)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipamir_val_lit(solver: *mut Handle, literal: i32) -> i32 {
    value(solver, literal)
}

#[unsafe(no_mangle)]
unsafe extern "C" fn ipamir_set_terminate(solver: *mut Handle, data: *mut c_void, terminate: TerminateCallback) {
    corelax_set_terminate(solver, terminate, data);
}
