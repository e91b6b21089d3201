//! CaDiCaL's C functions behind an interface that cannot be misused, because CaDiCaL aborts the process on misuse.

#![allow(unsafe_code, reason = "calls CaDiCaL's C functions")]

use std::any::Any;
use std::cell::Cell;
use std::ffi::{CStr, c_char, c_int, c_void};
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};
use std::ptr::null_mut;

// The crate builds and links the C++ code; its own interface lacks options, freezing and fixed literals.
use ::cadical as _;

use crate::memory;
use crate::model::{Lit, Var};
use crate::oracle::Answer;

type Terminate = unsafe extern "C" fn(*mut c_void) -> c_int;
type Learn = unsafe extern "C" fn(*mut c_void, *const c_int);

// Any of CaDiCaL's functions that allocates may throw `std::bad_alloc`, and is called inside `catch_bad_alloc`.
unsafe extern "C-unwind" {
    fn catch_bad_alloc_for_corelax(step: unsafe extern "C-unwind" fn(*mut c_void), data: *mut c_void) -> bool;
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
    /// Freed when CaDiCaL is refused memory, so that there is some to unwind with.
    ballast: Cell<Option<Vec<u8>>>,
}

// SAFETY: a solver belongs to no thread, and `Raw` is its only owner.
unsafe impl Send for Raw {}

/// Never 0 or `INT_MIN`.
#[inline]
fn external(lit: Lit) -> c_int {
    let number = c_int::try_from(lit.var().0 + 1).expect("an oracle has fewer than 2^31 variables");
    if lit.is_positive() { number } else { -number }
}

/// `None` if CaDiCaL was refused memory.
#[inline]
fn catch_bad_alloc<T, F: FnOnce() -> T>(calls: F) -> Option<T> {
    unsafe extern "C-unwind" fn run<T, F: FnOnce() -> T>(state: *mut c_void) {
        // SAFETY: the pointer is to the pair below.
        let (calls, result) = unsafe { &mut *state.cast::<(Option<F>, Option<T>)>() };
        *result = calls.take().map(|calls| calls());
    }
    let mut state: (Option<F>, Option<T>) = (Some(calls), None);
    // SAFETY: `run` gets the type that it expects.
    let is_done = unsafe { catch_bad_alloc_for_corelax(run::<T, F>, (&raw mut state).cast()) };
    state.1.filter(|_| is_done)
}

impl Raw {
    pub fn new(settings: impl Iterator<Item = (&'static CStr, i32)>) -> Self {
        const BALLAST: usize = 16 << 10;
        let ballast = Cell::new(Some(Vec::with_capacity(BALLAST)));
        let mut raw = Self { solver: null_mut(), answer: Answer::Unknown, ballast };
        // SAFETY: options are set before any other call. Unknown names are ignored, and values are clamped.
        raw.solver = raw.allocating(|| unsafe {
            let solver = ccadical_init();
            settings.for_each(|(name, value)| ccadical_set_option(solver, name.as_ptr(), value));
            solver
        });
        raw
    }

    /// Makes calls that may allocate. If one is refused, the whole search gives up, which drops this solver unused.
    #[inline]
    fn allocating<T>(&self, calls: impl FnOnce() -> T) -> T {
        catch_bad_alloc(calls).unwrap_or_else(|| {
            self.ballast.set(None);
            memory::give_up()
        })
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
        self.allocating(|| unsafe {
            clause.iter().for_each(|&lit| ccadical_add(self.solver, external(lit)));
            ccadical_add(self.solver, 0);
        });
    }

    /// Keeps the variable from being eliminated.
    pub fn freeze(&mut self, var: Var) {
        self.answer = Answer::Unknown;
        // SAFETY: allowed in every state; the literal is valid.
        self.allocating(|| unsafe { ccadical_freeze(self.solver, external(var.positive())) });
    }

    /// A panic in the watcher ends the search, and goes on once CaDiCaL has returned.
    pub fn solve<W: Watcher>(&mut self, assumptions: &[Lit], conflicts: Option<i32>, watcher: &mut W) -> Answer {
        self.answer = Answer::Unknown;
        let mut guarded = Guarded { watcher, panic: None };
        let state = (&raw mut guarded).cast();
        // SAFETY: no clause is open. The callbacks get the type that they expect, and go before `guarded` does.
        let code = self.allocating(|| unsafe {
            assumptions.iter().for_each(|&lit| ccadical_assume(self.solver, external(lit)));
            ccadical_limit(self.solver, c"conflicts".as_ptr(), conflicts.unwrap_or(-1));
            ccadical_set_terminate(self.solver, state, Some(terminate::<W>));
            ccadical_set_learn(self.solver, state, c_int::MAX, Some(learn::<W>));
            let code = ccadical_solve(self.solver);
            ccadical_set_terminate(self.solver, null_mut(), None);
            ccadical_set_learn(self.solver, null_mut(), 0, None);
            code
        });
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
        var.lit(self.allocating(|| unsafe { ccadical_val(self.solver, external(var.positive())) }) > 0)
    }

    /// Whether the refutation used this assumption.
    #[inline]
    pub fn has_failed(&self, lit: Lit) -> bool {
        assert_eq!(self.answer, Answer::Unsatisfiable, "the oracle has no core");
        // SAFETY: the solver is in the unsatisfied state; the literal is valid.
        self.allocating(|| unsafe { ccadical_failed(self.solver, external(lit)) != 0 })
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
        // A refusal can leave CaDiCaL's tables half moved, and its destructor would then free what it never allocated.
        if self.ballast.get_mut().is_some() {
            // SAFETY: the solver is not used again.
            unsafe { ccadical_release(self.solver) }
        }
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
