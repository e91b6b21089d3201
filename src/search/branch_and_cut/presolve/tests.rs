use fastrand::Rng;

use super::super::samples::{price, random_program, solutions};
use super::{Cost, Preserve, Presolver, Program, Progress};
use crate::meter::unmetered;
use crate::model::Assignment;

/// The solutions of the presolved program, mapped back.
fn survivors(program: &Program, preserve: Preserve) -> Vec<Assignment> {
    let mut presolver = Presolver::new(program.clone(), [], preserve, 100);
    if unmetered(|meter| presolver.run(Cost::MAX, meter)) == Progress::Infeasible {
        return Vec::new();
    }
    let reduced = presolver.program;
    let expand = |solution: &Assignment| {
        let original = reduced.mapping.expand(solution);
        assert!(program.rows().all(|row| row.holds(&original)));
        assert_eq!(price(&reduced.objective, solution), price(&program.objective, &original));
        original
    };
    solutions(&reduced).iter().map(expand).collect()
}

#[test]
fn presolve_preserves_what_it_is_asked_to() {
    let mut discarded = 0;
    for seed in 0..4000 {
        let program = random_program(&mut Rng::with_seed(seed));
        let (all, some) = (solutions(&program), survivors(&program, Preserve::AnOptimum));
        assert_eq!(survivors(&program, Preserve::AllSolutions).len(), all.len(), "seed {seed}");
        let optimum =
            |solutions: &[Assignment]| solutions.iter().map(|solution| price(&program.objective, solution)).min();
        assert_eq!(optimum(&some), optimum(&all), "seed {seed}");
        discarded += all.len() - some.len();
    }
    assert!(discarded > 0);
}
