//! Limits and interrupts end a solve that would not end by itself, and the solver goes on working.

use std::time::Duration;

use corelax::{Algorithm, Cost, Literal, Observer, Solver, Status};
use fastrand::Rng;

use crate::call::{Call, literal};
use crate::judge::Judge;
use crate::reuse::configurations;
use crate::session::perform;

const ESCAPE: i32 = 1000;
const PRICE: Cost = 7;

/// Paying for `ESCAPE` satisfies everything. Not paying needs a model of random clauses far too hard to refute.
fn hopeless(options: &[Call]) -> Solver {
    random_clauses(options, 600)
}

fn random_clauses(options: &[Call], variables: i32) -> Solver {
    let (mut solver, mut rng) = (Solver::new(), Rng::with_seed(1));
    for option in options {
        perform(&mut solver, option).unwrap();
    }
    for _ in 0..variables * 5 {
        let mut random = || literal(rng.i32(1..=variables) * rng.choice([1, -1]).unwrap());
        solver.add_clause(&[random(), random(), random(), literal(ESCAPE)]);
    }
    solver.set_literal_cost(literal(ESCAPE), PRICE).unwrap();
    solver
}

fn assert_stopped_and_usable(solver: &mut Solver, status: Status) {
    let options = solver.options().clone();
    assert!(matches!(status, Status::Feasible | Status::Unknown), "{status:?} with {options:?}");
    assert_eq!(solver.cost().ok(), (status == Status::Feasible).then_some(PRICE), "{options:?}");
    assert_eq!(solver.lower_bound().unwrap(), 0, "{options:?}");
    for limit in ["time-limit", "conflict-limit", "memory-limit"] {
        solver.set_option(limit, "none").unwrap();
    }
    solver.assume(literal(ESCAPE));
    assert_eq!((solver.solve(), solver.cost().unwrap()), (Status::Optimal, PRICE), "{options:?}");
}

#[test]
fn a_conflict_limit_holds_for_each_solve() {
    for options in configurations() {
        // A conflict of branch and cut is a pruned node, which takes far longer.
        let has_lp = options.contains(&Call::option("algorithm", Algorithm::BranchAndCut));
        let (variables, limit) = if has_lp { (110, 2) } else { (600, 200) };
        let mut solver = random_clauses(&options, variables);
        solver.set_option("conflict-limit", &limit.to_string()).unwrap();
        let mut status = Status::Unknown;
        for _ in 0..2 {
            let before = solver.statistics().conflicts;
            status = solver.solve();
            let conflicts = solver.statistics().conflicts - before;
            assert!((limit..limit + 20).contains(&conflicts), "{conflicts} conflicts with {options:?}");
        }
        assert_stopped_and_usable(&mut solver, status);
    }
}

#[test]
fn a_time_limit_ends_a_solve() {
    for options in configurations() {
        let mut solver = hopeless(&options);
        solver.set_option("time-limit", "0.02").unwrap();
        let status = solver.solve();
        assert_stopped_and_usable(&mut solver, status);
    }
}

#[test]
fn another_thread_ends_a_solve() {
    for threads in [1, 3] {
        let mut solver = hopeless(&[Call::option("threads", threads)]);
        let interrupter = solver.interrupter();
        let other = std::thread::spawn(move || {
            std::thread::sleep(Duration::from_millis(30));
            interrupter.interrupt();
        });
        let status = solver.solve();
        other.join().unwrap();
        assert_stopped_and_usable(&mut solver, status);
    }
}

#[test]
fn a_withdrawn_interrupt_stops_nothing() {
    let mut solver = hopeless(&[]);
    solver.interrupter().interrupt();
    solver.interrupter().clear();
    solver.assume(literal(ESCAPE));
    assert_eq!(solver.solve(), Status::Optimal);
}

/// Gives up on a solve that the limit under test should have ended long before.
struct Backstop {
    polls_left: u64,
}

impl Observer for Backstop {
    fn should_stop(&mut self) -> bool {
        self.polls_left = self.polls_left.saturating_sub(1);
        self.polls_left == 0
    }
}

#[test]
fn a_memory_limit_ends_a_solve_with_its_best_model() {
    for oracle in ["auto", "cadical", "native"] {
        let mut solver = hopeless(&[Call::option("oracle", oracle)]);
        solver.assume(literal(ESCAPE));
        assert_eq!(solver.solve(), Status::Optimal);
        // More than a mebibyte of clauses that the model above satisfies.
        let padding: Vec<Literal> = (1..=100).chain([ESCAPE]).map(literal).collect();
        (0..3000).for_each(|_| solver.add_clause(&padding));
        solver.set_option("memory-limit", "1").unwrap();
        let mut backstop = Backstop { polls_left: Judge::FreshSolver.patience(solver.options()) * 10 };
        let status = solver.solve_with(&mut backstop);
        assert!(backstop.polls_left > 0, "the limit was ignored on {oracle}");
        assert_eq!(status, Status::Feasible, "{oracle}");
        assert_stopped_and_usable(&mut solver, status);
    }
}

#[test]
fn solvers_on_separate_threads_do_not_affect_each_other() {
    let run = || {
        let mut solver = hopeless(&[Call::option("conflict-limit", 300)]);
        (solver.solve(), solver.statistics().clone())
    };
    let alone = run();
    for together in [(); 3].map(|()| std::thread::spawn(run)) {
        assert_eq!(together.join().unwrap(), alone);
    }
}
