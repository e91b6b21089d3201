//! Gives the ledger's nodes literals in an oracle, when they are first needed.

use super::kinship::Kinship;
use super::ledger::{Ledger, Meaning, NodeId};
use crate::encode::Totalizer;
use crate::model::Lit;
use crate::strategy::{Mirror, Task};

pub struct Encoding {
    pub mirror: Mirror,
    /// By node.
    lits: Vec<Option<Lit>>,
    /// By oracle literal, plus one.
    nodes: Vec<u32>,
    /// By core.
    counters: Vec<Option<Totalizer>>,
    kinship: Kinship,
    /// By core, and in all: about how many clauses its outputs took.
    pub sizes: Vec<usize>,
    pub size: usize,
    /// The work that has yet to be charged for.
    ticks: u64,
}

impl Encoding {
    pub fn new(mirror: Mirror) -> Self {
        let (lits, nodes, counters, kinship, sizes) = Default::default();
        Self { mirror, lits, nodes, counters, kinship, sizes, size: 0, ticks: 0 }
    }

    pub fn existing(&self, node: NodeId) -> Option<Lit> {
        *self.lits.get(node)?
    }

    pub fn node_of(&self, lit: Lit) -> Option<NodeId> {
        node_of(&self.nodes, lit)
    }

    /// The mirror, and `node_of` for use while the mirror is busy.
    pub fn split(&mut self) -> (&mut Mirror, impl Fn(Lit) -> Option<NodeId>) {
        (&mut self.mirror, |lit| node_of(&self.nodes, lit))
    }

    /// A literal that is true whenever the node is.
    pub fn lit(&mut self, root: NodeId, ledger: &Ledger, task: &Task) -> Lit {
        let mut pending = Vec::new();
        let mut node = root;
        loop {
            if let Some(lit) = self.existing(node) {
                let Some(waiting) = pending.pop() else { return lit };
                node = waiting;
                continue;
            }
            let lit = match ledger.nodes[node].meaning {
                Meaning::Literal(lit) => self.mirror.inward(lit),
                Meaning::Output(core, count) => {
                    let members = &ledger.cores[core].fact.members;
                    let Some(inputs) = members.iter().map(|&member| self.existing(member)).collect::<Option<Vec<_>>>()
                    else {
                        pending.push(node);
                        pending.extend(members.iter().filter(|&&member| self.existing(member).is_none()));
                        node = pending.pop().unwrap_or(node);
                        continue;
                    };
                    self.output(core, &inputs, count, count == ledger.cores[core].fact.least + 1, task)
                }
            };
            self.lits.resize(self.lits.len().max(node + 1), None);
            self.nodes.resize(self.nodes.len().max(lit.index() + 1), 0);
            (self.lits[node], self.nodes[lit.index()]) = (Some(lit), node as u32 + 1);
        }
    }

    fn output(&mut self, core: usize, inputs: &[Lit], count: usize, is_first: bool, task: &Task) -> Lit {
        if core >= self.counters.len() {
            self.counters.resize_with(core + 1, || None);
            self.sizes.resize(core + 1, 0);
        }
        let (lit, size) = if is_first && count == inputs.len() {
            let all = self.mirror.oracle.new_lit();
            self.mirror.oracle.add_clause(&inputs.iter().map(|&lit| !lit).chain([all]).collect::<Vec<_>>());
            (all, 1 + inputs.len() / 3)
        } else {
            let shape = || self.kinship.counter(inputs, task, &self.mirror, &mut self.ticks);
            let counter = self.counters[core].get_or_insert_with(shape);
            (counter.at_least(count, &mut *self.mirror.oracle), inputs.len() * if is_first { 4 } else { 2 })
        };
        self.sizes[core] += size;
        self.size += size;
        self.ticks += 15 * size as u64;
        lit
    }

    /// The work done since this was last asked.
    pub fn take_ticks(&mut self) -> u64 {
        std::mem::take(&mut self.ticks)
    }

    pub fn memory(&self) -> usize {
        self.mirror.memory() + self.kinship.memory() + 8 * self.lits.len() + 4 * self.nodes.len() + 30 * self.size
    }
}

fn node_of(nodes: &[u32], lit: Lit) -> Option<NodeId> {
    nodes.get(lit.index())?.checked_sub(1).map(|node| node as NodeId)
}
