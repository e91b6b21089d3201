//! Fu and Malik's algorithm with weight splitting, for pseudo-Boolean constraints: Algorithms 1 and 2 and section 4.1
//! of Manquinho, Marques-Silva and Planes (2009).
//!
//! Each soft constraint of a core gives the core's least weight to a copy of itself that has one more relaxation
//! variable, and exactly one of the new variables is true. That weight joins the lower bound. Once all soft
//! constraints hold together, the bound is the optimum.

mod log;
mod parameters;
mod sharing;
#[cfg(test)]
mod tests;
mod working;

use std::cmp::Reverse;

use log::Log;
use parameters::*;
use rustc_hash::FxHashSet;
use working::Working;

use super::shrink::{Effort, shrink};
use crate::invariant::invariant;
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::options::Algorithm;
use crate::options::{Options, Techniques};
use crate::oracle::Answer;
use crate::strategy::{Descriptor, Outlook, Strategy, Task};

/// `auto` leaves it out, as OLL does all that it does.
pub const STRATEGY: Descriptor = Descriptor {
    is_chosen: |options| options.algorithm == Algorithm::Wmsu1,
    parameters: PARAMETERS,
    ..Descriptor::new("wmsu1", |_| None, |options| Box::new(Wmsu1::new(options)))
};

pub struct Wmsu1 {
    log: Log,
    working: Working,
    assumed: FxHashSet<Lit>,
    /// Lighter soft constraints are left out for now.
    stratum: Cost,
    is_new_call: bool,
}

impl Wmsu1 {
    pub fn new(options: &Options) -> Self {
        let working = Working::new(options);
        Self { log: Log::default(), working, assumed: FxHashSet::default(), stratum: 1, is_new_call: true }
    }

    fn follow_changes(&mut self, task: &Task, meter: &mut Meter) {
        self.assumed = task.assumptions.iter().copied().collect();
        self.log.update(task.formula.costs(), |lit| self.assumed.contains(&lit), &mut meter.stats);
        let dead = self.log.dead_copies();
        if dead
            > self.log.softs.len() - dead
                + task.formula.size() / LITERALS_PER_DEAD_COPY
                + DEAD_COPIES_TOLERATED.get(meter.tuning)
        {
            (self.log, self.working) = (self.log.compacted(), Working::new(task.options));
            meter.stats.rebuilds += 1;
        }
        self.stratum = if task.options.uses(Techniques::STRATIFICATION) { self.stratum_below(Cost::MAX) } else { 1 };
        meter.spend(4 * self.log.softs.len() as u64);
    }

    /// Takes in the heaviest weight below `limit`, and those that are at least half of it.
    fn stratum_below(&self, limit: Cost) -> Cost {
        let heaviest = self.log.softs.iter().map(|soft| soft.weight).filter(|&weight| weight < limit).max();
        (heaviest.unwrap_or(0) / 2).max(1)
    }

    /// Heavy constraints come first, so that cores tend to be heavy.
    fn assumptions(&self, task: &Task) -> Vec<Lit> {
        let softs = self.log.softs.iter().zip(&self.working.assumptions).filter(|pair| pair.0.weight >= self.stratum);
        let mut softs: Vec<(Cost, Lit)> = softs.map(|(soft, &lit)| (soft.weight, lit)).collect();
        softs.sort_by_key(|soft| Reverse(soft.0));
        let given = task.assumptions.iter().map(|&lit| self.working.mirror.inward(lit));
        given.chain(softs.iter().map(|soft| soft.1)).collect()
    }

    /// The oracle's core. Each needless member would be copied, and light ones would split the weights of the others.
    fn small_core(&mut self, assumptions: &[Lit], query_ticks: u64, task: &Task, meter: &mut Meter) -> Vec<Lit> {
        let core = self.working.mirror.oracle.core().to_vec();
        if !task.options.uses(Techniques::CORE_MINIMIZATION) {
            return core;
        }
        let (given, softs) = assumptions.split_at(task.assumptions.len());
        let members: FxHashSet<Lit> = core.iter().copied().collect();
        let candidates = softs.iter().copied().filter(|lit| members.contains(lit)).collect();
        let total = SHRINKING_EFFORT.0 + SHRINKING_EFFORT.1 * query_ticks;
        let effort = Effort { query: Some(total / SHRINKING_QUERIES), total };
        shrink(core, given, candidates, effort, &mut self.working.mirror, task, meter)
    }

    fn relax(&mut self, core: &[Lit], task: &Task, meter: &mut Meter) {
        let (mut members, mut premises) = (Vec::new(), Vec::new());
        for lit in core {
            match self.working.mirror.outward(*lit).filter(|lit| self.assumed.contains(lit)) {
                Some(premise) => premises.push(premise),
                None => members.push(self.working.soft_of[lit]),
            }
        }
        if members.is_empty() {
            return task.board.refute(premises);
        }
        members.sort_unstable();
        let origins: Vec<Lit> = members.iter().map(|&member| self.log.softs[member].origin).collect();
        let groups = sharing::groups(&origins, task.formula, task.options.sharing, meter);
        meter.stats.cores_found += 1;
        meter.stats.relaxation_variables += groups.iter().max().map_or(0, |&last| last as u64 + 1);
        self.log.relax(members, &groups, premises);
    }
}

impl Strategy for Wmsu1 {
    fn begin(&mut self, _: &Task, _: &mut Meter) {
        self.is_new_call = true;
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if std::mem::take(&mut self.is_new_call) {
            self.follow_changes(task, meter);
        }
        loop {
            task.board.raise_lower(self.log.lower_bound);
            if task.board.is_closed() || !meter.has_budget() || !self.working.update(&self.log, task, meter) {
                return Outlook::Open;
            }
            let (assumptions, start) = (self.assumptions(task), meter.ticks());
            let answer = self.working.mirror.solve(&assumptions, task, meter);
            meter.spend(self.log.softs.len() as u64);
            match answer {
                Answer::Unknown => return Outlook::Open,
                Answer::Unsatisfiable => {
                    let core = self.small_core(&assumptions, meter.ticks() - start, task, meter);
                    self.relax(&core, task, meter);
                }
                Answer::Satisfiable => {
                    self.working.mirror.offer(task, meter);
                    invariant!(
                        moderate,
                        self.stratum > 1 || task.board.is_closed(),
                        "the last model must meet the bound"
                    );
                    self.stratum = self.stratum_below(self.stratum);
                }
            }
        }
    }

    fn memory(&self) -> usize {
        self.log.memory() + self.working.mirror.memory()
    }
}
