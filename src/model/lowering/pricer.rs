//! Prices a model by the user's own constraints, at the cost of what changed since the last one.

use std::collections::BTreeSet;

use super::VariableMap;
use crate::model::{Assignment, Cost, Lit, Literal, Problem, SoftId};

#[derive(Debug, Default)]
pub struct Pricer {
    /// The assignment that `sum` is the price of.
    last: Assignment,
    /// Wraps while a batch of edits is half done.
    sum: Cost,
    /// The user's objective coefficients, by internal literal.
    literal_costs: Vec<Cost>,
    /// The weight and the id of each soft constraint.
    softs: Vec<(Cost, SoftId)>,
    violated: BTreeSet<u32>,
    /// Soft constraints from this index on have not been evaluated.
    evaluated: usize,
    /// For each variable, the newest entry of its list in `occurrences`, plus one.
    newest: Vec<u32>,
    occurrences: Vec<Occurrence>,
}

#[derive(Debug)]
struct Occurrence {
    soft: u32,
    var: u32,
    older: u32,
}

impl Pricer {
    /// Returns the coefficient that this one replaces.
    pub fn set_literal_cost(&mut self, lit: Lit, cost: Cost) -> Cost {
        if lit.index() >= self.literal_costs.len() {
            self.literal_costs.resize(2 * lit.var().index() + 2, 0);
        }
        self.last.grow(lit.var().index() + 1);
        let old = std::mem::replace(&mut self.literal_costs[lit.index()], cost);
        if self.last.holds(lit) {
            self.sum = self.sum.wrapping_sub(old).wrapping_add(cost);
        }
        old
    }

    /// Adds a soft constraint of weight 0. Its variables follow through `mention`.
    pub fn add_soft(&mut self, id: SoftId) {
        self.softs.push((0, id));
    }

    pub fn mention(&mut self, lit: Lit) {
        let var = lit.var();
        if var.index() >= self.newest.len() {
            self.newest.resize(var.index() + 1, 0);
        }
        let older = std::mem::replace(&mut self.newest[var.index()], self.occurrences.len() as u32 + 1);
        self.occurrences.push(Occurrence { soft: self.softs.len() as u32 - 1, var: var.0, older });
    }

    /// Returns the weight that this one replaces.
    pub fn set_weight(&mut self, index: usize, weight: Cost) -> Cost {
        let old = std::mem::replace(&mut self.softs[index].0, weight);
        if self.violated.contains(&(index as u32)) {
            self.sum = self.sum.wrapping_sub(old).wrapping_add(weight);
        }
        old
    }

    /// Forgets soft constraints whose weights have been set to 0.
    pub fn truncate_softs(&mut self, len: usize) {
        self.softs.truncate(len);
        self.evaluated = self.evaluated.min(len);
        self.violated.split_off(&(len as u32));
        while let Some(occurrence) = self.occurrences.pop_if(|occurrence| occurrence.soft as usize >= len) {
            self.newest[occurrence.var as usize] = occurrence.older;
        }
    }

    pub fn price(&mut self, problem: &Problem, variables: &VariableMap, model: &Assignment) -> Cost {
        self.last.grow(model.len());
        let mut stale: Vec<u32> = (self.evaluated as u32..self.softs.len() as u32).collect();
        for var in model.differences(&self.last) {
            let lit = model.lit(var);
            if let Some(&cost) = self.literal_costs.get(lit.index()) {
                self.sum = self.sum.wrapping_add(cost).wrapping_sub(self.literal_costs[(!lit).index()]);
            }
            let mut next = self.newest.get(var.index()).copied().unwrap_or(0);
            while let Some(index) = next.checked_sub(1) {
                let occurrence = &self.occurrences[index as usize];
                stale.push(occurrence.soft);
                next = occurrence.older;
            }
        }
        self.last.clone_from(model);
        self.evaluated = self.softs.len();
        stale.sort_unstable();
        stale.dedup();
        let is_true = |literal: Literal| variables.value(model, literal);
        for index in stale {
            let weight = self.softs[index as usize].0;
            if !problem.softs()[index as usize].constraint.holds(is_true) {
                self.sum = self.sum.wrapping_add(if self.violated.insert(index) { weight } else { 0 });
            } else if self.violated.remove(&index) {
                self.sum = self.sum.wrapping_sub(weight);
            }
        }
        self.sum + problem.nonlinear_cost(is_true)
    }

    /// The soft constraints of positive weight that the last priced model violates, in ascending order.
    pub fn violated(&self) -> impl Iterator<Item = SoftId> {
        self.violated.iter().map(|&index| self.softs[index as usize]).filter(|soft| soft.0 > 0).map(|soft| soft.1)
    }

    pub fn memory(&self) -> usize {
        16 * self.literal_costs.len() + 32 * self.softs.len() + 12 * self.occurrences.len()
    }
}
