//! What the last solve found. Results stay readable through later edits, until the next solve.

use super::Solver;
use crate::error::{Error, Result};
use crate::model::{Assignment, Cost, Literal, SoftId, VariableMap};

/// How a solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[must_use]
pub enum Status {
    /// There is a model, and none is cheaper.
    Optimal,
    /// No model satisfies the hard constraints, the assumptions and the cost limit.
    Unsatisfiable,
    /// The solve was stopped with a model.
    Feasible,
    /// The solve was stopped without a model, or it failed: [`Solver::try_solve`] tells the two apart.
    Unknown,
}

impl Status {
    /// 30, 20, 10 or 0, as in the solver competitions.
    pub fn code(self) -> i32 {
        match self {
            Self::Optimal => 30,
            Self::Unsatisfiable => 20,
            Self::Feasible => 10,
            Self::Unknown => 0,
        }
    }
}

/// A value for every variable. Those that the problem does not mention are false.
#[derive(Clone, Copy, Debug)]
pub struct Model<'a> {
    pub(super) variables: &'a VariableMap,
    pub(super) assignment: &'a Assignment,
}

impl Model<'_> {
    /// Whether the literal is true.
    #[inline]
    pub fn value(&self, literal: Literal) -> bool {
        self.variables.value(self.assignment, literal)
    }

    /// The true literal of each variable that the solver has met, in no particular order.
    pub fn literals(&self) -> impl Iterator<Item = Literal> {
        self.assignment.lits().filter_map(|lit| self.variables.original(lit))
    }
}

#[derive(Default)]
pub(super) enum Answer {
    #[default]
    None,
    Bounded {
        lower: Cost,
        /// That of the checker's model, if the solve had one.
        cost: Option<Cost>,
    },
    /// Both lists are sorted.
    Refuted { literals: Vec<Literal>, softs: Vec<SoftId> },
    /// A bug, with what went wrong. The next solve starts afresh from the stated problem.
    Internal(String),
    /// The problem lacks an edit that was refused memory.
    LostEdit,
}

impl Answer {
    /// Why the solve has no answer at all.
    #[inline]
    pub fn failure(&self) -> Option<Error> {
        match self {
            Self::Internal(cause) => Some(Error::Internal(cause.clone())),
            Self::LostEdit => Some(Error::LostEdit),
            _ => None,
        }
    }

    /// Why a result is missing: for the usual reason, unless the solve failed.
    #[cold]
    fn missing(&self, usual: Error) -> Error {
        self.failure().unwrap_or(usual)
    }
}

impl Solver {
    /// How the last solve ended, if there was one.
    pub fn status(&self) -> Option<Status> {
        match self.answer {
            Answer::None => None,
            Answer::Bounded { cost: None, .. } | Answer::Internal(_) | Answer::LostEdit => Some(Status::Unknown),
            Answer::Bounded { lower, cost: Some(cost) } if cost == lower => Some(Status::Optimal),
            Answer::Bounded { .. } => Some(Status::Feasible),
            Answer::Refuted { .. } => Some(Status::Unsatisfiable),
        }
    }

    /// The best model of the last solve.
    #[inline]
    pub fn model(&self) -> Result<Model<'_>> {
        self.found_model().ok_or_else(|| self.answer.missing(Error::NoModel))
    }

    #[inline]
    pub(crate) fn found_model(&self) -> Option<Model<'_>> {
        matches!(self.answer, Answer::Bounded { cost: Some(_), .. })
            .then(|| Model { variables: self.lowering.variables(), assignment: self.lowering.checker().model() })
    }

    /// Whether the literal is true in the [`model`](Self::model).
    #[inline]
    pub fn value(&self, literal: Literal) -> Result<bool> {
        Ok(self.model()?.value(literal))
    }

    /// The cost of the [`model`](Self::model): the objective plus the weights of the violated soft constraints.
    #[inline]
    pub fn cost(&self) -> Result<Cost> {
        match self.answer {
            Answer::Bounded { cost: Some(cost), .. } => Ok(cost),
            _ => Err(self.answer.missing(Error::NoModel)),
        }
    }

    /// The true literal of each variable on which the [`model`](Self::model) differs from that of the latest earlier
    /// solve that had one, in no particular order. Before the first model, all variables count as false.
    ///
    /// A client that keeps its own copy of the model pays for the changes, and not for the size of the problem.
    pub fn changed_literals(&self) -> Result<&[Literal]> {
        self.cost().map(|_| self.lowering.checker().changed_literals())
    }

    /// What the last solve proved that every model costs at least, under its assumptions.
    pub fn lower_bound(&self) -> Result<Cost> {
        match self.answer {
            Answer::Bounded { lower, .. } => Ok(lower),
            _ => Err(self.answer.missing(Error::NoBound)),
        }
    }

    /// The soft constraints of positive weight that the [`model`](Self::model) violates, in ascending order.
    pub fn violated(&self) -> Result<Vec<SoftId>> {
        self.cost().map(|_| self.lowering.checker().violated())
    }

    /// After an unsatisfiable solve, the assumed literals that were needed to prove it, in ascending order. Together
    /// with the [`failed_softs`](Self::failed_softs) they are unsatisfiable, though not always minimally so.
    pub fn failed_assumptions(&self) -> Result<&[Literal]> {
        match &self.answer {
            Answer::Refuted { literals, .. } => Ok(literals),
            _ => Err(self.answer.missing(Error::NotUnsatisfiable)),
        }
    }

    /// After an unsatisfiable solve, the assumed soft constraints that were needed to prove it, in ascending order.
    pub fn failed_softs(&self) -> Result<&[SoftId]> {
        match &self.answer {
            Answer::Refuted { softs, .. } => Ok(softs),
            _ => Err(self.answer.missing(Error::NotUnsatisfiable)),
        }
    }

    /// Whether the literal is among the [`failed_assumptions`](Self::failed_assumptions).
    pub fn failed(&self, literal: Literal) -> Result<bool> {
        Ok(self.failed_assumptions()?.binary_search(&literal).is_ok())
    }
}
