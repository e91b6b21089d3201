//! Integer programs, as LP and MPS files state them.

mod encode;
mod lp;
mod mps;

pub use encode::Column;
use indexmap::IndexMap;
pub use lp::{read_lp, starts_lp};
pub use mps::read_mps;

use super::Decimal;
use super::names::checked;
use super::scanner::Scanner;
use crate::error::Result;

/// A number, or an infinity as LP solvers write it.
#[derive(Clone, PartialEq, Eq, PartialOrd, Ord)]
enum Bound {
    MinusInfinity,
    Finite(Decimal),
    Infinity,
}

impl Bound {
    fn infinite(is_negative: bool) -> Self {
        if is_negative { Self::MinusInfinity } else { Self::Infinity }
    }

    fn is_infinity(word: &[u8]) -> bool {
        word.eq_ignore_ascii_case(b"inf") || word.eq_ignore_ascii_case(b"infinity")
    }

    /// Solvers take a variable's bound of 1e20 or more for infinite.
    fn for_variable(self) -> Self {
        match &self {
            Self::Finite(number) if number.clone().abs() >= 10_i128.pow(20).into() => {
                Self::infinite(number.is_negative())
            }
            _ => self,
        }
    }
}

struct Variable {
    /// Where the file first has it.
    line: u64,
    is_integer: bool,
    /// `None` where the file is silent.
    lower: Option<Bound>,
    upper: Option<Bound>,
}

/// A coefficient, and the indices of up to two variables that it multiplies.
#[derive(Clone)]
struct Term {
    coefficient: Decimal,
    factors: [Option<u32>; 2],
}

impl Term {
    fn linear(coefficient: Decimal, variable: u32) -> Self {
        Self { coefficient, factors: [Some(variable), None] }
    }

    fn constant(coefficient: Decimal) -> Self {
        Self { coefficient, factors: [None, None] }
    }
}

struct Row {
    name: Box<[u8]>,
    line: u64,
    terms: Vec<Term>,
    lower: Bound,
    upper: Bound,
    /// The row counts only if this binary variable has this value.
    indicator: Option<(u32, bool)>,
}

impl Row {
    fn new(name: &[u8], line: u64) -> Self {
        let (lower, upper) = (Bound::MinusInfinity, Bound::Infinity);
        Self { name: name.into(), line, terms: Vec::new(), lower, upper, indicator: None }
    }
}

#[derive(Default)]
struct Program {
    variables: IndexMap<Box<str>, Variable>,
    rows: Vec<Row>,
    objective: Vec<Term>,
    maximizes: bool,
}

impl Program {
    fn find(&self, name: &[u8]) -> Option<u32> {
        self.variables.get_index_of(str::from_utf8(name).ok()?).map(|index| index as u32)
    }

    /// The index of a variable, which starts out continuous.
    fn variable(&mut self, name: &[u8], scanner: &Scanner) -> Result<u32> {
        if let Some(index) = self.find(name) {
            return Ok(index);
        }
        let variable = Variable { line: scanner.line(), is_integer: false, lower: None, upper: None };
        Ok(self.variables.insert_full(checked(name, false, scanner)?.into(), variable).0 as u32)
    }
}

impl Variable {
    /// Bounds that the file has narrowed stay so.
    fn make_binary(&mut self) {
        self.is_integer = true;
        self.lower = self.lower.take().max(Some(Bound::Finite(Decimal::ZERO)));
        self.upper = Some(self.upper.take().unwrap_or(Bound::Infinity).min(Bound::Finite(Decimal::ONE)));
    }
}
