//! The loop of conflict-driven learning. It mostly refutes, so it restarts often: on rising glue under clauses
//! (Audemard and Simon 2012), and by the Luby sequence under rows, whose glue says less.

use super::{Core, Engine, Reason};
use crate::certify::parameters::*;
use crate::meter::Meter;
use crate::options::Tuning;
use crate::proof::Proof;

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Learning {
    Clauses,
    Rows,
}

pub enum Outcome {
    /// The engine has a contradiction.
    Refuted,
    Core(Core),
    Model,
    /// The meter ran out. Searching again resumes.
    Paused,
}

pub struct Pacing {
    learning: Learning,
    pub tuning: Tuning,
    pub conflicts: u64,
    last_restart: u64,
    /// Knuth's reluctant doubling, which yields the Luby sequence.
    luby: (u64, u64),
    /// The recent and the usual glue.
    glues: [f64; 2],
    pub reductions: u32,
    pub next_reduction: u64,
    /// How many facts there were when the rows were last rid of them, and the conflicts before the next time.
    pub stripped: (usize, u64),
}

impl Pacing {
    pub fn new(learning: Learning, tuning: Tuning) -> Self {
        Self {
            learning,
            tuning,
            conflicts: 0,
            last_restart: 0,
            luby: (1, 1),
            glues: [0.0; 2],
            reductions: 0,
            next_reduction: REDUCE_UNIT.get(tuning),
            stripped: (0, 0),
        }
    }

    pub fn decay(&self) -> f64 {
        if self.learning == Learning::Rows { ACTIVITY_DECAY.1 } else { ACTIVITY_DECAY.0 }
    }

    pub fn record_glue(&mut self, glue: u32) {
        for (average, window) in self.glues.iter_mut().zip(GLUE_WINDOWS) {
            *average += (f64::from(glue) - *average) / window.min(self.conflicts.max(1)) as f64;
        }
    }

    fn take_restart(&mut self) -> bool {
        let (since, gaps) = (self.conflicts - self.last_restart, RESTART_GAPS.get(self.tuning));
        let is_due = match self.learning {
            Learning::Clauses => since >= gaps.0 && self.glues[0] > RESTART_MARGIN * self.glues[1],
            Learning::Rows => since >= gaps.1 * self.luby.1,
        };
        if is_due {
            let (count, length) = self.luby;
            self.luby = if count & count.wrapping_neg() == length { (count + 1, 1) } else { (count, 2 * length) };
            self.last_restart = self.conflicts;
        }
        is_due
    }
}

impl Engine {
    /// The level that no restart undoes.
    pub(super) fn base_level(&self) -> u32 {
        u32::from(!self.assumptions.is_empty())
    }

    pub fn count_conflict(&mut self, meter: &mut Meter) {
        meter.count_conflicts(1);
        self.pacing.conflicts += 1;
        self.ticks += 30;
    }

    pub fn search(&mut self, proof: &mut Proof, meter: &mut Meter) -> Outcome {
        while self.contradiction.is_none() {
            if !self.charge(meter) {
                return Outcome::Paused;
            }
            let core = match self.settle(proof) {
                Err(_) if self.trail.level() == 0 => None,
                Err(conflict) if self.trail.level() == self.base_level() => self.core(conflict, None, |_| true, proof),
                Err(conflict) => {
                    self.count_conflict(meter);
                    self.learn(conflict, proof);
                    None
                }
                Ok(()) if self.assumed < self.assumptions.len() => {
                    self.assumed += 1;
                    self.assume(self.assumptions[self.assumed - 1], |_| true, proof).err().flatten()
                }
                Ok(()) if self.advance(proof) => None,
                Ok(()) => return Outcome::Model,
            };
            if let Some(core) = core.filter(|_| self.contradiction.is_none()) {
                return Outcome::Core(core);
            }
        }
        Outcome::Refuted
    }

    fn learn(&mut self, conflict: Reason, proof: &mut Proof) {
        match self.pacing.learning {
            Learning::Clauses => self.learn_clause(conflict, proof),
            Learning::Rows => self.learn_row(conflict, proof),
        }
    }

    /// Takes one step from a settled trail. Returns false if that is a model.
    fn advance(&mut self, proof: &mut Proof) -> bool {
        if self.pacing.take_restart() {
            self.backjump(self.base_level());
        } else if !self.tidy(proof) {
            let Some(lit) = self.next_decision() else { return false };
            self.decide(lit);
        }
        true
    }
}
