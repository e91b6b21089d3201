//! Models as differences: a writer notes what it changes, so that a reader need not compare whole models.

use std::sync::Arc;

use super::{Assignment, Lit, Var};

/// One of a sequence of models.
#[derive(Clone, Debug)]
pub struct Revision {
    pub model: Arc<Assignment>,
    /// Tells it from every other in the sequence.
    pub serial: u64,
    /// An earlier one, and at least the variables on which the two differ.
    base: Option<(u64, Arc<[Var]>)>,
}

impl Revision {
    pub fn whole(model: Assignment, serial: u64) -> Self {
        Self { model: Arc::new(model), serial, base: None }
    }
}

/// A model that is edited in place. It is copied only if a published revision is still in use.
#[derive(Debug, Default)]
pub struct Draft {
    model: Arc<Assignment>,
    /// The last published revision and the changes since, unless those are too many to list.
    base: Option<(u64, Vec<Var>)>,
}

impl Draft {
    pub fn model(&self) -> &Assignment {
        &self.model
    }

    /// New variables are false.
    pub fn grow(&mut self, len: usize) {
        if len > self.model.len() {
            Arc::make_mut(&mut self.model).grow(len);
        }
    }

    #[inline]
    pub fn set(&mut self, lit: Lit) {
        if !self.model.holds(lit) {
            Arc::make_mut(&mut self.model).set(lit);
            self.base.iter_mut().for_each(|base| base.1.push(lit.var()));
            self.base.take_if(|base| base.1.len() > self.model.len());
        }
    }

    pub fn publish(&mut self, serial: u64) -> Revision {
        let base = self.base.replace((serial, Vec::new())).map(|(serial, changed)| (serial, changed.into()));
        Revision { model: self.model.clone(), serial, base }
    }
}

/// A reader's copy of the latest revision that it has seen.
#[derive(Debug, Default)]
pub struct Replica {
    model: Assignment,
    serial: Option<u64>,
}

impl Replica {
    pub fn model(&self) -> &Assignment {
        &self.model
    }

    /// New variables are false.
    pub fn grow(&mut self, len: usize) {
        self.model.grow(len);
    }

    /// Makes ready for another sequence of revisions.
    pub fn detach(&mut self) {
        self.serial = None;
    }

    /// Returns the literals that have become true, each once.
    pub fn follow(&mut self, revision: &Revision) -> Vec<Lit> {
        let (model, mut changes) = (&*revision.model, Vec::new());
        self.model.grow(model.len());
        match (self.serial.replace(revision.serial), &revision.base) {
            (Some(held), _) if held == revision.serial => {}
            (Some(held), Some((base, changed))) if held == *base => {
                for lit in changed.iter().map(|&var| model.lit(var)) {
                    changes.extend((!self.model.holds(lit)).then_some(lit));
                    self.model.set(lit);
                }
            }
            _ => {
                changes.extend(model.differences(&self.model).map(|var| model.lit(var)));
                changes.iter().for_each(|&lit| self.model.set(lit));
            }
        }
        changes
    }
}

#[cfg(test)]
mod tests {
    use super::{Draft, Replica, Var};

    #[test]
    fn a_replica_follows_whether_or_not_it_misses_revisions() {
        let (mut rng, mut draft, mut replica) = (fastrand::Rng::with_seed(0), Draft::default(), Replica::default());
        for serial in 0..2000 {
            draft.grow(1 + serial as usize / 10);
            for _ in 0..rng.usize(..6) {
                draft.set(Var::from_index(rng.usize(..draft.model().len())).lit(rng.bool()));
            }
            let revision = draft.publish(serial);
            if rng.u8(..4) > 0 {
                replica.grow(revision.model.len());
                let differences = replica.model().differences(&revision.model).count();
                assert_eq!(replica.follow(&revision).len(), differences);
                assert_eq!(replica.model(), &*revision.model);
            }
        }
    }
}
