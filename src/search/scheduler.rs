//! Shares time among strategies.

use super::{Outlook, Strategy, Task, portfolio};
use crate::meter::{EAGER, Meter};

#[derive(Default)]
pub struct Scheduler {
    strategies: Vec<Box<dyn Strategy>>,
}

impl Scheduler {
    pub fn run(&mut self, task: &Task, meter: &mut Meter) {
        if self.strategies.is_empty() {
            self.strategies = portfolio::choose(task);
        }
        self.strategies.iter_mut().for_each(|strategy| strategy.begin(task, meter));
        let mut live: Vec<_> = self.strategies.iter_mut().collect();
        let mut slice: u64 = if EAGER { 64 } else { 1_000_000 };
        while !task.board.is_closed() && !meter.is_stopped() && !live.is_empty() {
            live.retain_mut(|strategy| {
                task.board.is_closed()
                    || meter.with_budget(slice, |meter| strategy.run(task, meter)) != Outlook::Exhausted
            });
            slice += slice / 4;
        }
    }

    pub fn memory(&self) -> usize {
        self.strategies.iter().map(|strategy| strategy.memory()).sum()
    }
}
