//! Applies stored cores again. One that cannot be applied waits on a single reason why, as a clause does on a watched
//! literal, so that cores which have long been undone cost a later call nothing.

use std::cmp::Reverse;

use super::{CoreId, Ledger, NodeId};
use crate::model::Cost;
use crate::statistics::Statistics;

impl Ledger {
    /// Applies the stored cores that hold and whose members have weight. `ceiling` tells, for an amount and the lower
    /// bound, what makes a node as good as hard. Returns the work done.
    pub fn replay(&mut self, ceiling: impl Fn(Cost, Cost) -> Cost, stats: &mut Statistics) -> u64 {
        let mut work = 0;
        loop {
            self.wake_blocked_cores();
            let Some(Reverse(core)) = self.candidates.pop() else { return work };
            self.cores[core].is_queued = false;
            let (fact, was_undone) = (&self.cores[core].fact, self.cores[core].amount == 0);
            work += 10 + fact.members.len() as u64 / 2;
            // A change of assumptions queues the cores that have them.
            if !fact.assumptions.iter().all(|lit| self.assumed.contains(lit)) {
                continue;
            }
            let amount = self.least_residual(&fact.members);
            let is_soft = |node: &&NodeId| !self.nodes[**node].is_hard(amount, ceiling(amount, self.lower));
            if let Some(&node) = fact.silent.iter().filter(|_| amount > 0).find(is_soft) {
                self.block(core, node);
                self.too_soft.extend(was_undone.then_some(core));
                continue;
            }
            stats.cores_replayed += u64::from(amount > 0 && self.apply(core, stats) && was_undone);
            let members = &self.cores[core].fact.members;
            let mut nodes = self.cores[core].blocker.iter().chain(members);
            let poorest = nodes.find(|&&node| self.nodes[node].residual() == 0).or(members.first());
            poorest.copied().into_iter().for_each(|node| self.block(core, node));
        }
    }

    /// Queues the cores that wait only for nodes to be as good as hard, as a better model may have made them.
    pub fn retry_silent_cores(&mut self) {
        std::mem::take(&mut self.too_soft).into_iter().for_each(|core| self.queue(core));
    }

    pub(super) fn queue(&mut self, core: CoreId) {
        if !std::mem::replace(&mut self.cores[core].is_queued, true) {
            self.candidates.push(Reverse(core));
        }
    }

    fn block(&mut self, core: CoreId, node: NodeId) {
        if self.cores[core].blocker.replace(node) != Some(node) {
            self.nodes[node].blocked.push(core as u32);
        }
    }

    fn wake_blocked_cores(&mut self) {
        while let Some(node) = self.risen.pop() {
            while self.nodes[node].residual() > 0
                && let Some(core) = self.nodes[node].blocked.pop().map(|core| core as CoreId)
            {
                if self.cores[core].blocker.take_if(|blocker| *blocker == node).is_some() {
                    self.queue(core);
                }
            }
        }
    }
}
