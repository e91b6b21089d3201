//! Enumerations that are long enough for flips to supply most of the models.

use std::collections::{BTreeMap, BTreeSet};

use corelax::{Constraint, Cost, Expression, Literal, Solver};

use crate::examples::x;

#[test]
fn neighbours_supply_most_models_of_an_enumeration() {
    let mut solver = Solver::new();
    for group in 0..20 {
        solver.add(Constraint::exactly(1, (1..=3).map(|member| x(3 * group + member))));
    }
    solver.minimize((1..=20).map(|group| x(3 * group)).sum::<Expression>()).unwrap();
    assert!(solver.enumerate(None).unwrap().take(1000).all(|solution| solution.unwrap().cost() == 0));
    assert!(solver.statistics().solves < 20);
}

#[test]
fn a_change_too_long_for_a_chain_is_solved_for_only_a_few_times() {
    const RING: i32 = 80;
    let mut solver = Solver::new();
    for (ring, link) in (0..10).flat_map(|ring| (0..RING).map(move |link| (ring * RING + 1, link))) {
        solver.add_clause(&[!x(ring + link), x(ring + (link + 1) % RING)]);
    }
    let models: Vec<Vec<_>> =
        solver.enumerate(None).unwrap().map(|model| model.unwrap().literals().collect()).collect();
    assert_eq!((models.len(), models.iter().collect::<BTreeSet<_>>().len()), (1024, 1024));
    assert!(solver.statistics().solves < 50, "{} solves", solver.statistics().solves);
}

/// With few clauses, a change that works on one model works on most, but not on all, and not always at the same cost.
#[test]
fn loosely_constrained_problems_are_listed_whole_and_in_order() {
    const VARIABLES: i32 = 10;
    for seed in 0..40 {
        let mut random = fastrand::Rng::with_seed(seed);
        let mut clause = |length| -> Vec<Literal> {
            (0..length).map(|_| x(random.i32(1..=VARIABLES) * if random.bool() { 1 } else { -1 })).collect()
        };
        let hard: Vec<_> = (0..5).map(|index| clause(2 + index % 2)).collect();
        let soft: Vec<_> = (0..8).map(|index| (clause(1 + index % 2), 1 + index % 3)).collect();
        let shown = if seed % 2 == 0 { VARIABLES } else { VARIABLES - 2 };
        let cost_of = |bits: u32| {
            let holds = |clause: &[Literal]| clause.iter().any(|x| (bits >> x.variable() & 1 == 1) == x.is_positive());
            let cost = soft.iter().filter(|soft| !holds(&soft.0)).map(|soft| Cost::from(soft.1)).sum::<Cost>();
            hard.iter().all(|clause| holds(clause)).then_some(cost)
        };
        let project = |bits: u32| bits % (2 << shown);
        let mut to_come = BTreeMap::new();
        for (bits, cost) in (0..2 << VARIABLES).step_by(2).filter_map(|bits| Some((bits, cost_of(bits)?))) {
            to_come.entry(project(bits)).and_modify(|least| *least = cost.min(*least)).or_insert(cost);
        }

        let mut solver = Solver::new();
        hard.iter().for_each(|clause| solver.add_clause(clause));
        for (clause, weight) in &soft {
            solver.add_soft(Constraint::clause(clause.iter().copied()), Cost::from(*weight)).unwrap();
        }
        let mut level = 0;
        for solution in solver.enumerate(Some(&(1..=shown).map(x).collect::<Vec<_>>())).unwrap().map(Result::unwrap) {
            let bits = (1..=VARIABLES).map(|variable| u32::from(solution.value(x(variable))) << variable).sum();
            let cost = Some(solution.cost());
            assert_eq!((cost_of(bits), to_come.remove(&project(bits))), (cost, cost), "seed {seed}");
            assert!(std::mem::replace(&mut level, solution.cost()) <= level, "seed {seed}");
        }
        assert_eq!(to_come, BTreeMap::new(), "seed {seed}");
    }
}
