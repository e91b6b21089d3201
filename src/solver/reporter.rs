//! Passes the search's news on to the observer, and the observer's request to stop on to the search. No model
//! gets through unchecked.

use std::time::Instant;

use super::log::Log;
use super::solve::Pending;
use super::{Interrupter, Model, Observer, Progress};
use crate::memory::Watch;
use crate::model::{Checker, Cost, Lit, Literal, Problem, Revision, VariableMap};
use crate::search::Listener;

pub(super) struct Stopper<'a> {
    pub observer: &'a mut dyn Observer,
    pub interrupter: Interrupter,
    pub deadline: Option<Instant>,
    pub watch: &'a mut Watch,
}

impl Stopper<'_> {
    pub fn should_stop(&mut self) -> bool {
        self.interrupter.is_set()
            || self.deadline.is_some_and(|deadline| Instant::now() >= deadline)
            || self.observer.should_stop()
            || self.watch.poll()
    }
}

pub(super) struct Reporter<'a, 'b> {
    pub stopper: Stopper<'b>,
    pub log: Option<&'a mut Log>,
    pub problem: &'a Problem,
    pub variables: &'a VariableMap,
    pub checker: &'a mut Checker,
    pub pending: &'a Pending,
    /// What the search's costs count from.
    pub floor: Cost,
    pub news: News,
}

/// What the search has said so far.
#[derive(Default)]
pub(super) struct News {
    pub lower: Cost,
    pub model: Option<Revision>,
    /// The cheapest model that was checked, with its cost. The search may overprice a model that is not optimal.
    checked: Option<(Revision, Cost)>,
    /// What was wrong with a model.
    fault: Option<String>,
}

impl Reporter<'_, '_> {
    fn is_wanted(&self) -> bool {
        self.news.fault.is_none() && (self.log.is_some() || self.stopper.observer.wants_progress())
    }

    fn check(&mut self, model: &Revision) -> Result<Cost, String> {
        let Self { problem, variables, checker, pending, .. } = self;
        let cost = checker.check(model, problem, variables)?;
        let mut softs = pending.softs.iter().filter_map(|&id| problem.soft_index(id).ok());
        let keeps_assumptions = pending.literals.iter().all(|&literal| variables.value(checker.model(), literal))
            && softs.all(|index| checker.satisfies_soft(index));
        if keeps_assumptions { Ok(cost) } else { Err("a model violates an assumption".into()) }
    }

    /// Checks the search's last model, and makes it or a cheaper reported one the answer. Returns its cost.
    pub fn conclude(mut self) -> Result<Option<Cost>, String> {
        self.news.fault.take().map_or(Ok(()), Err)?;
        let Some(last) = self.news.model.take() else { return Ok(None) };
        let mut cost = self.check(&last)?;
        if let Some((cheaper, _)) = self.news.checked.take().filter(|checked| checked.1 < cost) {
            cost = self.check(&cheaper)?;
        }
        if cost < self.floor + self.news.lower {
            return Err(format!("a model costs {cost}, which is less than the lower bound"));
        }
        self.checker.conclude(self.variables);
        Ok(Some(cost))
    }

    fn report(&mut self, is_new_model: bool, strategy: &str) {
        let (lower_bound, best) = (self.floor + self.news.lower, self.news.checked.as_ref());
        let (observer, cost) = (&mut *self.stopper.observer, best.map(|best| best.1));
        if let Some(log) = &mut self.log {
            log.row(observer, if is_new_model { "model" } else { "bound" }, cost, lower_bound, strategy);
        }
        if observer.wants_progress() {
            let model = best.map(|best| Model { variables: self.variables, assignment: &best.0.model });
            observer.on_progress(&Progress { lower_bound, cost, model, is_new_model });
        }
    }
}

impl Listener for Reporter<'_, '_> {
    fn should_stop(&mut self) -> bool {
        self.news.fault.is_some() || self.stopper.should_stop()
    }

    fn on_model(&mut self, model: &Revision, strategy: &'static str) {
        self.news.model = Some(model.clone());
        if !self.is_wanted() {
            return;
        }
        match self.check(model) {
            Ok(cost) if self.news.checked.as_ref().is_some_and(|best| best.1 <= cost) => {}
            Ok(cost) => {
                self.news.checked = Some((model.clone(), cost));
                self.report(true, strategy);
            }
            Err(fault) => self.news.fault = Some(fault),
        }
    }

    fn on_bound(&mut self, lower: Cost, strategy: &'static str) {
        if lower > self.news.lower {
            self.news.lower = lower;
            if self.is_wanted() {
                self.report(false, strategy);
            }
        }
    }

    fn on_note(&mut self, text: &str) {
        if let Some(log) = &self.log {
            log.note(self.stopper.observer, text);
        }
    }

    fn on_learned(&mut self, clause: &[Lit]) {
        let clause: Option<Vec<Literal>> = clause.iter().map(|&lit| self.variables.original(lit)).collect();
        if let Some(clause) = clause {
            self.stopper.observer.on_learned(&clause);
        }
    }
}
