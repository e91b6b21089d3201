//! CaDiCaL's C functions behind an interface that cannot be misused, because CaDiCaL aborts the process on misuse.

#![allow(unsafe_code, reason = "calls CaDiCaL's C functions")]

use std::any::Any;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::null_mut;

// The crate builds and links the C++ code; its own interface lacks options, freezing and fixed literals.
use ::cadical as _;

use crate::model::{Lit, Var};
use crate::oracle::Answer;

type Terminate = unsafe extern "C" fn(*mut c_void) -> c_int;
type Learn = unsafe extern "C" fn(*mut c_void, *const c_int);

unsafe extern "C" {
    fn ccadical_init() -> *mut c_void;
    fn ccadical_release(solver: *mut c_void);
    fn ccadical_set_option(solver: *mut c_void, name: *const c_char, value: c_int);
    #[cfg(test)]
    fn ccadical_get_option(solver: *mut c_void, name: *const c_char) -> c_int;
    fn ccadical_limit(solver: *mut c_void, name: *const c_char, value: c_int);
    fn ccadical_add(solver: *mut c_void, lit: c_int);
    fn ccadical_assume(solver: *mut c_void, lit: c_int);
    fn ccadical_freeze(solver: *mut c_void, lit: c_int);
    fn ccadical_solve(solver: *mut c_void) -> c_int;
    fn ccadical_val(solver: *mut c_void, lit: c_int) -> c_int;
    fn ccadical_failed(solver: *mut c_void, lit: c_int) -> c_int;
    fn ccadical_fixed(solver: *mut c_void, lit: c_int) -> c_int;
    fn ccadical_set_terminate(solver: *mut c_void, state: *mut c_void, terminate: Option<Terminate>);
    fn ccadical_set_learn(solver: *mut c_void, state: *mut c_void, max_length: c_int, learn: Option<Learn>);
}

/// Hears from CaDiCaL while it searches.
pub trait Watcher {
    /// Asked after every few decisions or simplification steps.
    fn should_stop(&mut self) -> bool;

    fn on_learned(&mut self, clause: impl ExactSizeIterator<Item = Lit>);
}

/// Between two methods the solver is never inside a clause, and has no callback.
pub struct Raw {
    solver: *mut c_void,
    /// What CaDiCaL may be asked about: a model, a core or neither.
    answer: Answer,
}

// SAFETY: a solver belongs to no thread, and `Raw` is its only owner.
unsafe impl Send for Raw {}

/// Never 0 or `INT_MIN`.
#[inline]
fn external(lit: Lit) -> c_int {
    let number = c_int::try_from(lit.var().0 + 1).expect("an oracle has fewer than 2^31 variables");
    if lit.is_positive() { number } else { -number }
}

impl Raw {
    pub fn new(settings: impl Iterator<Item = (&'static CStr, i32)>) -> Self {
        // SAFETY: options are set before any other call. Unknown names are ignored, and values are clamped.
        unsafe {
            let solver = ccadical_init();
            settings.for_each(|(name, value)| ccadical_set_option(solver, name.as_ptr(), value));
            Self { solver, answer: Answer::Unknown }
        }
    }

    #[cfg(test)]
    pub fn option(&self, name: &CStr) -> i32 {
        // SAFETY: allowed in every state.
        unsafe { ccadical_get_option(self.solver, name.as_ptr()) }
    }

    #[inline]
    pub fn add_clause(&mut self, clause: &[Lit]) {
        self.answer = Answer::Unknown;
        // A panic must come before the clause is opened.
        clause.iter().max().map(|&lit| external(lit));
        // SAFETY: allowed in every state; the literals are valid, and the clause is closed.
        unsafe {
            clause.iter().for_each(|&lit| ccadical_add(self.solver, external(lit)));
            ccadical_add(self.solver, 0);
        }
    }

    /// Keeps the variable from being eliminated.
    pub fn freeze(&mut self, var: Var) {
        self.answer = Answer::Unknown;
        // SAFETY: allowed in every state; the literal is valid.
        unsafe { ccadical_freeze(self.solver, external(var.positive())) }
    }

    /// A panic in the watcher ends the search, and goes on once CaDiCaL has returned.
    pub fn solve<W: Watcher>(&mut self, assumptions: &[Lit], conflicts: Option<i32>, watcher: &mut W) -> Answer {
        self.answer = Answer::Unknown;
        let mut guarded = Guarded { watcher, panic: None };
        let state = (&raw mut guarded).cast();
        // SAFETY: no clause is open. The callbacks get the type that they expect, and go before `guarded` does.
        let code = unsafe {
            assumptions.iter().for_each(|&lit| ccadical_assume(self.solver, external(lit)));
            ccadical_limit(self.solver, c"conflicts".as_ptr(), conflicts.unwrap_or(-1));
            ccadical_set_terminate(self.solver, state, Some(terminate::<W>));
            ccadical_set_learn(self.solver, state, c_int::MAX, Some(learn::<W>));
            let code = ccadical_solve(self.solver);
            ccadical_set_terminate(self.solver, null_mut(), None);
            ccadical_set_learn(self.solver, null_mut(), 0, None);
            code
        };
        if let Some(panic) = guarded.panic {
            resume_unwind(panic);
        }
        self.answer = match code {
            10 => Answer::Satisfiable,
            20 => Answer::Unsatisfiable,
            _ => Answer::Unknown,
        };
        self.answer
    }

    /// The variable's true literal in the model.
    #[inline]
    pub fn model_lit(&self, var: Var) -> Lit {
        assert_eq!(self.answer, Answer::Satisfiable, "the oracle has no model");
        // SAFETY: the solver is in the satisfied state. Variables that it has not seen are false.
        var.lit(unsafe { ccadical_val(self.solver, external(var.positive())) } > 0)
    }

    /// Whether the refutation used this assumption.
    #[inline]
    pub fn has_failed(&self, lit: Lit) -> bool {
        assert_eq!(self.answer, Answer::Unsatisfiable, "the oracle has no core");
        // SAFETY: the solver is in the unsatisfied state; the literal is valid.
        unsafe { ccadical_failed(self.solver, external(lit)) != 0 }
    }

    /// The variable's literal that holds in every model, if one is known.
    pub fn fixed_lit(&self, var: Var) -> Option<Lit> {
        // SAFETY: allowed in every state; the literal is valid.
        let sign = unsafe { ccadical_fixed(self.solver, external(var.positive())) };
        (sign != 0).then(|| var.lit(sign > 0))
    }
}

impl Drop for Raw {
    fn drop(&mut self) {
        // SAFETY: the solver is not used again.
        unsafe { ccadical_release(self.solver) }
    }
}

/// Keeps a panic from unwinding through C++ frames.
struct Guarded<'a, W> {
    watcher: &'a mut W,
    panic: Option<Box<dyn Any + Send>>,
}

impl<W> Guarded<'_, W> {
    /// `None` once the watcher has panicked.
    fn call<T>(&mut self, step: impl FnOnce(&mut W) -> T) -> Option<T> {
        if self.panic.is_some() {
            return None;
        }
        catch_unwind(AssertUnwindSafe(|| step(self.watcher))).map_err(|panic| self.panic = Some(panic)).ok()
    }
}

unsafe extern "C" fn terminate<W: Watcher>(state: *mut c_void) -> c_int {
    // SAFETY: `Raw::solve` passed this pointer, and does not use it while CaDiCaL runs.
    let guarded = unsafe { &mut *state.cast::<Guarded<W>>() };
    guarded.call(W::should_stop).unwrap_or(true).into()
}

unsafe extern "C" fn learn<W: Watcher>(state: *mut c_void, clause: *const c_int) {
    // SAFETY: as in `terminate`; and CaDiCaL ends the clause with a zero.
    let (guarded, clause) = unsafe {
        let len = (0..).take_while(|&index| *clause.add(index) != 0).count();
        (&mut *state.cast::<Guarded<W>>(), std::slice::from_raw_parts(clause, len))
    };
    guarded.call(|watcher| watcher.on_learned(clause.iter().map(|&lit| Var(lit.unsigned_abs() - 1).lit(lit > 0))));
}
