//! Moves weight between nodes and cores, and takes it back where a node is overdrawn.

use super::{Core, CoreId, Ledger, Meaning, Node, NodeId};
use crate::invariant::invariant;
use crate::model::Cost;
use crate::statistics::Statistics;

impl Ledger {
    /// Whether the bound and the nodes' accounts are the sums over the applied cores, all of which hold in this call,
    /// and no node gives more than it has.
    pub fn is_balanced(&self) -> bool {
        let (mut given, mut lower) = (vec![(0, 0); self.nodes.len()], 0);
        for Core { fact, amount, .. } in &self.cores {
            fact.members.iter().for_each(|&node| given[node].0 += amount);
            fact.silent.iter().for_each(|&node| given[node].1 += amount);
            lower += amount * fact.least as Cost;
        }
        let holds =
            |core: &Core| core.amount == 0 || core.fact.assumptions.iter().all(|lit| self.assumed.contains(lit));
        let is_supplied = |core: &Core| core.outputs.iter().all(|&node| self.nodes[node].supply == core.amount);
        lower == self.lower
            && self.cores.iter().all(|core| holds(core) && is_supplied(core))
            && self.nodes.iter().zip(given).all(|(node, given)| (node.used, node.reserved) == given && node.free() >= 0)
    }

    /// Changes a node's accounts and notes what that does to its free weight.
    pub(super) fn adjust(&mut self, id: NodeId, change: impl FnOnce(&mut Node)) {
        let node = &mut self.nodes[id];
        let before = node.free();
        change(node);
        if node.free() > before && !node.blocked.is_empty() {
            self.risen.push(id);
        }
        if before <= 0 && node.free() > 0 {
            self.woken.push(id);
        }
        if before > 0 {
            self.reweighed.push(id);
        }
        self.has_spent |= before > 0 && node.free() <= 0;
    }

    /// Takes all that the poorest member has. Returns whether that was anything.
    pub(super) fn apply(&mut self, core: CoreId, stats: &mut Statistics) -> bool {
        self.apply_up_to(core, Cost::MAX, stats)
    }

    pub(super) fn apply_up_to(&mut self, core: CoreId, most: Cost, stats: &mut Statistics) -> bool {
        let amount = loop {
            let members = &self.cores[core].fact.members;
            let amount = self.least_residual(members).min(most);
            if amount <= 0 {
                return false;
            }
            let is_short = |node: &&NodeId| self.nodes[**node].reserved > 0 && self.nodes[**node].free() <= amount;
            let Some(&node) = members.iter().find(is_short) else { break amount };
            self.nodes[node].demotions = self.nodes[node].demotions.saturating_add(1);
            self.demoted.push(node);
            let mut overdrawn = Vec::new();
            self.withdraw_silent(node, Cost::MAX, &mut overdrawn, stats);
            self.restore_balance(overdrawn, stats);
        };
        if self.cores[core].fact.silent.iter().any(|&node| self.nodes[node].free() <= amount) {
            return false;
        }
        self.applied += u64::from(self.cores[core].amount == 0);
        if self.cores[core].outputs.is_empty() {
            self.add_output(core);
        }
        self.transfer(core, amount);
        for index in 0..self.cores[core].fact.members.len() {
            let member = self.cores[core].fact.members[index];
            if let Meaning::Output(source, _) = self.nodes[member].meaning
                && self.cores[source].outputs.last() == Some(&member)
            {
                self.add_output(source);
            }
        }
        true
    }

    pub(super) fn add_output(&mut self, core: CoreId) {
        let Core { fact, outputs, amount, .. } = &mut self.cores[core];
        let (count, amount) = (fact.least + outputs.len() + 1, *amount);
        if count <= fact.members.len() {
            outputs.push(self.nodes.len());
            self.nodes.push(Node::new(Meaning::Output(core, count)));
            self.adjust(self.nodes.len() - 1, |node| node.supply = amount);
        }
    }

    /// Changes a core's amount by a signed step.
    pub(super) fn transfer(&mut self, core: CoreId, step: Cost) {
        let (fact, outputs) =
            (std::mem::take(&mut self.cores[core].fact), std::mem::take(&mut self.cores[core].outputs));
        fact.members.iter().for_each(|&node| self.adjust(node, |node| node.used += step));
        fact.silent.iter().for_each(|&node| self.adjust(node, |node| node.reserved += step));
        outputs.iter().for_each(|&node| self.adjust(node, |node| node.supply += step));
        self.lower += step * fact.least as Cost;
        let amount = self.cores[core].amount + step;
        invariant!(cheap, amount >= 0, "a core gave back more than it took");
        self.cores[core] = Core { fact, amount, outputs, last_use: self.call, ..self.cores[core] };
    }

    pub(super) fn reduce(&mut self, core: CoreId, amount: Cost, overdrawn: &mut Vec<NodeId>, stats: &mut Statistics) {
        if amount > 0 {
            self.transfer(core, -amount);
            overdrawn.extend_from_slice(&self.cores[core].outputs);
            let is_undone = u64::from(self.cores[core].amount == 0);
            self.applied -= is_undone;
            stats.cores_undone += is_undone;
        }
    }

    /// Undoes the newest cores that the node pays silently, until it has more than `wanted` free.
    fn withdraw_silent(&mut self, node: NodeId, wanted: Cost, overdrawn: &mut Vec<NodeId>, stats: &mut Statistics) {
        for index in (0..self.nodes[node].cores.len()).rev() {
            if self.nodes[node].reserved == 0 || self.nodes[node].free() > wanted {
                break;
            }
            let core = self.nodes[node].cores[index] as CoreId;
            if self.cores[core].fact.silent.contains(&node) {
                self.reduce(core, self.cores[core].amount, overdrawn, stats);
            }
        }
    }

    /// Takes back from the newest cores whatever these nodes, and in turn the outputs of those cores, cannot pay.
    pub(super) fn restore_balance(&mut self, mut overdrawn: Vec<NodeId>, stats: &mut Statistics) {
        while let Some(node) = overdrawn.pop() {
            self.withdraw_silent(node, 0, &mut overdrawn, stats);
            for index in (0..self.nodes[node].cores.len()).rev() {
                let (debt, core) = (-self.nodes[node].residual(), self.nodes[node].cores[index] as CoreId);
                if debt <= 0 {
                    break;
                }
                self.reduce(core, debt.min(self.cores[core].amount), &mut overdrawn, stats);
            }
        }
    }
}
