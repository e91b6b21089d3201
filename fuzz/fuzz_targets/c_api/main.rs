//! Call sequences with bad arguments, also from inside callbacks. No call may report an internal error, and a rejected
//! call must change nothing: a twin solver that gets only the accepted calls has to give the same answers.

#![no_main]

mod arguments;
mod calls;

use std::ffi::c_void;

use arguments::Arguments;
use calls::{Solver, call};
use corelax as _;
use libfuzzer_sys::fuzz_target;

const OK: i32 = 0;
const INTERNAL: i32 = 12;

unsafe extern "C" {
    fn corelax_new() -> Solver;
    fn corelax_free(solver: Solver) -> i32;
    fn corelax_solve(solver: Solver, status: *mut i32) -> i32;
    fn corelax_cost128(solver: Solver, cost: *mut [u64; 2]) -> i32;
    fn corelax_set_terminate(
        solver: Solver,
        callback: unsafe extern "C" fn(*mut c_void) -> i32,
        data: *mut c_void,
    ) -> i32;
    fn corelax_set_progress(
        solver: Solver,
        callback: unsafe extern "C" fn(*mut c_void, Solver, i32),
        data: *mut c_void,
    ) -> i32;
}

/// What the callbacks of one solve do.
struct Script<'a> {
    solver: Solver,
    polls: u32,
    calls: Arguments<'a>,
}

unsafe extern "C" fn terminate(data: *mut c_void) -> i32 {
    let script = unsafe { &mut *data.cast::<Script>() };
    if !script.calls.is_empty() {
        unsafe {
            assert_ne!(call(script.solver, &mut script.calls), INTERNAL);
            assert_ne!(corelax_solve(script.solver, &mut 0), OK);
            assert_ne!(corelax_free(script.solver), OK);
        }
    }
    script.polls = script.polls.saturating_sub(1);
    i32::from(script.polls == 0)
}

unsafe extern "C" fn progress(data: *mut c_void, _: Solver, _: i32) {
    unsafe { terminate(data) };
}

/// The error code, and the status and cost unless the solve was stopped.
unsafe fn solve(mut script: Script) -> (i32, Option<(i32, [u64; 2])>) {
    let (solver, data) = (script.solver, (&raw mut script).cast());
    let (mut status, mut cost) = (0, [0; 2]);
    unsafe {
        assert_eq!(
            (corelax_set_terminate(solver, terminate, data), corelax_set_progress(solver, progress, data)),
            (OK, OK)
        );
        let code = corelax_solve(solver, &mut status);
        corelax_cost128(solver, &mut cost);
        (code, (code == OK && status >= 20).then_some((status, cost)))
    }
}

fuzz_target!(|bytes: &[u8]| unsafe {
    let mut arguments = Arguments::new(bytes);
    let (solver, twin) = (corelax_new(), corelax_new());
    while !arguments.is_empty() {
        match arguments.byte() {
            0..32 => {
                let polls = u32::from(arguments.byte());
                let (code, answer) = solve(Script { solver, polls, calls: arguments.split() });
                let (twin_code, twin_answer) = solve(Script { solver: twin, polls: 200, calls: Arguments::new(&[]) });
                assert!(code == twin_code && code != INTERNAL);
                assert!(answer.zip(twin_answer).is_none_or(|answers| answers.0 == answers.1));
            }
            32..36 => assert!(!matches!(call(std::ptr::null_mut(), &mut arguments), OK | INTERNAL)),
            _ => {
                let mut same = arguments.clone();
                match call(solver, &mut arguments) {
                    // Results may be missing in the twin, where a different solve was stopped.
                    OK => assert_ne!(call(twin, &mut same), INTERNAL),
                    code => assert_ne!(code, INTERNAL),
                }
            }
        }
    }
    assert_eq!((corelax_free(solver), corelax_free(twin)), (OK, OK));
});
