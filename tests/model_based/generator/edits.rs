//! What changes between two solves. Most edits aim at the last model, since only those make the solver think again.

use corelax::Cost;

use super::Generator;
use crate::call::{Call, Rule};
use crate::session::Session;

pub type Edit = fn(&mut Generator, &Session) -> Vec<Call>;

pub const EDITS: &[Edit] = &[
    |generator, _| vec![Call::Add(generator.hard_rule())],
    |generator, _| vec![Call::AddSoft(generator.rule(), generator.weight())],
    |generator, _| generator.later_option().into_iter().collect(),
    Generator::block_model,
    Generator::charge_model,
    Generator::reweight_one,
    Generator::reweight_one,
    Generator::reweight_all,
    Generator::replace_objective,
    Generator::change_scope,
    Generator::change_scope,
    Generator::assume,
    Generator::assume,
    Generator::assume_soft,
    Generator::assume_again,
    Generator::hint,
    Generator::limit_cost,
    Generator::add_variable,
    Generator::invalid_call,
];

impl Generator {
    /// Literals that are true in the last model, if there is one.
    fn model_literals(&mut self, session: &Session, count: usize) -> Vec<i32> {
        let is_true = |literal| session.last_answer().is_some_and(|answer| answer.is_true(literal));
        self.costly_literals(count).into_iter().map(|lit| if is_true(lit) { lit } else { -lit }).collect()
    }

    fn block_model(&mut self, session: &Session) -> Vec<Call> {
        let count = self.pick(&[1, 2, 3, 5, usize::MAX]);
        vec![Call::Add(Rule::clause(self.model_literals(session, count).into_iter().map(|literal| -literal)))]
    }

    fn charge_model(&mut self, session: &Session) -> Vec<Call> {
        self.model_literals(session, 1).into_iter().map(|literal| self.charge(literal)).collect()
    }

    fn changed(&mut self, old: Cost) -> Cost {
        let fresh = self.weight() * if old < 0 { -1 } else { 1 };
        self.pick(&[0, old / 2, old - old.signum(), old + 1, old.saturating_mul(2), fresh, fresh])
    }

    fn reweighted(&mut self, session: &Session) -> Vec<Call> {
        let problem = &session.reference.problem;
        let mut calls = Vec::new();
        calls.extend(problem.softs.iter().map(|(&id, soft)| Call::SetWeight(id, self.changed(soft.1))));
        calls.extend(problem.literal_costs.iter().map(|(&lit, &cost)| Call::SetLiteralCost(lit, self.changed(cost))));
        calls
    }

    fn reweight_one(&mut self, session: &Session) -> Vec<Call> {
        let calls = self.reweighted(session);
        self.rng.choice(calls).into_iter().collect()
    }

    fn reweight_all(&mut self, session: &Session) -> Vec<Call> {
        self.reweighted(session)
    }

    fn replace_objective(&mut self, _: &Session) -> Vec<Call> {
        let terms = (0..self.rng.usize(..=self.costly.len())).map(|_| {
            let weight = self.weight();
            (self.pick(&[weight, weight, -weight]), self.any_literal())
        });
        let (terms, offset) = (terms.collect(), self.weight());
        vec![Call::SetObjective(terms, self.pick(&[0, offset, -offset]))]
    }

    fn change_scope(&mut self, session: &Session) -> Vec<Call> {
        if self.rng.usize(..session.reference.scopes.len() * 2 + 1) > 0 {
            return vec![Call::Pop];
        }
        let count = self.pick(&[0, 1, 1, 2, 3, self.costly.len()]);
        let added = (0..count).map(|_| match self.rng.u32(..4) {
            0 => Call::AddSoft(self.rule(), self.weight()),
            1 => Call::Add(self.rule()),
            _ => Call::Add(self.hard_rule()),
        });
        [Call::Push].into_iter().chain(added).collect()
    }

    fn assume(&mut self, session: &Session) -> Vec<Call> {
        let count = self.rng.usize(1..=3);
        let literals = self.model_literals(session, count);
        literals.into_iter().map(|literal| Call::Assume(self.pick(&[literal, -literal, -literal]))).collect()
    }

    fn assume_soft(&mut self, session: &Session) -> Vec<Call> {
        let violated = session.last_answer().and_then(|answer| answer.violated.clone()).filter(|_| self.rng.bool());
        let ids = violated.unwrap_or_else(|| session.reference.problem.softs.keys().copied().collect());
        self.rng.choice(ids).into_iter().map(Call::AssumeSoft).collect()
    }

    /// Most of the assumptions of an earlier solve, so that its cores hold again or just fail to.
    fn assume_again(&mut self, session: &Session) -> Vec<Call> {
        let rounds: Vec<_> = session.calls.split(|call| matches!(call, Call::Solve(_))).collect();
        let round = self.pick(&rounds[rounds.len().saturating_sub(4)..]);
        round.iter().filter(|call| call.lasts_one_solve() && !self.one_in(5)).cloned().collect()
    }

    fn hint(&mut self, _: &Session) -> Vec<Call> {
        (0..self.rng.usize(1..=self.costly.len())).map(|_| Call::Hint(self.any_literal())).collect()
    }

    fn limit_cost(&mut self, session: &Session) -> Vec<Call> {
        if session.reference.query.cost_limit.is_some() && !self.one_in(3) {
            return vec![Call::SetCostLimit(None)];
        }
        let cost = session.solves.iter().rev().find_map(|solve| solve.answer.cost).unwrap_or(0);
        let near = [cost - 1, cost, cost + 1, cost + 1, cost.saturating_add(self.weight())];
        let limit = if self.one_in(10) { self.pick(&[Cost::MIN, 0, Cost::MAX]) } else { self.pick(&near) };
        vec![Call::SetCostLimit(Some(limit))]
    }

    /// A variable that arrives after the solver has made auxiliary ones.
    fn add_variable(&mut self, _: &Session) -> Vec<Call> {
        let Some(new) = self.spare.pop() else { return Vec::new() };
        let old = self.any_literal();
        self.costly.push(new);
        let mut calls = vec![Call::Add(Rule::clause([new, old])), self.charge(new)];
        if self.rng.bool() {
            calls.push(Call::Add(Rule::clause([-new, -old])));
        }
        calls
    }

    /// A call that is rejected, or that is only just accepted.
    fn invalid_call(&mut self, session: &Session) -> Vec<Call> {
        let reference = &session.reference;
        let (id, literal) = (self.rng.u64(..=reference.next_id), self.any_literal());
        let weights = reference.problem.softs.values().map(|soft| soft.1);
        let costs = weights.chain(reference.problem.literal_costs.values().copied()).chain([reference.problem.offset]);
        let room = Cost::MAX - costs.map(Cost::abs).sum::<Cost>();
        let huge = self.pick(&[Cost::MAX, Cost::MIN, room, room - 1]);
        vec![match self.rng.u32(..10) {
            0 => Call::AddSoft(self.rule(), -1),
            1 => Call::AddSoft(self.rule(), huge),
            2 => Call::SetWeight(id, self.pick(&[-1, huge])),
            3 => Call::SetWeight(self.pick(&[id, reference.next_id, u64::MAX]), 1),
            4 => Call::AssumeSoft(self.pick(&[id, reference.next_id, u64::MAX])),
            5 => Call::SetLiteralCost(literal, self.pick(&[huge, huge.saturating_neg()])),
            6 => Call::SetObjective(vec![(huge, literal), (1, -literal)], self.pick(&[0, huge])),
            7 => Call::Pop,
            8 => Call::option("threads", self.pick(&["0", "65", "-1"])),
            _ => Call::option(self.pick(&["algorithm", "time-limit", "disable", "colour"]), "purple"),
        }]
    }
}
