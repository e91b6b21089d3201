//! OLL (Andres, Kaufmann, Matheis and Schaub 2012; Morgado, Dodaro and Marques-Silva 2014): assume that nothing is
//! paid, and let each core raise the lower bound and trade its members for a counter over them.

mod assumptions;
mod clustering;
mod cores;
mod edits;
mod encoding;
mod forecast;
mod kinship;
mod ledger;
mod levels;
mod parameters;
mod reset;
mod ties;

use assumptions::Assumptions;
use cores::Finding;
use edits::Edits;
use encoding::Encoding;
use forecast::Forecast;
use ledger::Ledger;
use levels::Levels;
use parameters::{PARAMETERS, SHARE, STRATUM_RATIO};
use reset::ResetPolicy;
use ties::Preferences;

use crate::invariant::invariant;
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::options::{Algorithm, Options, Techniques};
use crate::oracle::Answer;
use crate::strategy::cores::CountedCore;
use crate::strategy::{Descriptor, Mirror, Outlook, Strategy, Task, new_oracle};

pub const STRATEGY: Descriptor = Descriptor {
    is_chosen: |options| options.algorithm == Algorithm::Oll,
    parameters: PARAMETERS,
    ..Descriptor::new("oll", |call| call.has_costs.then_some(SHARE), |options| Box::new(Oll::new(options)))
};

/// Which nodes are assumed.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
enum Stage {
    /// The call's edits have yet to reach the ledger.
    Opening,
    /// All, in the order of the last call, in the hope that the relaxation still suffices.
    Warm,
    /// Those with at least this weight left.
    Stratum(Cost),
}

pub struct Oll {
    ledger: Ledger,
    levels: Levels,
    encoding: Encoding,
    assumptions: Assumptions,
    edits: Edits,
    reset: ResetPolicy,
    preferences: Preferences,
    stage: Stage,
    /// It has yet to take in the cores that the task inherits.
    is_heir: bool,
    /// The last call ended with a model that paid for no node.
    was_tight: bool,
    /// The assumptions are up to date, and propagation finds no core in them.
    is_swept: bool,
    delays: bool,
    /// The ticks of the query in hand, and what searching for cores has earned for improving them.
    query_ticks: u64,
    credit: u64,
    /// The ticks of its steps in all calls.
    age: u64,
    forecast: Forecast,
}

impl Oll {
    pub fn new(options: &Options) -> Self {
        Self {
            ledger: Ledger::default(),
            levels: Levels::default(),
            encoding: Encoding::new(Mirror::new(new_oracle(options))),
            assumptions: Assumptions::default(),
            edits: Edits::default(),
            reset: ResetPolicy::default(),
            preferences: Preferences::default(),
            stage: Stage::Opening,
            is_heir: true,
            was_tight: false,
            is_swept: false,
            delays: false,
            query_ticks: 0,
            credit: 0,
            age: 0,
            forecast: Forecast::default(),
        }
    }

    fn work(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        let ready = if self.stage == Stage::Opening {
            self.open(task, meter)
        } else {
            self.encoding.mirror.update(task, meter)
        };
        let start = meter.ticks();
        while ready && !task.board.is_closed() {
            let before = meter.ticks();
            self.step(task, meter);
            self.age += meter.ticks() - before;
            if !meter.has_budget() {
                break;
            }
        }
        // A kept relaxation that meets another strategy's model is as good a start as one that met its own.
        self.was_tight |= task.board.is_closed() && self.ledger.lower() == task.board.upper();
        self.preferences.earn(meter.ticks() - start);
        self.forecast.update(meter.ticks() - start, self.ledger.lower(), task.board.upper(), task.formula.costs().len())
    }

    /// Returns false if the meter ran out first.
    fn open(&mut self, task: &Task, meter: &mut Meter) -> bool {
        self.shed_dead_cores(task, meter);
        if !self.encoding.mirror.update(task, meter) {
            return false;
        }
        self.ledger.begin(task.assumptions, &mut meter.stats);
        let mut is_small_change = self.update_weights(task, meter);
        if std::mem::take(&mut self.is_heir) && !task.inherited.is_empty() {
            self.ledger.import(task.inherited, &mut meter.stats);
            meter.spend(task.inherited.iter().map(|core| 100 + 20 * core.members.len() as u64).sum());
            (self.was_tight, is_small_change) = (true, true);
        }
        meter.stats.cores_kept += self.ledger.applied_count();
        self.replay(task, meter);
        self.add_cliques(task, meter);
        let mirror = &mut self.encoding.mirror;
        self.assumptions.set_given(task.assumptions.iter().map(|&lit| mirror.inward(lit)).collect());
        mirror.prefer(task.hints.iter().copied());
        let is_warm = std::mem::take(&mut self.was_tight) && (is_small_change || self.levels.is_uniform());
        if is_warm && task.hints.is_empty() && !task.is_follow_up {
            self.try_preferences(task, meter);
        }
        self.stage = if is_warm { Stage::Warm } else { Stage::Stratum(Cost::MAX) };
        (self.is_swept, self.delays, self.query_ticks) = (false, false, 0);
        true
    }

    /// One sweep or one query, and what follows from it.
    fn step(&mut self, task: &Task, meter: &mut Meter) {
        if !std::mem::replace(&mut self.is_swept, true) {
            self.harden_for_good(task, meter);
            let threshold = if let Stage::Stratum(threshold) = self.stage { Some(threshold) } else { None };
            meter.spend(self.assumptions.update(&mut self.ledger, &mut self.encoding, task, threshold, self.delays));
            let cores = self.sweep(meter);
            if !cores.is_empty() {
                return self.take_cores(cores, Finding::Propagation, task, meter);
            }
        }
        let start = meter.ticks();
        let answer = self.encoding.mirror.solve(self.assumptions.lits(), task, meter);
        self.query_ticks += meter.ticks() - start;
        match answer {
            Answer::Unknown => {}
            Answer::Unsatisfiable => {
                let (core, ticks) =
                    (self.encoding.mirror.oracle.core().to_vec(), std::mem::take(&mut self.query_ticks));
                self.take_cores(vec![core], Finding::Search(ticks), task, meter);
            }
            Answer::Satisfiable => self.take_model(task, meter),
        }
    }

    /// If no call follows, what no cheaper model can pay becomes a unit, and so stays out of all learned clauses.
    fn harden_for_good(&mut self, task: &Task, meter: &mut Meter) {
        if task.is_last && task.options.uses(Techniques::HARDENING) && task.board.best().is_some() {
            let (gap, mirror) = (task.board.upper() - self.ledger.lower(), &mut self.encoding.mirror);
            meter.spend(self.assumptions.retire(&self.ledger, gap, |unpaid| mirror.narrow(unpaid)));
        }
    }

    fn take_model(&mut self, task: &Task, meter: &mut Meter) {
        (self.query_ticks, self.is_swept) = (0, false);
        let oracle = &self.encoding.mirror.oracle;
        let heaviest_paid = self.assumptions.remainder().find(|&(_, unpaid)| !oracle.value(unpaid));
        let improved = self.encoding.mirror.offer(task, meter);
        if task.board.is_closed() {
            return;
        }
        if improved {
            self.ledger.retry_silent_cores();
            self.replay(task, meter);
        }
        if std::mem::take(&mut self.delays) && !self.assumptions.delayed.is_empty() {
            self.exhaust_new_cores(task, meter);
        } else if let Some((node, _)) = heaviest_paid {
            let weight = self.ledger.nodes[node].residual();
            let threshold = if task.options.uses(Techniques::STRATIFICATION) { weight / STRATUM_RATIO + 1 } else { 1 };
            self.stage = Stage::Stratum(threshold.min(task.board.upper() - self.ledger.lower()).max(1));
        }
    }

    fn sweep(&mut self, meter: &mut Meter) -> Vec<Vec<Lit>> {
        let mut given = self.assumptions.given().to_vec();
        given.sort_unstable();
        let (mirror, nodes) = self.encoding.split();
        let capacity = |lit: Lit| match nodes(!lit) {
            Some(node) if given.binary_search(&lit).is_err() => self.ledger.nodes[node].residual(),
            _ => Cost::MAX,
        };
        mirror.oracle.sweep(self.assumptions.lits(), &capacity, meter)
    }

    fn replay(&mut self, task: &Task, meter: &mut Meter) {
        let (levels, upper) = (&self.levels, task.board.upper());
        let work =
            self.ledger.replay(|amount, lower| cores::ceiling(levels, amount, upper - lower, task), &mut meter.stats);
        meter.spend(work);
        invariant!(costly(meter.tuning), self.ledger.is_balanced(), "the ledger's sums are off");
        task.board.raise_lower(self.ledger.lower());
    }
}

impl Strategy for Oll {
    fn begin(&mut self, task: &Task, _: &mut Meter) {
        if self.encoding.mirror.is_narrowed() {
            *self = Self::new(task.options);
        }
        self.reset.begin(task.formula.costs().version(), self.ledger.applied_count() > 0, task.options.tuning);
        (self.stage, self.forecast) = (Stage::Opening, Forecast::default());
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        let start = meter.ticks();
        let budget = self.reset.ticks_left().min(meter.ticks_left());
        let outlook = meter.with_budget(budget, |meter| self.work(task, meter));
        self.reset.spend(meter.ticks() - start);
        if self.reset.ticks_left() == 0 && !task.board.is_closed() && !meter.is_stopped() {
            *self = Self { is_heir: false, ..Self::new(task.options) };
            self.begin(task, meter);
            meter.stats.rebuilds += 1;
        }
        outlook
    }

    fn cores(&self) -> Vec<CountedCore> {
        if self.encoding.mirror.is_narrowed() { Vec::new() } else { self.ledger.export() }
    }

    fn memory(&self) -> usize {
        self.ledger.memory() + self.encoding.memory()
    }
}

#[cfg(test)]
mod tests {
    use super::Oll;
    use crate::strategy::harness::{self, Completeness};

    #[test]
    fn call_sequences_reach_the_optimum() {
        let stats = harness::run(1500, Completeness::Complete, |options| Box::new(Oll::new(options)));
        assert!(stats.cores_found > 1000 && stats.hardened > 100, "{stats:?}");
    }
}
