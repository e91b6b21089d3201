//! The optimum by enumeration. A branch ends only when a fully assigned hard rule fails or it is already too costly.

use corelax::Cost;

use crate::call::Rule;
use crate::reference::{Problem, Query};

struct Enumeration {
    /// By the number of variables that must be assigned to decide them: rules, with a weight unless they are hard.
    decided_at: Vec<Vec<(Rule, Option<Cost>)>>,
    limit: Cost,
    best: Option<Cost>,
}

impl Enumeration {
    /// Bit `v` of `values` is the value of variable `v`.
    fn visit(&mut self, assigned: usize, values: u64, mut cost: Cost) {
        let is_true = |literal: i32| (values >> literal.unsigned_abs() & 1 == 1) == (literal > 0);
        for (_, weight) in self.decided_at[assigned].iter().filter(|(rule, _)| !rule.holds(is_true)) {
            let Some(weight) = weight else { return };
            cost += weight;
        }
        if cost >= self.best.unwrap_or(self.limit) {
            return;
        }
        if assigned + 1 == self.decided_at.len() {
            self.best = Some(cost);
        } else {
            self.visit(assigned + 1, values, cost);
            self.visit(assigned + 1, values | 2 << assigned, cost);
        }
    }
}

/// The least cost of a model, if there is one.
pub fn optimum(problem: &Problem, query: &Query) -> Option<Cost> {
    let hard = problem.hard.iter().cloned().chain(problem.assumed(query)).map(|rule| (rule, None));
    let softs = problem.softs.values().map(|(rule, weight)| (rule.clone(), Some(*weight)));
    // A reward is granted at the start and taken back if its literal is false, so costs only grow along a branch.
    let objective = problem.literal_costs.iter();
    let start = problem.offset + objective.clone().map(|term| *term.1.min(&0)).sum::<Cost>();
    let terms = objective.map(|(&literal, &cost)| (Rule::clause([if cost > 0 { -literal } else { literal }]), cost));
    let rules = hard.chain(softs).chain(terms.map(|(rule, cost)| (rule, Some(cost.abs()))));

    let mut variables = vec![0];
    let mut decided_at = vec![Vec::new()];
    for (mut rule, weight) in rules.filter(|rule| rule.1 != Some(0)) {
        for (_, literal) in &mut rule.terms {
            let known = variables.iter().position(|&variable| variable == literal.abs());
            let index = known.unwrap_or_else(|| {
                variables.push(literal.abs());
                decided_at.push(Vec::new());
                variables.len() - 1
            });
            *literal = literal.signum() * index as i32;
        }
        let last = rule.literals().map(i32::unsigned_abs).max().unwrap_or(0);
        decided_at[last as usize].push((rule, weight));
    }
    assert!(variables.len() <= 40, "too many variables to enumerate");
    let mut enumeration = Enumeration { decided_at, limit: query.cost_limit.unwrap_or(Cost::MAX), best: None };
    enumeration.visit(0, 0, start);
    enumeration.best
}
