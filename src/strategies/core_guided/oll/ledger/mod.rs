//! The relaxation as bookkeeping that can be undone piece by piece.
//!
//! A core says that at least `least` of its members are true. Applying it with some amount takes that amount from the
//! weight of each member, adds `least` times the amount to the lower bound, and gives the amount to each of its
//! outputs, which say that more members than that are true. The cost of every model is unchanged. The bound is valid as
//! long as no node gives more than it has, so a fallen weight undoes only what it paid for, and a core can be applied
//! again whenever its members have weight.
//!
//! Hardening needs no upper bound to be sound here. A *silent* member pays like the others but is not counted by the
//! outputs. That loses nothing while it keeps some weight, because it is then assumed false.

mod accounts;
mod compaction;
mod replay;
mod transfer;

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use rustc_hash::{FxHashMap, FxHashSet};

use super::parameters::MOST_DEMOTIONS;
use crate::model::{Cost, Lit};
use crate::statistics::Statistics;

pub type NodeId = usize;
pub type CoreId = usize;

#[derive(Clone, Copy, Debug)]
pub enum Meaning {
    /// A literal of the formula.
    Literal(Lit),
    /// At least this many members of the core are true.
    Output(CoreId, usize),
}

#[derive(Debug)]
pub struct Node {
    pub meaning: Meaning,
    supply: Cost,
    used: Cost,
    /// Paid silently. If there is any, it is less than `supply - used`.
    reserved: Cost,
    cores: Vec<u32>,
    /// At least the cores whose blocker it is.
    blocked: Vec<u32>,
    demotions: u8,
}

/// If the assumptions hold and the silent nodes are false, at least `least` members are true. No weight is involved.
#[derive(Clone, Debug, Default)]
pub struct Fact {
    pub members: Vec<NodeId>,
    pub least: usize,
    pub silent: Vec<NodeId>,
    pub assumptions: Vec<Lit>,
}

#[derive(Debug)]
pub struct Core {
    pub fact: Fact,
    pub amount: Cost,
    /// Each is made when the one before it first gives some weight.
    pub outputs: Vec<NodeId>,
    /// The last call in which the core was applied.
    last_use: u64,
    is_queued: bool,
    /// A node that has too little weight for it. Only when that gains some is the core looked at again.
    blocker: Option<NodeId>,
}

#[derive(Default)]
pub struct Ledger {
    pub nodes: Vec<Node>,
    pub cores: Vec<Core>,
    /// By literal, plus one.
    literal_nodes: Vec<u32>,
    lower: Cost,
    applied: u64,
    call: u64,
    assumed: FxHashSet<Lit>,
    cores_assuming: FxHashMap<Lit, Vec<CoreId>>,
    /// Cores that may have become applicable, oldest first: an output's core precedes those that use it.
    candidates: BinaryHeap<Reverse<CoreId>>,
    /// Nodes whose free weight has risen since the last replay.
    risen: Vec<NodeId>,
    /// Cores that wait only for nodes to be as good as hard.
    too_soft: Vec<CoreId>,
    demoted: Vec<NodeId>,
    /// Nodes that may have gained their first free weight, for the assumptions.
    pub woken: Vec<NodeId>,
    /// Nodes that had free weight, and whose accounts have changed.
    pub reweighed: Vec<NodeId>,
    /// Whether some node has lost its last free weight.
    pub has_spent: bool,
}

impl Node {
    fn new(meaning: Meaning) -> Self {
        Self { meaning, supply: 0, used: 0, reserved: 0, cores: Vec::new(), blocked: Vec::new(), demotions: 0 }
    }

    /// The weight that counted memberships have left.
    pub fn residual(&self) -> Cost {
        self.supply - self.used
    }

    pub fn free(&self) -> Cost {
        self.supply - self.used - self.reserved
    }

    /// Whether the node may pay `amount` silently, given that more than `ceiling` makes it as good as hard.
    pub fn is_hard(&self, amount: Cost, ceiling: Cost) -> bool {
        self.free() > amount.max(ceiling) && self.demotions < MOST_DEMOTIONS
    }
}

impl Ledger {
    pub fn lower(&self) -> Cost {
        self.lower
    }

    pub fn node_of(&self, lit: Lit) -> Option<NodeId> {
        self.literal_nodes.get(lit.index())?.checked_sub(1).map(|node| node as NodeId)
    }

    fn node_for(&mut self, lit: Lit) -> NodeId {
        self.node_of(lit).unwrap_or_else(|| {
            self.nodes.push(Node::new(Meaning::Literal(lit)));
            self.literal_nodes.resize(self.literal_nodes.len().max(lit.index() + 1), 0);
            self.literal_nodes[lit.index()] = self.nodes.len() as u32;
            self.nodes.len() - 1
        })
    }

    /// Returns the weight that this one replaces.
    pub fn set_weight(&mut self, lit: Lit, weight: Cost, stats: &mut Statistics) -> Cost {
        let old = self.node_of(lit).map_or(0, |node| self.nodes[node].supply);
        if weight != old {
            let node = self.node_for(lit);
            self.adjust(node, |node| node.supply = weight);
            self.restore_balance(vec![node], stats);
        }
        old
    }

    /// Begins a call: undoes the cores whose assumptions are gone, and queues those whose assumptions are back.
    pub fn begin(&mut self, assumptions: &[Lit], stats: &mut Statistics) {
        self.call += 1;
        // Calls that end without a query leave these lists unread.
        for list in [&mut self.woken, &mut self.reweighed].into_iter().filter(|list| list.len() > 2 * self.nodes.len())
        {
            list.sort_unstable();
            list.dedup();
        }
        self.demoted.drain(..).for_each(|node| self.nodes[node].demotions = 0);
        let old = std::mem::replace(&mut self.assumed, assumptions.iter().copied().collect());
        let changed = old.symmetric_difference(&self.assumed);
        let affected: Vec<CoreId> = changed.filter_map(|lit| self.cores_assuming.get(lit)).flatten().copied().collect();
        let mut overdrawn = Vec::new();
        for core in affected {
            self.reduce(core, self.cores[core].amount, &mut overdrawn, stats);
            self.queue(core);
        }
        self.restore_balance(overdrawn, stats);
    }

    pub fn applied_count(&self) -> u64 {
        self.applied
    }

    /// Stores a core, and applies it if it can be.
    pub fn add(&mut self, fact: Fact, stats: &mut Statistics) -> CoreId {
        let core = self.store(fact);
        self.apply(core, stats);
        core
    }

    fn store(&mut self, fact: Fact) -> CoreId {
        let core = self.cores.len();
        fact.members.iter().chain(&fact.silent).for_each(|&node| self.nodes[node].cores.push(core as u32));
        fact.assumptions.iter().for_each(|&lit| self.cores_assuming.entry(lit).or_default().push(core));
        self.cores.push(Core {
            fact,
            amount: 0,
            outputs: Vec::new(),
            last_use: self.call,
            is_queued: false,
            blocker: None,
        });
        self.queue(core);
        core
    }

    pub fn least_residual(&self, nodes: &[NodeId]) -> Cost {
        let mut least = Cost::MAX;
        for &node in nodes {
            least = least.min(self.nodes[node].residual());
            if least == 0 {
                break;
            }
        }
        least
    }

    pub fn memory(&self) -> usize {
        160 * self.nodes.len() + 270 * self.cores.len() + 4 * self.literal_nodes.len()
    }
}
