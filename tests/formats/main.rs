//! Files through the library: reading, refusing, loading, writing and replaying.

mod compatibility;
mod convert;
mod dialects;
mod encodings;
mod loading;
mod programs;
mod random;
mod refusals;
mod solutions;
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

/// The optimum in the file's units, `SAT` or `UNSAT`.
fn answer_of(input: Input) -> String {
    let mut solver = Solver::new();
    let loaded = solver.load_input(input).unwrap();
    match solve(&mut solver) {
        Some(cost) if loaded.has_costs() => loaded.units().value(cost).to_string(),
        cost => cost.map_or("UNSAT", |_| "SAT").into(),
    }
}

/// Each text has its answer, also with other line breaks, spacing, letter case and encoding.
fn assert_answers(cases: &[(&str, &str)]) {
    for (text, expected) in cases {
        let texts = [
            text.to_string(),
            text.replace('\n', "\r\n"),
            text.replace('\n', " \r\r"),
            text.replace(' ', " \t "),
            format!("\u{feff}{}", text.replace(' ', "\u{a0}")),
            text.to_ascii_uppercase(),
            text.to_ascii_lowercase(),
        ];
        let wide = text.encode_utf16().flat_map(u16::to_le_bytes).collect();
        for bytes in texts.map(String::into_bytes).into_iter().chain([wide]) {
            let shown = String::from_utf8_lossy(&bytes);
            Input::new(&bytes[..], "test").read().unwrap_or_else(|error| panic!("{error}:\n{shown}"));
            assert_eq!(answer_of(Input::new(&bytes[..], "test")), *expected, "{shown}");
        }
    }
}

fn assert_refusals(cases: &[(&str, u64, &str)]) {
    for (text, line, cause) in cases {
        assert!(Input::new(text.as_bytes(), "test").read().is_err(), "{text:?}");
        let message = refusal(text);
        assert!(message.starts_with(&format!("test:{line}: ")) && message.contains(cause), "{text:?}: {message}");
    }
}

fn refusal(bytes: impl AsRef<[u8]>) -> String {
    Input::new(bytes.as_ref(), "test").read().unwrap_err().to_string()
}
