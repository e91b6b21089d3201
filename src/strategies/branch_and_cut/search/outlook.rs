//! Tells the scheduler whether the LP is earning its time.

use super::Search;
use crate::strategies::branch_and_cut::parameters::*;
use crate::strategy::{Outlook, Task};

impl Search {
    pub fn outlook(&self, task: &Task) -> Outlook {
        let (lower, upper) = (task.board.proved_lower() as f64, task.board.upper() as f64);
        let (spent, has_root) = (self.efforts.total, self.efforts.first_lp > 0);
        let own = self.price(self.root_bound) as f64;
        let remaining = self.tree_ticks() as f64 * (1.0 - self.tree.progress) / self.tree.progress.max(1e-12);

        let leads = own >= lower && self.root_bound > 0;
        let is_near = upper - own <= NEAR_BOUND * upper;
        let ends_within = |multiple: f64| self.nodes > 50 && remaining < multiple * spent as f64;
        // Dives on a bound that no other strategy has are the likeliest source of models too.
        let is_estimating = self.is_before_first_lp() && self.estimation.is_fruitful();
        // While no strategy has a bound, a dive is as likely as anything to find a model that costs nothing.
        let is_untested = !has_root || (lower == 0.0 && !task.formula.rows().is_empty());
        // Subtrees are the one kind of work that grows with the threads.
        let forecast = if task.options.threads > 1 { TREE_FORECASTS.1 } else { TREE_FORECASTS.0 };
        if leads && is_near && ends_within(forecast) && spent > TRIAL_TICKS {
            Outlook::Exclusive
        } else if ends_within(TREE_FORECASTS.1) || (leads && (is_near || is_estimating) && spent < 1000 * TRIAL_TICKS) {
            Outlook::Promising
        } else if spent < TRIAL_TICKS || leads || (is_untested && spent < self.root_trial_ticks()) {
            Outlook::Open
        } else {
            Outlook::Poor
        }
    }

    /// What a root may take before it must have the best bound.
    fn root_trial_ticks(&self) -> u64 {
        let ticks = 10 * TRIAL_TICKS + FIRST_ORDER_TICKS_PER_TERM.default / 4 * self.domain.term_count() as u64;
        if self.total_weight > 0 { ticks } else { 0 }
    }
}
