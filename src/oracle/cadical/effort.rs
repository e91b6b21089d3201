//! Counts CaDiCaL's work. Its C interface has no statistics, so ticks are estimated from its callbacks.

use super::raw::Watcher;
use crate::meter::Meter;
use crate::model::Lit;
use crate::oracle::parameters::{LITERALS_PER_POLL, QUESTIONS_PER_CHARGE};

/// Takes learned clauses up to a length.
pub type Listener<'a> = (usize, &'a mut dyn FnMut(&[Lit]));

pub struct Effort<'a, 'm, 'l> {
    meter: &'a mut Meter<'m>,
    listener: Listener<'l>,
    formula_size: u64,
    questions_left: u32,
    ticks_per_charge: u64,
    ticks_per_conflict: u64,
    unpolled: u64,
    /// Whether a clause was learned after the budget ran out.
    may_yield: bool,
    pub was_stopped: bool,
    pub learned_literals: u64,
}

impl<'a, 'm, 'l> Effort<'a, 'm, 'l> {
    /// `formula_size` counts literals, learned ones too.
    pub fn new(meter: &'a mut Meter<'m>, formula_size: u64, listener: Listener<'l>) -> Self {
        // Measured: the work between two callbacks grows roughly with the root of the size.
        let root = formula_size.isqrt();
        Self {
            meter,
            listener,
            formula_size,
            questions_left: 0,
            ticks_per_charge: 110 + root / 4,
            ticks_per_conflict: 400 + 8 * root,
            unpolled: 0,
            may_yield: false,
            was_stopped: false,
            learned_literals: 0,
        }
    }
}

impl Watcher for Effort<'_, '_, '_> {
    /// A query starts again from its first assumption, so a slice only ends after a conflict. Each slice then makes
    /// progress, and few cut a round of simplification short.
    fn should_stop(&mut self) -> bool {
        self.unpolled += self.formula_size;
        if self.unpolled >= LITERALS_PER_POLL {
            self.unpolled = 0;
            self.meter.poll();
        }
        if self.questions_left == 0 {
            self.questions_left = QUESTIONS_PER_CHARGE;
            self.meter.spend(self.ticks_per_charge);
            self.was_stopped = self.may_yield;
        }
        self.questions_left -= 1;
        self.was_stopped |= self.meter.is_stopped();
        self.was_stopped
    }

    fn on_learned(&mut self, clause: impl ExactSizeIterator<Item = Lit>) {
        let len = clause.len();
        if len <= self.listener.0 && self.listener.0 > 0 {
            (self.listener.1)(&clause.collect::<Vec<_>>());
        }
        self.learned_literals += len as u64;
        self.meter.count_conflicts(1);
        self.may_yield = !self.meter.spend(self.ticks_per_conflict + 10 * len as u64);
    }
}
