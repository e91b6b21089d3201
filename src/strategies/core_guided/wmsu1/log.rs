//! The soft side of the working formula, as a log of relaxed cores.
//!
//! A core is a fact that no weight takes part in: whatever the assignment, the relaxation variables can be set so that
//! exactly one fewer of its relaxed copies is violated than of its members. So any amount of weight may move from the
//! members to the copies and into the lower bound, and may move back.

use std::ops::Range;

use rustc_hash::FxHashMap;

use crate::model::{Cost, Costs, Lit};
use crate::statistics::Statistics;

/// A soft constraint of the working formula: one of the formula's, or a relaxed copy of another.
pub struct Soft {
    /// The costly literal that pays for the formula's own constraint.
    pub origin: Lit,
    /// For a copy: the constraint that it copies, and the relaxation variable that it adds.
    pub copy_of: Option<(usize, usize)>,
    /// What no core has taken.
    pub weight: Cost,
    /// The steps that it is a member of.
    steps: Vec<usize>,
}

pub struct Step {
    members: Vec<usize>,
    /// One for each member.
    copies: Range<usize>,
    pub relaxation_variables: Range<usize>,
    /// The call's assumptions that the core rests on.
    premises: Vec<Lit>,
    /// What it takes from each member. Zero while it is undone.
    weight: Cost,
}

#[derive(Default)]
pub struct Log {
    pub softs: Vec<Soft>,
    pub steps: Vec<Step>,
    pub lower_bound: Cost,
    /// By costly literal: its soft constraint, and its full weight.
    originals: FxHashMap<Lit, (usize, Cost)>,
    costs_version: u64,
}

impl Log {
    /// Relaxes a core. `groups` numbers the relaxation variable of each member, from 0 without gaps.
    pub fn relax(&mut self, members: Vec<usize>, groups: &[usize], premises: Vec<Lit>) {
        let step = self.record(members, groups, premises);
        self.apply(step);
    }

    /// Follows the weights and the assumptions of a new call.
    pub fn update(&mut self, costs: &Costs, is_assumed: impl Fn(Lit) -> bool, stats: &mut Statistics) {
        let holds = |step: &Step| step.premises.iter().all(|&lit| is_assumed(lit));
        for index in 0..self.steps.len() {
            if !holds(&self.steps[index]) {
                stats.cores_undone += self.undo(index);
            }
        }
        for var in costs.changes_since(std::mem::replace(&mut self.costs_version, costs.version())) {
            for lit in [var.lit(true), var.lit(false)] {
                stats.cores_undone += self.set_weight(lit, costs.weight(lit));
            }
        }
        for index in 0..self.steps.len() {
            let was_applied = self.steps[index].weight > 0;
            let is_applied = holds(&self.steps[index]) && self.apply(index);
            stats.cores_kept += u64::from(was_applied);
            stats.cores_replayed += u64::from(is_applied && !was_applied);
        }
    }

    /// How many copies belong to undone steps.
    pub fn dead_copies(&self) -> usize {
        self.steps.iter().filter(|step| step.weight == 0).map(|step| step.copies.len()).sum()
    }

    /// The same working formula without its undone steps.
    pub fn compacted(&self) -> Self {
        let mut log = Self { costs_version: self.costs_version, ..Self::default() };
        let mut renamed = vec![0; self.softs.len()];
        for (index, soft) in self.softs.iter().enumerate().filter(|entry| entry.1.copy_of.is_none()) {
            renamed[index] = log.softs.len();
            log.set_weight(soft.origin, self.originals[&soft.origin].1);
        }
        for step in self.steps.iter().filter(|step| step.weight > 0) {
            let variables = self.softs[step.copies.clone()].iter().flat_map(|soft| soft.copy_of);
            let groups: Vec<usize> = variables.map(|copy| copy.1 - step.relaxation_variables.start).collect();
            let members = step.members.iter().map(|&member| renamed[member]).collect();
            step.copies.clone().zip(log.softs.len()..).for_each(|(old, new)| renamed[old] = new);
            let index = log.record(members, &groups, step.premises.clone());
            log.shift(index, step.weight);
        }
        log
    }

    pub fn memory(&self) -> usize {
        128 * (self.softs.len() + self.steps.len())
    }

    fn record(&mut self, members: Vec<usize>, groups: &[usize], premises: Vec<Lit>) -> usize {
        let first_variable = self.steps.last().map_or(0, |step| step.relaxation_variables.end);
        let relaxation_variables = first_variable..first_variable + groups.iter().max().map_or(0, |last| last + 1);
        let copies = self.softs.len()..self.softs.len() + members.len();
        for (&member, group) in members.iter().zip(groups) {
            self.softs[member].steps.push(self.steps.len());
            let (origin, copy_of) = (self.softs[member].origin, Some((member, first_variable + group)));
            self.softs.push(Soft { origin, copy_of, weight: 0, steps: Vec::new() });
        }
        self.steps.push(Step { members, copies, relaxation_variables, premises, weight: 0 });
        self.steps.len() - 1
    }

    /// Lets the step take the least weight among its members. Returns whether there was any.
    fn apply(&mut self, step: usize) -> bool {
        let least = self.steps[step].members.iter().map(|&member| self.softs[member].weight).min().unwrap_or(0);
        self.shift(step, least);
        least > 0
    }

    fn shift(&mut self, step: usize, amount: Cost) {
        let step = &mut self.steps[step];
        step.members.iter().for_each(|&member| self.softs[member].weight -= amount);
        self.softs[step.copies.clone()].iter_mut().for_each(|copy| copy.weight += amount);
        step.weight += amount;
        self.lower_bound += amount;
    }

    /// Undoes a step and those that took weight from its copies. Returns how many that were.
    fn undo(&mut self, step: usize) -> u64 {
        let (mut waiting, mut undone) = (vec![step], 0);
        while let Some(step) = waiting.pop() {
            if self.steps[step].weight > 0 {
                self.shift(step, -self.steps[step].weight);
                waiting.extend(self.softs[self.steps[step].copies.clone()].iter().flat_map(|copy| &copy.steps));
                undone += 1;
            }
        }
        undone
    }

    /// Returns how many steps had to be undone.
    fn set_weight(&mut self, origin: Lit, weight: Cost) -> u64 {
        if weight == 0 && !self.originals.contains_key(&origin) {
            return 0;
        }
        let (index, full_weight) = self.originals.entry(origin).or_insert_with(|| {
            self.softs.push(Soft { origin, copy_of: None, weight: 0, steps: Vec::new() });
            (self.softs.len() - 1, 0)
        });
        let (index, mut undone) = (*index, 0);
        self.softs[index].weight += weight - std::mem::replace(full_weight, weight);
        for position in (0..self.softs[index].steps.len()).rev() {
            if self.softs[index].weight >= 0 {
                break;
            }
            undone += self.undo(self.softs[index].steps[position]);
        }
        undone
    }
}
