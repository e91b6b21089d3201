//! The compiled tree against enumeration.

use fastrand::Rng;

use super::AndOr;
use crate::meter::{Meter, unmetered};
use crate::model::{Assignment, Cost, Formula, Lit, Part, Row, Term, Var};
use crate::options::Options;
use crate::strategies::improving::linear::Linear;
use crate::strategy::harness::{self, Completeness};
use crate::strategy::{Board, Outlook, Strategy, Task};

#[test]
fn call_sequences_reach_the_optimum() {
    harness::run(400, Completeness::Complete, |_| Box::new(Fallback::default()));
}

/// Weights beyond 64 bits are left to another strategy.
#[derive(Default)]
struct Fallback(AndOr, Option<Linear>);

impl Strategy for Fallback {
    fn begin(&mut self, task: &Task, meter: &mut Meter) {
        self.0.begin(task, meter);
        self.1 = None;
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if AndOr::suits(task.formula) {
            return self.0.run(task, meter);
        }
        self.1.get_or_insert_with(|| Linear::branch_and_bound(task.options)).run(task, meter)
    }

    fn memory(&self) -> usize {
        0
    }
}

/// Two ordered choices by thresholds, and a few more variables that short constraints tie to them.
fn choices(rng: &mut Rng) -> Formula {
    let mut formula = Formula::default();
    let mut vars: Vec<Var> = (0..14).map(|_| formula.new_var()).collect();
    for pair in vars[..4].windows(2).chain(vars[4..8].windows(2)) {
        formula.add_clause(&[pair[0].lit(false), pair[1].lit(true)]);
    }
    for _ in 0..rng.usize(4..20) {
        let count = rng.usize(2..5);
        rng.shuffle(&mut vars);
        let lits: Vec<Lit> = vars[..count].iter().map(|var| var.lit(rng.bool())).collect();
        if count < 4 {
            formula.add_clause(&lits);
        } else {
            let terms =
                [3, 2, 2, 1].into_iter().zip(lits).map(|(coefficient, lit)| Term { coefficient, lit }).collect();
            formula.add_part(Part::Row(Row { terms, degree: rng.i64(3..6) }), None);
        }
    }
    formula
}

fn models(formula: &Formula) -> Vec<Assignment> {
    let assignments = (0..1_u32 << formula.var_count()).map(|bits| {
        let mut model = Assignment::new(formula.var_count());
        (0..model.len()).for_each(|index| model.set(Var::from_index(index).lit(bits >> index & 1 == 1)));
        model
    });
    assignments.filter(|model| formula.is_satisfied_by(model)).collect()
}

/// Returns the optimum, if there is a model, and the ticks that it took.
fn solve(strategy: &mut AndOr, formula: &Formula) -> (Option<Cost>, u64) {
    let (board, options) = (&Board::default(), &Options::tiny());
    board.open(formula.costs().total() + 1);
    let task = Task::new(formula, options, board);
    let ticks = unmetered(|meter| {
        strategy.begin(&task, meter);
        strategy.run(&task, meter);
        meter.ticks()
    });
    assert!(board.is_closed());
    (board.best().map(|_| board.upper()), ticks)
}

#[test]
fn one_tree_serves_any_weights() {
    let (mut first_ticks, mut last_ticks) = (0, 0);
    for seed in 0..100 {
        let mut rng = Rng::with_seed(seed);
        let (mut formula, mut strategy) = (choices(&mut rng), AndOr::default());
        let models = models(&formula);
        for call in 0..20 {
            for index in 6..14 {
                // Now and then a weight moves to the other literal.
                formula.add_cost(Var::from_index(index).lit(call > 5 || rng.u8(..4) > 0), rng.i128(0..50));
            }
            let (optimum, ticks) = solve(&mut strategy, &formula);
            assert_eq!(optimum, models.iter().map(|model| formula.costs().price(model)).min(), "seed {seed}");
            first_ticks += if call == 0 { ticks } else { 0 };
            last_ticks += if call == 19 { ticks } else { 0 };
        }
    }
    assert!(3 * last_ticks < first_ticks, "{last_ticks} ticks for a kept tree, {first_ticks} for a new one");
}
