//! The cost of a model by the user's own objective and soft constraints, updated by differences.

use std::collections::BTreeSet;

use super::Values;
use super::occurrences::Occurrences;
use crate::model::{Assignment, Cost, Lit, Problem, SoftId};

#[derive(Debug, Default)]
pub struct Prices {
    /// Wraps while a batch of edits is half done.
    sum: Cost,
    /// The objective's coefficients, by internal literal.
    literal_costs: Vec<Cost>,
    /// The weight and the id of each soft constraint.
    softs: Vec<(Cost, SoftId)>,
    violated: BTreeSet<u32>,
    soft_occurrences: Occurrences,
    /// What each of the objective's products charges.
    products: Vec<Cost>,
    product_occurrences: Occurrences,
}

impl Prices {
    /// Returns the coefficient that this one replaces.
    pub fn set_literal_cost(&mut self, lit: Lit, cost: Cost, model: &Assignment) -> Cost {
        if lit.index() >= self.literal_costs.len() {
            self.literal_costs.resize(2 * lit.var().index() + 2, 0);
        }
        let old = std::mem::replace(&mut self.literal_costs[lit.index()], cost);
        if model.holds(lit) {
            self.replace(old, cost);
        }
        old
    }

    pub fn literal_cost(&self, lit: Lit) -> Cost {
        self.literal_costs.get(lit.index()).copied().unwrap_or(0)
    }

    pub fn weight(&self, index: usize) -> Cost {
        self.softs[index].0
    }

    /// Adds a soft constraint of weight 0.
    pub fn add_soft(&mut self, id: SoftId) {
        self.softs.push((0, id));
    }

    /// Returns the weight that this one replaces.
    pub fn set_weight(&mut self, index: usize, weight: Cost) -> Cost {
        let old = std::mem::replace(&mut self.softs[index].0, weight);
        if self.is_violated(index) {
            self.replace(old, weight);
        }
        old
    }

    /// Forgets soft constraints whose weights have been set to 0.
    pub fn truncate_softs(&mut self, len: usize) {
        self.softs.truncate(len);
        self.soft_occurrences.truncate(len);
        while self.violated.last().is_some_and(|&last| last as usize >= len) {
            self.violated.pop_last();
        }
    }

    pub fn forget_products(&mut self) {
        std::mem::take(&mut self.products).into_iter().for_each(|charge| self.replace(charge, 0));
        self.product_occurrences.truncate(0);
    }

    fn replace(&mut self, old: Cost, new: Cost) {
        self.sum = self.sum.wrapping_sub(old).wrapping_add(new);
    }

    /// Returns the cost once these literals have become true.
    pub fn update(&mut self, changes: &[Lit], problem: &Problem, values: Values) -> Cost {
        for &lit in changes {
            if let Some(&cost) = self.literal_costs.get(lit.index()) {
                self.replace(self.literal_costs[(!lit).index()], cost);
            }
        }

        let softs = problem.softs();
        let stale = values.stale(&mut self.soft_occurrences, changes, softs.len(), |index, mention| {
            softs[index].constraint.for_each_literal(mention);
        });
        for index in stale {
            let (weight, holds) = (self.softs[index].0, softs[index].constraint.holds(|literal| values.of(literal)));
            if holds && self.violated.remove(&(index as u32)) {
                self.replace(weight, 0);
            } else if !holds && self.violated.insert(index as u32) {
                self.replace(0, weight);
            }
        }

        let products = problem.product_costs();
        self.products.resize(products.len(), 0);
        let stale = values.stale(&mut self.product_occurrences, changes, products.len(), |index, mention| {
            products[index].1.iter().copied().for_each(mention);
        });
        for index in stale {
            let (cost, factors) = &products[index];
            let charge = if factors.iter().all(|&literal| values.of(literal)) { *cost } else { 0 };
            let old = std::mem::replace(&mut self.products[index], charge);
            self.replace(old, charge);
        }
        self.sum + problem.offset()
    }

    pub fn is_violated(&self, index: usize) -> bool {
        self.violated.contains(&(index as u32))
    }

    /// The violated soft constraints of positive weight, in ascending order.
    pub fn violated(&self) -> impl Iterator<Item = SoftId> {
        self.violated.iter().map(|&index| self.softs[index as usize]).filter(|soft| soft.0 > 0).map(|soft| soft.1)
    }

    pub fn memory(&self) -> usize {
        16 * (self.literal_costs.len() + self.products.len())
            + 32 * self.softs.len()
            + self.soft_occurrences.memory()
            + self.product_occurrences.memory()
    }
}
