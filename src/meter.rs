//! Counted work. Every budget is in ticks rather than seconds, so the same calls give the same answers.

use crate::options::Tuning;
use crate::statistics::Statistics;
use crate::tuning::Parameter;

/// The ticks between two questions to the caller: a fraction of a millisecond.
pub const POLL_INTERVAL: Parameter<u64> = Parameter { default: 50_000, tiny: 32 };

/// Counts one thread's work in ticks of about one memory access, and tells it when to stop.
pub struct Meter<'a> {
    pub stats: Statistics,
    /// For the parameters of code that sees no options.
    pub tuning: Tuning,
    deadline: u64,
    next_poll: u64,
    conflict_limit: u64,
    stopped: bool,
    should_stop: &'a mut dyn FnMut() -> bool,
}

impl<'a> Meter<'a> {
    pub fn new(should_stop: &'a mut dyn FnMut() -> bool) -> Self {
        let stats = Statistics::default();
        Self {
            stats,
            tuning: Tuning::Default,
            deadline: u64::MAX,
            next_poll: 0,
            conflict_limit: u64::MAX,
            stopped: false,
            should_stop,
        }
    }

    pub fn with_tuning(self, tuning: Tuning) -> Self {
        Self { tuning, ..self }
    }

    pub fn with_conflict_limit(mut self, limit: Option<u64>) -> Self {
        self.conflict_limit = limit.unwrap_or(u64::MAX);
        self.stopped = self.conflict_limit == 0;
        self
    }

    /// Counts work that was done. Returns whether more may be done.
    #[inline]
    pub fn spend(&mut self, ticks: u64) -> bool {
        self.stats.ticks += ticks;
        if self.stats.ticks >= self.next_poll {
            self.poll();
        }
        self.has_budget()
    }

    /// Asks the caller now whether to stop, which also delivers pending progress reports.
    #[cold]
    pub fn poll(&mut self) {
        self.next_poll = self.stats.ticks + POLL_INTERVAL.get(self.tuning);
        self.stopped = self.stopped || (self.should_stop)();
    }

    #[inline]
    pub fn count_conflicts(&mut self, conflicts: u64) {
        self.stats.conflicts += conflicts;
        self.stopped |= self.stats.conflicts >= self.conflict_limit;
    }

    /// How many conflicts the solve may still have.
    pub fn conflicts_left(&self) -> u64 {
        self.conflict_limit.saturating_sub(self.stats.conflicts)
    }

    #[inline]
    pub fn has_budget(&self) -> bool {
        !self.stopped && self.stats.ticks < self.deadline
    }

    /// Whether the whole solve must end. Work that cannot be resumed may overrun its budget, but not this.
    pub fn is_stopped(&self) -> bool {
        self.stopped
    }

    pub fn stop(&mut self) {
        self.stopped = true;
    }

    pub fn ticks(&self) -> u64 {
        self.stats.ticks
    }

    pub fn ticks_left(&self) -> u64 {
        self.deadline.saturating_sub(self.stats.ticks)
    }

    /// Runs a step on a budget of its own, which may outlast the current one.
    pub fn with_budget<T>(&mut self, ticks: u64, step: impl FnOnce(&mut Self) -> T) -> T {
        let outer = std::mem::replace(&mut self.deadline, self.stats.ticks.saturating_add(ticks));
        let result = step(self);
        self.deadline = outer;
        result
    }
}

/// Runs a step with no limit.
#[cfg(test)]
pub fn unmetered<T>(step: impl FnOnce(&mut Meter) -> T) -> T {
    step(&mut Meter::new(&mut || false).with_tuning(Tuning::Tiny))
}
