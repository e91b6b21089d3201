//! Copies a ledger without its long-dead cores.

use super::{Fact, Ledger, Meaning, NodeId};

impl Ledger {
    /// A ledger with the same bound, without the cores that have been undone for `patience` calls.
    pub fn compacted(&self, patience: u64) -> Self {
        let mut is_kept: Vec<bool> =
            self.cores.iter().map(|core| core.amount > 0 || core.last_use + patience > self.call).collect();
        for core in (0..self.cores.len()).rev() {
            let fact = &self.cores[core].fact;
            for &node in fact.members.iter().chain(&fact.silent) {
                if let Meaning::Output(source, _) = self.nodes[node].meaning {
                    is_kept[source] |= is_kept[core];
                }
            }
        }
        let mut new = Self { call: self.call, applied: self.applied, assumed: self.assumed.clone(), ..Self::default() };
        let mut renamed = vec![NodeId::MAX; self.nodes.len()];
        for (id, node) in self.nodes.iter().enumerate() {
            if let Meaning::Literal(lit) = node.meaning {
                renamed[id] = new.node_for(lit);
                new.adjust(renamed[id], |copy| copy.supply = node.supply);
            }
        }
        for (core, _) in self.cores.iter().zip(is_kept).filter(|entry| entry.1) {
            let rename = |nodes: &[NodeId]| nodes.iter().map(|&node| renamed[node]).collect();
            let copy = new.store(Fact {
                members: rename(&core.fact.members),
                silent: rename(&core.fact.silent),
                ..core.fact.clone()
            });
            for &output in &core.outputs {
                renamed[output] = new.nodes.len();
                new.add_output(copy);
            }
            new.transfer(copy, core.amount);
            new.cores[copy].last_use = core.last_use;
        }
        new
    }
}
