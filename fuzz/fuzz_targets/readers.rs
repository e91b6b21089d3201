//! Any bytes are read or refused. A problem that is read is solved, checked, and written back with the same optimum.
//! The input's length picks its name and how it is read.

#![no_main]

use corelax::{Content, Cost, Error, Format, Input, Instance, Literal, Observer, Solver, Status};
use libfuzzer_sys::fuzz_target;

/// Stops after this many polls, so that a hard input is not taken for a hang.
struct Patience(u32);

impl Observer for Patience {
    fn should_stop(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 == 0
    }
}

fn check_model(solver: &Solver) {
    if let Ok(model) = solver.model() {
        assert_eq!(solver.evaluate(|literal| model.value(literal)), solver.cost().ok());
    }
}

/// `None` if the file leaves no numbers for the links of its XOR clauses.
fn loaded(instance: Instance) -> Option<Solver> {
    let mut solver = Solver::new();
    match solver.load_instance(instance) {
        Err(Error::Unsupported(reason)) if reason.starts_with("no numbers are left") => return None,
        outcome => _ = outcome.expect("an empty solver takes whatever was read"),
    }
    Some(solver)
}

/// The optimum, or `Some(None)` if there is no model, or `None` if patience ran out.
fn optimum(solver: &mut Solver) -> Option<Option<Cost>> {
    let status = solver.solve_with(&mut Patience(300));
    check_model(solver);
    matches!(status, Status::Optimal | Status::Unsatisfiable).then(|| solver.cost().ok())
}

fn check_problem(instance: Instance, format: Format) {
    let Some(mut solver) = loaded(instance) else { return };
    let Some(expected) = optimum(&mut solver) else { return };
    let mut text = Vec::new();
    let offset = match solver.write_to(&mut text, format) {
        Err(Error::Unsupported(_)) => return,
        written => written.expect("memory takes any text"),
    };
    let Ok(Content::Instance(instance)) = Input::new(&text[..], "written").read() else {
        panic!("a written file cannot be read:\n{}", String::from_utf8_lossy(&text));
    };
    if let Some(found) = loaded(instance).as_mut().and_then(optimum) {
        assert_eq!(found.map(|cost| cost + offset), expected);
    }
}

/// The guarded statements have a model exactly if the plain ones do, and the file's own checker accepts it at its cost.
fn check_statements(instance: Instance, bytes: &[u8]) {
    _ = instance.check(Input::new(bytes, "solution"));
    let (mut plain, mut guarded) = (Solver::new(), Solver::new());
    let Ok(loaded) = plain.load_instance(instance.clone()) else { return };
    let Ok(with_guards) = guarded.load_guarded(instance.clone()) else { return };
    assert_eq!(instance.soft_statements().count(), loaded.soft_ids().len());
    with_guards.guards().iter().for_each(|guard| guarded.assume(guard.0));
    if let (Some(one), Some(other)) = (optimum(&mut plain), optimum(&mut guarded)) {
        assert_eq!(one, other);
    }
    let Ok(model) = plain.model() else { return };
    let columns = loaded.columns().iter().map(|column| (column.name().into(), column.value(|bit| model.value(bit))));
    let own = model.literals().filter(|&literal| loaded.columns().is_empty() && !plain.is_auxiliary(literal));
    let name = |x| plain.variable_name(x).map_or_else(|| format!("x{}", Literal::variable(x)), String::from);
    let values: Vec<(String, i128)> = columns.chain(own.map(|x| (name(x), x.is_positive().into()))).collect();
    if values.iter().any(|value| value.0.contains('"')) {
        return;
    }
    let line: String = values.iter().map(|(name, value)| format!(" \"{name}\"={value}")).collect();
    let checked = instance.check(Input::new(format!("v{line}").as_bytes(), "solution")).expect("a model is read");
    assert!(checked.fault.is_none(), "{:?}", checked.fault);
    let cost = plain.cost().ok().filter(|_| loaded.has_costs());
    assert_eq!(checked.values.first(), cost.map(|cost| loaded.units().value(cost)).as_ref());
}

fn check_steps(instance: Instance) {
    let mut solver = Solver::new();
    let Ok(mut loaded) = solver.load_instance(instance) else { return };
    while solver.advance(&mut loaded).expect("memory takes a short file") {
        optimum(&mut solver);
    }
}

const NAMES: [&str; 7] = ["input", "input", "input.cnf", "input.wcnf", "input.opb", "input.lp", "input.mps"];

fuzz_target!(|bytes: &[u8]| {
    let (name, way) = (NAMES[bytes.len() % NAMES.len()], bytes.len() % 5);
    let input = Input::new(bytes, name);
    let input = match way {
        0 => input.keep_statements().several_objectives(),
        1 => input.stepwise().ignore_counts(),
        2 => input.cnf_as_maxsat().keep_statements(),
        _ => input,
    };
    match input.read() {
        Ok(Content::Instance(instance)) if way == 0 || way == 2 => check_statements(instance, bytes),
        Ok(Content::Instance(instance)) if way == 1 => check_steps(instance),
        Ok(Content::Instance(instance)) => {
            check_problem(instance, [Format::Wcnf, Format::Opb, Format::Wbo, Format::Cnf][bytes.len() % 4]);
        }
        // A trace may well expect a wrong answer.
        Ok(Content::Trace(trace)) => _ = Solver::new().replay_with(&trace, &mut Patience(600), check_model),
        Ok(other) => panic!("unknown content {other:?}"),
        Err(error) => assert!(error.to_string().starts_with(&format!("{name}:"))),
    }
});
