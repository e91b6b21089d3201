use fastrand::Rng;

use super::program::Objective;
use super::program::rows;
use super::program::samples::{price, random_program, solutions};
use super::{Cost, Preserve, Presolver, Program, Progress};
use crate::meter::unmetered;
use crate::model::{Assignment, Row, Term, Var};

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
    for seed in 0..2500 {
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

#[test]
fn equations_too_wide_for_the_lp_are_added_up() {
    const BITS: u32 = 40;
    let word = |index: u32, sign: bool| {
        (0..BITS).map(move |bit| Term { coefficient: 1 << bit, lit: Var(index * BITS + bit).lit(sign) })
    };
    let full = (1 << BITS) - 1;
    // Words 2 and 3 both equal the sum of words 0 and 1, and word 2 exceeds word 3 by at least `difference`.
    for (difference, expected) in [(0, Progress::Done), (1, Progress::Infeasible)] {
        let mut sides = vec![rows::tidy(word(2, true).chain(word(3, false)).collect(), full + difference)];
        for total in [2, 3] {
            let terms = word(0, true).chain(word(1, true)).chain(word(total, false)).collect();
            let row = Row { terms, degree: full };
            sides.extend([rows::at_most(&row, full), rows::tidy(row.terms, full)]);
        }
        let columns = 4 * BITS as usize;
        let program = Program {
            columns: vec![Default::default(); columns],
            rows: sides.into_iter().flatten().map(Into::into).collect(),
            objective: Objective::new(columns, 0, std::iter::empty()),
            ..Program::default()
        };
        assert_eq!(unmetered(|meter| Presolver::new(program, [], Preserve::AllSolutions, 100).run(0, meter)), expected);
    }
}
