//! When a tree is worth starting again. Its first branchings were made knowing nothing, and one poor choice there can
//! multiply its size (Anderson, Hendel, Le Bodic and Viernickel 2019).

use super::{Role, Search};
use crate::meter::Meter;
use crate::strategies::branch_and_cut::parameters::*;

/// The tree's ticks and its progress when its pace was last taken.
#[derive(Clone, Copy, Default)]
pub struct Milestone {
    ticks: u64,
    progress: f64,
}

impl Search {
    pub(super) fn tree_ticks(&self) -> u64 {
        if self.nodes > 0 { self.efforts.total - self.efforts.root } else { 0 }
    }

    /// Takes the pace whenever the work has doubled. Returns true if the tree is to be given up.
    pub(super) fn gives_up_tree(&mut self, meter: &Meter) -> bool {
        let (ticks, progress) = (self.tree_ticks(), self.tree.progress);
        if self.role != Role::Main || ticks <= 2 * self.milestone.ticks {
            return false;
        }
        let last = std::mem::replace(&mut self.milestone, Milestone { ticks, progress });
        let forecast = (ticks - last.ticks) as f64 * (1.0 - progress) / (progress - last.progress).max(1e-12);
        let patience = (STUCK_TICKS.get(meter.tuning) + STUCK_ROOTS * self.efforts.root)
            .saturating_mul(STUCK_GROWTH.saturating_pow(self.restarts));
        let is_stuck = ticks > patience && forecast > STUCK_FORECAST * ticks as f64;
        if is_stuck {
            self.columns.iter_mut().for_each(|column| column.history.doubt());
        }
        is_stuck
    }
}
