//! One time slice of one strategy, to be run on any thread.

use crate::meter::Meter;
use crate::model::Cost;
use crate::strategy::{Descriptor, Outlook, Strategy, Task};

pub struct Turn {
    /// Which of the call's entries it is for.
    pub entry: usize,
    pub descriptor: &'static Descriptor,
    /// Absent before the strategy's first turn ever.
    pub strategy: Option<Box<dyn Strategy>>,
    pub is_first: bool,
    pub threads: usize,
    /// What it may take, and then what it took.
    pub ticks: u64,
    pub outlook: Outlook,
    /// The board's lower and upper bound, before and after.
    pub bounds: [(Cost, Cost); 2],
}

impl Turn {
    pub fn run(&mut self, task: &Task, meter: &mut Meter) {
        let (name, board) = (self.descriptor.name, task.board);
        let bounds = || (board.lower(), board.upper());
        let (start, before) = (meter.ticks(), bounds());
        let task = Task { board: board.by(name), threads: self.threads, ..*task };
        board.crediting(name, meter, |meter| {
            let strategy = self.strategy.get_or_insert_with(|| (self.descriptor.build)(task.options));
            if self.is_first {
                strategy.begin(&task, meter);
            }
            let budget = self.ticks.min(meter.ticks_left()).max(1);
            self.outlook = meter.with_budget(budget, |meter| strategy.run(&task, meter));
            meter.spend(1);
        });
        if meter.is_stopped() {
            // A stop may drop unfinished work, so a thread that has yet to hear of it must not resume the strategy.
            self.outlook = Outlook::Exhausted;
        }
        (self.ticks, self.bounds) = (meter.ticks() - start, [before, bounds()]);
    }
}
