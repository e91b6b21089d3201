//! Shares counted work among strategies, in turns, on one thread or several. It knows them by their descriptors alone.

mod history;
mod instance;
mod investment;
pub mod parameters;
mod schedule;
mod selection;
mod turn;

use std::sync::atomic::{AtomicUsize, Ordering};
use std::sync::{Mutex, MutexGuard, PoisonError};
use std::thread;
use std::time::Duration;

use history::History;
use instance::Instance;
use investment::Investment;
use parameters::{SHORTEST_SLICE, SOLO_TICKS};
use schedule::Schedule;

use crate::meter::Meter;
use crate::strategy::cores::CountedCore;
use crate::strategy::{Descriptor, Needs, Task, in_parallel};

/// The strategy that has won recent calls, for a copy of the solver.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Leader {
    pub name: String,
    /// What a call usually takes it, and what it has spent in all calls.
    pub usual: u64,
    pub total: u64,
}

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
    pub fn begin(&mut self, task: &Task, memory_limit: Option<usize>) {
        let shares = selection::select(self.schedule.descriptors(), task);
        let plan = self.history.plan(&shares, schedule::loading_cost(task), task.options.tuning);
        self.schedule.begin(&shares, plan, self.investment.begin(task), memory_limit, task);
    }

    /// Runs until the board closes or the meter runs out. The next `run` resumes. Returns the ticks that went to a
    /// promising investment.
    pub fn run(&mut self, task: &Task, meter: &mut Meter) -> u64 {
        let invested = self.schedule.invested();
        let schedule = Mutex::new(&mut self.schedule);
        while !task.board.is_closed() && meter.has_budget() {
            let (threads, total) = {
                let schedule = lock(&schedule);
                (task.threads.min(schedule.width()), schedule.total())
            };
            if threads > 1 && total >= SOLO_TICKS.get(meter.tuning) {
                let funded = AtomicUsize::new(0);
                let work = |meter: &mut Meter| share_budget(&schedule, &funded, task, meter);
                in_parallel(threads, meter, || task.board.is_closed(), work);
            }
            if !task.board.is_closed() && meter.has_budget() && !take_turn(&schedule, task, meter) {
                break;
            }
        }
        self.schedule.invested() - invested
    }

    pub fn memory(&self) -> usize {
        self.schedule.memory()
    }

    pub fn cores(&self) -> Vec<CountedCore> {
        self.schedule.instances().iter().map(Instance::cores).find(|cores| !cores.is_empty()).unwrap_or_default()
    }

    pub fn leader(&self) -> Option<Leader> {
        let (index, usual) = self.history.leader()?;
        let instance = &self.schedule.instances()[index];
        Some(Leader { name: instance.descriptor.name.into(), usual, total: instance.spent })
    }

    /// Lets a copy's leader begin as if it had won here. An investment must first be made again.
    pub fn appoint(&mut self, leader: &Leader) {
        let Some(index) = self.schedule.descriptors().position(|descriptor| descriptor.name == leader.name) else {
            return;
        };
        let instance = &mut self.schedule.instances_mut()[index];
        instance.spent = leader.total.min(u64::MAX >> 8);
        let invests = instance.descriptor.needs.contains(Needs::INVESTMENT);
        self.history.appoint(index, if invests { instance.spent } else { leader.usual.min(instance.spent) });
    }

    /// The ticks that the leader has invested, if it is a strategy whose work pays off in later calls.
    pub fn investment(&self) -> Option<u64> {
        let instance = &self.schedule.instances()[self.history.leader()?.0];
        instance.descriptor.needs.contains(Needs::INVESTMENT).then_some(instance.spent)
    }

    /// Closes the call, and remembers who won it.
    pub fn end(&mut self, task: &Task) {
        let winner = self.schedule.winner().filter(|_| task.board.is_closed());
        self.investment.carry_over(self.schedule.allowance_left());
        self.schedule.judge(winner);
        self.history.record(winner, &self.schedule, task.options.tuning);
    }
}

type Shared<'a> = Mutex<&'a mut Schedule>;

fn lock<'a, 'b>(schedule: &'a Shared<'b>) -> MutexGuard<'a, &'b mut Schedule> {
    schedule.lock().unwrap_or_else(PoisonError::into_inner)
}

/// One thread's part. Strategies count ticks at different speeds, so a thread that has spent its budget goes on in short
/// turns while others are still `funded`, rather than wait for them.
fn share_budget(schedule: &Shared, funded: &AtomicUsize, task: &Task, meter: &mut Meter) {
    funded.fetch_add(1, Ordering::Relaxed);
    let mut has_more = share_turns(schedule, task, meter);
    funded.fetch_sub(1, Ordering::Relaxed);
    while has_more && funded.load(Ordering::Relaxed) > 0 {
        has_more = meter.with_budget(SHORTEST_SLICE.get(meter.tuning), |meter| share_turns(schedule, task, meter));
    }
}

/// Takes turns for as long as several strategies can run at once. Returns whether only the budget ended that.
fn share_turns(schedule: &Shared, task: &Task, meter: &mut Meter) -> bool {
    let task = &Task { threads: 1, ..*task };
    while !task.board.is_closed() && meter.has_budget() && lock(schedule).width() > 1 {
        if !take_turn(schedule, task, meter) {
            if !lock(schedule).is_running() {
                return false;
            }
            thread::sleep(Duration::from_micros(200));
            meter.poll();
        }
    }
    meter.ticks_left() == 0 && !meter.is_stopped()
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
