//! The paper's worked examples, and random call sequences against enumeration.

use super::Wmsu1;
use super::log::Log;
use crate::model::{Constraint, Cost, Literal, Relation, SoftId};
use crate::options::{Algorithm, Options, Sharing, Techniques};
use crate::solver::{Solver, Status};
use crate::strategy::harness::{self, Completeness};

fn literal(number: i32) -> Literal {
    Literal::new(number).unwrap()
}

fn clause(numbers: &[i32]) -> Constraint {
    Constraint::clause(numbers.iter().copied().map(literal))
}

fn linear(terms: &[(i64, i32)], relation: Relation, bound: i64) -> Constraint {
    Constraint::linear(terms.iter().map(|term| (term.0, literal(term.1))), relation, bound)
}

fn solver(sharing: Sharing, hard: &[Constraint], soft: &[(Constraint, Cost)]) -> (Solver, Vec<SoftId>) {
    let mut solver = Solver::new();
    let disabled = Techniques::MODEL_REUSE | Techniques::COMPONENTS;
    solver.set_options(Options { algorithm: Algorithm::Wmsu1, sharing, disabled, ..Options::tiny() }).unwrap();
    hard.iter().for_each(|constraint| solver.add(constraint.clone()));
    let ids = soft.iter().map(|(constraint, weight)| solver.add_soft(constraint.clone(), *weight).unwrap()).collect();
    (solver, ids)
}

fn optimum(solver: &mut Solver) -> Cost {
    assert_eq!(solver.solve(), Status::Optimal);
    solver.cost().unwrap()
}

fn weighted_maxsat_example() -> (Solver, Vec<SoftId>) {
    let hard = [clause(&[1, 2, -3]), clause(&[-2, 3]), clause(&[-1, 3])];
    solver(Sharing::Greedy, &hard, &[(clause(&[-3]), 6), (clause(&[1, 2]), 3), (clause(&[1, 3]), 2)])
}

#[test]
fn the_weighted_maxsat_example_costs_five() {
    assert_eq!(optimum(&mut weighted_maxsat_example().0), 5);
}

#[test]
fn the_example_core_splits_the_heavy_clause() {
    let mut formula = crate::model::Formula::default();
    for weight in [6, 3, 2] {
        let lit = formula.new_var().positive();
        formula.add_cost(lit, weight);
    }
    let mut log = Log::default();
    log.update(formula.costs(), |_| false, &mut Default::default());
    log.relax(vec![0, 1], &[0, 1], Vec::new());
    assert_eq!(log.softs.iter().map(|soft| soft.weight).collect::<Vec<_>>(), [3, 0, 2, 3, 3]);
    assert_eq!(log.lower_bound, 3);
}

#[test]
fn the_pseudo_boolean_example_costs_three() {
    let hard = [
        linear(&[(2, 1), (3, 2), (5, 3)], Relation::AtLeast, 5),
        clause(&[-1, -2]),
        linear(&[(1, 1), (1, 2), (1, 3)], Relation::AtLeast, 2),
    ];
    let soft = [(clause(&[-1]), 4), (clause(&[-2]), 2), (clause(&[-3]), 1)];
    assert_eq!(optimum(&mut solver(Sharing::Greedy, &hard, &soft).0), 3);
}

fn relaxation_variables(sharing: Sharing, hard: &[Constraint], core: &[Constraint]) -> u64 {
    let soft: Vec<_> = core.iter().map(|constraint| (constraint.clone(), 1)).collect();
    let (mut solver, _) = solver(sharing, hard, &soft);
    assert_eq!((optimum(&mut solver), solver.statistics().cores_found), (1, 1));
    solver.statistics().relaxation_variables
}

#[test]
fn the_example_core_needs_two_relaxation_variables_instead_of_four() {
    let first = linear(&[(2, 1), (3, 2), (5, 3)], Relation::AtLeast, 5);
    let core = [first, clause(&[-1, -2]), clause(&[2, -3]), clause(&[1, -3])];
    assert_eq!(relaxation_variables(Sharing::None, &[], &core), 4);
    assert_eq!(relaxation_variables(Sharing::Maximum, &[], &core), 2);
    assert_eq!(relaxation_variables(Sharing::Greedy, &[], &core), 2);
}

#[test]
fn a_maximum_matching_can_beat_a_greedy_one() {
    let hard = [clause(&[-4]), clause(&[-5])];
    let core = [clause(&[-1, 2]), clause(&[-2, 3]), clause(&[1, 4]), clause(&[-3, 5])];
    assert_eq!(relaxation_variables(Sharing::Greedy, &hard, &core), 3);
    assert_eq!(relaxation_variables(Sharing::Maximum, &hard, &core), 2);
}

#[test]
fn a_literal_that_satisfies_one_side_of_an_equality_shares_nothing() {
    let core = [linear(&[(1, 1), (1, 2), (1, 3)], Relation::Equal, 1), clause(&[-1, 4])];
    assert_eq!(relaxation_variables(Sharing::Maximum, &[clause(&[-2]), clause(&[-3]), clause(&[-4])], &core), 2);
}

#[test]
fn cores_are_kept_undone_and_replayed() {
    let (mut solver, ids) = weighted_maxsat_example();
    optimum(&mut solver);
    let found = solver.statistics().cores_found;
    solver.set_weight(ids[0], 7).unwrap();
    assert_eq!((optimum(&mut solver), solver.statistics().cores_kept), (5, found));
    solver.set_weight(ids[0], 0).unwrap();
    assert_eq!((optimum(&mut solver), solver.statistics().cores_undone), (0, found));
    solver.set_weight(ids[0], 6).unwrap();
    assert_eq!((optimum(&mut solver), solver.statistics().cores_replayed), (5, found));
    assert_eq!(solver.statistics().cores_found, found);
}

#[test]
fn call_sequences_agree_with_enumeration() {
    let stats = harness::run(600, Completeness::Complete, |options| Box::new(Wmsu1::new(options)));
    assert!(stats.cores_kept > 0 && stats.cores_undone > 0 && stats.cores_replayed > 0);
}
