//! What the program has to say when it ends.

use corelax::{Decimal, Statistics, Status};

use super::values::Values;

#[derive(Clone, Copy, Default, PartialEq, Eq)]
pub enum Verdict {
    Optimum,
    Satisfiable,
    Unsatisfiable,
    #[default]
    Unknown,
    Unsupported,
}

impl Verdict {
    pub fn text(self) -> &'static str {
        match self {
            Self::Optimum => "OPTIMUM FOUND",
            Self::Satisfiable => "SATISFIABLE",
            Self::Unsatisfiable => "UNSATISFIABLE",
            Self::Unknown => "UNKNOWN",
            Self::Unsupported => "UNSUPPORTED",
        }
    }

    pub fn exit_code(self) -> i32 {
        match self {
            Self::Optimum => 30,
            Self::Unsatisfiable => 20,
            Self::Satisfiable => 10,
            Self::Unknown | Self::Unsupported => 0,
        }
    }
}

impl From<Status> for Verdict {
    fn from(status: Status) -> Self {
        match status {
            Status::Optimal => Self::Optimum,
            Status::Unsatisfiable => Self::Unsatisfiable,
            Status::Feasible => Self::Satisfiable,
            Status::Unknown => Self::Unknown,
        }
    }
}

/// Costs are in the file's units.
#[derive(Default)]
pub struct Answer<'a> {
    pub verdict: Verdict,
    pub reason: Option<&'a str>,
    /// One for each objective.
    pub costs: Vec<Decimal>,
    /// Whether the last `o` line already has this cost.
    pub cost_is_printed: bool,
    /// What no model can beat.
    pub bound: Option<Decimal>,
    /// The cost in the model that SCIP wrote the file from.
    pub original: Option<Decimal>,
    /// Named numbers, such as the solves of a trace.
    pub figures: Vec<(&'static str, String)>,
    /// The `c` lines that answer a question.
    pub remarks: Vec<String>,
    /// What JSON has in their place: keys, and their values as text.
    pub members: Vec<(&'static str, Vec<u8>)>,
    pub values: Option<Values<'a>>,
    /// The violated soft constraints, counted from 0 in the file's order.
    pub violated: Option<Vec<u64>>,
    pub statistics: Option<&'a Statistics>,
}

impl Answer<'_> {
    pub fn add_member(&mut self, key: &'static str, value: &serde_json::Value) {
        self.members.push((key, value.to_string().into_bytes()));
    }
}
