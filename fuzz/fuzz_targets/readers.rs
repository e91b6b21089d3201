//! Any bytes are read or refused. A problem that is read is solved, checked, and written back with the same optimum.

#![no_main]

use corelax::{Content, Cost, Error, Format, Input, Instance, Observer, Solver, Status};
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

fn loaded(instance: Instance) -> Solver {
    let mut solver = Solver::new();
    solver.load_instance(instance).expect("an empty solver takes whatever was read");
    solver
}

/// The optimum, or `Some(None)` if there is no model, or `None` if patience ran out.
fn optimum(solver: &mut Solver) -> Option<Option<Cost>> {
    let status = solver.solve_with(&mut Patience(300));
    check_model(solver);
    matches!(status, Status::Optimal | Status::Unsatisfiable).then(|| solver.cost().ok())
}

fn check_problem(mut solver: Solver, format: Format) {
    let Some(expected) = optimum(&mut solver) else { return };
    let mut text = Vec::new();
    let offset = match solver.write_to(&mut text, format) {
        Err(Error::Unsupported(_)) => return,
        written => written.expect("memory takes any text"),
    };
    let Ok(Content::Instance(instance)) = Input::new(&text[..], "written").read() else {
        panic!("a written file cannot be read:\n{}", String::from_utf8_lossy(&text));
    };
    if let Some(found) = optimum(&mut loaded(instance)) {
        assert_eq!(found.map(|cost| cost + offset), expected);
    }
}

fuzz_target!(|bytes: &[u8]| {
    match Input::new(bytes, "input").read() {
        Ok(Content::Instance(instance)) => {
            check_problem(loaded(instance), [Format::Wcnf, Format::Opb, Format::Wbo, Format::Cnf][bytes.len() % 4]);
        }
        // A trace may well expect a wrong answer.
        Ok(Content::Trace(trace)) => _ = Solver::new().replay_with(&trace, &mut Patience(600), check_model),
        Ok(other) => panic!("unknown content {other:?}"),
        Err(error) => assert!(error.to_string().starts_with("input:")),
    }
});
