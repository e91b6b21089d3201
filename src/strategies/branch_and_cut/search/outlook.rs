//! Tells the scheduler whether the LP is earning its time.

use super::Search;
use crate::strategies::branch_and_cut::parameters::*;
use crate::strategy::{Outlook, Task};

impl Search {
    pub fn outlook(&self, task: &Task) -> Outlook {
        let (lower, upper) = (task.board.lower() as f64, task.board.upper() as f64);
        let (spent, has_root) = (self.efforts.total, self.root_certificate.is_some());
        let own = self.price(self.root_bound) as f64;
        let tree_ticks = if self.nodes > 0 { (spent - self.efforts.root) as f64 } else { 0.0 };
        let remaining = tree_ticks * (1.0 - self.tree.progress) / self.tree.progress.max(1e-12);

        let leads = own >= lower && self.root_bound > 0;
        let is_near = upper - own <= 0.05 * (upper - self.objective.floor as f64);
        if (self.nodes > 50 && remaining < 10.0 * spent as f64) || (leads && is_near && spent < 100 * TRIAL_TICKS) {
            Outlook::Promising
        } else if spent < TRIAL_TICKS || leads || (!has_root && spent < 10 * TRIAL_TICKS && self.total_weight > 0) {
            Outlook::Open
        } else {
            Outlook::Poor
        }
    }
}
