use fastrand::Rng;

use super::super::relaxation::Verdict;
use super::{Domain, Family, Relaxation, Separator, rows};
use crate::meter::unmetered;
use crate::model::Cost;
use crate::presolve::program::samples::{random_program, solutions};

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
