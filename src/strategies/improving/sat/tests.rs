use fastrand::Rng;

use crate::{Algorithm, Literal, Observer, Options, OracleKind, Solver, Status};

const VARS: i32 = 12;

#[derive(Default)]
struct Listener(Vec<Vec<Literal>>);

impl Observer for Listener {
    fn learn_limit(&self) -> usize {
        5
    }

    fn on_learned(&mut self, clause: &[Literal]) {
        self.0.push(clause.to_vec());
    }
}

fn holds(clause: &[Literal], bits: u32) -> bool {
    clause.iter().any(|lit| (bits >> (lit.variable() - 1) & 1 == 1) == (lit.get() > 0))
}

#[test]
fn every_algorithm_and_oracle_reports_implied_clauses() {
    for (&algorithm, &oracle) in Algorithm::ALL.iter().flat_map(|a| OracleKind::ALL.iter().map(move |o| (a, o))) {
        let (mut rng, mut heard) = (Rng::with_seed(1), 0);
        let options = Options { algorithm, oracle, ..Options::tiny() };
        if algorithm == Algorithm::BranchAndCut || Solver::new().set_options(options.clone()).is_err() {
            continue;
        }
        for _ in 0..10 {
            let mut literal = || Literal::new(rng.i32(1..=VARS) * if rng.bool() { 1 } else { -1 }).unwrap();
            let clauses: Vec<Vec<Literal>> = (0..120).map(|_| (0..4).map(|_| literal()).collect()).collect();
            let (mut solver, mut listener) = (Solver::new(), Listener::default());
            solver.set_options(options.clone()).unwrap();
            clauses.iter().for_each(|clause| solver.add_clause(clause));
            _ = solver.solve_with(&mut listener);
            for model in (0..1 << VARS).filter(|&bits| clauses.iter().all(|clause| holds(clause, bits))) {
                assert!(listener.0.iter().all(|clause| clause.len() <= 5 && holds(clause, model)));
            }
            heard += listener.0.len();
        }
        assert!(heard > 0, "{algorithm:?} on {oracle:?} reported nothing");
    }
}

#[test]
fn a_portfolio_on_several_threads_agrees_with_enumeration() {
    for seed in 0..60 {
        let (mut rng, mut solver) = (Rng::with_seed(seed), Solver::new());
        solver.set_options(Options { threads: rng.usize(2..6), ..Options::tiny() }).unwrap();
        let mut literal = || Literal::new(rng.i32(1..=VARS) * if rng.bool() { 1 } else { -1 }).unwrap();
        let mut models: Vec<u32> = (0..1 << VARS).collect();
        while !models.is_empty() {
            for clause in (0..30).map(|_| [(); 4].map(|()| literal())) {
                solver.add_clause(&clause);
                models.retain(|&bits| holds(&clause, bits));
            }
            let assumed = literal();
            solver.assume(assumed);
            let has_model = models.iter().any(|&bits| holds(&[assumed], bits));
            assert_eq!(solver.solve(), if has_model { Status::Optimal } else { Status::Unsatisfiable }, "seed {seed}");
        }
    }
}
