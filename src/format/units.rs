//! How a solver's integer costs relate to the numbers in a file.

use super::Decimal;
use crate::model::Cost;

/// A solver minimises integers, so a cost is a file's value times the [`scale`](Self::scale), and negated if the file
/// [`maximizes`](Self::maximizes).
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub struct Units {
    /// At most 38, so that the scale is a `Cost`.
    pub(crate) decimals: u32,
    pub(crate) maximizes: bool,
}

impl Units {
    /// The most digits after the point that a weight or an objective coefficient has.
    pub fn decimals(self) -> u32 {
        self.decimals
    }

    /// Ten to the power of the [`decimals`](Self::decimals).
    pub fn scale(self) -> Cost {
        Cost::pow(10, self.decimals)
    }

    /// Whether the file maximises.
    pub fn maximizes(self) -> bool {
        self.maximizes
    }

    /// A cost or a bound in the file's own units and sign.
    pub fn value(self, cost: Cost) -> Decimal {
        let value = Decimal::new(cost.into(), self.decimals);
        if self.maximizes { -value } else { value }
    }

    /// The highest cost that is at least as good as a value in the file's units, kept within the range of costs.
    pub fn cost(self, value: &Decimal) -> Cost {
        let cost = if self.maximizes { -value.clone() } else { value.clone() }.floor(self.decimals);
        cost.cost().unwrap_or(if cost.is_negative() { Cost::MIN } else { Cost::MAX })
    }
}

/// What SCIP's comments say about an objective that it made integral.
#[derive(Clone, Debug)]
pub struct Rescaling {
    pub scale: Decimal,
    pub offset: Decimal,
}

impl Rescaling {
    pub fn original(&self, value: &Decimal) -> Decimal {
        &self.scale * &(value + &self.offset)
    }
}
