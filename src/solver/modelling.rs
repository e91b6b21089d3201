//! Variables with names, maximisation, and shorter ways to solve.

use std::ops::ControlFlow;

use super::observer::OnProgress;
use super::{Progress, Solver, Status};
use crate::error::{Error, Result};
use crate::format::trace::Call;
use crate::model::{Cost, Literal, Objective};

/// The most bytes in the name of a variable or a constraint.
pub(super) const LONGEST_NAME: usize = 1024;

impl Solver {
    /// A variable above all that the solver has met. It counts towards [`max_variable`](Self::max_variable).
    pub fn new_variable(&mut self) -> Result<Literal> {
        let variable = self.unused_variable()?;
        self.declare(variable, None).map(|()| variable)
    }

    /// A new variable that [`variable`](Self::variable) finds by this name, as do the files that are loaded later.
    pub fn new_named_variable(&mut self, name: &str) -> Result<Literal> {
        let variable = self.unused_variable()?;
        self.declare(variable, Some(name)).map(|()| variable)
    }

    fn unused_variable(&self) -> Result<Literal> {
        let next = i32::try_from(self.max_variable().max(self.highest_named()) + 1);
        Literal::new(next.map_err(|_| Error::Unsupported(format!("no variable is left above {}", i32::MAX)))?)
    }

    fn highest_named(&self) -> u32 {
        self.legend.names().next_back().map_or(0, |entry| entry.1.variable())
    }

    pub(super) fn declare(&mut self, variable: Literal, name: Option<&str>) -> Result<()> {
        if let Some(name) = name {
            let faults = [
                (name.is_empty() || name.len() > LONGEST_NAME, "a name has 1 to 1024 bytes"),
                (name.chars().any(char::is_control), "it holds a control character"),
                (self.variable(name).is_some(), "that is the name of another variable"),
                (variable.variable() <= self.highest_named(), "variables get their names in ascending order"),
            ];
            if let Some((_, cause)) = faults.into_iter().find(|fault| fault.0) {
                return Err(Error::InvalidName {
                    name: name.chars().take(80).flat_map(char::escape_debug).collect(),
                    cause,
                });
            }
            self.problem.make_room_for_name(name, self.legend.names().len())?;
            self.legend.insert(name.into(), variable.abs());
        }
        self.problem.mention(variable);
        self.record(|| Call::Declare(variable, name.map(Into::into)));
        Ok(())
    }

    /// Replaces the objective, as [`set_objective`](Self::set_objective) does.
    pub fn minimize(&mut self, objective: impl Into<Objective>) -> Result<()> {
        self.set_objective(objective.into())
    }

    /// Replaces the objective by one that should be large. The solver minimises its negation, so costs, bounds and the
    /// cost limit are those of the negation, and [`objective_value`](Self::objective_value) has the user's sign.
    pub fn maximize(&mut self, objective: impl Into<Objective>) -> Result<()> {
        self.set_objective(objective.into().reversed())
    }

    /// The [`cost`](Self::cost), or after [`maximize`](Self::maximize) its negation: the objective less the weights of
    /// the violated soft constraints.
    pub fn objective_value(&self) -> Result<Cost> {
        Ok(if self.answer_maximizes { -self.cost()? } else { self.cost()? })
    }

    /// Assumes all of the literals or none.
    pub(crate) fn assume_all(&mut self, literals: &[Literal]) -> Result<()> {
        self.problem.make_room_for_more(&mut self.pending.literals, literals.len())?;
        literals.iter().try_for_each(|&literal| self.try_assume(literal))
    }

    /// Assumes the literals and solves.
    pub fn solve_assuming(&mut self, literals: impl IntoIterator<Item = Literal>) -> Status {
        literals.into_iter().for_each(|literal| self.assume(literal));
        self.solve()
    }

    /// Like [`solve`](Self::solve), with a closure that hears of each better model and bound, and may end the solve.
    pub fn solve_with_progress(&mut self, closure: impl FnMut(&Progress) -> ControlFlow<()>) -> Status {
        self.solve_with(&mut OnProgress { closure, has_broken: false })
    }
}
