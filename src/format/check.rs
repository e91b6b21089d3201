//! Checks and prices a solution against a file's own statements, with no solver involved.

use std::fmt;

use rustc_hash::FxHashSet;

use super::scanner::quote;
use super::solution::Solution;
use super::{Decimal, Input, Instance, Statement};
use crate::error::{Error, Result};
use crate::model::{Cost, Literal, Objective};

/// What [`Instance::check`] found.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Checked {
    /// The first thing that is wrong with the solution.
    pub fault: Option<Fault>,
    /// What the assignment costs in the file's units, for each objective. Empty for a file without costs.
    pub values: Vec<Decimal>,
    /// What looks like a mistake, such as variables without a value. Those count as false, or 0.
    pub warnings: Vec<String>,
}

/// What is wrong with a solution.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub enum Fault {
    /// The variable of this name has a value outside its bounds.
    OutOfBounds(String),
    /// This is the first hard clause or constraint that does not hold.
    Violated(Statement),
    /// The cost is not below the file's top.
    TopReached,
    /// The last `o` line has these values, which are not the model's.
    WrongCost(Vec<Decimal>),
}

impl Fault {
    /// Whether the solution keeps to all bounds and hard constraints, so that only its cost is at fault.
    pub fn has_model(&self) -> bool {
        matches!(self, Self::TopReached | Self::WrongCost(_))
    }
}

impl fmt::Display for Fault {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::OutOfBounds(name) => write!(f, "the variable {} is outside its bounds", quote(name)),
            Self::Violated(statement) => {
                write!(f, "constraint {} on line {} is violated: {statement}", statement.position(), statement.line())
            }
            Self::TopReached => write!(f, "the cost is not below the top"),
            Self::WrongCost(claimed) => {
                write!(f, "the model does not have the cost that its 'o' line claims:")?;
                claimed.iter().try_for_each(|value| write!(f, " {value}"))
            }
        }
    }
}

impl Instance {
    /// Checks the last model in a solver's output, which is in `v` lines of literals, names, `name=value` or the digits
    /// of the MaxSAT Evaluations. The instance must have been read with [`Input::keep_statements`].
    pub fn check(&self, solution: Input) -> Result<Checked> {
        let Some(statements) = &self.statements else {
            return Err(Error::Unsupported("a check needs an instance that was read with its statements".into()));
        };
        let mut solution = solution.scan(|scanner, _| Solution::read(scanner, self))?;
        let (mut fault, mut missing) = (None, 0);
        for (index, column) in self.columns.iter().enumerate() {
            let value = solution.integers.get(&index).copied();
            missing += usize::from(value.is_none());
            let value = Some(value.unwrap_or(0)).filter(|value| (column.lower..=column.upper).contains(value));
            fault = fault.or_else(|| value.is_none().then(|| Fault::OutOfBounds(column.name().into())));
            solution.set_bits(column, value.unwrap_or(column.lower));
        }
        let mut unset = FxHashSet::default();
        self.for_each_literal(|literal| {
            unset.extend(Some(literal.variable()).filter(|x| !solution.values.contains_key(x)))
        });
        missing += unset.len();

        let is_true = |literal| solution.is_true(literal);
        let violated = self.softs.iter().filter(|soft| !soft.0.holds(is_true)).map(|soft| soft.1);
        let cost = violated.chain(self.objective.iter().map(|objective| price(objective, is_true))).sum();
        let later = self.later_objectives.iter().map(|(objective, units)| units.value(price(objective, is_true)));
        let values: Vec<Decimal> = self.has_costs().then(|| self.units.value(cost)).into_iter().chain(later).collect();
        let is_misclaimed = solution.claimed.iter().zip(&values).any(|(claimed, value)| claimed != value);
        let fault = fault
            .or_else(|| {
                statements.iter().find(|statement| !self.holds(statement, is_true)).cloned().map(Fault::Violated)
            })
            .or_else(|| self.top.filter(|&top| cost >= top).map(|_| Fault::TopReached))
            .or_else(|| is_misclaimed.then(|| Fault::WrongCost(solution.claimed.clone())));

        let missing = (missing > 0)
            .then(|| format!("the solution has no value for {missing} of the variables, so they count as 0"));
        let unknown = solution.unknown.map(|name| format!("the problem has no variable named {}", quote(&name)));
        Ok(Checked { fault, values, warnings: missing.into_iter().chain(unknown).collect() })
    }

    fn holds(&self, statement: &Statement, is_true: impl Fn(Literal) -> bool) -> bool {
        let parts = statement.parts.clone();
        let count = |literals: &[Literal]| literals.iter().filter(|&&literal| is_true(literal)).count();
        self.clauses.range(parts.clauses).all(|clause| count(clause) > 0)
            && self.parities.range(parts.parities).all(|parity| count(parity) % 2 == 1)
            && self.constraints[parts.constraints].iter().all(|constraint| constraint.holds(&is_true))
    }
}

fn price(objective: &Objective, is_true: impl Fn(Literal) -> bool) -> Cost {
    let terms = objective.terms.iter().filter(|term| is_true(term.1)).map(|term| term.0);
    let products = objective.products.iter().filter(|term| term.1.iter().all(|&factor| is_true(factor)));
    objective.offset + terms.chain(products.map(|term| term.0)).sum::<Cost>()
}
