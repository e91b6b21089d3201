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
            // Each call but the last is stopped, and the next one resumes it, perhaps on other threads.
            let mut best: Option<Assignment> = None;
            for polls in [random.i32(1..100), random.i32(1..100), i32::MAX]
                .into_iter()
                .skip(random.usize(..3))
                .take(random.usize(1..=3))
            {
                let threads = if seed % 8 == 0 { random.usize(1..=3) } else { 1 };
                let task = Task { assumptions, threads, ..Task::new(formula, &options, &board) };
                let mut polls = 0..polls;
                let mut should_stop = || polls.next().is_none();
                let mut meter = Meter::new(&mut should_stop).with_tuning(Tuning::Tiny);
                board.open(formula.costs().total() + 1);
                if let Some(model) = best.filter(|_| random.u8(..4) > 0) {
                    task.offer(&model, &mut meter);
                }
                strategy.begin(&task, &mut meter);
                while !board.is_closed() && !meter.is_stopped() {
                    meter.with_budget(1 << random.u32(..12), |meter| strategy.run(&task, meter));
                }
                assert!(optimum.is_none_or(|optimum| board.lower() <= optimum), "seed {seed}");
                assert!(!board.is_closed() || board.best().map(|_| board.upper()) == optimum, "seed {seed}");
                (nodes, cuts) = (nodes + meter.stats.lp_nodes, cuts + meter.stats.lp_cuts);
                best = board.best().map(|best| (*best).clone());
            }
        }
    }
    assert!(nodes > 1000 && cuts > 100, "{nodes} nodes and {cuts} cuts");
}

/// Two equations with large coefficients and small costs, whose tree has hundreds of nodes.
fn market_split(random: &mut Rng) -> Formula {
    let mut formula = Formula::default();
    for _ in 0..14 {
        let var = formula.new_var();
        formula.add_cost(var.positive(), random.i128(1..4));
    }
    (0..2).for_each(|_| add_range(&mut formula, random));
    formula
}

/// Solves in calls of at most this many ticks each. Returns the optimum, the nodes, and the calls.
fn solve_in_calls(formula: &Formula, threads: usize, ticks: u64) -> (Cost, u64, u32) {
    let options = Options { algorithm: Algorithm::BranchAndCut, ..Options::tiny() };
    let (board, mut strategy, mut nodes, mut calls) = (Board::default(), BranchAndCut::default(), 0, 0);
    let task = Task { threads, ..Task::new(formula, &options, &board) };
    board.open(formula.costs().total() + 1);
    while !board.is_closed() && calls < 10_000 {
        unmetered(|meter| {
            let best = board.best();
            board.open(formula.costs().total() + 1);
            best.iter().for_each(|best| _ = task.offer(best, meter));
            strategy.begin(&task, meter);
            meter.with_budget(ticks, |meter| strategy.run(&task, meter));
            (nodes, calls) = (nodes + meter.stats.lp_nodes, calls + 1);
        });
    }
    (board.upper(), nodes, calls)
}

#[test]
fn an_unfinished_call_goes_on_with_its_tree() {
    let (mut whole, mut resumed, mut calls) = (0, 0, 0);
    for seed in 0..10 {
        let formula = market_split(&mut Rng::with_seed(seed));
        let (once, often) = (solve_in_calls(&formula, 1, u64::MAX), solve_in_calls(&formula, 1, 2000));
        assert_eq!(once.0, often.0, "seed {seed}");
        (whole, resumed, calls) = (whole + once.1, resumed + often.1, calls + often.2);
    }
    assert!(calls > 100 && resumed < 2 * whole, "{calls} calls took {resumed} nodes, and one takes {whole}");
}

#[test]
fn threads_that_share_a_tree_find_the_optimum() {
    for seed in 0..20 {
        let formula = market_split(&mut Rng::with_seed(seed));
        let models = assignments(formula.var_count()).filter(|model| formula.is_satisfied_by(model));
        let optimum = models.map(|model| formula.costs().price(&model)).min().unwrap_or(formula.costs().total() + 1);
        assert_eq!(solve_in_calls(&formula, 2 + seed as usize % 2, u64::MAX).0, optimum, "seed {seed}");
    }
}

/// Half of the edges at each vertex of a torus are chosen, but one vertex asks for one more. Each edge has two ends, so
/// the demands cannot all be met, which only the sum of all of them shows.
#[test]
fn a_parity_argument_over_all_rows_needs_no_tree() {
    let (side, mut formula) = (8, Formula::default());
    let edges: Vec<Lit> = (0..2 * side * side).map(|_| formula.new_var().positive()).collect();
    for (vertex, x, y) in (0..side * side).map(|vertex| (vertex, vertex % side, vertex / side)) {
        let (left, above) = (y * side + (x + side - 1) % side, (y + side - 1) % side * side + x);
        let lits = [2 * vertex, 2 * vertex + 1, 2 * left, 2 * above + 1].map(|edge| edges[edge]);
        let row = Row { degree: 2 + i64::from(vertex == 0), ..rows::clause(lits) };
        let sides = rows::at_most(&row, row.degree).into_iter().chain([row]);
        sides.for_each(|side| formula.add_part(Part::Row(side), None));
    }
    let (options, board) = (Options { algorithm: Algorithm::BranchAndCut, ..Options::default() }, Board::default());
    let (task, mut strategy, mut never) = (Task::new(&formula, &options, &board), BranchAndCut::default(), || false);
    let mut meter = Meter::new(&mut never);
    board.open(1);
    strategy.begin(&task, &mut meter);
    meter.with_budget(20_000_000, |meter| strategy.run(&task, meter));
    assert!(board.is_closed() && board.best().is_none());
    assert_eq!(meter.stats.lp_nodes, 0);
}
