//! Shares counted work among strategies, in turns, on one thread or several. It knows them by their descriptors alone.

mod history;
mod investment;
pub mod parameters;
mod schedule;
mod selection;
mod turn;

use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use history::History;
use investment::Investment;
use parameters::SOLO_TICKS;
use schedule::{Instance, Schedule};

use crate::meter::Meter;
use crate::strategy::{Descriptor, Task, in_parallel};

pub struct Scheduler {
    schedule: Schedule,
    history: History,
    investment: Investment,
}

impl Scheduler {
    pub fn new(strategies: &'static [Descriptor]) -> Self {
        let schedule = Schedule::new(strategies.iter().map(Instance::new).collect());
        Self { schedule, history: History::default(), investment: Investment::default() }
    }

    /// Opens a call. The strategies may grow to `memory_limit` bytes.
    pub fn begin(&mut self, task: &Task, memory_limit: Option<usize>, is_follow_up: bool) {
        let shares = selection::select(self.schedule.descriptors(), task);
        let plan = self.history.plan(&shares, task.options.tuning);
        self.schedule.begin(&shares, plan, self.investment.begin(task, is_follow_up), memory_limit, task);
    }

    /// Runs until the board closes or the meter runs out. The next `run` resumes.
    pub fn run(&mut self, task: &Task, meter: &mut Meter) {
        let schedule = Mutex::new(&mut self.schedule);
        while !task.board.is_closed() && meter.has_budget() {
            let (threads, total) = {
                let schedule = lock(&schedule);
                (task.threads.min(schedule.width()), schedule.total())
            };
            if threads > 1 && total >= SOLO_TICKS.get(meter.tuning) {
                let work = |meter: &mut Meter| share_turns(&schedule, task, meter);
                in_parallel(threads, meter, || task.board.is_closed(), work);
            }
            if !task.board.is_closed() && meter.has_budget() && !take_turn(&schedule, task, meter) {
                return;
            }
        }
    }

    pub fn memory(&self) -> usize {
        self.schedule.memory()
    }

    /// Closes the call, and remembers who won it.
    pub fn end(&mut self, task: &Task) {
        let winner = self.schedule.winner().filter(|_| task.board.is_closed());
        self.investment.carry_over(self.schedule.allowance_left());
        self.history.record(self.schedule.plan(), winner, self.schedule.total());
    }
}

type Shared<'a> = Mutex<&'a mut Schedule>;

fn lock<'a, 'b>(schedule: &'a Shared<'b>) -> MutexGuard<'a, &'b mut Schedule> {
    schedule.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One thread's part, for as long as several strategies can run at once.
fn share_turns(schedule: &Shared, task: &Task, meter: &mut Meter) {
    let task = &Task { threads: 1, ..*task };
    while !task.board.is_closed() && meter.has_budget() && lock(schedule).width() > 1 {
        if !take_turn(schedule, task, meter) {
            if !lock(schedule).is_running() {
                return;
            }
            thread::sleep(Duration::from_micros(200));
            meter.poll();
        }
    }
}

/// Returns false if there was none to take.
fn take_turn(schedule: &Shared, task: &Task, meter: &mut Meter) -> bool {
    if lock(schedule).is_out_of_memory() {
        meter.stop();
        return false;
    }
    let Some(mut turn) = lock(schedule).next_turn(task) else { return false };
    turn.run(task, meter);
    lock(schedule).finish(turn);
    true
}
