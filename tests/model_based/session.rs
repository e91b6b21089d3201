//! A solver and the reference, taking the same calls.

use std::cell::RefCell;
use std::panic::{self, AssertUnwindSafe};
use std::sync::Once;

use corelax::{Objective, SoftId, Solver, Statistics};

use crate::call::{Call, Watch, literal};
use crate::check::{Answer, Case, Verdict, ensure};
use crate::judge::{Finding, Judge};
use crate::reference::Reference;
use crate::watcher::{PlannedPanic, Watcher};

/// A solve that was started.
#[derive(Clone, Debug)]
pub struct Solve {
    /// Its place among the calls.
    pub position: usize,
    pub finding: Finding,
    pub answer: Answer,
    pub polls: u64,
    pub ran_out: bool,
}

pub struct Session {
    solver: Solver,
    pub judge: Judge,
    pub reference: Reference,
    pub calls: Vec<Call>,
    pub solves: Vec<Solve>,
}

/// Makes any call but a solve. Returns the id of a new soft constraint.
pub fn perform(solver: &mut Solver, call: &Call) -> corelax::Result<Option<SoftId>> {
    match call {
        Call::Add(rule) if rule.is_clause && rule.terms.len() % 2 == 0 => {
            solver.add_clause(&rule.literals().map(literal).collect::<Vec<_>>());
        }
        Call::Add(rule) => solver.add(rule.constraint()),
        Call::AddSoft(rule, weight) => return solver.add_soft(rule.constraint(), *weight).map(Some),
        Call::SetWeight(id, weight) => solver.set_weight(SoftId::new(*id), *weight)?,
        Call::SetLiteralCost(number, cost) => solver.set_literal_cost(literal(*number), *cost)?,
        Call::SetObjective(terms, offset) => {
            let terms = terms.iter().map(|&(cost, number)| (cost, literal(number)));
            solver.set_objective(Objective::new(terms).with_offset(*offset))?;
        }
        Call::Push => solver.push(),
        Call::Pop => solver.pop()?,
        Call::Assume(number) => solver.assume(literal(*number)),
        Call::AssumeSoft(id) => solver.assume_soft(SoftId::new(*id))?,
        Call::Hint(number) => solver.hint(literal(*number)),
        Call::SetCostLimit(limit) => solver.set_cost_limit(*limit),
        Call::SetOption(name, value) => solver.set_option(name, value)?,
        Call::Solve(_) => panic!("a solve needs a watcher"),
    }
    Ok(None)
}

impl Session {
    pub fn new(judge: Judge) -> Self {
        Self { solver: Solver::new(), judge, reference: Reference::default(), calls: Vec::new(), solves: Vec::new() }
    }

    /// Runs a whole sequence on a new solver, up to its first fault.
    pub fn replay(judge: Judge, calls: &[Call]) -> (Self, Verdict) {
        let mut session = Self::new(judge);
        let verdict = session.run(calls.iter().cloned());
        (session, verdict)
    }

    pub fn run(&mut self, calls: impl IntoIterator<Item = Call>) -> Verdict {
        calls.into_iter().try_for_each(|call| {
            self.calls.push(call.clone());
            catching_panics(|| match call {
                Call::Solve(watch) => self.solve(watch),
                _ => self.edit(&call),
            })
        })
    }

    pub fn statistics(&self) -> &Statistics {
        self.solver.statistics()
    }

    pub fn last_answer(&self) -> Option<&Answer> {
        self.solves.last().map(|solve| &solve.answer)
    }

    fn edit(&mut self, call: &Call) -> Verdict {
        let (id, max_variable) = (self.reference.next_id, self.solver.max_variable());
        let is_valid = self.reference.apply(call);
        match perform(&mut self.solver, call) {
            Ok(given) => {
                ensure!(is_valid, "the invalid call '{call}' was accepted");
                ensure!(given.is_none_or(|given| given.get() == id), "soft constraint {id} was named {given:?}");
            }
            Err(error) => {
                ensure!(!is_valid, "the valid call '{call}' was rejected: {error}");
                ensure!(self.solver.max_variable() == max_variable, "the rejected call '{call}' added a variable");
            }
        }
        Ok(())
    }

    /// Edits must show in the getters, and must leave the last results alone.
    fn check_state(&self) -> Verdict {
        let Self { solver, reference, .. } = self;
        ensure!(solver.scope_depth() == reference.scopes.len(), "the scope depth is {}", solver.scope_depth());
        ensure!(*solver.options() == reference.options, "the options are {:?}", solver.options());
        ensure!(solver.cost_limit() == reference.query.cost_limit, "the cost limit is {:?}", solver.cost_limit());
        for id in 0..=reference.next_id {
            let weight = solver.weight(SoftId::new(id)).ok();
            ensure!(weight == reference.problem.softs.get(&id).map(|soft| soft.1), "soft {id} weighs {weight:?}");
        }
        let answer = Answer::of(solver);
        ensure!(answer == *self.last_answer().unwrap_or(&Answer::default()), "edits changed the results: {answer:?}");
        Ok(())
    }

    fn solve(&mut self, watch: Watch) -> Verdict {
        self.check_state()?;
        let Self { solver, judge, reference, calls, solves } = self;
        let finding = judge.examine(reference, &reference.query)?;
        solves.push(Solve { position: calls.len() - 1, finding, answer: Answer::default(), polls: 0, ran_out: false });
        let before = solves.iter().rev().find_map(|solve| solve.answer.true_variables.clone()).unwrap_or_default();
        let solve = solves.last_mut().unwrap();

        let mut watcher = Watcher::new(solver, watch, judge.patience(&reference.options), reference);
        let outcome = panic::catch_unwind(AssertUnwindSafe(|| solver.solve_with(&mut watcher)));
        (solve.answer, solve.polls, solve.ran_out) = (Answer::of(solver), watcher.polls, watcher.ran_out());
        match outcome {
            Ok(status) => {
                let answer = &solve.answer;
                ensure!(Some(status) == answer.status, "the solve returned {status:?}, but holds {:?}", answer.status);
                for &variable in answer.true_variables.iter().flatten() {
                    let values = [variable, -variable].map(|number| solver.value(literal(number)).ok());
                    ensure!(values == [Some(true), Some(false)], "the true variable {variable} reads as {values:?}");
                }
                let changes = answer.true_variables.as_ref().map(|now| {
                    now.difference(&before).copied().chain(before.difference(now).map(|variable| -variable)).collect()
                });
                ensure!(answer.changed_literals == changes, "{:?} changed, not {changes:?}", answer.changed_literals);
                Case { answer, watcher: &watcher, reference, judge: *judge, finding }.check()?;
            }
            Err(payload) if payload.is::<PlannedPanic>() => {}
            Err(payload) => panic::resume_unwind(payload),
        }
        reference.apply(&Call::Solve(watch));
        Ok(())
    }
}

thread_local! {
    /// While a step runs on this thread, what it has panicked with.
    static PANICS: RefCell<Option<String>> = const { RefCell::new(None) };
}

/// Turns a panic into a verdict without printing it, since shrinking repeats it thousands of times.
fn catching_panics(step: impl FnOnce() -> Verdict) -> Verdict {
    static HOOK: Once = Once::new();
    HOOK.call_once(|| {
        let print = panic::take_hook();
        panic::set_hook(Box::new(move |info| {
            PANICS.with_borrow_mut(|panics| match panics {
                Some(text) if std::env::var_os("CORELAX_TEST_TRACE").is_none() => *text = info.to_string(),
                _ => print(info),
            });
        }));
    });
    PANICS.set(Some(String::new()));
    let outcome = panic::catch_unwind(AssertUnwindSafe(step));
    let text = PANICS.take().unwrap_or_default();
    outcome.unwrap_or_else(|_| Err(format!("panic: {text}")))
}
