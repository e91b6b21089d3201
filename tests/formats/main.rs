//! Files through the library: reading, refusing, loading, writing and replaying.

mod compatibility;
mod convert;
mod encodings;
mod loading;
mod random;
mod refusals;
mod spellings;
mod traces;

use corelax::{Content, Cost, Input, Literal, Loaded, Result, Solver, Status, Trace};

fn literal(number: i32) -> Literal {
    Literal::new(number).unwrap()
}

fn load_into(solver: &mut Solver, input: Input) -> Result<Loaded> {
    match input.read()? {
        Content::Instance(instance) => solver.load_instance(instance),
        other => panic!("expected a problem, found {other:?}"),
    }
}

fn load(bytes: impl AsRef<[u8]>) -> (Solver, Loaded) {
    let mut solver = Solver::new();
    let loaded = load_into(&mut solver, Input::new(bytes.as_ref(), "test")).unwrap();
    (solver, loaded)
}

fn trace(text: &str) -> Trace {
    match Input::new(text.as_bytes(), "test").read().unwrap() {
        Content::Trace(trace) => trace,
        other => panic!("expected a trace, found {other:?}"),
    }
}

/// `None` if there is no model.
fn solve(solver: &mut Solver) -> Option<Cost> {
    assert!(matches!(solver.solve(), Status::Optimal | Status::Unsatisfiable));
    solver.cost().ok()
}

fn optimum(bytes: impl AsRef<[u8]>) -> Option<Cost> {
    solve(&mut load(bytes).0)
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Input::new(bytes.as_ref(), "test").read().unwrap_err().to_string()
}
