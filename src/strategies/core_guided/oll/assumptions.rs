//! The assumptions of the next query: the task's own, then that each node with free weight is false. The list changes
//! only when a node gains or loses all of its weight, so that the oracle can keep its trail.

use std::cmp::Reverse;

use super::encoding::Encoding;
use super::ledger::{Ledger, Meaning, NodeId};
use crate::model::{Cost, Lit};
use crate::strategy::Task;

#[derive(Clone, Copy, PartialEq, Eq)]
enum Standing {
    Absent,
    Sorted,
    /// It is new in the list, or its weight has changed since the list was sorted.
    Unsorted,
    /// It is false for good.
    Retired,
}

#[derive(Default)]
pub struct Assumptions {
    lits: Vec<Lit>,
    /// How many of `lits` are the task's. One for each of `nodes` follows.
    given: usize,
    nodes: Vec<NodeId>,
    /// By node, and whether any is unsorted.
    standings: Vec<Standing>,
    is_unsorted: bool,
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
        task: &Task,
        threshold: Option<Cost>,
        delay: bool,
    ) -> u64 {
        let mut work = 0;
        self.standings.resize(ledger.nodes.len(), Standing::Absent);
        for node in ledger.reweighed.drain(..) {
            if matches!(self.standings[node], Standing::Sorted | Standing::Unsorted) {
                (self.standings[node], self.is_unsorted) = (Standing::Unsorted, true);
            }
        }
        if std::mem::take(&mut ledger.has_spent) {
            work += self.nodes.len() / 2;
            self.take_out(|node| ledger.nodes[node].free() <= 0, |_, _, _| {}, Standing::Absent);
        }
        let mut woken = std::mem::take(&mut ledger.woken);
        if !delay {
            woken.append(&mut self.delayed);
        }
        for node in woken.into_iter().filter(|&node| ledger.nodes[node].free() > 0) {
            if delay && matches!(ledger.nodes[node].meaning, Meaning::Output(..)) {
                self.delayed.push(node);
            } else if self.standings[node] == Standing::Absent {
                (self.standings[node], self.is_unsorted) = (Standing::Unsorted, true);
                self.nodes.push(node);
                self.lits.push(!encoding.lit(node, ledger, task));
                work += 2;
            }
        }
        self.stratum = self.nodes.len();
        if let Some(threshold) = threshold {
            if std::mem::take(&mut self.is_unsorted) {
                work += self.nodes.len() / 2 + 4 * self.sort(ledger);
            }
            self.stratum = self.nodes.partition_point(|&node| ledger.nodes[node].residual() >= threshold);
        }
        work as u64 + encoding.take_ticks()
    }

    /// Drops the leading nodes that have `gap` free, and shows `visit` the literals that assumed them false. An update
    /// must follow. Returns the work done.
    pub fn retire(&mut self, ledger: &Ledger, gap: Cost, mut visit: impl FnMut(Lit)) -> u64 {
        let (is_heavy, count) = (|node: NodeId| ledger.nodes[node].free() >= gap, self.nodes.len());
        let leading = &self.nodes[..self.nodes.partition_point(|&node| ledger.nodes[node].residual() >= gap)];
        let mut heavy = leading.iter().filter(|&&node| is_heavy(node)).peekable();
        if heavy.peek().is_none() {
            return leading.len() as u64 / 2;
        }
        heavy.for_each(|&node| self.standings[node] = Standing::Unsorted);
        self.take_out(is_heavy, |_, lit, _| visit(lit), Standing::Retired);
        (count / 2 + 10 * (count - self.nodes.len())) as u64
    }

    /// Removes the unsorted nodes that `leaves` picks, which get the new standing. `visit` sees each with its literal
    /// and the number of nodes that stay before it.
    fn take_out(
        &mut self,
        leaves: impl Fn(NodeId) -> bool,
        mut visit: impl FnMut(NodeId, Lit, usize),
        standing: Standing,
    ) {
        let (lits, mut kept) = (&mut self.lits[self.given..], 0);
        for place in 0..self.nodes.len() {
            let (node, lit) = (self.nodes[place], lits[place]);
            if self.standings[node] == Standing::Unsorted && leaves(node) {
                self.standings[node] = standing;
                visit(node, lit, kept);
            } else {
                (self.nodes[kept], lits[kept]) = (node, lit);
                kept += 1;
            }
        }
        self.nodes.truncate(kept);
        self.lits.truncate(self.given + kept);
    }

    /// Puts the heaviest first, and keeps the order of equal ones. The nodes lie far apart in memory, so it reads
    /// hardly more than the unsorted ones. Returns how many those were.
    fn sort(&mut self, ledger: &Ledger) -> usize {
        let (count, weight, mut moving) = (self.nodes.len(), |node: NodeId| ledger.nodes[node].residual(), Vec::new());
        self.take_out(|_| true, |node, lit, place| moving.push((weight(node), node, lit, place)), Standing::Sorted);
        moving.sort_by_key(|entry| Reverse(entry.0));
        let mut unmoved = self.nodes.len();
        self.nodes.resize(count, 0);
        self.lits.resize(self.given + count, Lit::default());
        let (nodes, lits) = (&mut self.nodes[..], &mut self.lits[self.given..]);
        for (before, &(own, node, lit, old_place)) in moving.iter().enumerate().rev() {
            let heavier = nodes[..unmoved].partition_point(|&other| weight(other) > own);
            let no_lighter = nodes[..unmoved].partition_point(|&other| weight(other) >= own);
            let place = old_place.clamp(heavier, no_lighter);
            nodes.copy_within(place..unmoved, place + before + 1);
            lits.copy_within(place..unmoved, place + before + 1);
            (nodes[place + before], lits[place + before], unmoved) = (node, lit, place);
        }
        moving.len()
    }
}
