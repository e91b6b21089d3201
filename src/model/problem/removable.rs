//! Hard constraints that can be removed. Each is a soft constraint of weight 0 that every solve assumes, so what the
//! search learns from one is marked as depending on it.

use super::{HardId, Problem, Soft, Undo};
use crate::error::{Error, Result};
use crate::model::Constraint;

#[derive(Clone, Debug)]
pub struct Removable {
    id: HardId,
    /// Its place among the soft constraints.
    pub index: usize,
    name: Option<Box<str>>,
    is_removed: bool,
}

impl Problem {
    pub fn add_removable(&mut self, constraint: Constraint, name: Option<&str>) -> HardId {
        let id = self.next_hard_id();
        self.next_hard_id += 1;
        self.allowance.spend(name.map_or(0, str::len));
        self.removables.push(Removable { id, index: self.softs.len(), name: name.map(Into::into), is_removed: false });
        self.push_soft(id.as_soft(), constraint, 0);
        id
    }

    pub fn remove(&mut self, id: HardId) -> Result<()> {
        let place = self.place_of_held(id)?;
        self.removables[place].is_removed = true;
        self.remember(Undo::Removal(id));
        Ok(())
    }

    /// The name of a constraint that has not been removed.
    pub fn name_of(&self, id: HardId) -> Result<Option<&str>> {
        Ok(self.removables[self.place_of_held(id)?].name.as_deref())
    }

    /// The removable constraints that have not been removed.
    pub fn held(&self) -> impl Iterator<Item = &Soft> + Clone {
        self.removables.iter().filter(|entry| !entry.is_removed).map(|entry| &self.softs[entry.index])
    }

    pub fn is_removed(&self, soft: &Soft) -> bool {
        soft.id.as_hard().is_some_and(|id| self.place_of_held(id).is_err())
    }

    pub fn next_hard_id(&self) -> HardId {
        HardId::new(self.next_hard_id)
    }

    /// Passes over the hard ids below this one.
    pub fn skip_to_hard(&mut self, id: HardId) {
        self.next_hard_id = self.next_hard_id.max(id.get());
    }

    /// The size of the removed constraints that no `pop` can bring back.
    pub fn removed_size(&self) -> usize {
        let own = &self.removables[self.removables_before(self.first_own_soft())..];
        own.iter().filter(|entry| entry.is_removed).map(|entry| 1 + self.softs[entry.index].constraint.len()).sum()
    }

    /// Forgets those constraints. Soft constraints change places, so the problem must be lowered afresh.
    pub fn shed_removed(&mut self) {
        let start = self.first_own_soft();
        let gone: Vec<usize> = self
            .removables
            .extract_if(.., |entry| entry.is_removed && entry.index >= start)
            .map(|entry| entry.index)
            .collect();
        let shift = |index: &mut usize| *index -= gone.partition_point(|other| other < index);
        self.removables.iter_mut().for_each(|entry| shift(&mut entry.index));
        for undo in &mut self.undo {
            if let Undo::Weight(index, _) = undo {
                shift(index);
            }
        }
        let mut undo = std::mem::take(&mut self.undo);
        undo.retain(|undo| !matches!(*undo, Undo::Removal(id) if self.removable(id).is_none()));
        self.undo = undo;
        self.journal.softs.clear();
        let mut indices = 0..;
        let is_gone = |_: &mut Soft| indices.next().is_some_and(|index| gone.binary_search(&index).is_ok());
        self.terms -= self.softs.extract_if(.., is_gone).map(|soft| soft.constraint.len()).sum::<usize>();
    }

    pub(super) fn reinstate(&mut self, id: HardId) {
        if let Some(place) = self.place_of(id) {
            self.removables[place].is_removed = false;
        }
    }

    pub(super) fn removable(&self, id: HardId) -> Option<&Removable> {
        Some(&self.removables[self.place_of(id)?])
    }

    pub(super) fn removables_before(&self, soft_index: usize) -> usize {
        self.removables.partition_point(|entry| entry.index < soft_index)
    }

    fn first_own_soft(&self) -> usize {
        self.scopes.last().map_or(0, |scope| scope.start.softs)
    }

    fn place_of(&self, id: HardId) -> Option<usize> {
        let guess = usize::try_from(id.get())
            .ok()
            .filter(|&place| self.removables.get(place).is_some_and(|entry| entry.id == id));
        guess.or_else(|| self.removables.binary_search_by_key(&id, |entry| entry.id).ok())
    }

    fn place_of_held(&self, id: HardId) -> Result<usize> {
        self.place_of(id).filter(|&place| !self.removables[place].is_removed).ok_or(Error::UnknownHard(id))
    }
}
