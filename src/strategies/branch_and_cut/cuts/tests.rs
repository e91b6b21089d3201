use fastrand::Rng;

use super::super::relaxation::Verdict;
use super::{Conflicts, Domain, Family, Relaxation, Separator, escape, rows};
use crate::meter::unmetered;
use crate::model::{Cost, Lit, Row, Term, Var};
use crate::presolve::program::samples::{assignments, random_program, solutions};

#[test]
fn cuts_of_every_family_keep_every_solution_and_lose_the_point() {
    for family in Family::ALL {
        let mut count = 0;
        for seed in 0..1500 {
            let mut program = random_program(&mut Rng::with_seed(seed));
            let solutions = solutions(&program);
            let limit: Cost = program.objective.terms().map(|term| term.1).sum();
            unmetered(|meter| {
                let mut domain = Domain::new(program.columns.len(), program.rows(), meter).unwrap();
                let mut relaxation = Relaxation::new(
                    &program.objective.coefficients,
                    &mut program.columns,
                    program.rows,
                    Vec::new(),
                    meter,
                )
                .unwrap();
                let mut separator = Separator::default();
                for _ in 0..if domain.propagate() { 4 } else { 0 } {
                    if relaxation.solve(&domain, limit, &mut 1000, meter) != Verdict::Solved {
                        break;
                    }
                    let point = relaxation.point().to_vec();
                    for cut in separator.separate(&mut relaxation, &domain, &[family], u64::MAX, meter) {
                        assert!(
                            solutions.iter().all(|solution| cut.holds(solution)),
                            "{family:?}, seed {seed}: {cut:?}"
                        );
                        assert!(rows::activity(&cut, &point) < cut.degree as f64);
                        relaxation.add_cut(cut);
                        count += 1;
                    }
                    relaxation.separate_lazy_rows(meter);
                }
            });
        }
        assert!(count > 30, "{family:?} gave only {count} cuts");
    }
}

fn escape_cut(row: &Row, cliques: &[Row], point: &[f64]) -> Option<Row> {
    unmetered(|meter| escape::separate(row, &Conflicts::new(point.len(), cliques.iter(), meter), point, meter))
}

#[test]
fn an_escape_covers_one_loss_for_each_clique_that_the_point_uses() {
    let x: Vec<Lit> = (0..9).map(|index| Var(index).positive()).collect();
    let soft_at_most_one = |lits: &[Lit], big: i64| {
        let terms = lits.iter().map(|&lit| Term { coefficient: 1, lit: !lit });
        rows::tidy(terms.chain([Term { coefficient: big, lit: x[8] }]).collect(), lits.len() as i64 - 1).unwrap()
    };
    let cliques = [rows::at_most_one(&x[..3]), rows::at_most_one(&x[3..6])];
    let point = [0.5, 0.5, 0.0, 0.5, 0.5, 0.0, 0.0, 0.0, 1.0 / 7.0];
    let row = soft_at_most_one(&x[..8], 7);
    assert_eq!(escape_cut(&row, &cliques, &point), Some(soft_at_most_one(&x[..6], 1)));
    assert_eq!(escape_cut(&row, &[], &point), Some(soft_at_most_one(&[x[0], x[1], x[3], x[4]], 3)));
}

#[test]
fn escape_cuts_hold_wherever_their_row_and_cliques_do() {
    const COLUMNS: usize = 9;
    let mut count = 0;
    for seed in 0..3000 {
        let mut rng = Rng::with_seed(seed);
        let lits: Vec<Lit> = (0..COLUMNS as u32).map(|index| Var(index).lit(rng.bool())).collect();
        let (escapes, others) = lits.split_at(rng.usize(1..3));
        let largest = rng.choice([1, 5, 1 << 56]).unwrap();
        let mut terms: Vec<Term> = others.iter().map(|&lit| Term { coefficient: rng.i64(1..=largest), lit }).collect();
        let degree = terms.iter().map(|term| term.coefficient * i64::from(rng.u8(..4) > 0)).sum::<i64>().max(1);
        let big = if rng.bool() { degree } else { rng.i64(1..=degree) };
        terms.extend(escapes.iter().map(|&lit| Term { coefficient: big, lit }));
        let row = rows::tidy(terms, degree).unwrap();
        let clique = |_| {
            let size = rng.usize(2..5);
            rows::at_most_one(&rng.choose_multiple(lits.iter().map(|&lit| !lit), size))
        };
        let cliques: Vec<Row> = (0..seed % 5).map(clique).collect();
        let value = |(place, lit): (usize, &Lit)| {
            let truth = if place < escapes.len() { 0.3 * rng.f64() } else { (1.5 * rng.f64()).min(1.0) };
            if lit.is_positive() { truth } else { 1.0 - truth }
        };
        let point: Vec<f64> = lits.iter().enumerate().map(value).collect();
        let Some(cut) = escape_cut(&row, &cliques, &point) else { continue };
        let mut solutions = assignments(COLUMNS).filter(|own| cliques.iter().chain([&row]).all(|row| row.holds(own)));
        assert!(solutions.all(|solution| cut.holds(&solution)), "seed {seed}: {cut:?}");
        count += 1;
    }
    assert!(count > 500, "{count}");
}
