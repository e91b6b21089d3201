//! How much to spend on compiling the formula. That pays off in later calls, and only while nothing but weights
//! changes, so in such calls it gets a multiple of what the other strategies spend.

use crate::meter::EAGER;
use crate::model::{Extent, Lit};
use crate::search::Task;

/// A call is cheap up to here, and then earns the compiler little.
const CHEAP_CALL: u64 = if EAGER { 100 } else { 1_000_000 };

#[derive(Clone, Copy, Default)]
pub struct Allowance {
    saved: u64,
    is_earning: bool,
}

impl Allowance {
    /// The ticks that are left after the compiler has `spent` some of the call's `total`.
    pub fn left(self, spent: u64, total: u64) -> u64 {
        let others = if self.is_earning { total - spent } else { 0 };
        (self.saved + others / 10 + 3 * others.saturating_sub(CHEAP_CALL)).saturating_sub(spent)
    }
}

#[derive(Default)]
pub struct Investment {
    premises: (Extent, Vec<Lit>),
    allowance: Allowance,
}

impl Investment {
    pub fn begin(&mut self, task: &Task) -> Allowance {
        if self.premises.0 != task.formula.extent() || self.premises.1 != task.assumptions {
            self.premises = (task.formula.extent(), task.assumptions.to_vec());
            self.allowance = Allowance::default();
        } else {
            self.allowance.is_earning = true;
        }
        self.allowance
    }

    pub fn carry_over(&mut self, ticks: u64) {
        self.allowance.saved = ticks;
    }
}
