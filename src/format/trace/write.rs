//! A call as a line of a trace, without its line break.

use std::fmt::{self, Display, Formatter};

use super::{Call, Ending};
use crate::format::text::{Clause, Sum};
use crate::model::{Constraint, Shape};

impl Display for Call {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Add(Constraint(Shape::Clause(literals))) => write!(f, "h {}", Clause(literals)),
            Self::Add(constraint) => write!(f, "hard-pb {}", Sum(constraint)),
            Self::AddSoft(Constraint(Shape::Clause(literals)), weight) => {
                write!(f, "soft-clause {weight} {}", Clause(literals))
            }
            Self::AddSoft(constraint, weight) => write!(f, "soft-pb {weight} {}", Sum(constraint)),
            Self::SetWeight(id, weight) => write!(f, "weight {id} {weight}"),
            Self::SetLiteralCost(literal, cost) => write!(f, "w {literal} {cost}"),
            Self::SetObjective(objective) => write!(f, "objective {}", Sum(&**objective)),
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
        }
    }
}

impl Display for Ending {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        write!(f, "{} {}", self.code, self.cost)?;
        self.polls.map_or(Ok(()), |polls| write!(f, " {polls}"))
    }
}
