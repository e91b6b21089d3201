//! Problems that are large enough for cuts, trees, counters and reductions, each with every prover as the favourite.

use corelax::{Constraint, Literal, Objective, Relation, Solver, Status};
use fastrand::Rng;

use crate::checker::{Files, StopAfter, compare};
use crate::{literal, seeds};

const VARIABLES: i32 = 26;

fn some(rng: &mut Rng, count: usize) -> Vec<Literal> {
    rng.choose_multiple((1..=VARIABLES).map(literal), count)
}

/// Every variable costs, or for the packing families earns.
fn build(family: u64, rng: &mut Rng, solver: &mut Solver) {
    let scale = rng.choice([1, 30, 1 << 40]).unwrap();
    let weighted = |rng: &mut Rng, count: usize| -> Vec<(i64, Literal)> {
        some(rng, count).into_iter().map(|literal| (rng.i64(1..=4 * scale), literal)).collect()
    };
    let half = |terms: &[(i64, Literal)]| terms.iter().map(|term| term.0).sum::<i64>() / 2;
    for _ in 0..[70, 110, 4, 12, 14][family as usize] {
        let terms = weighted(rng, if family == 2 { 18 } else { 7 });
        solver.add(match family {
            0 => Constraint::clause(some(rng, 3)),
            1 => Constraint::clause(some(rng, 2).into_iter().map(|literal| !literal)),
            2 => Constraint::linear(terms.clone(), Relation::AtMost, half(&terms)),
            3 => Constraint::linear(terms.clone(), Relation::AtLeast, half(&terms)),
            _ => Constraint::exactly(2, some(rng, 6)),
        });
    }
    let (sign, heaviest) = (if matches!(family, 1 | 2) { -1 } else { 1 }, rng.choice([1, 50, 1 << 90]).unwrap());
    let costs = (1..=VARIABLES).map(|number| (sign * rng.i128(1..=heaviest), literal(number)));
    solver.set_objective(Objective::new(costs)).unwrap();
}

#[test]
#[ignore = "needs the checker: make test-proofs"]
fn coverings_packings_and_equations_are_certified() {
    let files = Files::new("opb");
    for seed in seeds(160) {
        let (rng, mut solver) = (&mut Rng::with_seed(seed), Solver::new());
        solver.set_option("algorithm", ["auto", "oll", "branch-and-cut", "linear"][(seed % 4) as usize]).unwrap();
        build(seed / 4 % 5, rng, &mut solver);
        _ = solver.try_solve_with(&mut StopAfter(rng.choice([3, 30, 2000, 2000]).unwrap())).unwrap();
        solver.set_option("tuning", rng.choice(["default", "tiny"]).unwrap()).unwrap();
        let mut stop = StopAfter(rng.choice([20, u64::MAX, u64::MAX]).unwrap());
        let certified = solver.write_proof_with(&files.problem, &files.proof, &mut stop).unwrap();
        assert_eq!(files.confirm(certified), Ok(()), "seed {seed}");
        assert_eq!(compare(certified, &solver).err().filter(|_| stop.0 > 0), None, "seed {seed}");
    }
}

/// Two ripple-carry adders of the same numbers, of which one is to give more.
#[test]
#[ignore = "needs the checker: make test-proofs"]
fn equations_that_sum_to_a_contradiction_are_certified() {
    const BITS: i32 = 40;
    let (files, mut solver, mut comparison) = (Files::new("opb"), Solver::new(), Vec::new());
    for (adder, sign) in [(1, 1), (2, -1)] {
        let (sum, carry) = (|bit| literal(2 * adder * BITS + 1 + bit), |bit| literal((2 * adder + 1) * BITS + 1 + bit));
        for bit in 0..BITS {
            let mut terms = vec![(1, literal(1 + bit)), (1, literal(1 + BITS + bit)), (-1, sum(bit)), (-2, carry(bit))];
            terms.extend((bit > 0).then(|| (1, carry(bit - 1))));
            solver.add(Constraint::linear(terms, Relation::Equal, 0));
            comparison.push((sign << bit, sum(bit)));
        }
        comparison.push((sign << BITS, carry(BITS - 1)));
    }
    solver.add(Constraint::linear(comparison, Relation::AtLeast, 1));
    assert_eq!(solver.solve(), Status::Unsatisfiable);
    solver.set_option("conflict-limit", "1").unwrap();
    let certified = solver.write_proof(&files.problem, &files.proof).unwrap();
    assert_eq!((certified.status, files.confirm(certified)), (Status::Unsatisfiable, Ok(())));
}
