//! The loop of conflict-driven clause learning (Marques-Silva and Sakallah 1996; Eén and Sörensson 2003).

use super::Engine;
use super::assumptions::Failure;
use super::propagate::Conflict;
use super::pruning::Verdict;
use crate::invariant::invariant;
use crate::meter::Meter;
use crate::model::{Lit, Var};
use crate::oracle::Answer;

impl Engine {
    pub(super) fn search(&mut self, wanted: &[Lit], on_learned: &mut dyn FnMut(&[Lit]), meter: &mut Meter) -> Answer {
        self.keep_common_prefix(wanted);
        self.order.reset_target();
        loop {
            if self.refuted {
                self.core.clear();
                return Answer::Unsatisfiable;
            }
            let failure = match self.settle() {
                Err(conflict) if self.trail.level > 1 => {
                    self.count_conflict(meter);
                    self.learn(conflict);
                    None
                }
                Err(conflict) => Some(Failure::Conflict(conflict)),
                Ok(()) if self.assumptions.len() < wanted.len() => self.assume(wanted[self.assumptions.len()]).err(),
                Ok(()) if self.trail.lits.len() + self.eliminated.len() == self.trail.origins.len() => {
                    return self.accept_model();
                }
                Ok(()) => {
                    self.advance(meter);
                    None
                }
            };
            self.report_exports(on_learned);
            if let Some(failure) = failure {
                self.extract_core(failure, &mut Vec::new());
                return Answer::Unsatisfiable;
            }
            if !self.charge(meter) {
                self.repair.is_search_open = true;
                return Answer::Unknown;
            }
        }
    }

    /// Makes the reference assignment, with the settled trail written over it, the model.
    pub(super) fn accept_model(&mut self) -> Answer {
        self.ticks += self.trail.unadopted().len() as u64 / 4;
        self.reference.adopt(self.trail.take_unadopted());
        invariant!(costly(self.pacing.tuning), self.is_model(), "a model violates a constraint");
        if self.bound.is_none() {
            self.reference.track();
        }
        self.extend_model();
        Answer::Satisfiable
    }

    #[inline]
    pub(super) fn report_exports(&mut self, on_learned: &mut dyn FnMut(&[Lit])) {
        if !self.exports.is_empty() {
            std::mem::take(&mut self.exports).iter().for_each(on_learned);
        }
    }

    pub fn rows_are_learned(&self) -> bool {
        self.pacing.rows_are_learned()
    }

    pub(super) fn count_conflict(&mut self, meter: &mut Meter) {
        meter.count_conflicts(1);
        self.pacing.conflicts += 1;
        self.ticks += 30;
    }

    pub(super) fn learn(&mut self, conflict: Conflict) {
        if self.pacing.stable && !self.pacing.enumerates {
            let consistent = self.trail.decisions[0] as usize..self.trail.start_of(self.trail.level) as usize;
            self.ticks += self.order.offer_target(&self.trail.lits[consistent]) as u64 / 4;
        }
        self.pacing.choose_analysis(self.ticks);
        self.pacing.detect_enumeration(self.bound.as_ref().is_some_and(|bound| bound.pruner.is_none()));
        if self.pacing.learns_rows && !self.rows.is_empty() {
            self.learn_row(conflict);
        } else {
            self.learn_clause(conflict);
        }
    }

    /// Takes one step from a settled trail: a restart, reduction or simplification that is due, or else a decision.
    fn advance(&mut self, meter: &mut Meter) {
        if self.pacing.take_phase_change(self.bound.is_some()) && !self.pacing.enumerates {
            self.order.reset_target();
            return self.backjump(1);
        }
        if self.pacing.take_restart() {
            return self.restart();
        }
        if self.is_elimination_due() {
            return self.eliminate(meter);
        }
        if self.pacing.take_reduction(self.size()) {
            self.simplify_if_due(meter);
            return self.reduce();
        }
        match self.ask_pruner(meter) {
            Verdict::Prune(clause) => {
                self.count_conflict(meter);
                self.learn_from(clause);
            }
            Verdict::Hardened => {}
            Verdict::Open => {
                let var = self.best_var();
                self.ticks += 2;
                self.trail.decide(self.order.phase(var, self.pacing.stable && !self.pacing.enumerates));
            }
        }
    }

    fn best_var(&mut self) -> Var {
        self.order.best(|var| self.trail.is_open(var.positive()) && !self.eliminated.contains(var), &mut self.ticks)
    }

    /// Keeps the decisions that would be made again at once (van der Tak, Ramos and Heule 2011).
    fn restart(&mut self) {
        let next = self.best_var();
        let decided = self.trail.decisions.iter().map(|&position| self.trail.lits[position as usize].var());
        let kept = decided.take_while(|&var| self.order.activity(var) > self.order.activity(next)).count();
        self.backjump(1 + kept as u32);
    }
}
