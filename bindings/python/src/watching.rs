//! Runs a search without the GIL, and takes the GIL back for callbacks and to look for signals.

use std::time::{Duration, Instant};

use corelax::{Literal, Observer, Progress, Solver, unstable};
use pyo3::call::PyCallArgs;
use pyo3::prelude::*;

use crate::arguments::{Assumption, Assumptions};
use crate::handle::Handle;
use crate::results::{numbers, true_variables};

/// While another Python thread runs, taking the GIL costs 5 ms.
const TIME_BETWEEN_SIGNAL_CHECKS: Duration = Duration::from_millis(50);

pub type Callback = Option<Py<PyAny>>;

/// What holds for one call: assumptions, a time limit in seconds, and the callbacks `should_stop` and `on_log`.
pub type Request = (Assumptions, Option<f64>, Callback, Callback);

#[derive(Default)]
pub struct Watcher {
    should_stop: Callback,
    on_log: Callback,
    on_progress: Callback,
    on_learned: Callback,
    learn_limit: usize,
    /// None before the first poll, and on threads that get no signals.
    next_signal_check: Option<Instant>,
    has_polled: bool,
    /// The first one ends the search, and is raised after it.
    exception: Option<PyErr>,
}

impl Watcher {
    /// With the callbacks that only a solve has.
    pub fn of_solve(on_progress: Callback, on_learned: Callback, longest_learned: usize) -> Self {
        let learn_limit = if on_learned.is_some() { longest_learned } else { 0 };
        Self { on_progress, on_learned, learn_limit, ..Self::default() }
    }

    /// Whether the callback's result is true.
    fn call<A>(exception: &mut Option<PyErr>, callback: &Callback, arguments: A) -> bool
    where
        A: for<'py> PyCallArgs<'py>,
    {
        let Some(callback) = callback.as_ref().filter(|_| exception.is_none()) else { return false };
        let outcome = Python::try_attach(|py| callback.bind(py).call1(arguments)?.is_truthy());
        // With no interpreter left, nobody waits for the answer.
        outcome.unwrap_or(Ok(true)).unwrap_or_else(|error| exception.replace(error).is_none())
    }

    fn check_signals(&mut self) {
        if !std::mem::replace(&mut self.has_polled, true) {
            self.next_signal_check = Some(Instant::now() + TIME_BETWEEN_SIGNAL_CHECKS);
        } else if self.exception.is_none() && self.next_signal_check.is_some_and(|next| Instant::now() >= next) {
            let outcome = Python::try_attach(|py| py.check_signals().and_then(|()| is_main_thread(py)));
            self.next_signal_check =
                matches!(outcome, Some(Ok(true))).then(|| Instant::now() + TIME_BETWEEN_SIGNAL_CHECKS);
            self.exception = outcome.and_then(Result::err);
        }
    }
}

fn is_main_thread(py: Python) -> PyResult<bool> {
    let threading = py.import("threading")?;
    threading.call_method0("main_thread")?.getattr("ident")?.eq(threading.call_method0("get_ident")?)
}

impl Observer for Watcher {
    fn should_stop(&mut self) -> bool {
        self.check_signals();
        Self::call(&mut self.exception, &self.should_stop, ()) || self.exception.is_some()
    }

    fn wants_progress(&self) -> bool {
        self.on_progress.is_some()
    }

    fn on_progress(&mut self, progress: &Progress) {
        if self.wants_progress() {
            let new_model = progress.model.filter(|_| progress.is_new_model);
            let variables = new_model.map(|model| true_variables(model.literals()));
            Self::call(&mut self.exception, &self.on_progress, (progress.lower_bound, progress.cost, variables));
        }
    }

    fn learn_limit(&self) -> usize {
        self.learn_limit
    }

    fn on_learned(&mut self, clause: &[Literal]) {
        Self::call(&mut self.exception, &self.on_learned, (numbers(clause),));
    }

    fn wants_log(&self) -> bool {
        self.on_log.is_some()
    }

    fn on_log(&mut self, line: &str) {
        Self::call(&mut self.exception, &self.on_log, (line,));
    }
}

fn assume_all(solver: &mut Solver, assumptions: &[Assumption]) -> corelax::Result<()> {
    assumptions.iter().try_for_each(|&assumption| match assumption {
        Assumption::Literal(literal) => solver.try_assume(literal),
        Assumption::Soft(id) => solver.assume_soft(id),
    })
}

impl Handle {
    /// Runs a solve or a question. The request's assumptions and time limit do not outlast it, even if it fails.
    pub fn search<T: Send>(
        &self,
        py: Python,
        (Assumptions(assumptions), time_limit, should_stop, on_log): Request,
        watcher: Watcher,
        call: impl FnOnce(&mut Solver, &mut Watcher) -> corelax::Result<T> + Send,
    ) -> PyResult<T> {
        let mut watcher = Watcher { should_stop, on_log, ..watcher };
        let outcome = self.detached(py, |solver| {
            for assumption in &assumptions {
                if let &Assumption::Soft(id) = assumption {
                    solver.weight(id)?;
                }
            }
            let usual_options = time_limit.map(|_| solver.options().clone());
            time_limit.iter().try_for_each(|seconds| solver.set_option("time-limit", &seconds.to_string()))?;
            let outcome = assume_all(solver, &assumptions).and_then(|()| call(solver, &mut watcher));
            if outcome.is_err() && !assumptions.is_empty() {
                unstable::skip_solve(solver);
            }
            usual_options.into_iter().try_for_each(|options| solver.set_options(options))?;
            outcome
        });
        watcher.exception.map_or(outcome, Err)
    }
}
