//! Small random programs for tests, and their solutions by enumeration.

use fastrand::Rng;

use super::rows;
use super::{Column, Inequality, Mapping, Objective, Program};
use crate::model::{Assignment, Cost, Lit, Row, Term, Var};

pub fn assignments(columns: usize) -> impl Iterator<Item = Assignment> {
    (0..1u32 << columns).map(move |bits| {
        let mut assignment = Assignment::new(columns);
        (0..columns as u32).for_each(|index| assignment.set(Var(index).lit(bits >> index & 1 == 1)));
        assignment
    })
}

pub fn solutions(program: &Program) -> Vec<Assignment> {
    assignments(program.columns.len()).filter(|point| program.rows().all(|row| row.holds(point))).collect()
}

pub fn price(objective: &Objective, solution: &Assignment) -> Cost {
    objective.floor + solution.lits().map(|lit| objective.weight(lit)).sum::<Cost>()
}

/// Clauses, cliques, knapsacks with small or huge coefficients, and equalities.
pub fn random_rows(columns: usize, random: &mut Rng) -> Vec<Row> {
    let mut vars: Vec<Var> = (0..columns as u32).map(Var).collect();
    random.shuffle(&mut vars);
    let kind = random.u8(..8);
    vars.truncate(if kind < 4 { random.usize(2..4) } else { random.usize(3..9) });
    let lits: Vec<Lit> = vars.iter().map(|var| var.lit(random.u8(..6) > 0)).collect();
    let largest = [1, 4, 30, 1000, 1 << 56][random.usize(..5)];
    let terms: Vec<Term> = lits.iter().map(|&lit| Term { coefficient: random.i64(1..=largest), lit }).collect();
    let degree = terms.iter().map(|term| term.coefficient * i64::from(random.u8(..5) < 2)).sum();
    let row = Row { terms, degree };
    match kind {
        0..3 => vec![rows::clause(lits)],
        3 => vec![rows::at_most_one(&lits)],
        4 if random.bool() => rows::at_most(&row, degree).into_iter().chain(rows::tidy(row.terms, degree)).collect(),
        _ => rows::tidy(row.terms, degree).into_iter().collect(),
    }
}

pub fn random_program(random: &mut Rng) -> Program {
    let columns = random.usize(4..11);
    let rows = (0..random.usize(1..14)).flat_map(|_| random_rows(columns, random)).map(Inequality::from).collect();
    let largest: Cost = [1, 10, 1000, 1 << 60, 1 << 122][random.usize(..5)];
    let lits = || (0..columns as u32).map(|index| Var(index).positive());
    let terms = lits().map(|lit| (lit.signed(random.u8(..6) > 0), random.i128(0..=largest)));
    Program {
        objective: Objective::new(columns, 0, terms),
        columns: vec![Column::default(); columns],
        rows,
        cuts: Vec::new(),
        mapping: Mapping(lits().collect()),
    }
}
