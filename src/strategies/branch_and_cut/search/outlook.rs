//! Tells the scheduler whether the LP is earning its time.

use super::Search;
use crate::strategy::{Outlook, Task};

/// Nothing is judged poor before it has had this many ticks.
const GRACE: u64 = 3_000_000;

impl Search {
    pub fn outlook(&self, task: &Task) -> Outlook {
        let (lower, upper) = (task.board.lower() as f64, task.board.upper() as f64);
        let (spent, has_root) = (self.accounts.total, self.root_proof.is_some());
        let own = self.price(self.root_bound) as f64;
        let tree_ticks = if self.nodes > 0 { (spent - self.accounts.root) as f64 } else { 0.0 };
        let remaining = tree_ticks * (1.0 - self.tree.progress) / self.tree.progress.max(1e-12);

        let leads = own >= lower && self.root_bound > 0;
        let is_near = upper - own <= 0.05 * (upper - self.objective.floor as f64);
        if (self.nodes > 50 && remaining < 10.0 * spent as f64) || (leads && is_near && spent < 100 * GRACE) {
            Outlook::Promising
        } else if spent < GRACE || leads || (!has_root && spent < 10 * GRACE && self.total_weight > 0) {
            Outlook::Open
        } else {
            Outlook::Poor
        }
    }
}
