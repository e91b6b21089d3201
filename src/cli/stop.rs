//! Ends the run on SIGINT, on SIGTERM, or at the time limit.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Arc, Mutex, PoisonError};
use std::time::Instant;
use std::{process, thread};

use signal_hook::consts::{SIGINT, SIGTERM};
use signal_hook::iterator::Signals;

use super::answer::Answer;
use super::output::{self, Failure, Output};

pub struct Stop {
    requested: AtomicBool,
    /// A read can block for ever, so while this is true the watching thread answers and exits by itself.
    reading: Mutex<bool>,
    deadline: Option<Instant>,
    output: Output,
}

impl Stop {
    pub fn watch(deadline: Option<Instant>, output: Output) -> Result<Arc<Self>, Failure> {
        let failure = |error| Failure::Message(format!("cannot watch for signals and the time limit: {error}"));
        let stop = Arc::new(Self { requested: AtomicBool::new(false), reading: Mutex::new(true), deadline, output });
        let (mut signals, on_signal) = (Signals::new([SIGINT, SIGTERM]).map_err(failure)?, stop.clone());
        thread::Builder::new().spawn(move || signals.forever().for_each(|_| on_signal.request())).map_err(failure)?;
        if let Some(deadline) = deadline {
            let on_time = stop.clone();
            let wait = move || {
                thread::sleep(deadline.saturating_duration_since(Instant::now()));
                on_time.request();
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

    fn request(&self) {
        self.requested.store(true, Ordering::Relaxed);
        let reading = self.reading.lock().unwrap_or_else(PoisonError::into_inner);
        if *reading {
            process::exit(output::exit_code(self.output.print(&Answer::default())));
        }
    }
}
