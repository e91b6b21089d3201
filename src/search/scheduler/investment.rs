//! How much to spend on work that pays off in later calls, and only while nothing but weights changes. In such calls it
//! gets a multiple of what the other strategies spend.

use super::parameters::{CHANCE_STREAK, CHEAP_CALL, INVESTMENT_RATE};
use crate::model::{Extent, Lit};
use crate::strategy::Task;

#[derive(Clone, Copy, Default)]
pub struct Allowance {
    saved: u64,
    is_earning: bool,
    /// No edit has yet made an investment worthless, or the latest ones promise not to.
    pub is_lasting: bool,
    cheap_call: u64,
}

impl Allowance {
    /// The ticks that are left after the investment has `spent` some of the call's `total`.
    pub fn left(self, spent: u64, total: u64) -> u64 {
        let others = if self.is_earning { total - spent } else { 0 };
        (self.saved + others / 10 + INVESTMENT_RATE * others.saturating_sub(self.cheap_call)).saturating_sub(spent)
    }
}

#[derive(Default)]
pub struct Investment {
    premises: (Extent, Vec<Lit>),
    costs_version: u64,
    allowance: Allowance,
    /// The calls that have changed only weights since the premises did, and how many of them earn nothing because earlier
    /// streaks went no further.
    streak: u32,
    distrust: u32,
}

impl Investment {
    pub fn begin(&mut self, task: &Task) -> Allowance {
        if self.premises.0 != task.formula.extent() || self.premises.1 != task.assumptions {
            self.premises = (task.formula.extent(), task.assumptions.to_vec());
            self.allowance = Allowance { is_lasting: task.previous.is_none(), ..Allowance::default() };
            self.distrust = if self.streak > CHANCE_STREAK { 0 } else { self.distrust.max(self.streak) };
            self.streak = 0;
        } else {
            // A call that only resumes a stopped one, or follows one up, promises no later calls.
            let is_reweighting = !task.is_follow_up && self.costs_version != task.formula.costs().version();
            self.streak = self.streak.saturating_add(is_reweighting.into());
            self.allowance.is_earning = is_reweighting && self.streak > self.distrust;
            self.allowance.is_lasting |= self.allowance.is_earning;
        }
        self.costs_version = task.formula.costs().version();
        Allowance { cheap_call: CHEAP_CALL.get(task.options.tuning), ..self.allowance }
    }

    pub fn carry_over(&mut self, ticks: u64) {
        self.allowance.saved = ticks;
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::model::Formula;
    use crate::options::Options;
    use crate::strategy::Board;

    /// For each call, `+` if it earns. Its edit is `w` for a weight, and `c` for a constraint.
    fn earnings(edits: &str) -> String {
        let (mut formula, mut investment) = (Formula::default(), Investment::default());
        let (lit, options, board) = (formula.new_var().positive(), Options::default(), Board::default());
        let call = |edit| {
            if edit == 'w' {
                formula.add_cost(lit, 1)
            } else {
                formula.add_clause(&[lit])
            }
            if investment.begin(&Task::new(&formula, &options, &board)).is_earning { '+' } else { '.' }
        };
        edits.chars().map(call).collect()
    }

    #[test]
    fn a_streak_earns_once_it_outlasts_those_that_broke_off() {
        assert_eq!(earnings("cwcwcwwcwww"), ".+....+...+");
        assert_eq!(earnings("cwcwwwwcw"), ".+..+++.+");
    }
}
