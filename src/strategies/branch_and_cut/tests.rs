use fastrand::Rng;

use super::constraint::Constraint;
use super::exact::{Certificate, ScaledCosts};
use super::{BranchAndCut, Strategy, Task};
use crate::meter::{Meter, unmetered};
use crate::model::{Assignment, Cost, Formula, Lit, Part, Row, Term, Var};
use crate::options::{Algorithm, Options, Tuning};
use crate::presolve::program::domain::Domain;
use crate::presolve::program::rows;
use crate::presolve::program::samples::{assignments, price, random_program, random_rows, solutions};
use crate::strategy::Board;

#[test]
fn no_multipliers_prove_anything_false() {
    for seed in 0..2000 {
        let mut random = Rng::with_seed(seed);
        let program = random_program(&mut random);
        let solutions = solutions(&program);
        let Some(optimum) = solutions.iter().map(|solution| price(&program.objective, solution)).min() else {
            continue;
        };
        let constraints = unmetered(|meter| Constraint::from_rows(program.rows.clone(), meter));
        let mut suggest = |constraint: &Constraint| {
            let plausible = random.f64() * optimum as f64 * constraint.scale;
            [plausible, plausible, plausible, -plausible, 0.0, 1e300, f64::INFINITY, f64::NAN][random.usize(..8)]
        };
        let multipliers: Vec<_> = constraints.iter().map(|(constraint, _)| (constraint, suggest(constraint))).collect();
        let (costs, mut certificate) = (ScaledCosts::new(&program.objective.coefficients), Certificate::default());
        unmetered(|meter| {
            let mut domain = Domain::new(program.columns.len(), program.rows(), meter).unwrap();
            assert!(!certificate.refutes(multipliers.iter().copied(), &domain, meter));
            certificate.bound_objective(&costs, multipliers.into_iter(), meter);
            certificate.weigh(&domain, meter);
            assert!(certificate.lower_bound(&costs) <= optimum);
            certificate.fix_by_reduced_cost(&costs, optimum, &mut domain);
            for solution in solutions.iter().filter(|solution| price(&program.objective, solution) == optimum) {
                assert!(domain.trail().iter().all(|&lit| solution.holds(lit)));
            }
        });
    }
}

/// A narrow range over all variables, which the LP is poor at, so that the search has to branch.
fn add_range(formula: &mut Formula, random: &mut Rng) {
    let lits = (0..formula.var_count() as u32).map(|index| Var(index).positive());
    let terms: Vec<Term> = lits.map(|lit| Term { coefficient: random.i64(20..100), lit }).collect();
    let degree = terms.iter().map(|term| term.coefficient).sum::<i64>() / 2;
    let row = Row { terms, degree };
    let sides =
        rows::at_most(&row, degree + random.i64(-6..12).max(0)).into_iter().chain(rows::tidy(row.terms, degree));
    sides.for_each(|side| formula.add_part(Part::Row(side), None));
}

fn edit(formula: &mut Formula, largest_weight: Cost, random: &mut Rng) {
    while formula.var_count() < 5 || (formula.var_count() < 12 && random.u8(..3) > 0) {
        formula.new_var();
    }
    for row in (0..random.usize(..4)).flat_map(|_| random_rows(formula.var_count(), random)).collect::<Vec<_>>() {
        formula.add_part(if row.degree == 1 { Part::Clause(row.lits().collect()) } else { Part::Row(row) }, None);
    }
    for var in (0..formula.var_count() as u32).map(Var) {
        if random.bool() {
            formula.costs().term(var).into_iter().for_each(|(lit, weight)| formula.add_cost(lit, -weight));
            formula.add_cost(var.lit(random.u8(..6) > 0), random.i128(0..=largest_weight));
        }
    }
}

#[test]
fn sequences_of_calls_agree_with_enumeration() {
    let options = Options { algorithm: Algorithm::BranchAndCut, ..Options::tiny() };
    let (mut nodes, mut cuts) = (0, 0);
    for seed in 0..500 {
        let mut random = Rng::with_seed(seed);
        let largest_weight = [0, 1, 20, 1 << 30, 1 << 62, 1 << 123][random.usize(..6)];
        let (mut formula, board, mut strategy) = (Formula::default(), Board::default(), BranchAndCut::default());
        if seed % 4 == 0 {
            (0..12).for_each(|_| _ = formula.new_var());
            (0..random.u8(1..3)).for_each(|_| add_range(&mut formula, &mut random));
        }
        for _ in 0..5 {
            edit(&mut formula, largest_weight, &mut random);
            let assumptions: Vec<Lit> =
                (0..random.usize(..3)).map(|_| Lit::from_index(random.usize(..2 * formula.var_count()))).collect();
            let is_model =
                |model: &Assignment| assumptions.iter().all(|&lit| model.holds(lit)) && formula.is_satisfied_by(model);
            let optimum =
                assignments(formula.var_count()).filter(is_model).map(|mut model| formula.settle(&mut model)).min();
            let (formula, assumptions) = (&formula, &assumptions[..]);
            let task = Task { assumptions: &assumptions, ..Task::new(&formula, &options, &board) };

            let mut polls = if random.u8(..3) == 0 { random.i32(1..100) } else { i32::MAX };
            let mut should_stop = || {
                polls -= 1;
                polls <= 0
            };
            let mut meter = Meter::new(&mut should_stop).with_tuning(Tuning::Tiny);
            board.open(formula.costs().total() + 1);
            strategy.begin(&task, &mut meter);
            while !board.is_closed() && !meter.is_stopped() {
                meter.with_budget(1 << random.u32(..12), |meter| strategy.run(&task, meter));
            }
            assert!(optimum.is_none_or(|optimum| board.lower() <= optimum), "seed {seed}");
            assert!(!board.is_closed() || board.best().map(|_| board.upper()) == optimum, "seed {seed}");
            (nodes, cuts) = (nodes + meter.stats.lp_nodes, cuts + meter.stats.lp_cuts);
        }
    }
    assert!(nodes > 1000 && cuts > 100, "{nodes} nodes and {cuts} cuts");
}
