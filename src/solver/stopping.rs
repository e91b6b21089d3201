//! Ends a solve whose model is good enough, and tells why a solve was stopped.

use std::time::Instant;

use num_bigint::BigInt;

use super::{Observer, Progress, Solver, Status};
use crate::model::{Cost, Literal};
use crate::options::Ratio;

/// Why a solve or a question ended before it had its whole answer.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum StopReason {
    /// An [`Interrupter`](crate::Interrupter).
    Interrupt,
    /// The [`Observer`].
    Observer,
    /// The option `time-limit`.
    TimeLimit,
    /// The option `conflict-limit`.
    ConflictLimit,
    /// The option `memory-limit`, or the memory that the process may use.
    Memory,
    /// The option `target`.
    Target,
    /// The option `absolute-gap` or `relative-gap`.
    Gap,
}

/// Stands between a solve and its observer.
pub(super) struct Supervisor<'a> {
    observer: &'a mut dyn Observer,
    /// As a cost.
    target: Option<Cost>,
    absolute_gap: Option<Cost>,
    relative_gap: Option<Ratio>,
    reason: Option<StopReason>,
}

impl Supervisor<'_> {
    fn verdict(&self, cost: Cost, lower: Cost) -> Option<StopReason> {
        let gap = cost.saturating_sub(lower);
        let is_share = |ratio: Ratio| BigInt::from(gap) * Ratio::ONE <= BigInt::from(cost.abs()) * ratio.billionths;
        let is_close = self.absolute_gap.is_some_and(|most| gap <= most) || self.relative_gap.is_some_and(is_share);
        let is_reached = self.target.is_some_and(|target| cost <= target);
        is_reached.then_some(StopReason::Target).or(is_close.then_some(StopReason::Gap))
    }
}

impl Observer for Supervisor<'_> {
    fn should_stop(&mut self) -> bool {
        self.reason = self.reason.or_else(|| self.observer.should_stop().then_some(StopReason::Observer));
        self.reason.is_some()
    }

    fn wants_progress(&self) -> bool {
        self.target.or(self.absolute_gap).is_some() || self.relative_gap.is_some() || self.observer.wants_progress()
    }

    fn on_progress(&mut self, progress: &Progress) {
        self.reason = self.reason.or_else(|| self.verdict(progress.cost?, progress.lower_bound));
        if self.observer.wants_progress() {
            self.observer.on_progress(progress);
        }
    }

    fn learn_limit(&self) -> usize {
        self.observer.learn_limit()
    }

    fn on_learned(&mut self, clause: &[Literal]) {
        self.observer.on_learned(clause);
    }

    fn wants_log(&self) -> bool {
        self.observer.wants_log()
    }

    fn on_log(&mut self, line: &str) {
        self.observer.on_log(line);
    }
}

impl Solver {
    /// Why the last solve or question was stopped, or `None` if it ran to its end or failed.
    pub fn stop_reason(&self) -> Option<StopReason> {
        self.stop_reason
    }

    /// Runs `solve` with all that surrounds the search: removable constraints, the target and the gaps, and the trace.
    pub(super) fn record_solve(
        &mut self,
        observer: &mut dyn Observer,
        solve: fn(&mut Self, &mut dyn Observer) -> Status,
    ) -> Status {
        let options = &self.options;
        self.answer_maximizes = self.problem.maximizes();
        let mut supervisor = Supervisor {
            observer,
            target: options.target.map(|target| if self.answer_maximizes { target.saturating_neg() } else { target }),
            absolute_gap: options.absolute_gap,
            relative_gap: options.relative_gap,
            reason: None,
        };
        let deadline = options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let (conflicts, memory_stops) = (self.statistics.conflicts, self.statistics.memory_stops);
        self.assume_removables();
        let status = self.trace_solve(&mut supervisor, solve);
        self.separate_failed_hards();

        let was_interrupted = self.interrupter.take_seen();
        let is_stopped = matches!(status, Status::Feasible | Status::Unknown) && self.answer.failure().is_none();
        self.stop_reason = is_stopped.then(|| match supervisor.reason {
            Some(reason) => reason,
            None if was_interrupted => StopReason::Interrupt,
            None if self.statistics.memory_stops > memory_stops => StopReason::Memory,
            None if deadline.is_some_and(|deadline| Instant::now() >= deadline) => StopReason::TimeLimit,
            None => match self.options.conflict_limit {
                Some(limit) if self.statistics.conflicts - conflicts >= limit => StopReason::ConflictLimit,
                _ => StopReason::Memory,
            },
        });
        status
    }
}
