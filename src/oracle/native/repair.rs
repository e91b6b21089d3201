//! Answers a query by repairing the last model (dynamic local changes: Verfaillie and Schiex 1994), with propagation
//! and clause learning. Only a violated constraint causes a decision, and an assumption that the model meets is made only
//! once something contradicts it. So the query costs what it changes, however many variables and assumptions there are.

use super::Engine;
use super::assumptions::{Capacities, Failure};
use super::parameters::{LONGEST_REPAIR_PAUSE, REPAIR_EFFORT};
use super::reference::Suspect;
use super::trail::Reason;
use super::wanted::Wanted;
use crate::invariant::invariant;
use crate::meter::Meter;
use crate::model::Lit;
use crate::options::Tuning;
use crate::oracle::Answer;

#[derive(Default)]
pub struct Repair {
    wanted: Wanted,
    /// The ticks spent since the last answer.
    spent: u64,
    /// How many queries go straight to the full search, and how many did after the last failure.
    pause: u32,
    last_pause: u32,
    /// The full search was interrupted, and goes on if the query is the same.
    pub is_search_open: bool,
}

impl Repair {
    fn record(&mut self, has_answered: bool, tuning: Tuning) {
        self.last_pause = if has_answered {
            self.last_pause / 2
        } else {
            (2 * self.last_pause + 1).min(LONGEST_REPAIR_PAUSE.get(tuning))
        };
        (self.pause, self.spent) = (if has_answered { 0 } else { self.last_pause }, 0);
    }

    /// Leaves the next query to the full search.
    pub fn skip_next(&mut self) {
        self.pause = self.pause.max(1);
    }
}

impl Engine {
    /// `None` leaves the query to the full search.
    pub(super) fn solve_by_repair(
        &mut self,
        wanted: &[Lit],
        on_learned: &mut dyn FnMut(&[Lit]),
        meter: &mut Meter,
    ) -> Option<Answer> {
        let is_tried = self.begin_repair(wanted);
        let answer = if is_tried { self.repair(on_learned, meter) } else { None };
        if is_tried && answer != Some(Answer::Unknown) {
            self.repair.record(answer.is_some(), self.pacing.tuning);
        }
        if answer.is_none() {
            self.repair.wanted.clear();
        }
        answer
    }

    /// Finds cores until the assumptions with capacity left have a model. `None` leaves that to propagation.
    pub(super) fn sweep_by_repair(
        &mut self,
        wanted: &[Lit],
        mut capacities: Capacities,
        meter: &mut Meter,
    ) -> Option<Vec<Vec<Lit>>> {
        let (mut cores, mut answer) = (Vec::new(), None);
        let is_tried = self.begin_repair(wanted);
        let mut goes_on = is_tried;
        while goes_on {
            answer = meter.with_budget(u64::MAX, |meter| self.repair(&mut |_| {}, meter));
            if answer != Some(Answer::Unsatisfiable) {
                break;
            }
            for lit in capacities.charge(&self.core) {
                self.repair.wanted.remove(lit);
                self.withdraw(lit);
            }
            self.ticks += 20 + 4 * self.core.len() as u64;
            cores.push(self.core.clone());
            goes_on = !self.refuted && !meter.is_stopped();
        }
        if is_tried {
            self.repair.record(answer.is_some() || !cores.is_empty(), self.pacing.tuning);
        }
        if answer.is_none() || !cores.is_empty() {
            self.repair.wanted.clear();
        }
        (answer.is_some() || !cores.is_empty()).then_some(cores)
    }

    /// Returns whether the query is to be repaired.
    fn begin_repair(&mut self, wanted: &[Lit]) -> bool {
        let resumes = std::mem::take(&mut self.repair.is_search_open) && self.assumptions.lits() == wanted;
        if resumes || !self.reference.is_tracked() {
            return false;
        }
        if self.repair.pause > 0 {
            self.repair.pause -= 1;
            return false;
        }
        self.reference.build_index(&self.arena, &self.rows, &mut self.ticks);
        let follows_search = self.repair.wanted.is_empty();
        let (added, removed) = self.repair.wanted.replace(wanted, self.trail.values.len());
        self.ticks += (added.len() / 2 + removed.len() / 2 + wanted.len() / 32) as u64;
        removed.into_iter().for_each(|lit| self.withdraw(lit));
        if follows_search {
            self.retract(self.assumptions.lits().iter().take_while(|&&lit| self.repair.wanted.contains(lit)).count());
        }
        added.iter().for_each(|&lit| self.freeze(lit));
        self.repair.wanted.unmet.extend(added.iter().rev().filter(|&&lit| !self.reference.holds(lit)));
        true
    }

    /// Retracts an assumption, if it was made.
    fn withdraw(&mut self, lit: Lit) {
        if self.trail.is_true(lit) && self.trail.level_of(lit) == 1 && self.trail.reason_of(lit) == Reason::None {
            self.retract_through(lit);
        }
    }

    fn repair(&mut self, on_learned: &mut dyn FnMut(&[Lit]), meter: &mut Meter) -> Option<Answer> {
        let effort = REPAIR_EFFORT.get(self.pacing.tuning);
        self.backjump(1);
        let (start, budget) =
            (self.ticks, (effort.0 + self.trail.origins.len() as u64 * effort.1).saturating_sub(self.repair.spent));
        let answer = loop {
            if let Some(answer) = self.repair_step(meter) {
                break answer;
            }
            self.report_exports(on_learned);
            if self.ticks - start > budget {
                return None;
            }
            if !self.charge(meter) {
                self.repair.spent += self.ticks - start;
                return Some(Answer::Unknown);
            }
        };
        self.repair.spent += self.ticks - start;
        Some(answer)
    }

    fn repair_step(&mut self, meter: &mut Meter) -> Option<Answer> {
        if self.refuted {
            self.core.clear();
            return Some(Answer::Unsatisfiable);
        }
        let failure = match self.settle() {
            Err(conflict) if self.trail.level > 1 => {
                self.count_conflict(meter);
                self.learn(conflict);
                return None;
            }
            Err(conflict) => Failure::Conflict(conflict),
            Ok(()) => match self.next_assumption() {
                Some(lit) => {
                    self.backjump(1);
                    self.assume(lit).err()?
                }
                None if self.pacing.take_reduction(self.size()) => {
                    self.reduce();
                    return None;
                }
                None => {
                    let Some(violated) = self.next_violated() else { return Some(self.accept_model()) };
                    self.mend(violated);
                    return None;
                }
            },
        };
        self.extract_core(failure, &mut Vec::new());
        Some(Answer::Unsatisfiable)
    }

    /// An assumption that the settled trail or the reference contradicts. Unless it is the trail, the reference follows.
    fn next_assumption(&mut self) -> Option<Lit> {
        let (wanted, fresh) = (&mut self.repair.wanted, self.trail.unadopted());
        self.ticks += 1 + fresh.len() as u64 / 2;
        if let Some(&lit) = fresh.iter().find(|&&lit| wanted.contains(!lit)) {
            return Some(!lit);
        }
        self.reference.adopt(self.trail.take_unadopted());
        while let Some(&lit) = wanted.unmet.last() {
            if wanted.contains(lit) && !(self.trail.is_true(lit) && self.trail.level_of(lit) <= 1) {
                return Some(lit);
            }
            wanted.unmet.pop();
        }
        None
    }

    /// It stays a suspect.
    fn next_violated(&mut self) -> Option<Suspect> {
        while let Some(&suspect) = self.reference.suspects.last() {
            // Resolvents have replaced the binary clauses of an eliminated variable.
            let is_gone =
                matches!(suspect, Suspect::Binary(lits) if lits.iter().any(|lit| self.eliminated.contains(lit.var())));
            if !is_gone && !self.reference.clear(suspect, &self.arena, &self.rows, &mut self.ticks) {
                return Some(suspect);
            }
            self.reference.suspects.pop();
        }
        None
    }

    /// Decides the literal that has been in the fewest conflicts, or makes the assumptions that rule all of them out.
    fn mend(&mut self, violated: Suspect) {
        let mut open = std::mem::take(&mut self.analysis.scratch);
        open.clear();
        match violated {
            Suspect::Binary(lits) => open.extend(lits),
            Suspect::Clause(clause) => open.extend_from_slice(self.arena.lits(clause)),
            Suspect::Row(row) => open.extend(self.rows[row].terms.iter().map(|term| term.lit)),
        }
        self.ticks += 2 + open.len() as u64 / 2;
        open.retain(|&lit| self.trail.is_open(lit) && !self.reference.holds(lit));
        invariant!(cheap, !open.is_empty(), "propagation missed a conflict");
        let activity = |lit: &&Lit| self.order.activity(lit.var());
        let allowed = open.iter().filter(|&&lit| !self.repair.wanted.contains(!lit));
        match allowed.min_by(|a, b| activity(a).total_cmp(&activity(b))) {
            Some(&lit) => self.trail.decide(lit),
            None => self.repair.wanted.unmet.extend(open.iter().map(|&lit| !lit)),
        }
        self.analysis.scratch = open;
    }
}
