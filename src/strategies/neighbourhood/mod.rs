//! Large neighbourhood search (Shaw 1998) improves models where single flips break too much. It sets a part of the best
//! model free, and solves what is left with an exact strategy on a small budget. The kind and size of the part adapt to
//! what has worked (Ropke and Pisinger 2006).

mod parameters;
mod region;
mod roulette;
mod subproblem;

use fastrand::Rng;
use region::{Anchors, Region, Shape};
use roulette::Roulette;
use rustc_hash::FxHashSet;
use subproblem::{Source, Subproblem};

use crate::meter::Meter;
use crate::model::{Assignment, Cost, Var};
use crate::options::{Algorithm, Options, OracleKind, Techniques};
use crate::strategies::branch_and_cut;
use crate::strategies::core_guided::oll;
use crate::strategies::improving::{branch_and_bound, linear};
use crate::strategy::constraints::Graph;
use crate::strategy::{Board, Descriptor, Features, Needs, Outlook, Strategy, Task};
use parameters::*;

pub const STRATEGY: Descriptor = Descriptor {
    needs: Needs::MODEL,
    proves: false,
    is_complete: false,
    parameters: PARAMETERS,
    ..Descriptor::new(
        "neighbourhood",
        |call| (call.has_costs && call.options.uses(Techniques::LOCAL_SEARCH)).then_some(SHARE),
        |_| Box::new(Neighbourhood::default()),
    )
};

const SHAPES: [Shape; 3] = [Shape::AroundPaid, Shape::Connected, Shape::Scattered];
const ANCHORS: [Anchors; 3] = [Anchors::All, Anchors::Chosen, Anchors::Costly];
const SOLVERS: [Descriptor; 5] =
    [oll::STRATEGY, linear::STRATEGY, branch_and_bound::STRATEGY, linear::CUTTING_PLANES, branch_and_cut::STRATEGY];

/// Indices into `SHAPES`, `ANCHORS` and `SOLVERS`.
type Choice = [usize; 3];

struct Attempt {
    choice: Choice,
    subproblem: Subproblem,
    options: Options,
    board: Board,
    solver: Box<dyn Strategy>,
    /// It looks for models as good as the centre too, to move across plateaus.
    may_drift: bool,
    /// The region took in every anchor.
    is_whole: bool,
    has_begun: bool,
    spent: u64,
    budget: u64,
}

#[derive(Default)]
pub struct Neighbourhood {
    graph: Graph,
    rng: Option<Rng>,
    wheels: [Roulette; 3],
    /// By anchors and solver: how many anchors to set free, as a multiple of `FIRST_SIZE`.
    scales: [[Option<f64>; SOLVERS.len()]; ANCHORS.len()],
    /// A model as good as the board's, with its price.
    centre: Option<(Assignment, Cost)>,
    assumed: FxHashSet<Var>,
    attempt: Option<Attempt>,
    failures: u64,
    ticks: u64,
    improved_at: u64,
}

impl Neighbourhood {
    /// `None` if the solve was stopped.
    fn prepare(&mut self, task: &Task, meter: &mut Meter) -> Option<Attempt> {
        let (formula, start, model) = (task.formula, meter.ticks(), &self.centre.as_ref()?.0);
        let rng = self.rng.get_or_insert_with(|| Rng::with_seed(task.options.seed));
        let is_native = task.options.oracle != OracleKind::Cadical;
        let features = Features::of(task);
        let allowed: [&[bool]; 3] = [
            &SHAPES.map(|_| true),
            &ANCHORS.map(|anchors| anchors == Anchors::All || formula.size() <= LARGEST_COPIED),
            &SOLVERS.map(|solver| (solver.share)(&features).is_some()),
        ];
        let choice: Choice = std::array::from_fn(|wheel| self.wheels[wheel].spin(allowed[wheel], rng));
        let [shape, anchors, solver] = choice;

        let size = (FIRST_SIZE.get(meter.tuning) * self.scales[anchors][solver].unwrap_or(1.0)).ceil() as usize;
        let mut region = Region::new(formula, model, ANCHORS[anchors]);
        region.grow(SHAPES[shape], size, &self.graph, rng, meter);
        if ANCHORS[anchors] != Anchors::All {
            meter.spend(formula.var_count() as u64);
        }
        let source = Source { formula, graph: &self.graph, model, assumed: &self.assumed };
        let subproblem = Subproblem::new(&source, &region.free_vars(), ANCHORS[anchors] != Anchors::Costly, meter)?;

        let (board, may_drift) = (Board::default(), rng.bool());
        board.open(subproblem.price + Cost::from(may_drift));
        let oracle = if is_native { OracleKind::Native } else { OracleKind::Cadical };
        let options = Options { algorithm: Algorithm::Auto, oracle, seed: rng.u64(..), ..task.options.clone() };
        meter.spend(1000);
        let spent = meter.ticks() - start;
        let budget =
            spent + 20 * subproblem.formula.size() as u64 + FIRST_BUDGET.get(meter.tuning) * (1 + self.failures / 32);
        let (solver, is_whole) = ((SOLVERS[solver].build)(&options), region.size() < size);
        Some(Attempt {
            choice,
            subproblem,
            options,
            board,
            solver,
            may_drift,
            is_whole,
            has_begun: false,
            spent,
            budget,
        })
    }

    fn conclude(&mut self, attempt: &Attempt, task: &Task, meter: &mut Meter) {
        let [_, anchors, solver] = attempt.choice;
        let step = match (attempt.board.is_closed(), attempt.is_whole) {
            (true, true) => 1.0,
            (true, false) => SIZE_STEPS.0,
            (false, _) => SIZE_STEPS.1,
        };
        self.scales[anchors][solver] = Some((self.scales[anchors][solver].unwrap_or(1.0) * step).max(0.125));
        let mut success = 0.0;
        self.failures += 1;
        if let (Some(inner), Some((model, price))) = (attempt.board.best(), &mut self.centre) {
            attempt.subproblem.apply(&inner, model);
            *price = task.formula.settle(model);
            meter.spend(20 + (task.formula.costs().len() / 4 + model.len() / 64) as u64);
            if *price < task.board.upper() && task.offer(model, meter) {
                (success, self.failures, self.improved_at) = (1.0, 0, self.ticks);
            }
        }
        self.wheels
            .iter_mut()
            .zip(attempt.choice)
            .for_each(|(wheel, choice)| wheel.report(choice, success, attempt.spent));
    }

    /// Moves to the board's model if another strategy has found a better one.
    fn follow_board(&mut self, task: &Task) {
        if self.centre.as_ref().is_none_or(|centre| task.board.upper() < centre.1) {
            self.centre = task.board.best().map(|best| ((*best).clone(), task.formula.costs().price(&best)));
        }
    }
}

impl Attempt {
    /// Returns whether the attempt is over.
    fn run(&mut self, meter: &mut Meter) -> bool {
        let Self { subproblem: Subproblem { formula, hints, .. }, options, board, .. } = self;
        let hints = if self.may_drift { &[] } else { &hints[..] };
        let task = Task { formula, hints, ..Task::new(formula, options, board) };
        // The counters of models and cores speak of the caller's problem, which this is not.
        let outer = meter.stats.clone();
        if !std::mem::replace(&mut self.has_begun, true) {
            self.solver.begin(&task, meter);
        }
        let slice = meter.ticks_left().min(self.budget - self.spent);
        let outlook = match board.is_closed() {
            true => Outlook::Exhausted,
            false => meter.with_budget(slice, |meter| self.solver.run(&task, meter)),
        };
        self.spent += meter.ticks() - outer.ticks;
        let inner = std::mem::replace(&mut meter.stats, outer);
        (meter.stats.ticks, meter.stats.conflicts, meter.stats.oracle_calls) =
            (inner.ticks, inner.conflicts, inner.oracle_calls);
        outlook == Outlook::Exhausted || board.is_closed() || self.spent >= self.budget || meter.is_stopped()
    }
}

impl Strategy for Neighbourhood {
    fn begin(&mut self, task: &Task, _: &mut Meter) {
        (self.centre, self.attempt) = (None, None);
        (self.failures, self.ticks, self.improved_at) = (0, 0, 0);
        self.assumed = task.assumptions.iter().map(|lit| lit.var()).collect();
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if task.board.best().is_none() {
            // Waiting is charged, or the scheduler would come straight back.
            meter.spend(meter.ticks_left().min(FIRST_BUDGET.get(meter.tuning)));
            return Outlook::Poor;
        }
        let improved_before = self.improved_at;
        while !task.board.is_closed() && self.graph.update(task.formula, meter) {
            let start = meter.ticks();
            let Some(mut attempt) = self.attempt.take().or_else(|| {
                self.follow_board(task);
                self.prepare(task, meter)
            }) else {
                break;
            };
            let is_over = attempt.run(meter);
            self.ticks += meter.ticks() - start;
            if is_over {
                self.conclude(&attempt, task, meter);
            } else {
                self.attempt = Some(attempt);
            }
        }
        if self.improved_at > improved_before {
            Outlook::Promising
        } else if self.failures > 50 && self.ticks > 2 * self.improved_at {
            Outlook::Poor
        } else {
            Outlook::Open
        }
    }

    fn memory(&self) -> usize {
        let attempt =
            self.attempt.as_ref().map_or(0, |attempt| attempt.solver.memory() + attempt.subproblem.formula.memory());
        attempt + self.graph.memory()
    }
}

#[cfg(test)]
mod tests {
    use super::Neighbourhood;
    use crate::strategy::harness::{self, Completeness};

    #[test]
    fn call_sequences_reach_the_optimum() {
        let stats =
            harness::run(100, Completeness::Heuristic { needs_model: true }, |_| Box::new(Neighbourhood::default()));
        assert!(stats.models > 0);
    }
}
