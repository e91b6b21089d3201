//! A solve polls by counted work, so the number of polls says where it was stopped, and stops a replay there too.

use super::{Observer, Progress};
use crate::model::Literal;

pub(super) struct Polls<'a> {
    observer: &'a mut dyn Observer,
    limit: Option<u64>,
    /// The polls that did not stop the solve.
    pub passed: u64,
    pub observer_stopped: bool,
}

impl<'a> Polls<'a> {
    /// Stops the solve when the observer says so, or once `limit` polls have passed.
    pub fn new(observer: &'a mut dyn Observer, limit: Option<u64>) -> Self {
        Self { observer, limit, passed: 0, observer_stopped: false }
    }
}

impl Observer for Polls<'_> {
    fn should_stop(&mut self) -> bool {
        self.observer_stopped = self.observer_stopped || self.observer.should_stop();
        let stop = self.observer_stopped || self.limit == Some(self.passed);
        self.passed += u64::from(!stop);
        stop
    }

    fn wants_progress(&self) -> bool {
        self.observer.wants_progress()
    }

    fn on_progress(&mut self, progress: &Progress) {
        self.observer.on_progress(progress);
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
