//! A solver's state as the calls that bring a new solver to it, for the start of a trace and for a saved solver.

use super::Solver;
use super::recording::option_changes;
use crate::format::trace::Call;
use crate::model::{Constraint, Counts, HardId, Problem, SoftId};
use crate::options::Options;

type Emit<'a> = &'a mut dyn FnMut(Call);

impl Solver {
    /// With open scopes this copies the problem.
    pub(super) fn describe(&self, emit: Emit) {
        option_changes(&Options::default(), &self.options).into_iter().for_each(&mut *emit);
        self.legend.names().for_each(|(name, variable)| emit(Call::Declare(variable, Some(name.into()))));

        // What a scope has covered up shows once it is popped.
        let mut problem = std::borrow::Cow::Borrowed(&self.problem);
        let mut scopes = Vec::new();
        while let Some(start) = problem.scopes().last().map(|scope| scope.start) {
            let mut calls = vec![Call::Push];
            describe_scope(&problem, start, &mut |call| calls.push(call));
            scopes.push(calls);
            problem.to_mut().undo_scope();
        }
        describe_scope(&problem, Counts::default(), emit);
        scopes.into_iter().rev().flatten().for_each(&mut *emit);

        let problem = &self.problem;
        let last_soft = problem.softs().iter().rev().find(|soft| soft.id.as_hard().is_none());
        if problem.next_id().get() != last_soft.map_or(0, |soft| soft.id.get() + 1) {
            emit(Call::NextId(problem.next_id()));
        }
        if problem.next_hard_id().get() > 0 {
            emit(Call::NextHardId(problem.next_hard_id()));
        }
        self.cost_limit.into_iter().for_each(|limit| emit(Call::SetCostLimit(Some(limit))));
        self.pending.literals.iter().for_each(|&literal| emit(Call::Assume(literal)));
        let live_softs = self.pending.softs.iter().filter(|&&id| problem.stated_soft_index(id).is_ok());
        live_softs.for_each(|&id| emit(Call::AssumeSoft(id)));
        self.pending.hints.iter().for_each(|&literal| emit(Call::Hint(literal)));
    }
}

/// The newest scope, or the whole problem if it has none. Costs fall before any rise, so their sum stays in range.
fn describe_scope(problem: &Problem, start: Counts, emit: Emit) {
    let changes = problem.changes_in_scope();
    let reweighted = changes.softs.iter().map(|&index| &problem.softs()[index]);
    reweighted.clone().for_each(|soft| emit(Call::SetWeight(soft.id, 0)));
    let objective = (changes.objective || problem.scopes().is_empty()).then(|| problem.objective());
    match objective {
        Some(objective) if changes.objective || objective != Default::default() => {
            emit(Call::SetObjective(Box::new(objective)));
        }
        _ => {
            changes.literals.iter().for_each(|&literal| emit(Call::SetLiteralCost(literal, 0)));
            let costly = changes.literals.iter().filter(|&&literal| problem.literal_cost(literal) != 0);
            costly.for_each(|&literal| emit(Call::SetLiteralCost(literal, problem.literal_cost(literal))));
        }
    }
    reweighted.for_each(|soft| emit(Call::SetWeight(soft.id, soft.weight)));

    let clauses = problem.clauses().range(start.clauses..problem.clauses().len());
    clauses.for_each(|clause| emit(Call::Add(Constraint::clause(clause.iter().copied()))));
    problem.constraints()[start.constraints..].iter().for_each(|constraint| emit(Call::Add(constraint.clone())));
    let (mut next_soft, mut next_hard) = (SoftId::new(0), HardId::new(0));
    let first_own = problem.softs()[start.softs..].iter().find_map(|soft| soft.id.as_hard());
    for soft in problem.softs()[start.softs..].iter().filter(|soft| !problem.is_removed(soft)) {
        if let Some(id) = soft.id.as_hard() {
            if std::mem::replace(&mut next_hard, HardId::new(id.get() + 1)) != id {
                emit(Call::NextHardId(id));
            }
            emit(Call::AddRemovable(soft.constraint.clone(), problem.name_of(id).ok().flatten().map(Into::into)));
        } else {
            if std::mem::replace(&mut next_soft, SoftId::new(soft.id.get() + 1)) != soft.id {
                emit(Call::NextId(soft.id));
            }
            emit(Call::AddSoft(soft.constraint.clone(), soft.weight));
        }
    }
    let older = changes.removals.into_iter().filter(|&id| first_own.is_none_or(|own| id < own));
    older.for_each(|id| emit(Call::Remove(id)));
}
