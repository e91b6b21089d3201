use fastrand::Rng;

use super::{Engine, Learning};
use crate::encode::ClauseSink;
use crate::meter::unmetered;
use crate::model::{Assignment, Formula, Lit, Row, Var, normalise};
use crate::options::Options;
use crate::oracle::{Answer, Oracle};

const LEARNINGS: [Learning; 3] = [Learning::Clauses, Learning::Rows, Learning::Adaptive];

fn engine(learning: Learning, vars: usize) -> (Engine, Vec<Lit>) {
    let mut engine = Engine::new(learning, &Options::tiny());
    let lits = (0..vars).map(|_| engine.new_lit()).collect();
    (engine, lits)
}

fn solve(engine: &mut Engine, assumptions: &[Lit]) -> (Answer, u64, u64) {
    unmetered(|meter| (engine.solve(assumptions, meter), meter.ticks(), meter.stats.conflicts))
}

fn random_lits(rng: &mut Rng, vars: usize, count: usize) -> Vec<Lit> {
    (0..count).map(|_| Var::from_index(rng.usize(..vars)).lit(rng.bool())).collect()
}

/// Adds one random constraint to both, and drops the models that it excludes.
fn add_constraint(rng: &mut Rng, engine: &mut Engine, models: &mut Vec<Assignment>, vars: usize) {
    let largest = *rng.choice(&[1_i128, 1, 5, 1000, 1 << 55]).unwrap();
    let count = rng.usize(3..=8);
    let terms: Vec<_> = random_lits(rng, vars, count).into_iter().map(|lit| (rng.i128(1..=largest), lit)).collect();
    let degree = 1 + terms.iter().map(|term| term.0).sum::<i128>() * rng.i128(0..4) / 9;
    let mut formula = Formula::default();
    normalise(terms, degree, &mut || unreachable!("the sums fit"))
        .into_iter()
        .for_each(|part| formula.add_part(part, None));
    formula.clauses().iter().for_each(|clause| engine.add_clause(clause));
    formula.rows().iter().for_each(|row| engine.add_row(row));
    models.retain(|model| formula.is_satisfied_by(model));
}

#[test]
fn queries_on_a_live_trail_agree_with_enumeration() {
    const VARS: usize = 11;
    let satisfies = |model: &Assignment, lits: &[Lit]| lits.iter().all(|&lit| model.holds(lit));
    for seed in 0..1500 {
        let mut rng = Rng::with_seed(seed);
        let (mut engine, lits) = engine(LEARNINGS[seed as usize % 3], VARS);
        let decode = |bits: usize| {
            let mut model = Assignment::new(VARS);
            lits.iter().enumerate().for_each(|(index, lit)| model.set(lit.signed(bits >> index & 1 == 1)));
            model
        };
        let mut models: Vec<Assignment> = (0..1 << VARS).map(decode).collect();
        let (mut assumptions, mut read) = (Vec::new(), Assignment::new(VARS));
        while !models.is_empty() {
            (0..rng.usize(..4)).for_each(|_| add_constraint(&mut rng, &mut engine, &mut models, VARS));
            assumptions.truncate(rng.usize(..5));
            let count = rng.usize(..3);
            assumptions.extend(random_lits(&mut rng, VARS, count));
            let mut cores =
                if rng.bool() { unmetered(|meter| engine.sweep(&assumptions, &|_| 1, meter)) } else { Vec::new() };
            if solve(&mut engine, &assumptions).0 == Answer::Satisfiable {
                engine.read_model(&mut |lit| read.set(lit));
                assert!(models.contains(&read) && satisfies(&read, &assumptions), "seed {seed}");
                assert!(read.lits().all(|lit| engine.value(lit)), "seed {seed}");
            } else {
                cores.push(engine.core().to_vec());
            }
            for core in cores {
                assert!(core.iter().all(|lit| assumptions.contains(lit)), "seed {seed}");
                assert!(!models.iter().any(|model| satisfies(model, &core)), "seed {seed}");
            }
            engine.take_units(&mut |unit| assert!(models.iter().all(|model| model.holds(unit)), "seed {seed}"));
        }
    }
}

#[test]
fn cutting_planes_count_pigeons_in_few_conflicts() {
    const HOLES: usize = 20;
    for learning in [Learning::Rows, Learning::Adaptive] {
        let (mut engine, lits) = engine(learning, (HOLES + 1) * HOLES);
        lits.chunks(HOLES).for_each(|places| engine.add_clause(places));
        for hole in 0..HOLES {
            engine.add_row(&Row::at_least(HOLES, lits.chunks(HOLES).map(|places| !places[hole])));
        }
        let (answer, _, conflicts) = solve(&mut engine, &[]);
        assert_eq!(answer, Answer::Unsatisfiable);
        assert!(conflicts < 20_000, "{learning:?} took {conflicts} conflicts");
    }
}

#[test]
fn unchanged_assumptions_are_not_set_again() {
    let (mut engine, lits) = engine(Learning::Clauses, 100_002);
    let (assumptions, &[a, b]) = lits.split_at(100_000) else { unreachable!() };
    let (_, first, _) = solve(&mut engine, assumptions);
    // The first repair files the constraints.
    solve(&mut engine, assumptions);
    engine.add_clause(&[!assumptions[7], a, b]);
    let (answer, second, _) = solve(&mut engine, assumptions);
    assert_eq!(answer, Answer::Satisfiable);
    assert!(engine.value(a) || engine.value(b));
    assert!(100 * second < first, "{second} ticks after {first}");
}

#[test]
fn a_bound_is_tightened_in_place_and_leaves_nothing_behind() {
    for learning in LEARNINGS {
        let (mut engine, lits) = engine(learning, 8);
        engine.add_row(&Row::at_least(3, lits.iter().copied()));
        engine.start_bound(lits.iter().copied().zip(1..).collect());
        for (limit, expected) in [(20, Answer::Satisfiable), (6, Answer::Satisfiable), (5, Answer::Unsatisfiable)] {
            engine.tighten_bound(limit);
            assert_eq!(solve(&mut engine, &[]).0, expected);
        }
        engine.retire_bound();
        assert_eq!(solve(&mut engine, &lits).0, Answer::Satisfiable);
    }
}

/// Each assumption starts a chain of implications, and the first one is replaced by one that contradicts another.
#[test]
fn a_changed_assumption_costs_what_it_changes() {
    let (mut engine, lits) = engine(Learning::Clauses, 100_000);
    for block in lits.chunks(5) {
        engine.add_clause(&[!block[0], block[1]]);
        engine.add_clause(&[!block[1], block[2], block[3]]);
    }
    let mut assumptions: Vec<Lit> = lits.iter().copied().step_by(5).collect();
    let (_, first, _) = solve(&mut engine, &assumptions);
    for block in 1..6 {
        assumptions[0] = !lits[5 * block + 1 + block % 2];
        let (answer, ticks, _) = solve(&mut engine, &assumptions);
        assert_eq!(answer == Answer::Satisfiable, block % 2 == 1);
        assert!(answer == Answer::Unsatisfiable || assumptions.iter().all(|&lit| engine.value(lit)));
        assert!(block == 1 || 100 * ticks < first, "{ticks} ticks after {first}");
    }
}
