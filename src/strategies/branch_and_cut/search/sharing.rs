//! What one search does to share its tree with others on the same program.

use super::super::tree::{Queued, Tree};
use super::{Exit, Phase, Role, Search};
use crate::model::Cost;

impl Search {
    /// Whether it has more open nodes than it can work on.
    pub fn has_nodes_to_share(&self) -> bool {
        self.nodes > 0 && !matches!(self.phase, Phase::Over(_))
    }

    /// A search with the same LP and root, and no node yet.
    pub fn helper(&self, seed: u64) -> Self {
        let (mapping, columns, objective) = (self.mapping.clone(), self.columns.clone(), self.objective.clone());
        let mut helper = Self {
            unit: self.unit,
            total_weight: self.total_weight,
            root_certificate: self.root_certificate.clone(),
            root_point: self.root_point.clone(),
            root_bound: self.root_bound,
            facts_read: self.facts_read,
            nodes: self.nodes,
            pivots: self.pivots,
            average: self.average,
            efforts: self.efforts.clone(),
            random: fastrand::Rng::with_seed(seed),
            ..Self::of_parts(Role::Helper, mapping, columns, objective, self.domain.clone(), self.relaxation.clone())
        };
        helper.leave_tree();
        helper
    }

    /// Drops every node, and whatever it was doing.
    pub(super) fn leave_tree(&mut self) {
        self.domain.backtrack(self.root_level());
        self.relaxation.lp.release();
        let progress = self.tree.progress;
        (self.tree, self.phase) = (Tree::default(), Phase::Over(Exit::Finished));
        self.tree.progress = progress;
    }

    pub fn is_finished(&self) -> bool {
        matches!(self.phase, Phase::Over(Exit::Finished))
    }

    fn is_in_node(&self) -> bool {
        !self.is_finished() && !matches!(self.phase, Phase::Select)
    }

    /// The least bound of its open nodes.
    pub fn open_bound(&self) -> Option<Cost> {
        self.tree.lower_bound().into_iter().chain(self.is_in_node().then_some(self.node.bound)).min()
    }

    /// Gives up to this many of its best nodes. It keeps those along its path while it has enough others.
    pub fn give_nodes(&mut self, most: usize, nodes: &mut Vec<Queued>) {
        if self.is_finished() {
            self.leave_tree();
        }
        if self.tree.queued_count() < most {
            self.tree.queue_siblings();
        }
        nodes.extend(std::iter::from_fn(|| self.tree.take_best()).take(most));
    }

    /// Gives all its nodes, the current one too.
    pub fn give_all(mut self, nodes: &mut Vec<Queued>) {
        if self.is_in_node() {
            self.tree.queue_current(self.node.clone());
        }
        self.give_nodes(usize::MAX, nodes);
    }

    pub fn take_node(&mut self, node: Queued) {
        if self.is_finished() {
            self.leave_tree();
            self.phase = Phase::Select;
        }
        self.tree.queue(node);
    }

    /// No node of the other searches has a lower bound than this, if they have any.
    pub fn set_outside_bound(&mut self, bound: Option<Cost>) {
        self.outside_bound = bound.unwrap_or(Cost::MAX);
    }

    /// Exchanges pseudocosts with a helper, and takes the credit for its work of so many ticks.
    pub fn confer(&mut self, helper: &mut Self, ticks: u64) {
        for (own, other) in self.columns.iter_mut().zip(&mut helper.columns) {
            own.history.merge(&other.history);
            other.history = own.history;
        }
        self.tree.progress += std::mem::take(&mut helper.tree.progress);
        self.efforts.total += ticks;
    }
}
