//! Saved sequences, most of which the solver once got wrong, and the tools that produce them.

use std::fs;
use std::path::{Path, PathBuf};

use corelax::{Content, Input, Solver};

use crate::call::{Call, Rule, Watch};
use crate::generator::{Generator, Size};
use crate::judge::Judge;
use crate::session::Session;
use crate::shrink::{renumbered, shrink};
use crate::trace;

#[test]
fn saved_sequences_pass() {
    let folder = Path::new(env!("CARGO_MANIFEST_DIR")).join("tests/model_based/regressions");
    let paths: Vec<PathBuf> = match std::env::var_os("CORELAX_TEST_TRACE") {
        Some(path) => vec![path.into()],
        None => fs::read_dir(folder).unwrap().map(|entry| entry.unwrap().path()).collect(),
    };
    assert!(!paths.is_empty());
    for path in paths {
        let calls = trace::read(&fs::read_to_string(&path).unwrap());
        let is_small = renumbered(&calls).1 <= 24;
        let (_, verdict) = Session::replay(if is_small { Judge::Exhaustive } else { Judge::FreshSolver }, &calls);
        assert_eq!(verdict, Ok(()), "{}", path.display());
    }
}

#[test]
fn printed_sequences_read_back_and_replay() {
    for seed in 0..200 {
        let mut session = Session::new(Judge::Exhaustive);
        assert_eq!(Generator::new(seed, Size::Small).play(&mut session), Ok(()), "seed {seed}");
        let text = trace::write(&session);
        assert_eq!(trace::read(&text), session.calls, "{text}");
        let Ok(Content::Trace(trace)) = Input::new(text.as_bytes(), "printed").read() else {
            panic!("not read as a trace:\n{text}");
        };
        let replayed = Solver::new().replay(&trace).unwrap_or_else(|error| panic!("{error}\n{text}"));
        assert_eq!(replayed.solves, session.solves.len() as u64);
    }
}

#[test]
fn shrinking_keeps_only_what_a_fault_needs() {
    let calls =
        trace::read("h 7 9 0\nsoft-clause 5 -9 0\npush\nhint 4\nsoft-clause 900 -7 -8 0\nh 8 0\nweight 1 40\ns");
    let reweights = |calls: &[Call]| {
        let (session, _) = Session::replay(Judge::Exhaustive, calls);
        let is_reweighted = |(_, soft): (&u64, &(Rule, _))| soft.1 == 40 && soft.0.terms.len() == 2;
        !session.solves.is_empty() && session.reference.problem.softs.iter().any(is_reweighted)
    };
    let expected = [Call::AddSoft(Rule::clause([-1, -2]), 0), Call::SetWeight(0, 40), Call::Solve(Watch::Quiet)];
    assert_eq!(shrink(calls, reweights), expected);
}
