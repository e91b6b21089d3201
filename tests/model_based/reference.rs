//! What the calls so far mean, by the documentation alone. A scope is a copy of the problem.

use std::collections::BTreeMap;

use corelax::{Algorithm, Cost, Options, OracleKind};

use crate::call::{Call, Rule};

#[derive(Clone, Debug, Default)]
pub struct Problem {
    pub hard: Vec<Rule>,
    pub softs: BTreeMap<u64, (Rule, Cost)>,
    pub literal_costs: BTreeMap<i32, Cost>,
    pub offset: Cost,
}

/// What one solve requires beyond the hard constraints.
#[derive(Clone, Debug, Default)]
pub struct Query {
    pub literals: Vec<i32>,
    pub softs: Vec<u64>,
    pub cost_limit: Option<Cost>,
}

#[derive(Debug, Default)]
pub struct Reference {
    pub problem: Problem,
    pub query: Query,
    pub scopes: Vec<Problem>,
    pub options: Options,
    pub next_id: u64,
}

fn magnitude(costs: impl Iterator<Item = Cost>) -> u128 {
    costs.fold(0, |sum, cost| sum.saturating_add(cost.unsigned_abs()))
}

fn fits(magnitudes: [u128; 3]) -> bool {
    magnitudes.into_iter().fold(0, u128::saturating_add) < Cost::MAX.unsigned_abs()
}

impl Problem {
    /// The rules that the query adds to the hard ones. An assumption on a popped soft constraint went with it.
    pub fn assumed(&self, query: &Query) -> Vec<Rule> {
        let softs = query.softs.iter().filter_map(|id| Some(self.softs.get(id)?.0.clone()));
        query.literals.iter().map(|&literal| Rule::clause([literal])).chain(softs).collect()
    }

    pub fn violated(&self, is_true: impl Fn(i32) -> bool) -> impl Iterator<Item = (u64, Cost)> {
        let paid = self.softs.iter().filter(move |(_, (rule, weight))| *weight > 0 && !rule.holds(&is_true));
        paid.map(|(&id, &(_, weight))| (id, weight))
    }

    /// The cost of an assignment, or why it is no model.
    pub fn price(&self, query: &Query, is_true: impl Fn(i32) -> bool) -> Result<Cost, String> {
        if let Some(rule) = self.hard.iter().chain(&self.assumed(query)).find(|rule| !rule.holds(&is_true)) {
            return Err(format!("the model violates {rule}"));
        }
        let objective: Cost = self.literal_costs.iter().filter(|term| is_true(*term.0)).map(|term| term.1).sum();
        let cost = self.offset + objective + self.violated(&is_true).map(|soft| soft.1).sum::<Cost>();
        match query.cost_limit {
            Some(limit) if cost >= limit => Err(format!("the model costs {cost}, and the limit is {limit}")),
            _ => Ok(cost),
        }
    }

    fn weights_except(&self, id: Option<u64>) -> u128 {
        magnitude(self.softs.iter().filter(|soft| Some(*soft.0) != id).map(|soft| soft.1.1))
    }

    fn objective_except(&self, literal: Option<i32>) -> u128 {
        let others = self.literal_costs.iter().filter(|term| Some(*term.0) != literal);
        magnitude(others.map(|term| *term.1).chain([self.offset]))
    }

    fn has_room_for(&self, id: Option<u64>, weight: Cost) -> bool {
        weight >= 0 && fits([self.weights_except(id), self.objective_except(None), weight.unsigned_abs()])
    }
}

impl Reference {
    /// Applies the call if it is valid, and says whether it was.
    pub fn apply(&mut self, call: &Call) -> bool {
        if !self.accepts(call) {
            return false;
        }
        let problem = &mut self.problem;
        match call {
            Call::Add(rule) => problem.hard.push(rule.clone()),
            Call::AddSoft(rule, weight) => {
                problem.softs.insert(self.next_id, (rule.clone(), *weight));
                self.next_id += 1;
            }
            Call::SetWeight(id, weight) => problem.softs.get_mut(id).unwrap().1 = *weight,
            Call::SetLiteralCost(literal, cost) => _ = problem.literal_costs.insert(*literal, *cost),
            Call::SetObjective(terms, offset) => {
                problem.literal_costs.clear();
                terms.iter().for_each(|&(cost, literal)| *problem.literal_costs.entry(literal).or_default() += cost);
                problem.offset = *offset;
            }
            Call::Push => self.scopes.push(problem.clone()),
            Call::Pop => *problem = self.scopes.pop().unwrap(),
            Call::Assume(literal) => self.query.literals.push(*literal),
            Call::AssumeSoft(id) => self.query.softs.push(*id),
            Call::Hint(_) => {}
            Call::SetCostLimit(limit) => self.query.cost_limit = *limit,
            Call::SetOption(name, value) => self.options.set(name, value).unwrap(),
            Call::Solve(_) => self.query = Query { cost_limit: self.query.cost_limit, ..Query::default() },
        }
        true
    }

    /// Whether an option may end a solve early.
    pub fn is_limited(&self) -> bool {
        let Options { time_limit, conflict_limit, memory_limit, .. } = self.options;
        time_limit.is_some() || conflict_limit.is_some() || memory_limit.is_some()
    }

    fn accepts(&self, call: &Call) -> bool {
        let problem = &self.problem;
        match call {
            Call::AddSoft(_, weight) => problem.has_room_for(None, *weight),
            Call::SetWeight(id, weight) => problem.softs.contains_key(id) && problem.has_room_for(Some(*id), *weight),
            Call::SetLiteralCost(literal, cost) => {
                fits([problem.weights_except(None), problem.objective_except(Some(*literal)), cost.unsigned_abs()])
            }
            Call::SetObjective(terms, offset) => {
                fits([problem.weights_except(None), magnitude(terms.iter().map(|term| term.0)), offset.unsigned_abs()])
            }
            Call::Pop => !self.scopes.is_empty(),
            Call::AssumeSoft(id) => problem.softs.contains_key(id),
            Call::SetOption(name, value) => {
                let mut options = self.options.clone();
                options.set(name, value).is_ok() && are_valid(&options)
            }
            _ => true,
        }
    }
}

pub fn are_valid(options: &Options) -> bool {
    let native_only = matches!(options.algorithm, Algorithm::BranchAndBound | Algorithm::BranchAndCut);
    (1..=64).contains(&options.threads) && !(native_only && options.oracle == OracleKind::Cadical)
}
