//! States an integer program over literals. An integer is its lower bound plus a binary number.

use std::fmt::Write;

use super::{Bound, Program, Row, Term, Variable};
use crate::error::{Error, Result};
use crate::format::logic::implication;
use crate::format::names::{numbered_name, placeholder, require_numbers};
use crate::format::scanner::{Scanner, quote};
use crate::format::statement::SHOWN;
use crate::format::terms::Terms;
use crate::format::{Decimal, InputFormat, Instance, Settings, Units};
use crate::memory;
use crate::model::{Constraint, Literal, Relation};

/// A variable of an LP or MPS file.
#[derive(Clone, Debug)]
pub struct Column {
    name: Box<str>,
    pub(crate) lower: i128,
    pub(crate) upper: i128,
    /// The value less the lower bound, lowest bit first. A binary variable is its own bit, even if it is fixed.
    pub(crate) bits: Box<[Literal]>,
}

impl Column {
    /// Its name in the file.
    pub fn name(&self) -> &str {
        &self.name
    }

    /// Whether it takes no values but 0 and 1. [`Solver::variable`](crate::Solver::variable) then knows its name.
    pub fn is_binary(&self) -> bool {
        (0..=1).contains(&self.lower) && (0..=1).contains(&self.upper)
    }

    /// Its value when `is_true` tells which literals are true.
    pub fn value(&self, is_true: impl Fn(Literal) -> bool) -> i128 {
        self.base() + self.digits().filter(|digit| is_true(digit.1)).map(|digit| digit.0).sum::<i128>()
    }

    /// The literals that its value depends on.
    pub fn literals(&self) -> &[Literal] {
        &self.bits
    }

    /// The value when all bits are false.
    pub(crate) fn base(&self) -> i128 {
        if self.is_binary() { 0 } else { self.lower }
    }

    pub(crate) fn digits(&self) -> impl Iterator<Item = (i128, Literal)> {
        self.bits.iter().enumerate().map(|(place, &bit)| (1 << place, bit))
    }

    fn width(&self) -> usize {
        if self.is_binary() { 1 } else { (i128::BITS - (self.upper - self.lower).max(0).leading_zeros()) as usize }
    }

    /// A continuous variable passes only if it is fixed at a whole number, which is how some tools write a constant.
    fn new(name: Box<str>, variable: Variable, scanner: &Scanner) -> Result<Self> {
        let refuse = |fault: &str| {
            let cause =
                format!("the variable {} {fault}: only binary and bounded integer variables are read", quote(&name));
            scanner.error(cause).at_line(variable.line)
        };
        let lower = variable.lower.map_or(Bound::Finite(Decimal::ZERO), Bound::for_variable);
        let upper = variable.upper.map_or(Bound::Infinity, Bound::for_variable);
        let is_fixed = lower == upper && matches!(&lower, Bound::Finite(value) if value.places() == 0);
        let (lower, upper) = match (lower, upper) {
            _ if !variable.is_integer && !is_fixed => return Err(refuse("is continuous")),
            (Bound::Finite(lower), Bound::Finite(upper)) => (lower.ceiling(0).cost(), upper.floor(0).cost()),
            (Bound::Finite(_), _) => return Err(refuse("is unbounded above")),
            _ => return Err(refuse("is unbounded below")),
        };
        let (lower, upper) = lower.zip(upper).ok_or_else(|| refuse("is unbounded"))?;
        Ok(Self { name, lower, upper, bits: Box::default() })
    }
}

impl Program {
    pub(super) fn encode(self, format: InputFormat, settings: Settings, scanner: &Scanner) -> Result<Instance> {
        memory::require(256 * self.variables.len())?;
        let columns = self.variables.into_iter().map(|(name, variable)| Column::new(name, variable, scanner));
        let columns = columns.collect::<Result<Vec<_>>>()?;
        let mut encoder = Encoder { instance: Instance::new(format, settings), columns, terms: Terms::default() };
        let terms = self.rows.iter().flat_map(|row| &row.terms).chain(&self.objective);
        memory::require(encoder.bytes(terms).saturating_add(128 * self.rows.len()))?;
        encoder.number_bits(scanner)?;
        for row in self.rows {
            encoder.row(&row, scanner)?;
        }
        encoder.bounds();
        if !self.objective.is_empty() {
            let constant = encoder.expand(&self.objective);
            encoder.terms.push(constant, &[]);
            let objective = encoder.terms.objective(self.maximizes);
            let (objective, decimals) = objective.ok_or_else(|| scanner.unsupported(Error::CostOverflow))?;
            encoder.instance.set_objective(objective, Units { decimals, maximizes: self.maximizes }, scanner)?;
        } else {
            encoder.instance.objective = Some(Default::default());
        }
        Ok(Instance { columns: encoder.columns, ..encoder.instance })
    }
}

struct Encoder {
    instance: Instance,
    columns: Vec<Column>,
    terms: Terms,
}

impl Encoder {
    /// Enough for the terms over bits, on both sides of their rows.
    fn bytes<'a>(&self, terms: impl Iterator<Item = &'a Term>) -> usize {
        let width = |factor: Option<u32>| factor.map_or(0, |index| self.columns[index as usize].width());
        let bytes = |term: &Term| match term.factors.map(width) {
            [bits, 0] => 48 * bits,
            [bits, others] => 256 * (bits + 1) * (others + 1),
        };
        terms.map(bytes).fold(0, usize::saturating_add)
    }

    /// A binary variable is known by its name, and the bits of the others have none.
    fn number_bits(&mut self, scanner: &Scanner) -> Result<()> {
        let instance = &mut self.instance;
        for column in self.columns.iter_mut().filter(|column| column.is_binary()) {
            let numbered = numbered_name(column.name.as_bytes());
            column.bits = numbered.or(placeholder(instance.free_names.len())).into_iter().collect();
            match numbered {
                Some(variable) => instance.highest_numbered = instance.highest_numbered.max(variable.variable()),
                None => instance.free_names.push(column.name.clone()),
            }
        }
        for column in self.columns.iter_mut().filter(|column| !column.is_binary()) {
            let first = instance.free_names.len() + instance.unnamed;
            column.bits = (first..first + column.width()).flat_map(placeholder).collect();
            instance.unnamed += column.width();
        }
        require_numbers(instance.highest_numbered as usize + instance.free_names.len() + instance.unnamed, scanner)
    }

    /// Keeps each variable within its bounds. Each value has one set of bits, so that models can be counted.
    fn bounds(&mut self) {
        for column in &self.columns {
            self.terms.clear();
            column.digits().for_each(|(weight, bit)| self.terms.push(weight.into(), &[bit]));
            let (least, most) = (column.lower - column.base(), column.upper - column.base());
            if least > 0 {
                self.instance.add(self.terms.constraint(Relation::AtLeast.into(), &least.into()));
            }
            if most < (1 << column.bits.len()) - 1 {
                self.instance.add(self.terms.constraint(Relation::AtMost.into(), &most.into()));
            }
        }
    }

    /// Puts a sum over bits into `terms`, and returns its constant.
    fn expand(&mut self, terms: &[Term]) -> Decimal {
        self.terms.clear();
        let mut constant = Decimal::ZERO;
        let parts = |factor: Option<u32>| {
            let column = factor.map(|index| &self.columns[index as usize]);
            let base = Some((column.map_or(1, Column::base), None)).filter(|base| base.0 != 0);
            base.into_iter().chain(column.into_iter().flat_map(Column::digits).map(|digit| (digit.0, Some(digit.1))))
        };
        for Term { coefficient, factors: [first, second] } in
            terms.iter().filter(|term| term.coefficient != Decimal::ZERO)
        {
            for (left, right) in parts(*first).flat_map(|left| parts(*second).map(move |right| (left, right))) {
                let coefficient = &(coefficient * &left.0.into()) * &right.0.into();
                match (left.1, right.1) {
                    (Some(a), Some(b)) if a != b => self.terms.push(coefficient, &[a, b]),
                    (Some(bit), _) | (_, Some(bit)) => self.terms.push(coefficient, &[bit]),
                    (None, None) => constant = &constant + &coefficient,
                }
            }
        }
        constant
    }

    fn row(&mut self, row: &Row, scanner: &Scanner) -> Result<()> {
        let shift = -self.expand(&row.terms);
        let condition = row.indicator.map(|(index, value)| match &self.columns[index as usize] {
            column if column.is_binary() => Ok(if value { column.bits[0] } else { !column.bits[0] }),
            column => {
                Err(scanner.error(format!("the indicator {} is not binary", quote(&column.name))).at_line(row.line))
            }
        });
        let condition = condition.transpose()?;
        let sides = [(Relation::AtLeast, &row.lower), (Relation::AtMost, &row.upper)];
        let sides = if row.lower == row.upper { &[(Relation::Equal, &row.lower)][..] } else { &sides };
        for &(relation, bound) in sides {
            let constraint = match (bound, relation) {
                (Bound::Finite(bound), _) => self.terms.constraint(relation.into(), &(bound + &shift)),
                (Bound::MinusInfinity, Relation::AtLeast) | (Bound::Infinity, Relation::AtMost) => continue,
                _ => Constraint::clause([]),
            };
            match condition {
                Some(literal) => {
                    implication(&[literal], &constraint).into_iter().for_each(|part| self.instance.add(part))
                }
                None => self.instance.add(constraint),
            }
        }
        let text = self.instance.statements.as_ref().map(|_| self.text(row)).unwrap_or_default();
        self.instance.keep_statement(row.line, text.as_bytes());
        Ok(())
    }

    /// The row in the syntax of LP files, or enough of it to show.
    fn text(&self, row: &Row) -> String {
        let name = |index: u32| self.columns[index as usize].name();
        let mut text = String::from_utf8_lossy(&row.name).into_owned() + if row.name.is_empty() { "" } else { ": " };
        if let Some((index, value)) = row.indicator {
            _ = write!(text, "{} = {} -> ", name(index), u8::from(value));
        }
        if let (Bound::Finite(lower), Bound::Finite(_), true) = (&row.lower, &row.upper, row.lower != row.upper) {
            _ = write!(text, "{lower} <= ");
        }
        for term in row.terms.iter().take(SHOWN) {
            let factors: Vec<&str> = term.factors.into_iter().flatten().map(name).collect();
            _ = write!(text, "{:+} {} ", term.coefficient, factors.join(" * "));
        }
        match (&row.lower, &row.upper) {
            (lower, Bound::Finite(upper)) => {
                text + &format!("{} {upper}", if *lower == row.upper { "=" } else { "<=" })
            }
            (Bound::Finite(lower), _) => text + &format!(">= {lower}"),
            _ => text,
        }
    }
}
