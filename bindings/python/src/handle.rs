//! What a Python solver holds, and the two ways in which every call reaches it.

use std::sync::{Mutex, MutexGuard, PoisonError, TryLockError};

use corelax::{Interrupter, Solver, unstable};
use pyo3::prelude::*;
use pyo3::types::{PyDict, PyTuple};

use crate::errors::{BusyError, InternalError, StateError, exception, from_panic};
use crate::ids::SoftId;
use crate::results::numbers;

/// The calls of `corelax.Solver` that go straight to the library.
#[pyclass(frozen, subclass, module = "corelax._native")]
pub struct Handle {
    /// Locked for the length of a call, and never waited for: that is how callbacks and other threads are refused.
    state: Mutex<State>,
    interrupter: Mutex<Interrupter>,
}

enum State {
    Open(Box<Solver>),
    Closed,
    /// A panic may have left an edit half done.
    Broken,
}

impl State {
    #[inline]
    fn run<T>(&mut self, call: impl FnOnce(&mut Solver) -> corelax::Result<T>) -> Option<corelax::Result<T>> {
        let Self::Open(solver) = self else { return None };
        Some(unstable::catch_quietly(|| call(solver)).unwrap_or_else(|panic| {
            std::mem::forget(std::mem::replace(self, Self::Broken));
            Err(from_panic(&*panic))
        }))
    }
}

impl Handle {
    /// Makes a short call. Arguments are converted before, because that may run Python code.
    #[inline]
    pub fn with<T>(&self, call: impl FnOnce(&mut Solver) -> corelax::Result<T>) -> PyResult<T> {
        let mut state = self.lock()?;
        let outcome = state.run(call);
        Self::conclude(state, outcome)
    }

    /// Makes a call that may take long, without the GIL.
    pub fn detached<T: Send>(
        &self,
        py: Python,
        call: impl FnOnce(&mut Solver) -> corelax::Result<T> + Send,
    ) -> PyResult<T> {
        let mut state = self.lock()?;
        let locked = &mut *state;
        let outcome = py.detach(|| locked.run(call));
        Self::conclude(state, outcome)
    }

    /// Puts another solver in this one's place.
    pub fn replace(&self, solver: Solver) -> PyResult<()> {
        let mut state = self.lock()?;
        *self.interrupter() = solver.interrupter();
        *state = State::Open(Box::new(solver));
        Ok(())
    }

    #[inline]
    fn lock(&self) -> PyResult<MutexGuard<'_, State>> {
        self.state.try_lock().or_else(|error| match error {
            TryLockError::Poisoned(poisoned) => Ok(poisoned.into_inner()),
            TryLockError::WouldBlock => Err(BusyError::new_err(
                "the solver is in the middle of a call: a callback or another thread may only interrupt it",
            )),
        })
    }

    #[inline]
    fn conclude<T>(state: MutexGuard<State>, outcome: Option<corelax::Result<T>>) -> PyResult<T> {
        let is_closed = matches!(*state, State::Closed);
        drop(state);
        match outcome {
            Some(result) => result.map_err(exception),
            None if is_closed => Err(StateError::new_err("the solver is closed")),
            None => Err(InternalError::new_err("an earlier internal error has left the solver unusable")),
        }
    }

    fn interrupter(&self) -> MutexGuard<'_, Interrupter> {
        self.interrupter.lock().unwrap_or_else(PoisonError::into_inner)
    }
}

impl From<Solver> for Handle {
    fn from(solver: Solver) -> Self {
        Self { interrupter: Mutex::new(solver.interrupter()), state: Mutex::new(State::Open(Box::new(solver))) }
    }
}

#[pymethods]
impl Handle {
    /// The arguments are for the `__init__` of a subclass.
    #[new]
    #[pyo3(signature = (*_arguments, **_keywords))]
    fn new(_arguments: &Bound<PyTuple>, _keywords: Option<&Bound<PyDict>>) -> Self {
        Solver::new().into()
    }

    /// Frees the solver now rather than when it is collected. Closing twice is harmless.
    fn close(&self) -> PyResult<()> {
        *self.lock()? = State::Closed;
        Ok(())
    }

    /// Ends the running solve with its best model, or else the next one. Safe from any thread and from a callback.
    fn interrupt(&self) {
        self.interrupter().interrupt();
    }

    /// Withdraws an interrupt that no solve has taken, as the end of every solve does.
    fn clear_interrupt(&self) {
        self.interrupter().clear();
    }

    fn _become_copy_of(&self, py: Python, original: &Self) -> PyResult<()> {
        self.replace(original.detached(py, |solver| solver.try_clone())?)
    }

    /// Each part as `save` writes it.
    fn _parts(&self, py: Python, most: usize) -> PyResult<Vec<Vec<u8>>> {
        self.detached(py, |solver| unstable::parts(solver, most)?.iter().map(crate::files::saved).collect())
    }

    fn _take_assumptions(&self) -> PyResult<(Vec<i32>, Vec<SoftId>)> {
        let (literals, softs) = self.with(|solver| Ok(unstable::take_assumptions(solver)))?;
        Ok((numbers(&literals), SoftId::list(&softs)))
    }

    fn _branching_variables(&self, py: Python, count: usize) -> PyResult<Vec<i32>> {
        self.detached(py, |solver| Ok(numbers(&unstable::branching_variables(solver, count))))
    }
}
