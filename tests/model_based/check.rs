//! Holds the results of one solve against the reference and the judge.

use std::collections::BTreeSet;

use corelax::{Cost, Solver, Status};

use crate::judge::{Finding, Judge};
use crate::reference::{Query, Reference};
use crate::watcher::Watcher;

/// The error says what the solver did wrong.
pub type Verdict<T = ()> = Result<T, String>;

macro_rules! ensure {
    ($condition:expr, $($message:tt)*) => {
        if !$condition {
            return Err(format!($($message)*));
        }
    };
}
pub(crate) use ensure;

/// Everything that can be read after a solve.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Answer {
    pub status: Option<Status>,
    pub cost: Option<Cost>,
    pub lower_bound: Option<Cost>,
    pub true_variables: Option<BTreeSet<i32>>,
    pub changed_literals: Option<BTreeSet<i32>>,
    pub violated: Option<Vec<u64>>,
    pub failed_literals: Option<Vec<i32>>,
    pub failed_softs: Option<Vec<u64>>,
}

impl Answer {
    pub fn of(solver: &Solver) -> Self {
        let literals = solver.model().ok().map(|model| model.literals().map(i32::from).collect::<Vec<_>>());
        Self {
            status: solver.status(),
            cost: solver.cost().ok(),
            lower_bound: solver.lower_bound().ok(),
            true_variables: literals.map(|all| all.into_iter().filter(|&literal| literal > 0).collect()),
            changed_literals: solver.changed_literals().ok().map(|all| all.iter().map(|lit| lit.get()).collect()),
            violated: solver.violated().ok().map(|ids| ids.iter().map(|id| id.get()).collect()),
            failed_literals: solver.failed_assumptions().ok().map(|all| all.iter().map(|lit| lit.get()).collect()),
            failed_softs: solver.failed_softs().ok().map(|ids| ids.iter().map(|id| id.get()).collect()),
        }
    }

    pub fn is_true(&self, literal: i32) -> bool {
        self.true_variables.as_ref().is_some_and(|variables| variables.contains(&literal.abs())) == (literal > 0)
    }

    pub fn is_final(&self) -> bool {
        matches!(self.status, Some(Status::Optimal | Status::Unsatisfiable))
    }
}

/// One solve that has ended.
pub struct Case<'a> {
    pub answer: &'a Answer,
    pub watcher: &'a Watcher<'a>,
    pub reference: &'a Reference,
    pub judge: Judge,
    pub finding: Finding,
}

impl Case<'_> {
    pub fn check(&self) -> Verdict {
        self.watcher.verdict.clone()?;
        self.check_status()?;
        self.check_model()?;
        self.check_bounds()?;
        self.check_failed()?;
        self.check_learned()
    }

    fn check_status(&self) -> Verdict {
        let (answer, watcher) = (self.answer, self.watcher);
        let hangs = watcher.ran_out() && self.judge.expects_answer(&self.reference.options);
        ensure!(!hangs, "no answer after {} polls", watcher.polls);
        let may_stop = watcher.asked_to_stop || watcher.ran_out() || self.reference.is_limited();
        ensure!(answer.is_final() || may_stop, "nothing stopped the solve, yet it is {:?}", answer.status);

        let has_model = matches!(answer.status, Some(Status::Optimal | Status::Feasible));
        let is_refuted = answer.status == Some(Status::Unsatisfiable);
        let of_model = [answer.cost.is_some(), answer.true_variables.is_some(), answer.violated.is_some()];
        let of_proof = [answer.lower_bound.is_none(), answer.failed_literals.is_some(), answer.failed_softs.is_some()];
        ensure!(of_model == [has_model; 3] && of_proof == [is_refuted; 3], "results do not fit the status: {answer:?}");
        let is_closed = has_model && answer.cost == answer.lower_bound;
        ensure!(is_closed == (answer.status == Some(Status::Optimal)), "bounds do not fit the status: {answer:?}");
        Ok(())
    }

    fn check_model(&self) -> Verdict {
        let (answer, Reference { problem, query, .. }) = (self.answer, self.reference);
        if let Some(reported) = self.watcher.cost {
            ensure!(answer.cost.is_some_and(|cost| cost <= reported), "the reported model of cost {reported} was lost");
        }
        let Some(cost) = answer.cost else { return Ok(()) };
        let price = problem.price(query, |literal| answer.is_true(literal))?;
        ensure!(price == cost, "the cost is given as {cost}, but the model costs {price}");
        let violated = problem.violated(|literal| answer.is_true(literal)).map(|soft| soft.0).collect::<Vec<_>>();
        ensure!(answer.violated.as_ref() == Some(&violated), "{:?} are violated, not {:?}", violated, answer.violated);
        ensure!(self.finding.lower_bound <= cost, "a model costs {cost}, but the judge says {:?}", self.finding);
        Ok(())
    }

    fn check_bounds(&self) -> Verdict {
        let (bound, reported) = (self.answer.lower_bound.unwrap_or(Cost::MAX), self.watcher.lower_bound);
        ensure!(reported <= Some(bound), "the bound fell from {reported:?} to {bound} at the end");
        if let Some(cost) = self.finding.cost.into_iter().chain(self.answer.cost).min() {
            ensure!(self.answer.lower_bound.is_some(), "unsatisfiable, but a model costs {cost}");
            ensure!(bound <= cost, "the lower bound is {bound}, but a model costs {cost}");
        }
        Ok(())
    }

    fn check_failed(&self) -> Verdict {
        let (Some(literals), Some(softs)) = (&self.answer.failed_literals, &self.answer.failed_softs) else {
            return Ok(());
        };
        let query = &self.reference.query;
        ensure!(is_sorted_subset(literals, &query.literals), "failed {literals:?} of {:?}", query.literals);
        ensure!(is_sorted_subset(softs, &query.softs), "failed soft constraints {softs:?} of {:?}", query.softs);
        if literals.len() + softs.len() < query.literals.len() + query.softs.len() {
            let failed = Query { literals: literals.clone(), softs: softs.clone(), cost_limit: query.cost_limit };
            let cost = self.judge.examine(self.reference, &failed)?.cost;
            ensure!(cost.is_none(), "the failed assumptions {literals:?} and softs {softs:?} have a model");
        }
        Ok(())
    }

    fn check_learned(&self) -> Verdict {
        for clause in self.watcher.learned.iter().rev().take(3) {
            let denial = Query { literals: clause.iter().map(|literal| -literal).collect(), ..Query::default() };
            let cost = self.judge.examine(self.reference, &denial)?.cost;
            ensure!(cost.is_none(), "the learned clause {clause:?} does not follow from the hard constraints");
        }
        Ok(())
    }
}

fn is_sorted_subset<T: Ord>(part: &[T], whole: &[T]) -> bool {
    part.is_sorted_by(|a, b| a < b) && part.iter().all(|item| whole.contains(item))
}
