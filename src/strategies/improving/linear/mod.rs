//! Improving search on the native engine: the objective is a row, tightened after each model until none is left.
//!
//! In a sequence whose optimum seldom moves, it first asks for a model at the old price. That bound lasts from call to
//! call, and so does all that was learned under it.

mod parameters;

use parameters::*;

use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::options::{Algorithm, OracleKind};
use crate::options::{Options, Techniques};
use crate::oracle::{Answer, Engine, Learning, Pruner};
use crate::strategy::default_learning;
use crate::strategy::{Descriptor, Features, Mirror, Outlook, Strategy, Task};

pub const STRATEGY: Descriptor = Descriptor {
    is_chosen: |options| options.algorithm == Algorithm::Linear && options.oracle != OracleKind::Cadical,
    parameters: PARAMETERS,
    ..Descriptor::new("linear", share, |options| Box::new(Linear::new(default_learning(options), options)))
};

fn share(call: &Features) -> Option<f64> {
    let share = match (call.is_structural, call.has_rows && call.has_costs) {
        (true, _) => STRUCTURAL_SHARE,
        (false, true) => ROW_SHARE,
        (false, false) => SHARE,
    };
    call.allows_native.then_some(share * boost(call))
}

fn boost(call: &Features) -> f64 {
    if call.is_last { LAST_CALL_BOOST } else { 1.0 }
}

pub const CUTTING_PLANES: Descriptor = Descriptor {
    ..Descriptor::new(
        "cutting-planes",
        |call| {
            (call.allows_native && call.has_rows && call.options.uses(Techniques::CUTTING_PLANES))
                .then_some(CUTTING_PLANES_SHARES[usize::from(call.has_costs)] * boost(call))
        },
        |options| Box::new(Linear::new(Learning::Rows, options)),
    )
};

/// Starts the engine's bound on the cost, with whatever prunes under it.
pub type StartBound = Box<dyn FnMut(&mut Mirror<Engine>, &Task, &mut Meter) + Send>;

/// Starts a bound that only propagates.
pub fn start_bound(mirror: &mut Mirror<Engine>, task: &Task, _: &mut Meter) {
    let terms = task.formula.costs().terms().map(|(lit, weight)| (mirror.inward(lit), weight)).collect();
    mirror.oracle.start_bound(terms);
}

/// What the engine's bound was set under. It stays valid while none of this changes.
#[derive(PartialEq, Eq)]
struct Premises {
    costs_version: u64,
    assumptions: Vec<Lit>,
}

pub struct Linear {
    mirror: Mirror<Engine>,
    learning: Learning,
    start: StartBound,
    /// The engine accepts only models that cost less than this.
    bound: Option<(Premises, Cost)>,
    /// It looks below this before there is a model so cheap. Without an aim it is `Cost::MAX`.
    aim: Cost,
    assumptions: Option<Vec<Lit>>,
}

impl Linear {
    pub fn new(learning: Learning, options: &Options) -> Self {
        let mirror = Mirror::new(Box::new(Engine::new(learning, options)));
        Self { mirror, learning, start: Box::new(start_bound), bound: None, aim: Cost::MAX, assumptions: None }
    }

    pub fn with_bound(start: StartBound, options: &Options) -> Self {
        Self { start, ..Self::new(Learning::Clauses, options) }
    }

    fn premises(task: &Task) -> Premises {
        Premises { costs_version: task.formula.costs().version(), assumptions: task.assumptions.to_vec() }
    }

    fn upper(&self, task: &Task) -> Cost {
        task.board.upper().min(self.aim)
    }

    fn retire_stale_bound(&mut self, task: &Task) {
        let wanted = self.upper(task);
        if self.bound.take_if(|(premises, upper)| wanted > *upper || *premises != Self::premises(task)).is_some() {
            self.mirror.oracle.retire_bound();
        }
    }

    /// Makes the engine refuse every model that is no better than the board's, or that misses the aim.
    fn follow_board(&mut self, task: &Task, meter: &mut Meter) {
        if self.aim <= task.board.lower() {
            self.aim = Cost::MAX;
            self.retire_stale_bound(task);
        }
        let (upper, costs) = (self.upper(task), task.formula.costs());
        if upper > costs.total() || upper == 0 || self.bound.as_ref().is_some_and(|bound| bound.1 <= upper) {
            return;
        }
        let premises = self.bound.take().map_or_else(|| self.start_bound(task, meter), |bound| bound.0);
        self.mirror.oracle.tighten_bound(upper - 1);
        self.bound = Some((premises, upper));
        if let Some(best) = task.board.best() {
            // Stay near the best model, but try each cost literal unpaid.
            for lit in best.lits() {
                let lit = self.mirror.inward(lit.signed(costs.weight(lit) == 0));
                self.mirror.oracle.guide(lit);
            }
            meter.spend(best.len() as u64);
        }
    }

    fn start_bound(&mut self, task: &Task, meter: &mut Meter) -> Premises {
        (self.start)(&mut self.mirror, task, meter);
        self.forbid_needless_relaxations(task);
        Self::premises(task)
    }

    /// Paying for a soft clause that holds is never better, and ruling it out lets a paid one propagate.
    fn forbid_needless_relaxations(&mut self, task: &Task) {
        let formula = task.formula;
        for (paid, _) in formula.costs().terms() {
            let Some(relaxed) = formula.relaxation(paid).filter(|soft| soft.clauses.len() == 1 && soft.rows.is_empty())
            else {
                continue;
            };
            for &lit in formula.clauses()[relaxed.clauses.start].iter().filter(|&&lit| lit != paid) {
                let clause = vec![self.mirror.inward(!paid), self.mirror.inward(!lit)];
                self.mirror.oracle.add_under_bound(clause);
            }
        }
    }

    fn outlook(&self) -> Outlook {
        let engine = &self.mirror.oracle;
        let is_futile = (self.learning == Learning::Rows && !engine.rows_are_learned())
            || engine.pruner().is_some_and(Pruner::is_futile);
        if is_futile { Outlook::Poor } else { Outlook::Open }
    }
}

impl Strategy for Linear {
    fn begin(&mut self, task: &Task, _: &mut Meter) {
        self.assumptions = None;
        self.aim = task.expected.filter(|&price| price == task.board.lower()).map_or(Cost::MAX, |price| price + 1);
        self.retire_stale_bound(task);
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        if !self.mirror.update(task, meter) {
            return Outlook::Open;
        }
        let assumptions = self.assumptions.take().unwrap_or_else(|| {
            self.mirror.prefer(task.hints.iter().copied());
            task.assumptions.iter().map(|&lit| self.mirror.inward(lit)).collect()
        });
        while !task.board.is_closed() {
            self.follow_board(task, meter);
            match self.mirror.solve(&assumptions, task, meter) {
                Answer::Satisfiable => _ = self.mirror.offer(task, meter),
                Answer::Unsatisfiable => match self.bound {
                    Some((_, upper)) => task.board.raise_lower(upper),
                    None => self.mirror.refute(task),
                },
                Answer::Unknown => {}
            }
            if !meter.has_budget() {
                break;
            }
        }
        self.assumptions = Some(assumptions);
        self.outlook()
    }

    fn memory(&self) -> usize {
        self.mirror.memory()
    }
}
