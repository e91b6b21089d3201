//! Ends the run on SIGINT, on SIGTERM, or at the time limit.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::{Duration, Instant};
use std::{process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use super::answer::Answer;
use super::output::{self, Failure, Output};

pub struct Stop {
    requested: AtomicBool,
    /// Whether the deadline still counts. It is changed under the lock of `reading`.
    is_timed: AtomicBool,
    /// A read can block for ever, so while this is true the watching thread answers and exits by itself.
    reading: Mutex<bool>,
    deadline: Option<Instant>,
    output: Output,
}

impl Stop {
    pub fn watch(deadline: Option<Instant>, output: Output) -> Result<Arc<Self>, Failure> {
        let failure = |error| Failure::Message(format!("cannot watch for signals and the time limit: {error}"));
        let (requested, is_timed, reading) = (AtomicBool::new(false), AtomicBool::new(true), Mutex::new(true));
        let stop = Arc::new(Self { requested, is_timed, reading, deadline, output });
        let (mut signals, on_signal) = (Signals::new([SIGINT, SIGTERM]).map_err(failure)?, stop.clone());
        thread::Builder::new()
            .spawn(move || signals.forever().for_each(|_| on_signal.request(false)))
            .map_err(failure)?;
        if let Some(deadline) = deadline {
            let on_time = stop.clone();
            let wait = move || {
                thread::sleep(deadline.saturating_duration_since(Instant::now()));
                on_time.request(true);
            };
            thread::Builder::new().spawn(wait).map_err(failure)?;
        }
        Ok(stop)
    }

    /// From now on the caller polls [`is_requested`](Self::is_requested) and prints the answer.
    pub fn end_reading(&self) {
        *self.reading.lock().unwrap_or_else(PoisonError::into_inner) = false;
    }

    pub fn is_requested(&self) -> bool {
        self.requested.load(Ordering::Relaxed)
    }

    pub fn is_past_deadline(&self) -> bool {
        self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
    }

    /// Forgets the signals so far and the deadline, for further work. Returns the time limit, which the caller now keeps.
    pub fn renew(&self) -> Option<Duration> {
        let _no_request = self.reading.lock().unwrap_or_else(PoisonError::into_inner);
        self.is_timed.store(false, Ordering::Relaxed);
        self.requested.store(false, Ordering::Relaxed);
        self.deadline.map(|deadline| deadline - self.output.start)
    }

    fn request(&self, is_deadline: bool) {
        let reading = self.reading.lock().unwrap_or_else(PoisonError::into_inner);
        if !is_deadline || self.is_timed.load(Ordering::Relaxed) {
            self.requested.store(true, Ordering::Relaxed);
        }
        if *reading {
            process::exit(output::exit_code(self.output.print(&Answer::default())));
        }
    }
}
