//! What single calls cost: solving again, solving after a small edit, and loading.
//!
//! The problems come in two sizes, a hundred times apart. A call that costs what its change costs takes the same time
//! on both.

use std::hint::black_box;

use corelax::{Constraint, Cost, Literal, Relation, SoftId, Solver, Status};
use criterion::{BatchSize, BenchmarkId, Criterion, Throughput};
use fastrand::Rng;

const SIZES: [i32; 2] = [1_000, 100_000];
/// How many edits the printed count of oracle calls is a mean over.
const COUNTED_EDITS: u64 = 100;

fn literal(number: i32) -> Literal {
    Literal::new(number).expect("variables are counted from 1")
}

/// A weighted cover with one soft constraint for each variable. Clauses that are easy to satisfy chain it into one
/// component.
struct Cover {
    solver: Solver,
    variables: i32,
    rng: Rng,
}

impl Cover {
    fn solved(variables: i32) -> Self {
        let mut cover = Self { solver: Solver::new(), variables, rng: Rng::with_seed(0) };
        for variable in 1..=variables {
            cover.solver.add_soft(Constraint::clause([!literal(variable)]), cover.rng.i128(1..=9)).unwrap();
        }
        for first in (1..=variables - 4).step_by(4) {
            cover.solver.add_clause(&[first, first + 1, first + 2].map(literal));
            cover.solver.add_clause(&[first + 2, first + 3].map(literal));
            cover.solver.add_clause(&[-first, -(first + 3), -(first + 4)].map(literal));
        }
        cover.solve();
        cover
    }

    fn solve(&mut self) -> Cost {
        assert_eq!(self.solver.solve(), Status::Optimal);
        self.solver.cost().unwrap()
    }

    fn random(&mut self) -> Literal {
        literal(self.rng.i32(1..=self.variables))
    }

    fn reweight(&mut self) -> Cost {
        let id = SoftId::new(u64::from(self.random().variable() - 1));
        self.solver.set_weight(id, self.rng.i128(1..=9)).unwrap();
        self.solve()
    }

    fn assume(&mut self) -> Cost {
        let assumed = self.random();
        self.solver.assume(assumed);
        self.solve()
    }

    /// The scope keeps the problem at its size.
    fn scoped_constraint(&mut self) -> Cost {
        let terms = [1, 2, 3].map(|coefficient| (coefficient, self.random()));
        self.solver.push();
        self.solver.add(Constraint::linear(terms, Relation::AtLeast, 3));
        let cost = self.solve();
        self.solver.pop().unwrap();
        cost
    }
}

fn edits(criterion: &mut Criterion, name: &str, edit: fn(&mut Cover) -> Cost) {
    let mut group = criterion.benchmark_group(name);
    for size in SIZES {
        let mut prepared = None;
        group.bench_function(BenchmarkId::from_parameter(size), |bencher| {
            let cover = prepared.get_or_insert_with(|| {
                let mut cover = Cover::solved(size);
                let before = cover.solver.statistics().oracle_calls;
                (0..COUNTED_EDITS).for_each(|_| _ = edit(&mut cover));
                let calls = cover.solver.statistics().oracle_calls - before;
                println!("\n{name}/{size}: {calls} oracle calls in {COUNTED_EDITS} solves");
                cover
            });
            bencher.iter(|| edit(cover));
        });
    }
}

/// Adds random clauses that the all-false assignment satisfies, and solves, which is when they reach an oracle.
fn loading(criterion: &mut Criterion) {
    let mut group = criterion.benchmark_group("load");
    for size in SIZES {
        let mut rng = Rng::with_seed(0);
        let clauses: Vec<_> =
            (0..3 * size).map(|_| [-1, -1, 1].map(|sign| literal(sign * rng.i32(1..=size)))).collect();
        let load = |mut solver: Solver| {
            black_box(&clauses).iter().for_each(|clause| solver.add_clause(clause));
            assert_eq!(solver.solve(), Status::Optimal);
            solver
        };
        group.throughput(Throughput::Elements(clauses.len() as u64));
        group.bench_function(BenchmarkId::from_parameter(clauses.len()), |bencher| {
            bencher.iter_batched(Solver::new, load, BatchSize::PerIteration);
        });
    }
}

fn main() {
    let second = std::time::Duration::from_secs(1);
    let mut criterion = Criterion::default()
        .sample_size(10)
        .warm_up_time(second / 2)
        .measurement_time(2 * second)
        .configure_from_args();
    edits(&mut criterion, "unchanged", Cover::solve);
    edits(&mut criterion, "reweight", Cover::reweight);
    edits(&mut criterion, "assume", Cover::assume);
    edits(&mut criterion, "scoped-constraint", Cover::scoped_constraint);
    loading(&mut criterion);
    criterion.final_summary();
}
