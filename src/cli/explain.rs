//! Says why a file has no model, or none that costs less, in terms of its own statements.

use std::collections::{BTreeMap, BTreeSet};

use corelax::{Instance, Literal, Solver, Statement, Status};
use serde_json::{Value, json};

use super::answer::{Answer, Verdict};
use super::output::{Failure, Separated};
use super::session::Session;
use super::solve;
use super::values::Name;

/// `instance` is a copy of what was loaded, with its statements.
pub fn run(session: &mut Session, instance: Instance) -> Result<i32, Failure> {
    let mut solved = solve::search(session)?;
    let answer = &mut solved.answer;
    match answer.verdict {
        Verdict::Unsatisfiable => conflict(session, instance, answer)?,
        Verdict::Optimum => cores(session, &instance, answer)?,
        Verdict::Satisfiable if !session.loaded.has_costs() => {
            answer.remarks.push("there is a model, so there is nothing to explain".into());
        }
        _ => answer.remarks.push("only a solve that has ended can be explained".into()),
    }
    solved.print(session)
}

/// Guards slow a search down, so only a file that is known to have no model is loaded with them.
fn conflict(session: &mut Session, instance: Instance, answer: &mut Answer) -> Result<(), Failure> {
    let options = session.solver.options().clone();
    *session.solver = Solver::new();
    session.solver.set_options(options)?;
    session.loaded = session.solver.load_guarded(instance)?;
    session.loaded.guards().iter().try_for_each(|guard| session.solver.try_assume(guard.0))?;
    let explanation = session.ask("explaining", |solver, observer| match solver.try_solve_with(observer)? {
        Status::Unsatisfiable => solver.explain_with(observer).map(Some),
        _ => Ok(None),
    })?;
    answer.reason = session.answer(Status::Unsatisfiable).reason;
    let Some(explanation) = explanation else {
        answer.remarks.push("no conflict was found before the stop".into());
        return Ok(());
    };
    let blamed: BTreeSet<Literal> = explanation.conflict.literals.into_iter().collect();
    let guards = session.loaded.guards().iter().filter(|guard| blamed.contains(&guard.0));
    let statements: Vec<&Statement> = guards.map(|guard| &guard.1).collect();
    let positions: String = statements.iter().map(|statement| format!(" {}", statement.position())).collect();
    answer.remarks.push(format!("conflict{positions}"));
    answer.remarks.extend(statements.iter().map(|statement| shown(statement)));
    if let Some(top) = session.solver.cost_limit() {
        answer.remarks.push(format!("  given that the cost must stay below {}", session.loaded.units().value(top)));
    } else if statements.is_empty() {
        answer.remarks.push("  the bounds of some variable leave it no value".into());
    }
    if !explanation.is_minimal {
        answer.remarks.push("  some of these may not be needed".into());
    }
    let statements: Vec<Value> = statements.into_iter().map(described).collect();
    answer.add_member("conflict", &json!({"minimal": explanation.is_minimal, "constraints": statements}));
    Ok(())
}

/// The conflicts among soft constraints and terms of the objective that force the optimum.
fn cores(session: &mut Session, instance: &Instance, answer: &mut Answer) -> Result<(), Failure> {
    let explanation = match session.ask("explaining", |solver, observer| Ok(solver.explain_cost_with(observer)))? {
        Err(corelax::Error::Unsupported(reason)) => {
            answer.remarks.push(format!("the cost is not explained: {reason}"));
            return Ok(());
        }
        explanation => explanation?,
    };
    answer.reason = session.answer(explanation.status).reason;
    let softs: BTreeMap<_, _> = session.loaded.soft_ids().zip(instance.soft_statements()).collect();
    let (mut members, mut cores) = (BTreeMap::new(), Vec::new());
    for core in &explanation.conflicts {
        let positions: Vec<usize> = core.softs.iter().map(|id| softs[id].position()).collect();
        let literals: Vec<String> = core.literals.iter().map(|&literal| literal_name(session, literal)).collect();
        let words: Vec<String> = positions.iter().map(usize::to_string).chain(literals.iter().cloned()).collect();
        answer.remarks.push(format!("core {}", Separated(" ", &words)));
        members.extend(core.softs.iter().map(|&id| (id, softs[&id])));
        cores.push(json!({"constraints": positions, "literals": literals}));
    }
    for (id, statement) in members {
        let is_negated = session.loaded.negated_softs().binary_search(&id).is_ok();
        answer
            .remarks
            .push(shown(statement) + if is_negated { " (negated, since its weight is negative)" } else { "" });
    }
    let bound = session.loaded.units().value(explanation.bound);
    answer.remarks.push(if cores.is_empty() {
        format!("the objective alone allows nothing better than {bound}")
    } else {
        format!("every model gives up a member of each core, which allows nothing better than {bound}")
    });
    answer.add_member("cores", &cores.into());
    answer.members.push(("explained", bound.to_string().into_bytes()));
    Ok(())
}

/// As in a `v` line. A bit of an integer has its value after the integer's name, as in `n#4`.
fn literal_name(session: &Session, literal: Literal) -> String {
    let sign = if literal.is_positive() { "" } else { "-" };
    let columns = if session.solver.is_auxiliary(literal) { session.loaded.columns() } else { &[] };
    let bit = columns.iter().find_map(|column| {
        let place = column.literals().iter().position(|bit| bit.variable() == literal.variable())?;
        Some(format!("{sign}{}#{}", Name::Free(column.name()), 1_u128 << place))
    });
    bit.unwrap_or_else(|| format!("{sign}{}", Name::of(literal, session.solver, session.loaded.format())))
}

fn shown(statement: &Statement) -> String {
    format!("  constraint {} on line {}: {statement}", statement.position(), statement.line())
}

fn described(statement: &Statement) -> Value {
    json!({"position": statement.position(), "line": statement.line(), "text": statement.to_string()})
}
