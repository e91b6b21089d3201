//! Both searches against enumeration, on sequences of edits that keep a problem pairwise.

use fastrand::Rng;

use super::{Pairwise, Rereading};
use crate::meter::{Meter, unmetered};
use crate::model::{Constraint, Cost, Lit, Literal, Lowering, Objective, Problem, Relation};
use crate::options::Options;
use crate::strategies::improving::linear::Linear;
use crate::strategy::harness::{self, VARS};
use crate::strategy::{Board, Strategy, Task};

type Edit = fn(&mut Rng, &mut Problem, i32, Cost);

fn literal(rng: &mut Rng, vars: i32) -> Literal {
    Literal::new(rng.i32(1..=vars) * if rng.bool() { 1 } else { -1 }).unwrap()
}

/// The literal of a variable that costs in a packing.
fn costly(rng: &mut Rng, vars: i32) -> Literal {
    let variable = rng.i32(1..=vars);
    Literal::new(if variable % 3 == 0 { -variable } else { variable }).unwrap()
}

fn edit_packing(rng: &mut Rng, problem: &mut Problem, vars: i32, weight: Cost) {
    match rng.u8(..30) {
        0 => problem.push(),
        1 => _ = problem.pop(),
        2..14 => problem.set_literal_cost(costly(rng, vars), weight).unwrap(),
        _ => {
            let pair = [costly(rng, vars), costly(rng, vars)];
            if pair[0] != pair[1] {
                problem.add(Constraint::clause(pair));
            }
        }
    }
}

fn edit_soft_pairs(rng: &mut Rng, problem: &mut Problem, vars: i32, weight: Cost) {
    match rng.u8(..30) {
        0 => problem.push(),
        1 => _ = problem.pop(),
        2..5 => problem.set_literal_cost(literal(rng, vars), weight).unwrap(),
        5 => {
            let product = |_| (rng.i128(-weight..=weight), [literal(rng, vars), literal(rng, vars)].into());
            problem
                .set_objective(Objective { products: (0..4).map(product).collect(), ..Objective::default() })
                .unwrap();
        }
        6..10 => {
            let terms = [(1, literal(rng, vars)), (1, literal(rng, vars))];
            _ = problem.add_soft(Constraint::linear(terms, Relation::Equal, 1), weight).unwrap();
        }
        _ => _ = problem.add_soft(Constraint::clause([literal(rng, vars), literal(rng, vars)]), weight).unwrap(),
    }
}

/// Checks every call that the strategy takes on. Returns how many it closed as a packing, and with dolls.
fn run(edit: Edit) -> [u32; 2] {
    let mut closed = [0; 2];
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let (options, board, mut problem) = (Options::tiny(), Board::default(), Problem::default());
        let (mut strategy, mut lowering) = (Rereading::<Pairwise>::default(), Lowering::new(&mut problem));
        let largest_weight = [1, 9, 1000, 1 << 48][rng.usize(..4)];
        for call in 0..10 {
            for _ in 0..if call == 0 { 20 } else { 3 } {
                let weight = if rng.u8(..10) == 0 { 0 } else { rng.i128(1..=largest_weight) };
                edit(&mut rng, &mut problem, VARS, weight);
            }
            assert!(unmetered(|meter| lowering.update(&mut problem, meter)));
            let assumed: Vec<Literal> = (0..rng.usize(..3)).map(|_| literal(&mut rng, VARS)).collect();
            let mut assumptions: Vec<Lit> = assumed.iter().map(|&literal| lowering.lit(literal)).collect();
            assumptions.extend(lowering.selectors());
            let formula = lowering.formula();
            let optimum = harness::enumerate(&problem, &assumed).map(|cost| cost - formula.costs().floor());
            let tight = optimum.filter(|_| rng.bool()).map(|optimum| optimum + rng.i128(0..3));
            let limit = tight.unwrap_or(Cost::MAX).min(formula.costs().total() + 1);
            board.open(limit);
            let (assumptions, options, board) = (&assumptions[..], &options, &board);
            let task = Task { formula, assumptions, ..Task::new(formula, options, board) };
            let mut polls = if rng.u8(..4) == 0 { 0..rng.u64(..30) } else { 0..u64::MAX };
            harness::drive(
                &mut strategy,
                &task,
                &mut Meter::new(&mut || polls.next().is_none()).with_tuning(options.tuning),
                u64::MAX,
            );
            if board.is_closed() {
                let found = board.best().map(|_| board.upper());
                assert_eq!(found, optimum.filter(|&optimum| optimum < limit), "seed {seed}, call {call}");
                closed[usize::from(matches!(strategy.search, Some(Pairwise::Dolls(_))))] += 1;
            }
        }
    }
    closed
}

#[test]
fn packings_agree_with_enumeration() {
    let [packings, _] = run(edit_packing);
    assert!(packings > 2000, "{packings}");
}

#[test]
fn soft_pairs_agree_with_enumeration() {
    let [_, dolls] = run(edit_soft_pairs);
    assert!(dolls > 2000, "{dolls}");
}

/// Sets of several words and deep dolls are beyond enumeration, so another strategy judges them.
#[test]
fn larger_problems_agree_with_branch_and_bound() {
    let kinds: [(Edit, i32, u32); 2] = [(edit_packing, 70, 3000), (edit_soft_pairs, 18, 120)];
    for ((edit, vars, edits), seed) in kinds.into_iter().cycle().zip(0..20) {
        let (mut rng, mut problem, options) = (Rng::with_seed(seed), Problem::default(), Options::tiny());
        for _ in 0..edits {
            let weight = rng.i128(1..=1 + Cost::from(seed));
            edit(&mut rng, &mut problem, vars, weight);
            // Leaves no scope open.
            _ = problem.pop();
        }
        let mut lowering = Lowering::new(&mut problem);
        assert!(unmetered(|meter| lowering.update(&mut problem, meter)));
        let optimum = |strategy: &mut dyn Strategy| {
            let (formula, board, options) = (lowering.formula(), &Board::default(), &options);
            board.open(formula.costs().total() + 1);
            let task = Task::new(formula, options, board);
            unmetered(|meter| harness::drive(strategy, &task, meter, u64::MAX));
            assert!(board.is_closed(), "seed {seed}");
            board.upper()
        };
        let expected = optimum(&mut Linear::branch_and_bound(&options));
        assert_eq!(optimum(&mut Rereading::<Pairwise>::default()), expected, "seed {seed}");
    }
}
