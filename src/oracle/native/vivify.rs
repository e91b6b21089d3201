//! Shortens good learned clauses by falsifying their literals one by one (Luo, Li, Xiao, Manyà and Lü 2017).

use super::Engine;
use super::arena::{ClauseRef, Tag};
use super::parameters::MIDDLE_TIER;
use super::trail::Reason;
use crate::meter::Meter;
use crate::model::Lit;

impl Engine {
    /// The trail must be at the base level.
    pub(super) fn vivify(&mut self, budget: u64, meter: &mut Meter) {
        let end = self.ticks + budget;
        let is_candidate = |tag: Tag| (1..=MIDDLE_TIER.0).contains(&tag.glue) && !tag.vivified && tag.grace > 0;
        let mut candidates: Vec<ClauseRef> = self.arena.refs().filter(|&c| is_candidate(self.arena.tag(c))).collect();
        candidates.sort_by_key(|&clause| (self.arena.tag(clause).glue, self.arena.lits(clause).len()));
        let assumed = self.assumptions.len();
        for clause in candidates {
            self.charge(meter);
            if self.ticks > end || meter.is_stopped() || self.assumptions.len() < assumed || !self.settle_base() {
                break;
            }
            let tag = Tag { vivified: true, ..self.arena.tag(clause) };
            self.arena.set_tag(clause, tag);
            let shorter = self.shorten(clause);
            self.undo_trial(1);
            if let Some(shorter) = shorter {
                self.arena.delete(clause);
                let glue = tag.glue.min(shorter.len().clamp(2, 255) as u8 - 1);
                self.insert_clause(&shorter, Some(Tag { glue, ..tag }));
            }
        }
    }

    /// Propagates below level 2. After a conflict there, the search loop finds it again.
    pub fn settle_base(&mut self) -> bool {
        if !self.refuted
            && let Err(conflict) = self.settle()
        {
            self.extract_core(super::assumptions::Failure::Conflict(conflict), &mut Vec::new());
            return false;
        }
        !self.refuted
    }

    fn shorten(&mut self, clause: ClauseRef) -> Option<Vec<Lit>> {
        let mut lits = self.arena.lits(clause).to_vec();
        if lits.iter().any(|&lit| self.trail.is_true(lit)) {
            return None;
        }
        lits.sort_by(|a, b| self.order.activity(b.var()).total_cmp(&self.order.activity(a.var())));
        self.ticks += 10 + 3 * lits.len() as u64;
        let (mut causes, mut shorter) = (Vec::new(), Vec::new());
        for &lit in &lits {
            if self.trail.is_true(lit) {
                shorter.push(lit);
                self.explain(lit, &mut causes);
                break;
            }
            if self.trail.is_open(lit) {
                self.trail.decide(!lit);
                if let Err(conflict) = self.propagate() {
                    self.explain_conflict(conflict, &mut causes);
                    break;
                }
            }
        }
        if causes.is_empty() && shorter.is_empty() {
            causes.clone_from(&lits);
        }
        let mut rests_on_guard = false;
        while let Some(cause) = causes.pop() {
            self.ticks += 1;
            if self.trail.level_of(cause) <= 1 {
                rests_on_guard |= self.trail.level_of(cause) == 1;
            } else if self.analysis.see(cause.var()) {
                if self.trail.reason_of(cause) == Reason::None {
                    shorter.push(cause);
                }
                self.explain(!cause, &mut causes);
            }
        }
        self.analysis.clear_marks();
        shorter.extend(self.guard().filter(|_| rests_on_guard).map(|guard| !guard));
        (shorter.len() < lits.len()).then_some(shorter)
    }
}
