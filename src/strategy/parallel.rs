//! Runs work on several threads, which end with it.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use crate::meter::Meter;

/// Tells the other threads to stop when this one leaves, by a panic too.
struct StopOnExit<'a>(&'a AtomicBool);

impl Drop for StopOnExit<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

/// Runs `work` on the caller's thread and on `threads - 1` others, each with the ticks that `meter` has left. All
/// stop as soon as `is_done`. If the system refuses a thread, fewer run.
pub fn in_parallel(
    threads: usize,
    meter: &mut Meter,
    is_done: impl Fn() -> bool + Sync,
    work: impl Fn(&mut Meter) + Sync,
) {
    if threads <= 1 {
        return work(meter);
    }
    let stop = AtomicBool::new(false);
    let (tuning, ticks, conflicts) = (meter.tuning, meter.ticks_left(), meter.conflicts_left());
    let caller = thread::current();
    let run = |should_stop: &mut dyn FnMut() -> bool| {
        let mut meter = Meter::new(should_stop).with_tuning(tuning).with_conflict_limit(Some(conflicts));
        let guard = StopOnExit(&stop);
        meter.with_budget(ticks, &work);
        // A thread that meets a limit ends the solve for all.
        if !meter.is_stopped() || is_done() {
            std::mem::forget(guard);
        }
        caller.unpark();
        meter.stats
    };
    let is_over = || stop.load(Ordering::Relaxed) || is_done();
    thread::scope(|scope| {
        let guard = StopOnExit(&stop);
        let help = || run(&mut || is_over());
        let helpers: Vec<_> = (1..threads).flat_map(|_| crate::threads::spawn(scope, help)).collect();
        let mut poll = || {
            meter.poll();
            stop.fetch_or(meter.is_stopped(), Ordering::Relaxed);
            is_over()
        };
        let own = run(&mut poll);
        while !helpers.iter().all(|helper| helper.is_finished()) && !poll() {
            thread::park_timeout(Duration::from_micros(200));
        }
        if stop.load(Ordering::Relaxed) {
            meter.stop();
        }
        drop(guard);
        meter.stats.absorb(&own);
        for helper in helpers {
            meter.stats.absorb(&helper.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
    });
}

/// Runs a `step` that cannot be shared out, while another thread repeats a short `filler` until the step ends.
pub fn alongside<T: Send>(
    meter: &mut Meter,
    is_done: impl Fn() -> bool + Sync,
    step: impl FnOnce(&mut Meter) -> Option<T> + Send,
    filler: impl FnMut(&mut Meter) + Send,
) -> Option<T> {
    let (step, filler, outcome) = (Mutex::new(Some(step)), Mutex::new(filler), Mutex::new(None));
    in_parallel(2, meter, &is_done, |meter| {
        let step = step.lock().unwrap_or_else(PoisonError::into_inner).take();
        let outcome = || outcome.lock().unwrap_or_else(PoisonError::into_inner);
        if let Some(step) = step {
            let result = step(meter);
            return *outcome() = Some(result);
        }
        while outcome().is_none() && !is_done() && meter.spend(1) {
            filler.lock().unwrap_or_else(PoisonError::into_inner)(meter);
        }
    });
    outcome.into_inner().unwrap_or_else(PoisonError::into_inner).flatten()
}
