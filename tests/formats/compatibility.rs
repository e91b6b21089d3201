//! The files in `tests/data` were written by release 0.1. Every later release must read them: never edit them.

use std::fs;

use corelax::{Constraint, Format, Input, Objective, Relation, Solver, Status, Trace};

use crate::traces::recorded;
use crate::{literal, load_into, solve};

const TRACE: &str = "tests/data/version-1.trace";

const PROBLEM: &str = "\
    soft: 4 ;\n\
    min: -3 x4 x5 +2 ~x5 +1 thé -2 ;\n\
    +18446744073709551616 x4 +1 x5 thé != 18446744073709551616 ;\n\
    [4] +2 x4 +3 x6 +4 ~thé = 6 ;\n\
    [2] +1 ~x4 +1 ~x5 >= 1 ;\n";

fn every_call() -> String {
    let [x, y, z] = [1, 2, 3].map(literal);
    let mut solver = Solver::new();
    solver.push();
    solver.add_soft(Constraint::clause([x]), 1).unwrap();
    solver.pop().unwrap();
    recorded(&mut solver, |solver| {
        solver.set_option("disable", "hardening,lp").unwrap();
        solver.add_clause(&[x, y]);
        solver.add(Constraint::linear([(2, x), (-3, !y), (5, z)], Relation::AtMost, 6));
        let clause = solver.add_soft(Constraint::clause([!x, !z]), 4).unwrap();
        let equality = solver.add_soft(Constraint::linear([(1, x), (1, z)], Relation::Equal, 2), 1 << 70).unwrap();
        solver.set_objective(Objective::new([(3, y), (-1, !z)]).with_offset(-10)).unwrap();
        solver.set_literal_cost(x, 2).unwrap();
        solver.hint(!y);
        assert_eq!(solve(solver), Some(-4));
        solver.assume_soft(clause).unwrap();
        assert_eq!(solve(solver), Some((1 << 70) - 9));
        solver.push();
        solver.set_weight(equality, 0).unwrap();
        solver.assume(!x);
        solver.set_cost_limit(Some(-8));
        assert_eq!(solve(solver), None);
        solver.set_cost_limit(None);
        solver.pop().unwrap();
        load_into(solver, Input::new(PROBLEM.as_bytes(), "test")).unwrap();
        solver.interrupter().interrupt();
        assert_eq!(solver.solve(), Status::Unknown);
        assert_eq!(solve(solver), Some(-2));
    })
}

#[test]
fn the_first_trace_format_replays() {
    let mut solver = Solver::new();
    let replayed = solver.replay(&Trace::open(TRACE).unwrap()).unwrap();
    assert_eq!((replayed.solves, replayed.unconfirmed, solver.cost().unwrap()), (5, 0, -2));
}

#[test]
fn version_1_is_recorded_as_it_always_was() {
    assert_eq!(every_call(), fs::read_to_string(TRACE).unwrap());
}

#[test]
fn written_problems_keep_their_optimum() {
    assert_eq!(crate::optimum(PROBLEM), Some(2));
    for (format, offset) in [(Format::Wcnf, -5), (Format::Opb, -2), (Format::Wbo, -5)] {
        let (mut solver, path) = (Solver::new(), format!("tests/data/version-1.{format}"));
        assert_eq!(solver.load(&path).unwrap().format(), format);
        assert_eq!(solve(&mut solver), Some(2 - offset));
        assert!(fs::read_to_string(path).unwrap().contains(&format!(" offset {offset}\n")));
    }
}
