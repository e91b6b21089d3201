//! Branch and cut. The simplex only suggests multipliers. Made integers, they sum the rows and the budget to a lemma that
//! fails or propagates in the engine. With the optimum known the order of nodes does not matter, so the search is depth
//! first, and the engine's learned clauses are its tree.

mod branching;
mod combination;
mod cuts;
mod relaxation;
mod rounding;

use branching::Branching;
use relaxation::Relaxation;

use super::engine::Engine;
use super::parameters::*;
use super::provers::{Finding, Prover};
use crate::lp::Status;
use crate::meter::Meter;
use crate::proof::{Database, Id, Inequality, Proof};

pub struct BranchAndCut {
    engine: Engine,
    relaxation: Relaxation,
    branching: Branching,
    /// The rounds of cuts that are left, how many in a row have stalled, and the gap before the last.
    rounds: u32,
    stalls: u32,
    last_gap: f64,
    builds: u32,
}

impl BranchAndCut {
    pub fn new(engine: Engine, constraints: &Database, budget: Option<(Inequality, Id)>) -> Self {
        let clauses = constraints.clauses().map(|(clause, id)| (Inequality::at_least(1, clause.iter().copied()), id));
        let relaxation = Relaxation::unbuilt(clauses.chain(constraints.rows.iter().cloned()), budget);
        let branching = Branching::new(engine.var_count());
        Self { engine, relaxation, branching, rounds: 0, stalls: 0, last_gap: f64::MAX, builds: 0 }
    }

    /// Works on a settled node until the engine has something to propagate. Returns false if the node is a model.
    fn visit(&mut self, proof: &mut Proof, meter: &mut Meter) -> bool {
        let is_root = self.engine.trail.level() == 0;
        if is_root && (self.builds == 0 || self.relaxation.is_stale(&self.engine)) {
            self.relaxation.build(&mut self.engine, proof, meter);
            let rounds = CUT_ROUNDS.get(meter.tuning);
            self.rounds = self.rounds.max(if self.builds == 0 { rounds.0 } else { rounds.1 });
            (self.builds, self.stalls) = (self.builds + 1, 0);
            return true;
        }
        let Self { engine, relaxation, branching, .. } = self;
        relaxation.follow(engine);
        let mut status = relaxation.solve(true, meter);
        if status == Status::Cutoff {
            if relaxation.give_lemma(status, engine, proof) {
                branching.record(engine, relaxation);
                return true;
            }
            status = relaxation.solve(false, meter);
        }
        match status {
            Status::Paused => return true,
            Status::Infeasible if relaxation.give_lemma(status, engine, proof) => return true,
            Status::Optimal => {
                branching.record(engine, relaxation);
                if relaxation.exchange_rows(is_root, engine, meter)
                    || (relaxation.may_fix() && relaxation.give_lemma(status, engine, proof))
                    || (is_root && self.cut(proof, meter))
                {
                    return true;
                }
            }
            _ => {}
        }
        let guided =
            (status == Status::Optimal).then(|| self.branching.choose(&self.engine, &mut self.relaxation, meter));
        meter.stats.lp_nodes += 1;
        guided.flatten().or_else(|| self.engine.next_decision()).map(|lit| self.engine.decide(lit)).is_some()
    }

    /// Returns whether cuts were added.
    fn cut(&mut self, proof: &mut Proof, meter: &mut Meter) -> bool {
        let gap = self.relaxation.gap();
        let has_stalled = gap > (1.0 - CUT_STALL.1) * std::mem::replace(&mut self.last_gap, gap);
        self.stalls = if has_stalled { self.stalls + 1 } else { 0 };
        self.rounds = if self.stalls >= CUT_STALL.0 { 0 } else { self.rounds.saturating_sub(1) };
        if self.rounds > 0 && !cuts::separate(&mut self.relaxation, &mut self.engine, proof, meter) {
            self.rounds = 0;
            // The search for cliques may have found facts.
            return true;
        }
        self.rounds > 0
    }
}

impl Prover for BranchAndCut {
    fn engine(&mut self) -> &mut Engine {
        &mut self.engine
    }

    fn run(&mut self, proof: &mut Proof, meter: &mut Meter) -> Finding {
        while self.engine.contradiction.is_none() && self.engine.charge(meter) {
            match self.engine.settle(proof) {
                Err(_) if self.engine.trail.level() == 0 => {}
                Err(conflict) => {
                    self.engine.count_conflict(meter);
                    self.engine.learn_decisions(conflict, proof);
                }
                Ok(()) if self.engine.tidy(proof) || self.visit(proof, meter) => {}
                Ok(()) => return Finding::Model,
            }
        }
        self.engine.contradiction.map_or(Finding::Nothing, Finding::Refuted)
    }
}
