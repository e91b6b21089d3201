//! Call sequences with what the model-based suites lack: products, long numbers, logic, removable constraints and
//! maximisation.

use std::fmt::Write;

use corelax::{Constraint, Content, Input, Literal, Objective, Relation, Solver};
use fastrand::Rng;

use crate::checker::{Files, compare};
use crate::{literal, seeds};

const VARIABLES: i32 = 9;

fn any_literal(rng: &mut Rng) -> Literal {
    literal(rng.i32(1..=VARIABLES) * if rng.bool() { 1 } else { -1 })
}

fn constraint(rng: &mut Rng) -> Constraint {
    let terms: Vec<_> = (0..rng.usize(1..7)).map(|_| (rng.i64(-3..9), any_literal(rng))).collect();
    let bound = terms.iter().map(|term| term.0).sum::<i64>() / 2;
    let relations = [Relation::AtLeast, Relation::AtLeast, Relation::AtMost, Relation::Equal, Relation::NotEqual];
    match rng.u32(..9) {
        0 => !constraint(rng),
        1 => constraint(rng).enforced_by(any_literal(rng)),
        2 => constraint(rng).equivalent_to(any_literal(rng)),
        3 => Constraint::range(terms, bound - 2..=bound + 2),
        4 | 5 => Constraint::clause(terms.iter().map(|term| term.1)),
        _ => Constraint::linear(terms, rng.choice(relations).unwrap(), bound),
    }
}

/// Products and numbers of up to `digits` digits, which only a file can state.
fn sum(rng: &mut Rng, digits: usize) -> String {
    let mut text = String::new();
    for _ in 0..rng.usize(2..7) {
        let tail: String = (1..digits).map(|_| rng.digit(10)).collect();
        write!(text, "{}{}{tail} ", if rng.u32(..4) == 0 { '-' } else { '+' }, rng.u32(1..10)).unwrap();
        for _ in 0..rng.choice([1, 1, 2, 3]).unwrap() {
            write!(text, "{}x{} ", if rng.bool() { "~" } else { "" }, rng.i32(1..=VARIABLES)).unwrap();
        }
    }
    text
}

fn load(solver: &mut Solver, text: &str) {
    let Content::Instance(instance) = Input::new(text.as_bytes(), "random").read().unwrap() else { panic!("{text}") };
    solver.load_instance(instance).unwrap();
}

#[test]
#[ignore = "needs the checker: make test-proofs"]
fn every_kind_of_constraint_is_certified() {
    let files = Files::new("opb");
    for seed in seeds(250) {
        let (rng, mut solver) = (&mut Rng::with_seed(seed), Solver::new());
        solver.set_option("tuning", if seed % 4 == 0 { "default" } else { "tiny" }).unwrap();
        let (mut softs, mut removables) = (Vec::new(), Vec::new());
        let digits = rng.choice([1, 2, 19, 30]).unwrap();
        match rng.u32(..3) {
            0 => load(&mut solver, &format!("max: {};", sum(rng, digits))),
            1 => load(&mut solver, &format!("min: {};", sum(rng, digits))),
            _ => solver.set_objective(Objective::new([(-2, any_literal(rng))]).with_offset(rng.i128(-5..5))).unwrap(),
        }
        for step in 0..30 {
            match rng.u32(..16) {
                0 => solver.add(constraint(rng)),
                1 => {
                    let digits = rng.choice([1, 20, 60]).unwrap();
                    load(&mut solver, &format!("{}>= 1{} ;", sum(rng, digits), "0".repeat(digits - 1)));
                }
                2..=8 => softs.push(solver.add_soft(constraint(rng), rng.i128(0..20)).unwrap()),
                9 => removables.push(solver.add_removable(constraint(rng)).unwrap()),
                10 => _ = rng.choice(&removables).map(|&id| solver.remove(id)),
                11 => solver.push(),
                12 => _ = solver.pop(),
                13 => solver.assume(any_literal(rng)),
                14 => _ = rng.choice(&softs).map(|&id| solver.assume_soft(id)),
                _ => solver.set_cost_limit(solver.cost().ok().filter(|_| rng.bool()).map(|cost| cost + rng.i128(0..9))),
            }
            if step % 10 == 9 {
                _ = solver.try_solve().unwrap();
                let written = solver.write_proof(&files.problem, &files.proof).map_err(|error| error.to_string());
                let verdict = written.and_then(|certified| files.confirm(certified).and(compare(certified, &solver)));
                assert_eq!(verdict, Ok(()), "seed {seed}, step {step}");
            }
        }
    }
}
