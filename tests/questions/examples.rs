//! Cases that random sequences do not reach: names, refusals, limits, products and size.

use std::ops::ControlFlow;
use std::time::Duration;

use corelax::{
    Constraint, Content, Error, Expression, Goal, HardId, Input, Literal, Optima, SoftId, Solver, Status, StopReason,
};

use crate::session::Patience;

pub fn x(number: i32) -> Literal {
    Literal::new(number).unwrap()
}

/// A vertex cover of a cycle in which each vertex costs 1.
pub fn cycle(length: i32) -> Solver {
    let mut solver = Solver::new();
    for vertex in 1..=length {
        solver.add_clause(&[x(vertex), x(vertex % length + 1)]);
        solver.add_soft(x(-vertex).into(), 1).unwrap();
    }
    solver
}

/// Random 3-SAT that no solve will finish.
fn endless() -> Solver {
    let (mut solver, mut random) = (Solver::new(), fastrand::Rng::with_seed(1));
    for _ in 0..5000 {
        solver.add_clause(&[0; 3].map(|_| x(random.i32(1..=1000) * if random.bool() { 1 } else { -1 })));
    }
    solver
}

pub fn load(solver: &mut Solver, text: &str) {
    let Content::Instance(instance) = Input::new(text.as_bytes(), "a.opb").read().unwrap() else { panic!("a trace") };
    solver.load_instance(instance).unwrap();
}

#[test]
fn fresh_variables_come_after_all_others_and_files_share_their_names() {
    let mut solver = cycle(3);
    assert_eq!((solver.new_variable().unwrap(), solver.new_named_variable("tea").unwrap()), (x(4), x(5)));
    for name in ["tea", "x2", "x99", "", "two\nlines", &"n".repeat(2000)] {
        assert!(matches!(solver.new_named_variable(name), Err(Error::InvalidName { .. })), "{name}");
    }
    load(&mut solver, "+1 tea +1 coffee >= 2 ;\n");
    assert_eq!((solver.variable("coffee"), solver.variable_name(x(-5))), (Some(x(6)), Some("tea")));
    assert_eq!((solver.solve(), solver.value(x(5)).unwrap()), (Status::Optimal, true));
    solver.add_clause(&[x(i32::MAX)]);
    assert!(matches!(solver.new_variable(), Err(Error::Unsupported(_))));
}

#[test]
fn a_refused_question_keeps_the_assumptions_and_the_results() {
    let mut solver = cycle(5);
    solver.add_removable(x(1).into()).unwrap();
    assert_eq!(solver.solve(), Status::Optimal);
    solver.assume(x(-1));
    for id in [5, 1 << 63].map(SoftId::new) {
        assert!(matches!(solver.lexicographic(&[Goal::softs([id])]), Err(Error::UnknownSoft(_))));
        assert!(solver.set_weight(id, 1).is_err() && solver.weight(id).is_err() && solver.assume_soft(id).is_err());
    }
    assert!(matches!(solver.pareto_front(&[]), Err(Error::NoGoal)));
    assert!(matches!(solver.pareto_front(&[Goal::maximize(x(1) * i64::MAX * i64::MAX * 9)]), Err(Error::CostOverflow)));
    assert!(matches!(solver.remove(HardId::new(1)), Err(Error::UnknownHard(_))));
    assert_eq!((solver.cost().unwrap(), solver.solve()), (3, Status::Unsatisfiable));
    solver.remove(HardId::new(0)).unwrap();
    assert!(matches!(solver.explain(), Err(Error::NothingToExplain)));
}

#[test]
fn each_limit_stops_each_question_and_is_named() {
    let goals = [Goal::minimize(x(1)), Goal::maximize(x(2))];
    let questions: [&dyn Fn(&mut Solver) -> Status; 5] = [
        &|solver| solver.solve(),
        &|solver| solver.lexicographic(&goals).unwrap().status,
        &|solver| solver.pareto_front(&goals).unwrap().status,
        &|solver| solver.explain_cost().unwrap().status,
        &|solver| {
            let mut enumeration = solver.enumerate(None).unwrap();
            assert!(enumeration.next().is_none());
            enumeration.status()
        },
    ];
    for reason in [StopReason::Interrupt, StopReason::TimeLimit, StopReason::ConflictLimit, StopReason::Memory] {
        for question in questions {
            let mut solver = endless();
            let mut options = solver.options().clone();
            match reason {
                StopReason::Interrupt => solver.interrupter().interrupt(),
                StopReason::TimeLimit => options.time_limit = Some(Duration::from_millis(2)),
                StopReason::ConflictLimit => options.conflict_limit = Some(20),
                _ => options.memory_limit = Some(0),
            }
            solver.set_options(options).unwrap();
            assert_eq!((question(&mut solver), solver.stop_reason()), (Status::Unknown, Some(reason)));
        }
    }
}

#[test]
fn a_target_a_gap_or_a_closure_ends_a_solve_early() {
    for (name, value, reason) in [
        ("target", "99", StopReason::Target),
        ("absolute-gap", "99", StopReason::Gap),
        ("relative-gap", "1", StopReason::Gap),
    ] {
        let mut solver = cycle(99);
        solver.set_option("algorithm", "linear").unwrap();
        solver.set_option(name, value).unwrap();
        assert_eq!((solver.solve(), solver.stop_reason()), (Status::Feasible, Some(reason)));
        assert!(solver.set_option("absolute-gap", "-1").is_err() && solver.set_option("relative-gap", "NaN").is_err());
    }
    let mut solver = cycle(99);
    solver.set_option("algorithm", "linear").unwrap();
    assert_eq!(solver.solve_with_progress(|_| ControlFlow::Break(())), Status::Feasible);
    assert_eq!((solver.solve_assuming([x(-1), x(-2)]), solver.stop_reason()), (Status::Unsatisfiable, None));
}

#[test]
fn products_count_in_goals_and_enumerations() {
    let mut solver = Solver::new();
    load(&mut solver, "min: -5 x1 x2 +3 x1 x3 +1 x2 ;\n+1 x1 x3 +1 x2 x3 +1 ~x1 >= 1 ;\n");
    let costs: Vec<_> = solver.enumerate(None).unwrap().map(|solution| solution.unwrap().cost()).collect();
    assert_eq!(costs, [-1, 0, 0, 1, 1, 3]);
    let front = solver.pareto_front(&[solver.cost_goal(), Goal::minimize(x(1) + x(2) + x(3))]).unwrap();
    assert_eq!(front.solutions.iter().map(|point| point.goal_values()).collect::<Vec<_>>(), [[-1, 3], [0, 0]]);
    assert!(matches!(solver.explain_cost(), Err(Error::Unsupported(_))));
}

#[test]
fn rotation_explains_a_long_chain_in_a_few_solves() {
    let mut solver = Solver::new();
    for link in 1..2000 {
        solver.add_removable(Constraint::clause([x(-link), x(link + 1)])).unwrap();
        solver.add_removable(Constraint::clause([x(link), x(link + 5000)])).unwrap();
    }
    assert_eq!(solver.solve_assuming([x(1), x(-2000)]), Status::Unsatisfiable);
    let conflict = solver.explain().unwrap().conflict;
    assert_eq!(conflict.hards, (0..1999).map(|link| HardId::new(2 * link)).collect::<Vec<_>>());
    assert!(solver.statistics().solves < 20);
}

#[test]
fn removed_constraints_are_shed() {
    let mut solver = cycle(5);
    for round in 0..3000 {
        let id = solver.add_removable(Constraint::at_least(4, (1..=5).map(x))).unwrap();
        if round % 100 == 0 {
            assert_eq!((solver.solve(), solver.cost().unwrap()), (Status::Optimal, 4));
        }
        solver.remove(id).unwrap();
    }
    assert_eq!((solver.solve(), solver.cost().unwrap()), (Status::Optimal, 3));
    assert!(solver.statistics().rebuilds > 0);
}

/// Random sequences have too few variables for long fronts.
#[test]
fn long_fronts_of_two_goals_are_whole() {
    const ITEMS: i32 = 11;
    let mut swept = 0;
    for (seed, largest) in (0..60).zip([2, 6, 40, 1000].into_iter().cycle()) {
        let mut random = fastrand::Rng::with_seed(seed);
        let [sizes, gains, risks] = [(); 3].map(|()| (0..ITEMS).map(|_| random.i64(0..=largest)).collect::<Vec<_>>());
        let sum = |numbers: &[i64]| numbers.iter().zip(1..).map(|(&n, item)| n * x(item)).sum::<Expression>();
        let value =
            |numbers: &[i64], bits: u32| (0..).zip(numbers).map(|(i, n)| n * i64::from(bits >> i & 1)).sum::<i64>();
        let room = 2 * sizes.iter().sum::<i64>() / 3;
        let models = (0..1 << ITEMS).filter(|&bits| value(&sizes, bits) <= room);
        let mut expected: Vec<_> = models.map(|bits| (value(&gains, bits), value(&risks, bits))).collect();
        expected.sort_unstable_by_key(|&(gain, risk)| (-gain, risk));
        expected.dedup_by(|later, kept| later.1 >= kept.1);

        let goals = [Goal::maximize(sum(&gains)), Goal::minimize(sum(&risks))];
        // A chosen algorithm has the front to itself. Otherwise a diagram races it, and with `tiny` may give up.
        for (name, value) in [("algorithm", "oll"), ("algorithm", "auto"), ("tuning", "tiny")] {
            let mut solver = Solver::new();
            solver.set_option(name, value).unwrap();
            solver.add(sum(&sizes).at_most(room));
            let front = solver.pareto_front(&goals).unwrap();
            assert_eq!((front.status, points_of(&front)), (Status::Optimal, expected.clone()), "seed {seed}, {value}");
            let has_swept = solver.statistics().get("diagram.ticks").is_some_and(|ticks| ticks > 0);
            assert!(!has_swept || value != "oll");
            swept += u32::from(has_swept);
        }
    }
    assert!(swept > 60, "{swept}");
}

fn points_of(front: &Optima) -> Vec<(i64, i64)> {
    front.solutions.iter().map(|point| (point.goal_values()[0] as i64, point.goal_values()[1] as i64)).collect()
}

#[test]
fn a_front_that_is_stopped_at_any_poll_has_only_true_points() {
    let sum = |numbers: [i64; 5]| numbers.into_iter().zip(1..).map(|(n, item)| n * x(item)).sum::<Expression>();
    let goals = [Goal::maximize(sum([9, 4, 7, 2, 5])), Goal::minimize(sum([8, 3, 7, 1, 6]))];
    let mut solver = Solver::new();
    solver.set_option("tuning", "tiny").unwrap();
    solver.add(sum([3, 2, 4, 2, 3]).at_most(9));
    let whole = points_of(&solver.pareto_front(&goals).unwrap());
    assert!(whole.len() > 5 && solver.statistics().get("diagram.ticks") > Some(0));
    for polls in 1.. {
        let front = solver.pareto_front_with(&goals, &mut Patience(Some(polls))).unwrap();
        if front.status == Status::Optimal {
            return assert_eq!(points_of(&front), whole);
        }
        assert_eq!(solver.stop_reason(), Some(StopReason::Observer));
        assert!(points_of(&front).iter().all(|point| whole.contains(point)), "{polls}");
    }
}
