//! Signals, the time limit and closed pipes.

use std::io::Read;
use std::process::{Child, Command};

use crate::{Outcome, run, start};

/// Any assignment is a model, and proving the optimum is out of reach.
pub fn endless_problem() -> String {
    let mut rng = fastrand::Rng::with_seed(1);
    let mut literal = || rng.i32(1..=400) * if rng.bool() { 1 } else { -1 };
    let clauses: String = (0..4000).map(|_| format!("1 {} {} {} 0\n", literal(), literal(), literal())).collect();
    format!("p wcnf 400 4000\n{clauses}")
}

fn signal(child: &Child, name: &str) {
    let command = format!("kill -{name} {}", child.id());
    assert!(Command::new("sh").args(["-c", &command]).status().unwrap().success());
}

#[test]
fn a_signal_prints_the_best_model() {
    for name in ["TERM", "INT"] {
        let mut child = start(&[], &endless_problem());
        drop(child.stdin.take());
        let mut first = [0; 2];
        child.stdout.as_mut().unwrap().read_exact(&mut first).unwrap();
        assert_eq!(&first, b"o ");
        signal(&child, name);
        let outcome = Outcome::of(child);
        let values = outcome.out.split_once("\ns SATISFIABLE\nv ").unwrap().1;
        assert_eq!((outcome.code, values.len()), (10, 401));
    }
}

#[test]
fn a_blocked_read_ends_at_a_signal_or_the_time_limit() {
    // More than a pipe holds, so the program is reading, and has its handlers, when `start` returns.
    let input = "h 1 0\n".repeat(100_000);
    for (arguments, text) in [(&[][..], &*input), (&["--time-limit", "0.1"], "h 1")] {
        let mut child = start(arguments, text);
        let _open_input = child.stdin.take();
        if arguments.is_empty() {
            signal(&child, "TERM");
        }
        assert_eq!(Outcome::of(child).ending(), (0, "s UNKNOWN\n"));
    }
}

#[test]
fn the_time_limit_ends_a_solve_and_a_trace() {
    let outcome = run(&["--time-limit", "0.5"], &endless_problem());
    assert!(matches!(outcome.code, 0 | 10) && outcome.error.is_empty());
    let trace: String = endless_problem().lines().skip(1).map(|line| format!("soft-clause {line}\n")).collect();
    let outcome = run(&["--time-limit", "0.5"], &(trace + "s\ns\n"));
    assert!(outcome.code == 0 && outcome.out.ends_with("s UNKNOWN\n"));
}

#[test]
fn a_closed_pipe_ends_the_run_quietly() {
    for arguments in [&[][..], &["convert", "-", "-", "--to", "opb"]] {
        let mut child = start(arguments, &endless_problem());
        drop(child.stdout.take());
        let outcome = Outcome::of(child);
        assert_eq!((outcome.code, outcome.error.as_str()), (1, ""));
    }
}
