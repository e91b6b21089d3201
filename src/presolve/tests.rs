use fastrand::Rng;

use super::program::rows;
use super::program::samples::{price, random_program, solutions};
use super::program::{Mapping, Objective};
use super::{Cost, Preserve, Presolver, Program, Progress};
use crate::meter::unmetered;
use crate::model::{Assignment, Lit, Row, Term, Var};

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

fn program_of(columns: usize, clauses: impl IntoIterator<Item = Vec<Lit>>) -> Program {
    Program {
        columns: vec![Default::default(); columns],
        rows: clauses.into_iter().map(|clause| rows::clause(clause).into()).collect(),
        objective: Objective::new(columns, 0, std::iter::empty()),
        mapping: Mapping((0..columns as u32).map(|index| Var(index).positive()).collect()),
        cuts: Vec::new(),
    }
}

/// One clause for each way to pick signs, or members, that the filter lets through.
fn patterns(vars: &[Var], clause: impl Fn(u32, &[Var]) -> Option<Vec<Lit>>) -> Vec<Vec<Lit>> {
    (0..1 << vars.len()).filter_map(|bits| clause(bits, vars)).collect()
}

fn parity_clauses(vars: &[Var], is_odd: bool) -> Vec<Vec<Lit>> {
    patterns(vars, |bits, vars| {
        let lits = vars.iter().zip(0..).map(|(var, place)| var.lit(bits >> place & 1 == 0));
        ((bits.count_ones() % 2 == 1) != is_odd).then(|| lits.collect())
    })
}

fn subset_clauses(vars: &[Var], len: u32, sign: bool) -> Vec<Vec<Lit>> {
    patterns(vars, |bits, vars| {
        let members = vars.iter().zip(0..).filter(|(_, place)| bits >> place & 1 == 1);
        (bits.count_ones() == len).then(|| members.map(|(var, _)| var.lit(sign)).collect())
    })
}

#[test]
fn recovering_parities_and_cardinalities_keeps_every_solution() {
    for seed in 0..1500 {
        let (mut rng, mut clauses) = (Rng::with_seed(seed), Vec::new());
        for _ in 0..rng.usize(1..8) {
            let len = rng.usize(3..7);
            let vars = rng.choose_multiple((0..9).map(Var), len);
            let mut group = match rng.u8(..3) {
                0 => subset_clauses(&vars, rng.u32(2..4), rng.bool()),
                _ => parity_clauses(&vars, rng.bool()),
            };
            // Nearly an encoding is none.
            group.pop_if(|_| rng.u8(..5) == 0);
            clauses.extend(group);
        }
        let program = program_of(9, clauses);
        assert_eq!(survivors(&program, Preserve::AllSolutions).len(), solutions(&program).len(), "seed {seed}");
    }
}

#[test]
fn elimination_decides_parities_around_a_graph() {
    // Each variable is an edge between two of the constraints, so they hold together only if an even number are odd.
    const NODES: u32 = 60;
    for (odd_nodes, expected) in [(2, Progress::Done), (3, Progress::Infeasible)] {
        let edges = |node: u32| [node, (node + 1) % NODES, NODES + node, NODES + (node + 7) % NODES].map(Var);
        let clauses = (0..NODES).flat_map(|node| parity_clauses(&edges(node), node < odd_nodes));
        let mut presolver = Presolver::new(program_of(2 * NODES as usize, clauses), [], Preserve::AllSolutions, 100);
        assert_eq!(unmetered(|meter| presolver.run(0, meter)), expected);
    }
}

#[test]
fn all_subsets_of_a_size_become_one_cardinality_constraint() {
    let vars: Vec<Var> = (0..8).map(Var).collect();
    let mut presolver = Presolver::new(program_of(8, subset_clauses(&vars, 3, true)), [], Preserve::AllSolutions, 100);
    assert_eq!(unmetered(|meter| presolver.run(0, meter)), Progress::Done);
    assert_eq!(presolver.program.rows().map(|row| (row.terms.len(), row.degree)).collect::<Vec<_>>(), [(8, 6)]);
}
