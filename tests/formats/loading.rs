//! Loading into a solver that already holds a problem.

use corelax::{Constraint, Cost, Error, Input, Objective, SoftId, Solver};

use crate::{literal, load, load_into, solve};

fn add(solver: &mut Solver, text: &str) -> corelax::Result<corelax::Loaded> {
    load_into(solver, Input::new(text.as_bytes(), "test"))
}

#[test]
fn a_file_adds_to_the_problem() {
    let mut solver = Solver::new();
    solver.add_soft(Constraint::clause([literal(1)]), 10).unwrap();
    solver.set_objective(Objective::new([(1, literal(1))]).with_offset(100)).unwrap();
    solver.push();
    let loaded = add(&mut solver, "soft: 200 ; min: +2 x1 ; [4] +1 ~x1 >= 1 ; [8] +1 x1 +1 x2 >= 2 ;").unwrap();
    assert_eq!(loaded.soft_ids().collect::<Vec<_>>(), [SoftId::new(1), SoftId::new(2)]);
    assert_eq!((solve(&mut solver), solver.cost_limit()), (Some(107), Some(200)));
    assert_eq!(solver.violated().unwrap(), [SoftId::new(1)]);
    solver.pop().unwrap();
    assert_eq!(solve(&mut solver), Some(101));

    add(&mut solver, "soft: 300 ;").unwrap();
    assert_eq!(solver.cost_limit(), Some(200));
}

#[test]
fn names_avoid_used_numbers_and_last_from_file_to_file() {
    let (mut solver, _) = load("h 7 0\n");
    assert!(add(&mut solver, "max: +2 tea -1 x9 milk ; +1 ~tea +1 milk >= 1 ; +1 x9 >= 1 ;").unwrap().maximizes());
    let found = ["tea", "milk", "x9", "coffee"].map(|name| solver.variable(name));
    assert_eq!(found, [Some(literal(10)), Some(literal(11)), Some(literal(9)), None]);
    assert_eq!((solver.variable_name(literal(-11)), solver.variable_name(literal(9))), (Some("milk"), None));
    assert_eq!(solve(&mut solver), Some(-1));

    add(&mut solver, "+1 coffee +1 ~milk >= 2 ;").unwrap();
    assert_eq!((solver.variable("coffee"), solve(&mut solver)), (Some(literal(12)), Some(0)));
}

#[test]
fn a_refused_file_changes_nothing() {
    let mut solver = Solver::new();
    solver.add_soft(Constraint::clause([literal(i32::MAX)]), Cost::MAX - 5).unwrap();
    assert!(matches!(add(&mut solver, "h 0\n1 1 0\n9 2 0\n"), Err(Error::CostOverflow)));
    assert!(matches!(add(&mut solver, "h 0\n1 1 0\n1 x"), Err(Error::Parse { line: 3, .. })));
    assert!(matches!(add(&mut solver, ">= 1 ; +1 tea >= 1 ;"), Err(Error::Unsupported(_))));
    assert!(matches!(solver.load("no such file"), Err(Error::Io { .. })));
    assert!(solver.load("tests/data/version-1.trace").unwrap_err().to_string().contains("a trace, not a problem"));
    assert_eq!((solve(&mut solver), solver.variable("tea")), (Some(0), None));
    assert_eq!(solver.add_soft(Constraint::clause([]), 0).unwrap(), SoftId::new(1));
}
