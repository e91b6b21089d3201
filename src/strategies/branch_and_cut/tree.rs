//! The open nodes. The siblings along the current path wait on a stack, where going back to them is cheap; a jump to
//! the best node moves them to a heap.

use std::cmp::Ordering;
use std::collections::BinaryHeap;
use std::sync::Arc;

use super::parameters::*;
use super::relaxation::Basis;
use crate::model::{Cost, Lit};
use crate::options::Tuning;

/// The branching that made a node, from which its pseudocost is learnt.
#[derive(Clone, Copy)]
pub struct Origin {
    pub lit: Lit,
    pub distance: f64,
    pub objective: f64,
}

/// The parent's basis, and how many pivots the search had made by then.
pub struct Start {
    pub basis: Basis,
    pub pivots: u64,
}

#[derive(Clone)]
pub struct Node {
    /// Confirmed.
    pub bound: Cost,
    /// What its LP is expected to give.
    pub estimate: f64,
    /// One half to the power of the branchings above it.
    pub share: f64,
    pub origin: Option<Origin>,
    pub start: Option<Arc<Start>>,
}

impl Node {
    pub const ROOT: Self = Self { bound: 0, estimate: 0.0, share: 1.0, origin: None, start: None };

    fn memory(&self) -> usize {
        size_of::<Queued>() + self.start.as_ref().map_or(0, |start| start.basis.memory())
    }
}

struct Sibling {
    node: Node,
    depth: usize,
    lit: Lit,
}

pub struct Queued {
    node: Node,
    path: Vec<Lit>,
}

impl Ord for Queued {
    fn cmp(&self, other: &Self) -> Ordering {
        other.node.bound.cmp(&self.node.bound).then(other.node.estimate.total_cmp(&self.node.estimate))
    }
}

impl PartialOrd for Queued {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl PartialEq for Queued {
    fn eq(&self, other: &Self) -> bool {
        self.cmp(other).is_eq()
    }
}

impl Eq for Queued {}

#[derive(Default)]
pub struct Tree {
    /// The decisions that lead to the current node.
    pub path: Vec<Lit>,
    stack: Vec<Sibling>,
    heap: BinaryHeap<Queued>,
    memory: usize,
    /// The shares of the closed nodes, which sum to one at the end.
    pub progress: f64,
}

impl Tree {
    /// Adds the child of the current node in which `lit` is true.
    pub fn push(&mut self, lit: Lit, node: Node) {
        self.memory += node.memory();
        self.stack.push(Sibling { node, depth: self.path.len(), lit });
    }

    /// The least bound of an open node.
    pub fn lower_bound(&self) -> Option<Cost> {
        self.stack
            .iter()
            .map(|sibling| sibling.node.bound)
            .chain(self.heap.peek().map(|queued| queued.node.bound))
            .min()
    }

    /// Drops the nodes on top of the stack that are beyond the limit, and shows the next.
    pub fn nearest(&mut self, limit: Cost) -> Option<&Node> {
        while let Some(sibling) = self.stack.pop_if(|sibling| sibling.node.bound > limit) {
            self.progress += sibling.node.share;
            self.memory -= sibling.node.memory();
        }
        self.stack.last().map(|sibling| &sibling.node)
    }

    pub fn can_jump(&self, tuning: Tuning) -> bool {
        self.memory + 4 * self.stack.len() * self.path.len() < TREE_CAPACITY.get(tuning)
    }

    pub fn has_room_for_bases(&self, tuning: Tuning) -> bool {
        self.memory < TREE_CAPACITY.get(tuning) / 2
    }

    /// Makes the nearest node the current one. Returns it with how much of the path it shares with the last.
    pub fn step_back(&mut self) -> Option<(Node, usize)> {
        let Sibling { node, depth, lit } = self.stack.pop()?;
        self.memory -= node.memory();
        self.path.truncate(depth);
        self.path.push(lit);
        Some((node, depth))
    }

    /// Likewise for the best node.
    pub fn jump(&mut self, limit: Cost) -> Option<(Node, usize)> {
        self.queue_siblings();
        let Queued { node, path } = self.take_best().filter(|best| best.node.bound <= limit)?;
        let shared = self.path.iter().zip(&path[..path.len() - 1]).take_while(|(a, b)| a == b).count();
        self.path = path;
        Some((node, shared))
    }

    pub fn queue_siblings(&mut self) {
        for Sibling { node, depth, lit } in self.stack.drain(..) {
            self.memory += 4 * (depth + 1);
            self.heap.push(Queued { node, path: [&self.path[..depth], &[lit]].concat() });
        }
    }

    /// Opens the current node again, which must not be the root.
    pub fn queue_current(&mut self, node: Node) {
        self.queue(Queued { node, path: self.path.clone() });
    }

    pub fn queue(&mut self, queued: Queued) {
        self.memory += queued.node.memory() + 4 * queued.path.len();
        self.heap.push(queued);
    }

    pub fn take_best(&mut self) -> Option<Queued> {
        self.heap.pop().inspect(|best| self.memory -= best.node.memory() + 4 * best.path.len())
    }

    pub fn queued_count(&self) -> usize {
        self.heap.len()
    }

    /// Drops the queued nodes that are beyond the limit.
    pub fn prune(&mut self, limit: Cost) {
        self.heap.retain(|Queued { node, path }| {
            if node.bound > limit {
                self.progress += node.share;
                self.memory -= node.memory() + 4 * path.len();
            }
            node.bound <= limit
        });
    }

    pub fn memory(&self) -> usize {
        self.memory
    }
}
