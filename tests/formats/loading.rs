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

#[test]
fn the_units_of_a_file_are_told() {
    let mut solver = Solver::new();
    solver.add_soft(Constraint::clause([]), 0).unwrap();
    let loaded = add(&mut solver, "h 1 0\n2 -1 0\n-0.25 -1 2 0\n1.5 1 0\n").unwrap();
    assert_eq!((loaded.scale(), loaded.offset(), loaded.negated_softs()), (100, -25, &[SoftId::new(2)][..]));
    assert_eq!((solve(&mut solver), solver.weight(SoftId::new(3)).unwrap()), (Some(175), 150));
    assert_eq!(loaded.units().cost(&"1.759".parse().unwrap()), 175);
    assert!(
        add(&mut solver, "h 1 0\n3 1 0\n").unwrap().warnings()[0].contains("scaled by 1, but the present ones by 100")
    );

    let (mut solver, loaded) = load("*   Obj. scale       : -0.01\n*   Obj. offset      : -700\nmin: -150 x1 +25 x2;");
    assert_eq!(solve(&mut solver), Some(-150));
    assert_eq!(loaded.original_value(-150).unwrap().to_string(), "8.5");
    assert!(loaded.notes()[0].ends_with("-0.01 * (cost - 700)"));
    assert!(load("* Obj. scale : 1\n* Obj. offset : 0\nmin: ;").1.original_value(0).is_none());
}

#[test]
fn auxiliary_variables_collide_with_none() {
    let (mut solver, _) = load("h 30 0\n");
    add(&mut solver, "p cnf 40 1\nx 1 2 3 4 5 6 7 8 0\n").unwrap();
    let auxiliaries: Vec<i32> = (1..100).filter(|&number| solver.is_auxiliary(literal(-number))).collect();
    assert_eq!((auxiliaries, solver.max_variable()), (vec![41, 42], 42));
    assert!(add(&mut solver, "h 42 0\n").unwrap_err().to_string().contains("variable 42 is taken"));
    add(&mut solver, "+1 tea +1 x40 >= 2 ;").unwrap();
    assert_eq!(solver.variable("tea"), Some(literal(43)));
    assert_eq!(crate::optimum("p cnf 2147483647 1\nx 1 2 3 4 5 6 0\n"), Some(0));
}

#[test]
fn later_objectives_are_kept_apart() {
    let text = "min: +1 a ;\nmax: +0.5 a +2 b ;\n";
    let mut solver = Solver::new();
    let loaded = solver.load_input(Input::new(text.as_bytes(), "test").several_objectives()).unwrap();
    let [(objective, units)] = loaded.later_objectives() else { panic!("expected one more objective") };
    assert_eq!(solve(&mut solver), Some(0));
    solver.set_objective(objective.clone()).unwrap();
    assert_eq!(units.value(solve(&mut solver).unwrap()).to_string(), "2.5");
}
