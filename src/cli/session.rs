//! What every answer about one file needs.

use corelax::{Loaded, Observer, Solver, Status, StopReason};

use super::answer::{Answer, Verdict};
use super::live::LiveLine;
use super::output::{Failure, Output};
use super::stop::Stop;
use super::watcher::Watcher;

pub struct Session<'a> {
    pub solver: &'a mut Solver,
    pub loaded: Loaded,
    pub stop: &'a Stop,
    pub output: Output,
}

impl Session<'_> {
    /// Asks a question that reports no progress, with the stop, the log and the live line attached.
    pub fn ask<T>(
        &mut self,
        activity: &str,
        question: impl FnOnce(&mut Solver, &mut dyn Observer) -> corelax::Result<T>,
    ) -> Result<T, Failure> {
        let live = LiveLine::new(!self.output.quiet);
        live.show(|| activity.into());
        let mut watcher = Watcher::new(self.stop, &live, self.output, None);
        let answer = question(self.solver, &mut watcher);
        watcher.finish()?;
        Ok(answer?)
    }

    /// An answer with nothing but its status, and why the last solve or question was stopped.
    pub fn answer(&self, status: Status) -> Answer<'static> {
        let is_model_enough = status == Status::Optimal && !self.loaded.has_costs();
        let verdict = if is_model_enough { Verdict::Satisfiable } else { status.into() };
        Answer { verdict, reason: self.stop_reason(), ..Answer::default() }
    }

    /// Returns the exit code.
    pub fn print(&self, answer: Answer) -> Result<i32, Failure> {
        self.output.print(&Answer { statistics: Some(self.solver.statistics()), ..answer })
    }

    fn stop_reason(&self) -> Option<&'static str> {
        Some(match self.solver.stop_reason()? {
            StopReason::Target => "stopped at the target",
            StopReason::Gap => "stopped within the gap",
            StopReason::ConflictLimit => "stopped at the conflict limit",
            StopReason::Memory => "stopped near the memory that the process may use",
            _ if self.stop.is_past_deadline() => "stopped at the time limit",
            _ => "stopped by a signal",
        })
    }
}
