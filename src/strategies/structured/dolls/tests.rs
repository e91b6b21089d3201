//! The search against enumeration, and on larger networks against branch and cut.

use fastrand::Rng;

use super::{Race, Rereading, suits};
use crate::meter::{Meter, unmetered};
use crate::model::{Constraint, Literal, Lowering, Problem, Relation};
use crate::options::Options;
use crate::strategies::branch_and_cut;
use crate::strategies::improving::linear::Linear;
use crate::strategy::harness::{self, Completeness};
use crate::strategy::{Board, Outlook, Strategy, Task};

/// Leaves to another strategy the calls that the dolls refuse, so that every call must be closed.
struct Backed(Rereading<Race>, Linear);

impl Strategy for Backed {
    fn begin(&mut self, task: &Task, meter: &mut Meter) {
        self.0.begin(task, meter);
        self.1.begin(task, meter);
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        let start = meter.ticks();
        let outlook = if suits(task.formula) { self.0.run(task, meter) } else { Outlook::Exhausted };
        meter.stats.of_strategy("dolls").ticks += meter.ticks() - start;
        meter.stats.of_strategy("dolls").bounds += u64::from(task.board.is_closed());
        if outlook == Outlook::Exhausted { self.1.run(task, meter) } else { outlook }
    }

    fn memory(&self) -> usize {
        0
    }
}

#[test]
fn sequences_agree_with_enumeration() {
    let make = |options: &Options| Box::new(Backed(Rereading::default(), Linear::branch_and_bound(options))) as _;
    let closed = harness::run(1000, Completeness::Complete, make).of_strategy("dolls").bounds;
    assert!(closed > 2000, "{closed}");
}

#[test]
fn larger_networks_agree_with_branch_and_cut() {
    for seed in 0..60 {
        let (mut rng, mut problem, options) = (Rng::with_seed(seed), Problem::default(), Options::tiny());
        // Only a chain leaves so many places easy.
        let (vars, window, count) = if seed % 6 == 0 { (64, 4, 150) } else { (18, 18, 110) };
        for _ in 0..count {
            let (first, length) = (rng.i32(1..=vars - window + 1), rng.usize(2..5));
            let numbers = rng.choose_multiple(first..first + window, length).into_iter();
            let literals: Vec<_> =
                numbers.map(|x| Literal::new(if rng.u8(..9) == 0 { -x } else { x }).unwrap()).collect();
            // A row that forces a literal is lowered in pieces, and its penalty would then need a place of its own.
            let degree = length as i64 - 1;
            let constraint = match rng.u8(..8) {
                0 => Constraint::linear(literals.iter().map(|&x| (rng.i64(1..4), x)), Relation::AtLeast, degree),
                _ => Constraint::clause(literals.iter().copied()),
            };
            match literals.iter().all(|x| x.is_positive()) && length > 2 && rng.bool() {
                true => problem.add(constraint),
                false => _ = problem.add_soft(constraint, rng.i128(1..9)).unwrap(),
            }
        }
        (1..=vars).for_each(|x| problem.set_literal_cost(Literal::new(x).unwrap(), rng.i128(1..4)).unwrap());
        let mut lowering = Lowering::new(&mut problem);
        assert!(unmetered(|meter| lowering.update(&mut problem, meter)));
        let optimum = |strategy: &mut dyn Strategy| {
            let (formula, board) = (lowering.formula(), &Board::default());
            board.open(formula.costs().total() + 1);
            unmetered(|meter| harness::drive(strategy, &Task::new(formula, &options, board), meter, u64::MAX));
            assert!(board.is_closed(), "seed {seed}");
            board.upper()
        };
        let expected = optimum(&mut *(branch_and_cut::STRATEGY.build)(&options));
        assert_eq!(optimum(&mut Rereading::<Race>::default()), expected, "seed {seed}");
    }
}
