//! A call as a line of a trace, without its line break.

use std::fmt::{self, Display, Formatter};

use super::{Call, Ending, Reply};
use crate::format::text::{Clause, Sum};
use crate::model::{Constraint, Objective, Shape};

impl Display for Call {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Add(Constraint(Shape::Clause(literals))) => write!(f, "h {}", Clause(literals)),
            Self::Add(constraint) => write!(f, "hard-pb {}", Nested(constraint)),
            Self::AddSoft(Constraint(Shape::Clause(literals)), weight) => {
                write!(f, "soft-clause {weight} {}", Clause(literals))
            }
            Self::AddSoft(constraint, weight) => write!(f, "soft-pb {weight} {}", Nested(constraint)),
            Self::SetWeight(id, weight) => write!(f, "weight {id} {weight}"),
            Self::SetLiteralCost(literal, cost) => write!(f, "w {literal} {cost}"),
            Self::SetObjective(objective) => write!(f, "objective {}", Directed(objective)),
            Self::Push => f.write_str("push"),
            Self::Pop => f.write_str("pop"),
            Self::Assume(literal) => write!(f, "a {literal}"),
            Self::AssumeSoft(id) => write!(f, "assume-soft {id}"),
            Self::Hint(literal) => write!(f, "hint {literal}"),
            Self::SetCostLimit(Some(limit)) => write!(f, "limit {limit}"),
            Self::SetCostLimit(None) => f.write_str("limit none"),
            Self::SetOptions(settings) => {
                f.write_str("option")?;
                settings.iter().try_for_each(|(name, value)| write!(f, " {name}={value}"))
            }
            Self::NextId(id) => write!(f, "next-id {id}"),
            Self::Solve(None) => f.write_str("s"),
            Self::Solve(Some(ending)) => write!(f, "s {ending}"),
            Self::Declare(variable, None) => write!(f, "variable {variable}"),
            Self::Declare(variable, Some(name)) => write!(f, "variable {variable} {}", Quoted(name)),
            Self::AddRemovable(constraint, None) => write!(f, "removable {}", Nested(constraint)),
            Self::AddRemovable(constraint, Some(name)) => {
                write!(f, "removable {} {}", Quoted(name), Nested(constraint))
            }
            Self::Remove(id) => write!(f, "remove {id}"),
            Self::NextHardId(id) => write!(f, "next-hard-id {id}"),
            Self::Goal(goal) => {
                write!(f, "goal {}", Directed(&goal.objective))?;
                goal.softs.iter().try_for_each(|id| write!(f, " {id}"))
            }
            Self::StartEnumeration(None) => f.write_str("enumerate"),
            Self::StartEnumeration(Some(projection)) => write!(f, "enumerate {}", Clause(projection)),
            Self::EndEnumeration => f.write_str("end-enumeration"),
            Self::Ask(question, None) => f.write_str(question.word()),
            Self::Ask(question, Some(reply)) => write!(f, "{} {reply}", question.word()),
        }
    }
}

impl Display for Ending {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{} {}", self.code, self.cost)?;
        self.polls.map_or(Ok(()), |polls| write!(f, " {polls}"))
    }
}

impl Display for Reply {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Whole(code, numbers) => {
                write!(f, "{code}")?;
                numbers.iter().try_for_each(|number| write!(f, " {number}"))
            }
            Self::Stopped(polls) => write!(f, "0 {polls}"),
            Self::Failed => f.write_str("failed"),
        }
    }
}

/// A constraint of any shape.
struct Nested<'a>(&'a Constraint);

impl Display for Nested<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        let (word, parts) = match &self.0.0 {
            Shape::Clause(literals) => return write!(f, "clause {}", Clause(literals)),
            Shape::All(parts) => ("all", parts),
            Shape::Any(parts) => ("any", parts),
            _ => return Sum(self.0).fmt(f),
        };
        write!(f, "{word} {}", parts.len())?;
        parts.iter().try_for_each(|part| write!(f, " {}", Nested(part)))
    }
}

struct Directed<'a>(&'a Objective);

impl Display for Directed<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.0.maximizes { write!(f, "max {}", Sum(&self.0.clone().reversed())) } else { Sum(self.0).fmt(f) }
    }
}

/// A name as one word of ASCII, with `%` and two hexadecimal digits for each other byte.
struct Quoted<'a>(&'a str);

impl Display for Quoted<'_> {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        f.write_str("\"")?;
        self.0.bytes().try_for_each(|byte| match byte {
            b'!'..=b'~' if !b"\"%".contains(&byte) => write!(f, "{}", char::from(byte)),
            _ => write!(f, "%{byte:02X}"),
        })?;
        f.write_str("\"")
    }
}
