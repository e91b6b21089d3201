//! A strategy around a search that learns nothing, and so reads the formula again after every edit.

use crate::meter::Meter;
use crate::strategies::premises::Premises;
use crate::strategy::{Outlook, Strategy, Task};

/// A formula that was unfit in this many calls in a row will mostly stay so.
const PATIENT_READS: u64 = 4;

pub trait Search: Send + Sized {
    /// `None` if the formula lacks the structure, or if the solve was stopped.
    fn read(task: &Task, meter: &mut Meter) -> Option<Self>;

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook;

    fn memory(&self) -> usize;
}

pub struct Rereading<S> {
    pub search: Option<S>,
    is_read: bool,
    /// Those of an unfinished search.
    premises: Option<Premises>,
    /// Calls in a row whose formula was unfit, or taken to be. After a few, only every power of two reads it.
    misfits: u64,
}

impl<S> Default for Rereading<S> {
    fn default() -> Self {
        Self { search: None, is_read: false, premises: None, misfits: 0 }
    }
}

impl<S: Search> Strategy for Rereading<S> {
    fn begin(&mut self, task: &Task, _: &mut Meter) {
        if !self.premises.as_ref().is_some_and(|premises| premises.hold_in(task)) {
            *self = Self { misfits: self.misfits, ..Self::default() };
        }
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if !std::mem::replace(&mut self.is_read, true) {
            let is_due = self.misfits < PATIENT_READS || self.misfits.is_power_of_two();
            self.search = is_due.then(|| S::read(task, meter)).flatten();
            self.misfits = if self.search.is_some() { 0 } else { self.misfits + 1 };
            self.premises = self.search.is_some().then(|| Premises::of(task));
        }
        let outlook = self.search.as_mut().map_or(Outlook::Exhausted, |search| search.run(task, meter));
        self.premises.take_if(|_| outlook == Outlook::Exhausted);
        self.premises.iter_mut().for_each(|premises| premises.follow(task));
        outlook
    }

    fn memory(&self) -> usize {
        self.search.as_ref().map_or(0, S::memory)
    }
}
