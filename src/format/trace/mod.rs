//! Traces: a solver's calls, one a line. `docs/traces.md` describes the format.

mod read;
mod saved;
mod write;

use std::ops::Range;
use std::path::Path;

pub(super) use read::{at_call, read, read_versioned};
pub use saved::{Saved, SavedWriter};

use super::{Content, Input};
use crate::error::{Error, Result};
use crate::model::{Constraint, Cost, FlatLists, Goal, HardId, Literal, Objective, Shape, SoftId};

/// The newest version.
pub const VERSION: i64 = 2;

/// A call that a solver accepted.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Call {
    Add(Constraint),
    AddSoft(Constraint, Cost),
    SetWeight(SoftId, Cost),
    SetLiteralCost(Literal, Cost),
    SetObjective(Box<Objective>),
    Push,
    Pop,
    Assume(Literal),
    AssumeSoft(SoftId),
    Hint(Literal),
    SetCostLimit(Option<Cost>),
    /// Names and values, which are checked together.
    SetOptions(Vec<(String, String)>),
    /// The next soft constraint has this id: the ones before it were popped before the recording began.
    NextId(SoftId),
    Solve(Option<Ending>),
    /// A variable that is fresh, or has a name.
    Declare(Literal, Option<Box<str>>),
    AddRemovable(Constraint, Option<Box<str>>),
    Remove(HardId),
    NextHardId(HardId),
    /// For the next question.
    Goal(Box<Goal>),
    /// With the projection, if there is one.
    StartEnumeration(Option<Box<[Literal]>>),
    EndEnumeration,
    Ask(Question, Option<Box<Reply>>),
}

impl Call {
    /// The first version that has it.
    pub fn version(&self) -> i64 {
        match self {
            Self::Add(constraint) | Self::AddSoft(constraint, _) => {
                1 + i64::from(matches!(constraint.0, Shape::All(_) | Shape::Any(_)))
            }
            Self::SetObjective(objective) => 1 + i64::from(objective.maximizes),
            Self::SetWeight(..) | Self::SetLiteralCost(..) | Self::SetCostLimit(_) | Self::SetOptions(_) => 1,
            Self::Push | Self::Pop | Self::NextId(_) => 1,
            Self::Assume(_) | Self::AssumeSoft(_) | Self::Hint(_) | Self::Solve(_) => 1,
            _ => 2,
        }
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Question {
    Lexicographic,
    Pareto,
    NextSolution,
    Explain,
    ExplainCost,
}

impl Question {
    pub fn word(self) -> &'static str {
        match self {
            Self::Lexicographic => "lexicographic",
            Self::Pareto => "pareto",
            Self::NextSolution => "next",
            Self::Explain => "explain",
            Self::ExplainCost => "explain-cost",
        }
    }
}

/// How a recorded question ended.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Reply {
    /// The status code, and the numbers that every right answer has.
    Whole(i32, Vec<Cost>),
    /// After so many polls.
    Stopped(u64),
    /// With an error.
    Failed,
}

/// How a recorded solve ended.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct Ending {
    /// 30, 20, 10 or 0.
    pub code: i32,
    /// 0 without a model.
    pub cost: Cost,
    /// For a solve that was stopped: how often it had asked whether to stop and been told to go on.
    pub polls: Option<u64>,
}

#[derive(Clone, Debug)]
pub enum Step {
    /// A run of hard clauses, which are most of a trace.
    Clauses(Range<usize>),
    Call {
        line: u64,
        call: Call,
    },
}

/// A sequence of calls with the answers that they should get, for [`Solver::replay`](crate::Solver::replay).
#[derive(Clone, Debug)]
pub struct Trace {
    pub(crate) name: String,
    pub(crate) clauses: FlatLists<Literal>,
    pub(crate) steps: Vec<Step>,
}

impl Trace {
    /// Reads the trace at this path. [`Input`] reads one from a stream.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        match Input::open(&path)?.read()? {
            Content::Trace(trace) => Ok(trace),
            Content::Instance(_) => Err(Error::wrong_content(path.as_ref(), "this is a problem, not a trace")),
        }
    }
}
