//! Solves a file, and writes a proof of the answer for VeriPB.

use std::path::Path;

use corelax::{Certified, Error, InputFormat, Loaded, Solver, Status};

use super::answer::{Answer, Verdict};
use super::output::{self, Failure};
use super::session::Session;
use super::solve;

/// The proof is about `problem`, which is written too, or else about the `input` itself.
pub fn run(session: &mut Session, input: &Path, proof: &Path, problem: Option<&Path>) -> Result<i32, Failure> {
    for path in problem.into_iter().chain([proof]) {
        output::require_folder(path)?;
        if path.canonicalize().is_ok_and(|own| input.canonicalize().is_ok_and(|other| own == other)) {
            return Err(Failure::Message(format!("{}: writing this would overwrite the input", path.display())));
        }
    }
    if problem.is_none() {
        require_checkable(input, &session.loaded)?;
    }
    let mut solved = solve::search(session)?;

    // Whatever stopped the solve must not stop the proof of its bounds too.
    let mut options = session.solver.options().clone();
    options.time_limit = session.stop.renew();
    session.solver.set_options(options)?;
    let certified = session.ask("writing the proof", |solver, observer| match problem {
        Some(problem) => solver.write_proof_with(problem, proof, observer),
        None => solver.write_proof_for_with(input, proof, observer),
    });
    if let Ok(certified) = certified {
        keep_to(certified, session, &mut solved.answer);
    }
    // The answer is not lost with its proof.
    let code = solved.print(session);
    certified.and(code)
}

fn require_checkable(input: &Path, loaded: &Loaded) -> Result<(), Failure> {
    let (name, format) = (input.display(), loaded.input_format());
    let obstacle = if input == Path::new("-") || !input.is_file() {
        "the checker needs a regular file to read".into()
    } else if !matches!(format, InputFormat::Cnf | InputFormat::Wcnf | InputFormat::Opb) {
        format!("{name}: the checker cannot read {}", format.name().to_uppercase())
    } else if loaded.is_reinterpreted() {
        format!("{name}: the checker reads CNF only with a header, and never as MaxSAT")
    } else {
        match Solver::check_proof_input(input) {
            Err(Error::Unsupported(reason)) => reason,
            outcome => return Ok(outcome?),
        }
    };
    Err(Failure::Message(format!(
        "{obstacle}: --proof-problem OUT is needed, to write the file that the proof is about"
    )))
}

/// The status and the bound claim no more than the proof does.
fn keep_to(certified: Certified, session: &Session, answer: &mut Answer) {
    answer.bound = answer.bound.take().and(certified.lower_bound).map(|bound| session.loaded.units().value(bound));
    let verdict = match certified.status {
        Status::Feasible | Status::Unknown if answer.verdict == Verdict::Optimum => Verdict::Satisfiable,
        Status::Feasible | Status::Unknown if answer.verdict == Verdict::Unsatisfiable => Verdict::Unknown,
        _ => return,
    };
    answer.remarks.push(format!("the solve ended with {}, but its proof was stopped", answer.verdict.text()));
    (answer.verdict, answer.reason) = (verdict, Some("the status and the bound are those of the proof"));
}
