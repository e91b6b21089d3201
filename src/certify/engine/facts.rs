//! Level 0: proves each fact's unit, and in the end the contradiction.

use super::{Engine, Reason};
use crate::certify::parameters::UNITS_PER_STEP;
use crate::model::Lit;
use crate::proof::{Id, Inequality, Proof};

impl Engine {
    /// Propagates. A conflict at level 0 leaves a [`contradiction`](Self::contradiction).
    pub fn settle(&mut self, proof: &mut Proof) -> Result<(), Reason> {
        if self.trail.level() > 0 {
            return self.propagate();
        }
        let mut result = self.propagate();
        self.prove_facts(proof);
        if result.is_ok() && !self.offered.is_empty() {
            std::mem::take(&mut self.offered).into_iter().for_each(|(lit, id)| self.add_fact(lit, id));
            result = self.propagate();
            self.prove_facts(proof);
        }
        if let (Err(conflict), None) = (result, self.contradiction) {
            self.trace(conflict, &[], |_| true);
            self.contradiction = Some(self.prove_traced(&[], proof));
        }
        self.drop_root_lemmas();
        result
    }

    /// Returns to level 0 and propagates. Returns false if there is a contradiction.
    pub fn settle_facts(&mut self, proof: &mut Proof) -> bool {
        self.backjump(0);
        self.contradiction.is_none() && self.settle(proof).is_ok()
    }

    /// `id` is the literal's unit.
    pub fn add_fact(&mut self, lit: Lit, id: Id) {
        self.backjump(0);
        if self.trail.is_false(lit) {
            self.add_clause(&[lit], id, 0);
        } else if self.trail.is_open(lit) {
            self.trail.assign(lit, Reason::None);
            self.units[lit.var().index()] = id;
        }
    }

    /// The facts that have their units, oldest first.
    pub fn facts(&self) -> &[Lit] {
        &self.trail.lits[..self.proved]
    }

    pub fn unit(&self, fact: Lit) -> Id {
        self.units[fact.var().index()]
    }

    /// Takes the facts out of the row on top of the proof's stack.
    pub fn substitute<N: crate::proof::Number>(&self, row: &mut Inequality<N>, proof: &mut Proof) {
        proof.substitute(row, |lit| self.trail.fact(lit), |lit| self.unit(lit));
    }

    fn prove_facts(&mut self, proof: &mut Proof) {
        let (mut causes, mut hints) = (Vec::new(), Vec::new());
        while let Some(&first) = self.trail.lits.get(self.proved) {
            let (start, reason) = (self.proved, self.trail.origin(first).reason);
            let is_alike = |lit: &&Lit| self.trail.origin(**lit).reason == reason;
            self.proved += self.trail.lits[start..].iter().take(UNITS_PER_STEP).take_while(is_alike).count();
            if reason == Reason::None {
                continue;
            }
            let id = self.explain(reason, Some(self.trail.lits[self.proved - 1]), &mut causes);
            hints.clear();
            hints.extend(causes.drain(..).map(|cause| self.unit(cause)).chain([id]));
            let facts = self.trail.lits[start..self.proved].to_vec();
            self.prove_units(&facts, &hints, proof);
        }
    }

    /// Adds open literals that the hints force as facts. The trail is at level 0.
    pub fn add_forced(&mut self, lits: &[Lit], hints: &[Id], proof: &mut Proof) {
        lits.iter().for_each(|&lit| self.trail.assign(lit, Reason::None));
        lits.chunks(UNITS_PER_STEP).for_each(|facts| self.prove_units(facts, hints, proof));
    }

    fn prove_units(&mut self, facts: &[Lit], hints: &[Id], proof: &mut Proof) {
        // A long row is read once for many units.
        let all = (facts.len() > 2)
            .then(|| proof.propagated(&Inequality::at_least(facts.len(), facts.iter().copied()), hints));
        self.garbage.extend(all);
        for &fact in facts {
            self.units[fact.var().index()] = proof.clause(&[fact], all.as_ref().map_or(hints, std::slice::from_ref));
            self.trail.origins[fact.var().index()].reason = Reason::None;
        }
        self.ticks += 10 * facts.len() as u64;
    }
}
