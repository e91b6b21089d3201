//! What every question shares: its limits, which hold for all of its solves together, and its line in a trace.

use std::time::Instant;

use crate::error::Result;
use crate::format::trace::{Question, Reply};
use crate::meter::Meter;
use crate::model::{Cost, Goal};
use crate::options::Options;
use crate::solver::{Interrupter, Observer, Solver, Status, StopReason};
use crate::statistics::Statistics;

pub struct Inquiry<'a> {
    observer: &'a mut dyn Observer,
    interrupter: Interrupter,
    deadline: Option<Instant>,
    /// For the private solvers.
    options: Options,
    /// The polls that did not stop the question.
    polls: u64,
    reason: Option<StopReason>,
    work: Statistics,
}

impl Inquiry<'_> {
    pub fn ticks(&self) -> u64 {
        self.work.ticks
    }

    pub fn solves(&self) -> u64 {
        self.work.solves
    }

    /// Does work of its own under this name, within what is left of the limits.
    pub fn metered<T>(&mut self, name: &'static str, work: impl FnOnce(&mut Meter) -> T) -> T {
        let tuning = self.options.tuning;
        let mut poll = || self.should_stop();
        let mut meter = Meter::new(&mut poll).with_tuning(tuning);
        let result = work(&mut meter);
        let mut stats = meter.stats;
        (stats.of_strategy(name).ticks, stats.of_strategy(name).turns) = (stats.ticks, 1);
        self.work.absorb(&stats);
        result
    }

    /// Solves on a private solver, within what is left of the limits.
    pub fn solve(&mut self, solver: &mut Solver) -> Result<Status> {
        let conflict_limit = self.options.conflict_limit.map(|limit| limit.saturating_sub(self.work.conflicts));
        solver.set_options(Options { conflict_limit, ..self.options.clone() })?;
        let status = solver.try_solve_with(self);
        self.work.absorb(&std::mem::take(&mut solver.statistics));
        self.reason = self.reason.or(solver.stop_reason());
        status
    }
}

impl Observer for Inquiry<'_> {
    fn should_stop(&mut self) -> bool {
        self.reason = self.reason.or_else(|| match self.deadline {
            _ if self.interrupter.is_set() => Some(StopReason::Interrupt),
            Some(deadline) if Instant::now() >= deadline => Some(StopReason::TimeLimit),
            _ => self.observer.should_stop().then_some(StopReason::Observer),
        });
        self.polls += u64::from(self.reason.is_none());
        self.reason.is_some()
    }

    /// The costs and variables of a private solver are not the user's.
    fn wants_progress(&self) -> bool {
        false
    }

    fn wants_log(&self) -> bool {
        self.observer.wants_log()
    }

    fn on_log(&mut self, line: &str) {
        self.observer.on_log(line);
    }
}

/// An answer, as a trace sees it.
pub trait Summary {
    /// Unless it is partial: its status, and the numbers that every right answer has.
    fn summary(&self) -> Option<(Status, Vec<Cost>)>;

    fn reply(&self) -> Option<Reply> {
        self.summary().map(|(status, numbers)| Reply::Whole(status.code(), numbers))
    }
}

impl Solver {
    pub(super) fn ask<T: Summary>(
        &mut self,
        question: Question,
        observer: &mut dyn Observer,
        work: impl FnOnce(&Self, &mut Inquiry) -> Result<T>,
    ) -> Result<T> {
        self.record_question(question);
        let limits = &self.options;
        let mut inquiry = Inquiry {
            observer,
            interrupter: self.interrupter.clone(),
            deadline: limits.time_limit.and_then(|limit| Instant::now().checked_add(limit)),
            options: limits.without_early_stops(),
            polls: 0,
            reason: None,
            work: Statistics::default(),
        };
        let answer = work(self, &mut inquiry);
        self.statistics.absorb(&inquiry.work);
        self.interrupter.take_seen();
        self.interrupter.clear();
        let reply = answer.as_ref().map_or(Some(Reply::Failed), T::reply);
        self.stop_reason = inquiry.reason.filter(|_| reply.is_none());
        self.record_reply(|| reply.unwrap_or(Reply::Stopped(inquiry.polls)));
        answer
    }

    /// Asks a trace's question. `None` if it was stopped.
    pub(in crate::solver) fn reply_to(
        &mut self,
        question: Question,
        goals: &[Goal],
        observer: &mut dyn Observer,
    ) -> Result<Option<Reply>> {
        Ok(match question {
            Question::Lexicographic => self.lexicographic_with(goals, observer)?.reply(),
            Question::Pareto => self.pareto_front_with(goals, observer)?.reply(),
            Question::NextSolution => self.step(observer)?.reply(),
            Question::Explain => self.explain_with(observer)?.reply(),
            Question::ExplainCost => self.explain_cost_with(observer)?.reply(),
        })
    }
}
