//! The observer of every solve: ends it where the sequence says, and checks each report as it arrives.

use std::thread::{self, ThreadId};

use corelax::{Cost, Interrupter, Literal, Observer, Progress, Solver};

use crate::call::{Watch, literal};
use crate::check::{Verdict, ensure};
use crate::reference::Reference;

/// What [`Watch::PanicAtPoll`] panics with.
pub struct PlannedPanic;

pub struct Watcher<'a> {
    watch: Watch,
    patience: u64,
    reference: &'a Reference,
    interrupter: Interrupter,
    caller: ThreadId,
    reports: u64,
    pub polls: u64,
    /// Whether the sequence has asked the solve to end.
    pub asked_to_stop: bool,
    /// The last bound and cost that were reported.
    pub lower_bound: Option<Cost>,
    pub cost: Option<Cost>,
    pub learned: Vec<Vec<i32>>,
    /// The first thing that was wrong.
    pub verdict: Verdict,
}

impl<'a> Watcher<'a> {
    pub fn new(solver: &Solver, watch: Watch, patience: u64, reference: &'a Reference) -> Self {
        let (interrupter, asked_to_stop) = (solver.interrupter(), watch == Watch::InterruptFirst);
        if asked_to_stop {
            interrupter.interrupt();
        }
        Self {
            watch,
            patience,
            reference,
            interrupter,
            caller: thread::current().id(),
            reports: 0,
            polls: 0,
            asked_to_stop,
            lower_bound: None,
            cost: None,
            learned: Vec::new(),
            verdict: Ok(()),
        }
    }

    pub fn ran_out(&self) -> bool {
        self.polls > self.patience
    }

    fn check_report(&self, progress: &Progress) -> Verdict {
        let Progress { lower_bound, cost, is_new_model, .. } = *progress;
        ensure!(thread::current().id() == self.caller, "a report came on another thread");
        ensure!(self.wants_progress(), "a report came although none was wanted");
        ensure!(self.lower_bound <= Some(lower_bound), "the bound fell from {:?} to {lower_bound}", self.lower_bound);
        ensure!(cost.is_none_or(|cost| lower_bound <= cost), "the bound {lower_bound} is above the cost {cost:?}");
        ensure!(cost.is_some() == progress.model.is_some(), "a report has only one of cost and model");
        if is_new_model {
            let is_cheaper = cost.is_some_and(|cost| self.cost.is_none_or(|last| cost < last));
            ensure!(is_cheaper, "a new model costs {cost:?}, after one of {:?}", self.cost);
        } else {
            ensure!(cost == self.cost, "the cost went from {:?} to {cost:?} with no new model", self.cost);
            ensure!(self.lower_bound < Some(lower_bound), "a report improves nothing");
        }
        if let Some(model) = progress.model {
            let price = self.reference.problem.price(&self.reference.query, |number| model.value(literal(number)));
            ensure!(price.as_ref().ok() == cost.as_ref(), "a report claims the cost {cost:?}: {price:?}");
        }
        Ok(())
    }
}

impl Observer for Watcher<'_> {
    fn should_stop(&mut self) -> bool {
        match self.watch {
            Watch::StopAtPoll(poll) if self.polls >= poll => self.asked_to_stop = true,
            Watch::PanicAtPoll(poll) if self.polls == poll => std::panic::resume_unwind(Box::new(PlannedPanic)),
            _ => {}
        }
        self.polls += 1;
        // Saying stop once must be enough.
        self.watch == Watch::StopAtPoll(self.polls - 1) || self.ran_out()
    }

    fn wants_progress(&self) -> bool {
        match self.watch {
            Watch::Reports | Watch::StopAtReport(_) => true,
            Watch::StopAtPoll(poll) => poll % 2 == 0,
            _ => false,
        }
    }

    fn on_progress(&mut self, progress: &Progress) {
        if self.verdict.is_ok() {
            self.verdict = self.check_report(progress);
        }
        (self.lower_bound, self.cost) = (Some(progress.lower_bound), progress.cost);
        if self.watch == Watch::StopAtReport(self.reports) {
            self.asked_to_stop = true;
            self.interrupter.interrupt();
        }
        self.reports += 1;
    }

    fn learn_limit(&self) -> usize {
        if self.watch == Watch::Reports { 4 } else { 0 }
    }

    fn on_learned(&mut self, clause: &[Literal]) {
        if clause.len() > self.learn_limit() {
            self.verdict = Err(format!("the learned clause {clause:?} is longer than was asked for"));
        }
        self.learned.push(clause.iter().map(|literal| literal.get()).collect());
    }
}
