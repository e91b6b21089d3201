//! Hard constraints with ids and names.

use super::Solver;
use super::modelling::LONGEST_NAME;
use super::results::Answer;
use crate::error::{Error, Result};
use crate::format::trace::Call;
use crate::model::{Constraint, Growth, HardId};
use crate::tuning::Parameter;

/// Less in removed constraints is not worth what has been learned beside them.
const REMOVED_SIZE_TOLERATED: Parameter<usize> = Parameter { default: 5000, tiny: 2 };

impl Solver {
    /// Adds a hard constraint that can be [removed](Self::remove), and that an [explanation](Self::explain) can blame.
    /// Each costs every solve as much as an assumption.
    pub fn add_removable(&mut self, constraint: Constraint) -> Result<HardId> {
        self.add_with_id(constraint, None)
    }

    /// Like [`add_removable`](Self::add_removable), with a name for people. Names need not differ.
    pub fn add_named(&mut self, name: &str, constraint: Constraint) -> Result<HardId> {
        self.add_with_id(constraint, Some(name).filter(|name| !name.is_empty()))
    }

    pub(super) fn add_with_id(&mut self, constraint: Constraint, name: Option<&str>) -> Result<HardId> {
        let other_bytes = name.map_or(0, str::len);
        if other_bytes > LONGEST_NAME {
            return Err(Error::Unsupported(format!("a constraint's name has at most {LONGEST_NAME} bytes")));
        }
        self.make_room(Growth { removables: 1, other_bytes, ..Growth::soft(&constraint) })?;
        self.record(|| Call::AddRemovable(constraint.clone(), name.map(Into::into)));
        Ok(self.problem.add_removable(constraint, name))
    }

    /// Removes a hard constraint. If it is older than the newest scope, that scope's `pop` brings it back.
    pub fn remove(&mut self, id: HardId) -> Result<()> {
        self.make_room(Growth { weight_changes: 1, ..Growth::default() })?;
        self.problem.remove(id)?;
        self.record(|| Call::Remove(id));
        Ok(())
    }

    /// The name of a removable constraint, if it was given one.
    pub fn constraint_name(&self, id: HardId) -> Result<Option<&str>> {
        self.problem.name_of(id)
    }

    /// After an unsatisfiable solve, the removable constraints that were needed to prove it, in ascending order.
    pub fn failed_hards(&self) -> Result<&[HardId]> {
        self.failed_softs().map(|_| &self.failed_hards[..])
    }

    /// Makes the coming solve respect the removable constraints.
    pub(super) fn assume_removables(&mut self) {
        let removed = self.problem.removed_size();
        if removed > self.problem.size() - removed + REMOVED_SIZE_TOLERATED.get(self.options.tuning) {
            self.problem.shed_removed();
            self.searching = true;
        }
        self.pending.softs.extend(self.problem.held().map(|soft| soft.id));
    }

    /// Takes the removable constraints out of a refutation's soft ones.
    pub(super) fn separate_failed_hards(&mut self) {
        if let Answer::Refuted { softs, .. } = &mut self.answer {
            let stated = softs.partition_point(|id| id.as_hard().is_none());
            self.failed_hards = softs.drain(stated..).filter_map(|id| id.as_hard()).collect();
        }
    }
}
