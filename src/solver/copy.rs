//! A second solver with the same problem.

use super::solve::Pending;
use super::{Interrupter, Solver};
use crate::error::Result;
use crate::model::Lowering;

impl Solver {
    pub(crate) fn with_interrupter(self, interrupter: Interrupter) -> Self {
        Self { interrupter, ..self }
    }

    /// A solver with the same problem, names, ids, scopes, options and assumptions, which shares nothing with this one.
    /// It has no results, no recording and no enumeration, and its counters start from 0.
    pub fn try_clone(&self) -> Result<Self> {
        self.require_all_edits()?;
        self.problem.admits_copy()?;
        let mut problem = self.problem.clone();
        let Pending { literals, softs, hints } = &self.pending;
        let mut copy = Self {
            lowering: Lowering::new(&mut problem),
            problem,
            cost_limit: self.cost_limit,
            options: self.options.clone(),
            pending: Pending { literals: literals.clone(), softs: softs.clone(), hints: hints.clone() },
            legend: self.legend.clone(),
            ..Self::default()
        };
        copy.learn(&self.knowledge());
        Ok(copy)
    }
}
