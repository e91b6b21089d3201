//! Passes the search's news on to the observer, and the observer's wish to stop on to the search.

use std::sync::Arc;
use std::time::Instant;

use super::log::Log;
use super::{Interrupter, Model, Observer, Progress};
use crate::memory::Watch;
use crate::model::{Assignment, Cost, Lit, Literal, Lowering, Problem};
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
    pub lowering: &'a Lowering,
    /// The best model that was reported, with its cost.
    pub best: Option<(Arc<Assignment>, Cost)>,
    /// The search's last word, which is its outcome if it has to give up.
    pub heard: (Cost, Option<Arc<Assignment>>),
}

impl Reporter<'_, '_> {
    fn is_wanted(&self) -> bool {
        self.log.is_some() || self.stopper.observer.wants_progress()
    }

    fn report(&mut self, is_new_model: bool, strategy: &str) {
        let lower_bound = self.lowering.formula().costs().floor() + self.heard.0;
        let (observer, cost) = (&mut *self.stopper.observer, self.best.as_ref().map(|best| best.1));
        if let Some(log) = &mut self.log {
            log.row(observer, if is_new_model { "model" } else { "bound" }, cost, lower_bound, strategy);
        }
        if observer.wants_progress() {
            let variables = self.lowering.variables();
            let model = self.best.as_ref().map(|best| Model { variables, assignment: &best.0 });
            observer.on_progress(&Progress { lower_bound, cost, model, is_new_model });
        }
    }
}

impl Listener for Reporter<'_, '_> {
    fn should_stop(&mut self) -> bool {
        self.stopper.should_stop()
    }

    fn on_model(&mut self, model: &Arc<Assignment>, strategy: &'static str) {
        self.heard.1 = Some(model.clone());
        if self.is_wanted() {
            let cost = self.lowering.price(self.problem, model);
            if self.best.as_ref().is_none_or(|best| cost < best.1) {
                self.best = Some((model.clone(), cost));
                self.report(true, strategy);
            }
        }
    }

    fn on_bound(&mut self, lower: Cost, strategy: &'static str) {
        if lower > self.heard.0 {
            self.heard.0 = lower;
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
        let clause: Option<Vec<Literal>> = clause.iter().map(|&lit| self.lowering.variables().original(lit)).collect();
        if let Some(clause) = clause {
            self.stopper.observer.on_learned(&clause);
        }
    }
}
