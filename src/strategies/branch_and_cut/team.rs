//! Searches the subtrees of one job on several threads, in rounds (as in Koch, Ralphs and Shinano 2012).
//!
//! Each thread has a search of its own, with its own LP. Between rounds the best open nodes are dealt out again and
//! pseudocosts are exchanged, so nothing is locked while they work. Models go through the board.

use std::sync::{Mutex, PoisonError};

use super::job::Job;
use super::parameters::*;
use super::search::Search;
use crate::meter::Meter;
use crate::strategy::{Task, in_parallel};

enum Member<'a> {
    Leader(&'a mut Job, &'a mut bool),
    Helper(&'a mut Search),
}

pub struct Team {
    pub job: Job,
    helpers: Vec<Search>,
}

impl Team {
    pub fn new(job: Job) -> Self {
        Self { job, helpers: Vec::new() }
    }

    /// Returns whether the program is known to have no solution below the board's upper bound.
    pub fn run(&mut self, task: &Task, meter: &mut Meter) -> bool {
        if task.threads <= 1 {
            self.dismiss_helpers();
            return self.job.run(task, meter);
        }
        let ticks = ROUND_TICKS.get(meter.tuning).min(meter.ticks_left());
        match self.job.search_mut() {
            Some(search) if search.has_nodes_to_share() || !self.helpers.is_empty() => {
                let seeds = self.helpers.len() + 1..task.threads;
                meter.spend((seeds.len() * search.memory() / 64) as u64);
                self.helpers.extend(seeds.map(|seed| search.helper(seed as u64)));
                deal(search, &mut self.helpers);
                meter.with_budget(ticks, |meter| self.run_round(task, meter))
            }
            _ => meter.with_budget(ticks, |meter| self.job.run(task, meter)),
        }
    }

    fn run_round(&mut self, task: &Task, meter: &mut Meter) -> bool {
        let (restarts, ticks, mut is_finished) = (self.job.restarts(), meter.ticks_left(), false);
        let helpers = self.helpers.iter_mut().map(Member::Helper);
        let members = Mutex::new(std::iter::once(Member::Leader(&mut self.job, &mut is_finished)).chain(helpers));
        let next = || members.lock().unwrap_or_else(PoisonError::into_inner).next();
        // A thread that runs out of nodes takes a member that has yet to start, as when a thread was refused.
        let work = |meter: &mut Meter| {
            while let Some(member) = next() {
                match member {
                    Member::Leader(job, is_finished) => *is_finished = job.run(task, meter),
                    Member::Helper(search) => _ = search.run(task, meter),
                }
            }
        };
        in_parallel(task.threads, meter, || task.board.is_closed(), work);
        // A restart gives up the whole tree.
        if self.job.restarts() != restarts {
            self.helpers.clear();
        }
        if let Some(search) = self.job.search_mut() {
            self.helpers.iter_mut().for_each(|helper| search.confer(helper, ticks));
        }
        is_finished && self.helpers.iter().all(Search::is_finished)
    }

    fn dismiss_helpers(&mut self) {
        let Some(search) = self.job.search_mut().filter(|_| !self.helpers.is_empty()) else { return };
        let mut nodes = Vec::new();
        self.helpers.drain(..).for_each(|helper| helper.give_all(&mut nodes));
        nodes.into_iter().for_each(|node| search.take_node(node));
        search.set_outside_bound(None);
    }

    pub fn memory(&self) -> usize {
        self.job.memory() + self.helpers.iter().map(Search::memory).sum::<usize>()
    }
}

/// Deals out the best nodes in turn, first to those who have none.
fn deal(leader: &mut Search, helpers: &mut [Search]) {
    let mut members: Vec<&mut Search> = std::iter::once(leader).chain(helpers).collect();
    let (mut nodes, count) = (Vec::new(), members.len());
    members.iter_mut().for_each(|member| member.give_nodes(DEALT_NODES * count, &mut nodes));
    members.sort_by_key(|member| member.open_bound().is_some());
    nodes.sort();
    nodes.into_iter().rev().zip((0..count).cycle()).for_each(|(node, index)| members[index].take_node(node));
    let bounds: Vec<_> = members.iter().map(|member| member.open_bound()).collect();
    for (index, member) in members.into_iter().enumerate() {
        member.set_outside_bound(bounds[..index].iter().chain(&bounds[index + 1..]).flatten().copied().min());
    }
}
