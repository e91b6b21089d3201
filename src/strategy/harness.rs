//! Runs one strategy alone on seeded random call sequences, and judges it by enumeration.

use std::sync::Arc;

use fastrand::Rng;

use super::{Board, Mirror, Outlook, Strategy, Task, new_oracle};
use crate::meter::{Meter, unmetered};
use crate::model::{Assignment, Constraint, Cost, Lit, Literal, Lowering, Problem, Relation};
use crate::options::{Algorithm, Encoding, Options, OracleKind, Sharing, Techniques};
use crate::oracle::Answer;
use crate::statistics::Statistics;

pub const VARS: i32 = 7;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Completeness {
    /// It must close every call that is not interrupted.
    Complete,
    /// It must reach the optimum in nearly all calls, given a first model if it `needs_model`.
    Heuristic { needs_model: bool },
}

struct Editor {
    rng: Rng,
    largest_weight: Cost,
    largest_coefficient: i64,
}

impl Editor {
    fn literal(&mut self) -> Literal {
        Literal::new(self.rng.i32(1..=VARS) * if self.rng.bool() { 1 } else { -1 }).unwrap()
    }

    fn literals(&mut self, lengths: std::ops::Range<usize>) -> Vec<Literal> {
        (0..self.rng.usize(lengths)).map(|_| self.literal()).collect()
    }

    fn constraint(&mut self, shortest: usize) -> Constraint {
        if self.rng.bool() {
            return Constraint::clause(self.literals(shortest..4));
        }
        let literals = self.literals(shortest + 2..7).into_iter();
        let terms: Vec<_> = literals.map(|literal| (self.rng.i64(1..=self.largest_coefficient), literal)).collect();
        let bound = terms.iter().filter(|_| self.rng.bool()).map(|term| term.0).sum();
        let relations = [Relation::AtLeast, Relation::AtMost, Relation::Equal];
        Constraint::linear(terms, relations[self.rng.usize(..4 - shortest)], bound)
    }

    fn edit(&mut self, problem: &mut Problem) {
        let weight = if self.rng.u8(..8) == 0 { 0 } else { self.rng.i128(1..=self.largest_weight) };
        match self.rng.u8(..16) {
            0 | 1 => problem.add(self.constraint(2)),
            2 => problem.push(),
            3 => _ = problem.pop(),
            4 | 5 => problem.set_literal_cost(self.literal(), weight).unwrap(),
            6..10 if !problem.softs().is_empty() => {
                problem.set_weight(problem.softs()[self.rng.usize(..problem.softs().len())].id, weight).unwrap();
            }
            _ => _ = problem.add_soft(self.constraint(1), weight).unwrap(),
        }
    }

    fn options(&mut self) -> Options {
        Options {
            algorithm: Algorithm::Auto,
            oracle: OracleKind::ALL[self.rng.usize(..OracleKind::ALL.len())],
            encoding: Encoding::ALL[self.rng.usize(..Encoding::ALL.len())],
            sharing: Sharing::ALL[self.rng.usize(..Sharing::ALL.len())],
            disabled: Techniques::from_bits_truncate(self.rng.u64(..) & self.rng.u64(..)),
            seed: self.rng.u64(..),
            ..Options::tiny()
        }
    }
}

/// The least cost under the assumptions.
pub fn enumerate(problem: &Problem, assumed: &[Literal]) -> Option<Cost> {
    let costs = (0..1u32 << VARS).filter_map(|bits| {
        let is_true = |literal: Literal| (bits >> (literal.variable() - 1) & 1 == 1) == (literal.get() > 0);
        problem.evaluate(is_true).filter(|_| assumed.iter().copied().all(is_true))
    });
    costs.min()
}

pub fn drive(strategy: &mut dyn Strategy, task: &Task, meter: &mut Meter, ticks: u64) {
    strategy.begin(task, meter);
    let mut slice = 50;
    while !task.board.is_closed() && !meter.is_stopped() && meter.ticks() < ticks {
        if meter.with_budget(slice, |meter| strategy.run(task, meter)) == Outlook::Exhausted {
            break;
        }
        slice += slice / 4;
    }
}

fn offer_any_model(task: &Task, meter: &mut Meter) {
    let mut mirror = Mirror::new(new_oracle(task.options));
    mirror.update(task, meter);
    let assumptions: Vec<Lit> = task.assumptions.iter().map(|&lit| mirror.inward(lit)).collect();
    match mirror.oracle.solve(&assumptions, meter) {
        Answer::Satisfiable => _ = mirror.offer(task, meter),
        _ => mirror.refute(task),
    }
}

/// Returns the work done in all sequences.
pub fn run(sequences: u64, completeness: Completeness, make: impl Fn(&Options) -> Box<dyn Strategy>) -> Statistics {
    let (mut stats, mut solvable, mut missed) = (Statistics::default(), 0, 0);
    for seed in 0..sequences {
        let mut rng = Rng::with_seed(seed);
        let (largest_weight, largest_coefficient) =
            ([1, 9, 1000, 1 << 120][rng.usize(..4)], [1, 5, 5, 1 << 59][rng.usize(..4)]);
        let mut editor = Editor { rng: rng.fork(), largest_weight, largest_coefficient };
        let (options, board, mut problem) = (editor.options(), Board::default(), Problem::default());
        let (mut strategy, mut lowering) = (make(&options), Lowering::new(&mut problem));
        let mut previous: Option<Arc<Assignment>> = None;
        for call in 0..10 {
            (0..if call == 0 { 12 } else { rng.usize(..4) }).for_each(|_| editor.edit(&mut problem));
            assert!(unmetered(|meter| lowering.update(&mut problem, meter)));
            let mut assumed = editor.literals(0..3);
            let mut assumptions: Vec<Lit> = assumed.iter().map(|&literal| lowering.lit(literal)).collect();
            let hints: Vec<Lit> = editor.literals(0..3).iter().map(|&literal| lowering.lit(literal)).collect();
            let given = assumptions.clone();
            assumptions.extend(lowering.selectors());
            let (formula, floor) = (lowering.formula(), lowering.formula().costs().floor());
            let optimum = enumerate(&problem, &assumed).map(|cost| cost - floor);
            let tight = optimum.filter(|_| rng.u8(..6) == 0).map(|optimum| optimum + rng.i128(0..2));
            let limit = tight.unwrap_or(formula.costs().total() + 1);
            let optimum = optimum.filter(|&optimum| optimum < limit);

            board.open(limit);
            let (assumptions, hints, options, board) = (&assumptions[..], &hints[..], &options, &board);
            let task = Task {
                formula,
                assumptions,
                hints,
                previous: previous.as_deref(),
                is_last: (seed + call).is_multiple_of(4),
                ..Task::new(formula, options, board)
            };
            let mut polls = if rng.u8(..4) == 0 { 0..rng.u64(..200) } else { 0..u64::MAX };
            let mut poll = || polls.next().is_none();
            let mut meter = Meter::new(&mut poll).with_tuning(options.tuning);
            if completeness == (Completeness::Heuristic { needs_model: true }) {
                unmetered(|meter| offer_any_model(&task, meter));
            }
            drive(
                &mut *strategy,
                &task,
                &mut meter,
                if completeness == Completeness::Complete { u64::MAX } else { 200_000 },
            );
            stats.absorb(&meter.stats);

            let (best, context) = (board.best(), format!("seed {seed}, call {call}"));
            assert!(board.lower() <= optimum.unwrap_or(limit), "{context}");
            if let Some(model) = &best {
                assert!(formula.is_satisfied_by(model) && assumptions.iter().all(|&lit| model.holds(lit)), "{context}");
                assert!(optimum.is_some_and(|optimum| optimum <= board.upper()), "{context}");
            }
            if let Some(failed) = board.refutation() {
                let mut lits = given.iter();
                assumed.retain(|_| lits.next().is_some_and(|lit| failed.contains(lit)));
                assert_eq!(enumerate(&problem, &assumed), None, "{context}");
            }
            if !meter.is_stopped() && completeness == Completeness::Complete {
                assert!(board.is_closed() && best.is_some() == optimum.is_some(), "{context}");
            } else if !meter.is_stopped() && optimum.is_some() && tight.is_none() {
                solvable += 1;
                missed += u64::from(optimum != Some(board.upper()));
            }
            previous = best.or(previous);
        }
    }
    assert!(20 * missed <= solvable, "missed {missed} of {solvable} optima");
    stats
}
