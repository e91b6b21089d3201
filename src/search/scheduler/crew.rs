//! Runs the rota's turns, on the caller's thread and on helper threads that live for one call.

use std::sync::atomic::{AtomicBool, Ordering};
use std::sync::{Mutex, PoisonError};
use std::thread;
use std::time::Duration;

use super::rota::Rota;
use crate::meter::{EAGER, Meter};
use crate::search::Task;
use crate::search::components::Pinned;

/// A call that ends within this many ticks is not worth starting a thread.
const SOLO_TICKS: u64 = if EAGER { 1 } else { 200_000 };

/// Tells the other threads to stop when this one leaves, by a panic too.
struct StopOnExit<'a>(&'a AtomicBool);

impl Drop for StopOnExit<'_> {
    fn drop(&mut self) {
        self.0.store(true, Ordering::Relaxed);
    }
}

pub fn work(rota: &mut Rota, task: &Task, pinned: &Pinned, meter: &mut Meter) {
    let helpers = task.options.threads.min(rota.seat_count()) - 1;
    let rota = Mutex::new(rota);
    let solo_end = if helpers == 0 { u64::MAX } else { meter.ticks() + SOLO_TICKS };
    take_turns(&rota, task, pinned, meter, solo_end);
    if helpers == 0 || task.board.is_closed() || meter.is_stopped() {
        return;
    }
    let stop = AtomicBool::new(false);
    let help = || {
        let mut should_stop = || stop.load(Ordering::Relaxed);
        let mut meter = Meter::new(&mut should_stop).with_conflict_limit(task.options.conflict_limit);
        let guard = StopOnExit(&stop);
        take_turns(&rota, task, pinned, &mut meter, u64::MAX);
        if !meter.is_stopped() {
            std::mem::forget(guard);
        }
        meter.stats
    };
    thread::scope(|scope| {
        // If the system refuses a thread, the others take its turns.
        let threads: Vec<_> = (0..helpers).flat_map(|_| thread::Builder::new().spawn_scoped(scope, help)).collect();
        let guard = StopOnExit(&stop);
        while !task.board.is_closed() && !meter.is_stopped() && !stop.load(Ordering::Relaxed) {
            let is_alone = threads.iter().all(|thread| thread.is_finished());
            if !take_turns(&rota, task, pinned, meter, meter.ticks() + 1) {
                if is_alone {
                    break;
                }
                thread::sleep(Duration::from_micros(200));
                meter.poll();
            }
        }
        drop(guard);
        for thread in threads {
            meter.stats.absorb(&thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic)));
        }
    });
}

/// Returns false if it ended for want of a turn to take.
fn take_turns(rota: &Mutex<&mut Rota>, task: &Task, pinned: &Pinned, meter: &mut Meter, end: u64) -> bool {
    let lock = || rota.lock().unwrap_or_else(PoisonError::into_inner);
    while meter.ticks() < end && !task.board.is_closed() && !meter.is_stopped() {
        if lock().is_out_of_memory() {
            meter.stop();
            break;
        }
        let Some(mut turn) = lock().next_turn(task) else { return false };
        turn.run(task, pinned, meter);
        lock().finish(turn);
    }
    true
}
