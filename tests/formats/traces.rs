//! Recording and replaying.

use std::fs;
use std::panic::{AssertUnwindSafe, catch_unwind};

use corelax::{Constraint, Error, Input, Observer, Solver, Status};
use tempfile::NamedTempFile;

use crate::{literal, load, load_into, random, solve, trace};

/// The trace of what `calls` does to the solver.
pub fn recorded(solver: &mut Solver, calls: impl FnOnce(&mut Solver)) -> String {
    let file = NamedTempFile::new().unwrap();
    solver.start_recording(&file).unwrap();
    calls(solver);
    solver.stop_recording().unwrap();
    fs::read_to_string(&file).unwrap()
}

struct Poll<F>(F);

impl<F: FnMut() -> bool> Observer for Poll<F> {
    fn should_stop(&mut self) -> bool {
        self.0()
    }
}

#[test]
fn replay_checks_every_claim() {
    let replay = |solve: &str| Solver::new().replay(&trace(&format!("h 1 2 0\nw 1 3\nw 2 5\n{solve}\n")));
    for solve in ["s", "s 30 3", "s 10 3", "s 10 5", "s 0 0", "a -1\na -2\ns 20 0"] {
        let replayed = replay(solve).unwrap();
        assert_eq!((replayed.solves, replayed.unconfirmed, replayed.stopped), (1, 0, false), "{solve}");
    }
    for solve in ["s 30 2", "s 30 5", "s 10 2", "s 20 0", "limit 3\ns 30 3", "limit 3\ns 10 3"] {
        assert!(matches!(replay(solve), Err(Error::Mismatch { line: 4 | 5, .. })), "{solve}");
    }
    let message = "test:4: the trace expects the optimum 5, but the solver found the optimum 3";
    assert_eq!(replay("s 30 5").unwrap_err().to_string(), message);
    for call in ["pop", "weight 0 1", "assume-soft 0", "soft-clause -1 0", "option colour=red", "option threads=0"] {
        assert!(matches!(replay(call), Err(Error::Parse { line: 4, .. })), "{call}");
    }
    assert_eq!(replay("option time-limit=0\ns 30 3").unwrap().unconfirmed, 1);
}

#[test]
fn an_observer_ends_a_replay() {
    let replayed = Solver::new().replay_with(&trace("s 30 0\ns 20 0\n"), &mut Poll(|| true), |_| {}).unwrap();
    assert_eq!((replayed.solves, replayed.stopped), (0, true));
}

#[test]
fn a_recording_holds_the_files_that_were_loaded() {
    for seed in 0..100 {
        let problem = random::problem(seed);
        let during = recorded(&mut Solver::new(), |solver| {
            load_into(solver, Input::new(problem.text.as_bytes(), "test")).unwrap();
            solve(solver);
        });
        let before = recorded(&mut load(&problem.text).0, |solver| _ = solve(solver));
        for text in [during, before] {
            let mut solver = Solver::new();
            solver.replay(&trace(&text)).unwrap();
            assert_eq!(solver.cost().ok(), problem.costs.iter().flatten().min().copied(), "{text}");
        }
    }
}

#[test]
fn a_late_recording_starts_with_the_state() {
    let mut solver = Solver::new();
    let mut add = |number, weight, keep: bool| {
        (!keep).then(|| solver.push());
        let id = solver.add_soft(Constraint::clause([literal(number)]), weight).unwrap();
        (!keep).then(|| solver.pop());
        id
    };
    let (_, first, _, second, _) =
        (add(1, 1, false), add(1, 2, true), add(2, 4, false), add(-1, 8, true), add(3, 9, false));
    solver.set_option("seed", "5").unwrap();
    solver.assume_soft(first).unwrap();
    let text = recorded(&mut solver, |solver| {
        assert_eq!(solve(solver), Some(8));
        let third = solver.add_soft(Constraint::clause([]), 16).unwrap();
        solver.set_weight(third, 32).unwrap();
        solver.set_weight(second, 1).unwrap();
        assert_eq!(solve(solver), Some(33));
    });
    // The replaying solver's own ids differ from the trace's.
    let (mut other, _) = load("0 1 0\n0 2 0\n");
    assert_eq!(other.replay(&trace(&text)).unwrap().solves, 2);
    assert_eq!((other.cost().unwrap(), other.options().seed), (33, 5));
}

#[test]
fn options_that_are_valid_only_together_replay() {
    let text = recorded(&mut Solver::new(), |solver| {
        for settings in [["oll", "cadical"], ["branch-and-bound", "native"], ["oll", "cadical"]] {
            let mut options = solver.options().clone();
            options.set("algorithm", settings[0]).and_then(|()| options.set("oracle", settings[1])).unwrap();
            solver.set_options(options).unwrap();
        }
    });
    assert_eq!(Solver::new().replay(&trace(&text)).unwrap().solves, 0);
}

#[test]
fn a_stopped_solve_replays_to_the_same_point() {
    // Thirty pigeons do not fit in twenty-nine holes, and clause learning takes for ever to see it.
    let mut solver = Solver::new();
    let seat = |pigeon: i32, hole: i32| literal(30 * pigeon + hole + 1);
    solver.set_option("oracle", "cadical").unwrap();
    solver.set_option("algorithm", "oll").unwrap();
    for pigeon in 0..30 {
        solver.add(Constraint::clause((0..29).map(|hole| seat(pigeon, hole))));
        for (other, hole) in (0..pigeon).flat_map(|other| (0..29).map(move |hole| (other, hole))) {
            solver.add_clause(&[!seat(pigeon, hole), !seat(other, hole)]);
        }
    }
    let text = recorded(&mut solver, |solver| {
        for mut patience in [0, 7, 50].map(|polls| 0..polls) {
            assert_eq!(solver.solve_with(&mut Poll(|| patience.next().is_none())), Status::Unknown);
        }
    });
    assert!(text.ends_with("s 0 0 0\ns 0 0 7\ns 0 0 50\n"));
    let mut other = Solver::new();
    assert_eq!(other.replay(&trace(&text)).unwrap().unconfirmed, 0);
    assert_eq!(other.statistics().ticks, solver.statistics().ticks);
}

#[test]
fn a_solve_that_never_returns_is_on_disk() {
    let file = NamedTempFile::new().unwrap();
    let mut solver = Solver::new();
    solver.start_recording(&file).unwrap();
    solver.add_clause(&[literal(1)]);
    assert!(catch_unwind(AssertUnwindSafe(|| solver.solve_with(&mut Poll(|| panic!("the host fails"))))).is_err());
    assert_eq!(fs::read_to_string(&file).unwrap(), "p trace 1\nh 1 0\ns");
    solve(&mut solver);
    assert_eq!(fs::read_to_string(&file).unwrap(), "p trace 1\nh 1 0\ns\ns 30 0\n");
}

#[test]
fn recording_is_refused_clearly() {
    let (mut solver, file) = (Solver::new(), NamedTempFile::new().unwrap());
    assert!(matches!(solver.start_recording(file.path().join("a.trace")), Err(Error::Io { .. })));
    recorded(&mut solver, |solver| assert!(matches!(solver.start_recording(&file), Err(Error::CannotRecord(_)))));
    solver.push();
    assert!(solver.start_recording(&file).unwrap_err().to_string().contains("a scope is open"));
    solver.stop_recording().unwrap();
}

#[cfg(unix)]
#[test]
fn a_failed_write_is_reported_at_the_end() {
    use std::os::fd::AsRawFd;
    let (reader, writer) = std::io::pipe().unwrap();
    let mut solver = Solver::new();
    solver.start_recording(format!("/dev/fd/{}", writer.as_raw_fd())).unwrap();
    drop(reader);
    assert_eq!(solve(&mut solver), Some(0));
    assert!(matches!(solver.stop_recording(), Err(Error::Io { .. })));
}
