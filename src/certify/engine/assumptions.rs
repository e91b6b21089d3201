//! Assumptions and their cores (Eén and Sörensson 2003), and what one literal implies.

use super::{Engine, Reason};
use crate::model::Lit;
use crate::proof::{Id, Inequality, Proof};

/// A clause of negated assumptions.
#[derive(Clone)]
pub struct Core {
    pub lits: Vec<Lit>,
    pub id: Id,
}

impl Engine {
    /// Sets the assumptions of the searches to come. Their variables are distinct.
    pub fn set_assumptions(&mut self, assumptions: impl IntoIterator<Item = Lit>) {
        self.backjump(0);
        self.assumptions.clear();
        self.assumptions.extend(assumptions);
    }

    /// Takes the literals that have been assumed one by one, none of which failed, as the assumptions.
    pub fn keep_assumptions(&mut self, assumptions: Vec<Lit>) {
        self.assumed = assumptions.len();
        self.assumptions = assumptions;
    }

    /// Adds an assumption to a settled trail of level 0 or 1, unless it fails. A failure has no core if that would have
    /// an assumption that is not `accepted`.
    pub fn assume(&mut self, lit: Lit, accepted: impl Fn(Lit) -> bool, proof: &mut Proof) -> Result<(), Option<Core>> {
        let position = self.trail.lits.len();
        if self.trail.level() == 0 {
            self.trail.starts.push(position as u32);
        }
        self.ticks += 2;
        match self.trail.value(lit) {
            Some(true) => Ok(()),
            Some(false) => Err(self.core(Reason::None, Some(lit), accepted, proof)),
            None => {
                self.trail.assign(lit, Reason::None);
                self.propagate().map_err(|conflict| {
                    let core = self.core(conflict, None, accepted, proof);
                    self.unassign_from(position);
                    core
                })
            }
        }
    }

    pub(super) fn core(
        &mut self,
        conflict: Reason,
        failed: Option<Lit>,
        accepted: impl Fn(Lit) -> bool,
        proof: &mut Proof,
    ) -> Option<Core> {
        let mut lits = self.trace(conflict, failed.as_slice(), accepted)?;
        lits.extend(failed.map(|lit| !lit));
        let id = self.prove_traced(&lits, proof);
        self.contradiction = self.contradiction.or(lits.is_empty().then_some(id));
        Some(Core { lits, id })
    }

    /// What an open literal implies at level 0. If that is a conflict, its negation becomes a fact instead.
    pub fn implications(&mut self, lit: Lit, proof: &mut Proof) -> &[Lit] {
        let start = if self.settle_facts(proof) && self.trail.is_open(lit) {
            let start = self.trail.lits.len() + 1;
            self.decide(lit);
            self.propagate().map(|()| start).map_err(|conflict| self.learn_decisions(conflict, proof)).ok()
        } else {
            None
        };
        start.map_or(&[], |start| &self.trail.lits[start..])
    }

    /// Proves that at most one of the literals is true, where each implies the negations of those after it. Returns the
    /// sum of their negations, unless new facts have got in the way.
    pub fn prove_clique(&mut self, clique: &[Lit], proof: &mut Proof) -> Option<(Inequality, Id)> {
        let mut steps = Vec::new();
        for (index, &lit) in clique.iter().enumerate().rev().skip(1) {
            let later = &clique[index + 1..];
            self.implications(lit, proof);
            if self.trail.level() == 0 || !later.iter().all(|&other| self.trail.is_false(other)) {
                break;
            }
            self.trace(Reason::None, later, |_| true);
            let mut row = Inequality::at_least(later.len(), later.iter().map(|&other| !other));
            row.terms.push((row.degree, !lit));
            steps.push(proof.propagated(&row, &self.take_hints()));
        }
        self.backjump(0);
        self.garbage.extend(&steps);
        if steps.is_empty() || steps.len() + 1 < clique.len() {
            return None;
        }
        proof.push(steps[0]);
        (1i64..)
            .zip(&steps[1..])
            .for_each(|(count, &step)| _ = proof.times(&count).push(step).plus().over(&(count + 1)));
        Some((Inequality::at_least(steps.len(), clique.iter().map(|&lit| !lit)), proof.derive()))
    }
}
