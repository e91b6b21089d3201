//! The assumptions of the next query: the task's own, then that each node with free weight is false. The list changes
//! only when a node gains or loses all of its weight, so that the oracle can keep its trail.

use std::cmp::Reverse;

use super::encoding::Encoding;
use super::ledger::{Ledger, Meaning, NodeId};
use crate::model::{Cost, Lit};

#[derive(Default)]
pub struct Assumptions {
    lits: Vec<Lit>,
    /// How many of `lits` are the task's. One for each of `nodes` follows.
    given: usize,
    nodes: Vec<NodeId>,
    is_listed: Vec<bool>,
    /// Outputs that are not assumed yet, so that more cores can be found before they are encoded.
    pub delayed: Vec<NodeId>,
    /// How many nodes are in the current stratum.
    stratum: usize,
}

impl Assumptions {
    pub fn set_given(&mut self, given: Vec<Lit>) {
        if self.given() != given {
            let old = std::mem::replace(&mut self.given, given.len());
            self.lits.splice(..old, given);
        }
    }

    pub fn given(&self) -> &[Lit] {
        &self.lits[..self.given]
    }

    pub fn lits(&self) -> &[Lit] {
        &self.lits[..self.given + self.stratum]
    }

    /// The nodes below the current stratum, heaviest first, with the literals that assume them false.
    pub fn remainder(&self) -> impl Iterator<Item = (NodeId, Lit)> {
        self.nodes.iter().copied().zip(self.lits[self.given..].iter().copied()).skip(self.stratum)
    }

    /// Follows the ledger. The stratum is the nodes with at least the `threshold` free; with none it is all of them,
    /// in their old order. Returns the work done.
    pub fn update(
        &mut self,
        ledger: &mut Ledger,
        encoding: &mut Encoding,
        threshold: Option<Cost>,
        delay: bool,
    ) -> u64 {
        let size_before = encoding.size;
        self.is_listed.resize(ledger.nodes.len(), false);
        let mut changed_from = self.nodes.len();
        if std::mem::take(&mut ledger.has_spent) {
            self.nodes.retain(|&node| {
                self.is_listed[node] = ledger.nodes[node].free() > 0;
                self.is_listed[node]
            });
            changed_from = 0;
        }
        let mut woken = std::mem::take(&mut ledger.woken);
        if !delay {
            woken.append(&mut self.delayed);
        }
        for node in woken.into_iter().filter(|&node| ledger.nodes[node].free() > 0) {
            if delay && matches!(ledger.nodes[node].meaning, Meaning::Output(..)) {
                self.delayed.push(node);
            } else if !std::mem::replace(&mut self.is_listed[node], true) {
                self.nodes.push(node);
            }
        }
        self.stratum = self.nodes.len();
        if let Some(threshold) = threshold {
            // The nodes lie far apart in memory, so each is read once.
            let mut weighted: Vec<_> = self.nodes.drain(..).map(|node| (ledger.nodes[node].residual(), node)).collect();
            weighted.sort_by_key(|entry| Reverse(entry.0));
            self.nodes.extend(weighted.into_iter().map(|entry| entry.1));
            self.stratum = self.nodes.partition_point(|&node| ledger.nodes[node].residual() >= threshold);
            changed_from = 0;
        }
        self.lits.truncate(self.given + changed_from);
        self.lits.extend(self.nodes[changed_from..].iter().map(|&node| !encoding.lit(node, ledger)));
        (2 * (self.nodes.len() - changed_from) + 15 * (encoding.size - size_before)) as u64
    }
}
