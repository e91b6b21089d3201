//! A problem as a file states it.

use super::logic::{negation, simplest};
use super::names::placeholder_index;
use super::scanner::Scanner;
use super::units::Rescaling;
use super::{Column, Decimal, InputFormat, Settings, Statement, Units};
use crate::error::{Error, Result};
use crate::model::{Constraint, Cost, FlatLists, Literal, Objective, Shape};

/// A problem that has been read, for [`Solver::load_instance`](crate::Solver::load_instance).
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) format: InputFormat,
    pub(crate) is_reinterpreted: bool,
    pub(crate) clauses: FlatLists<Literal>,
    pub(crate) constraints: Vec<Constraint>,
    /// XOR clauses: an odd number of each one's literals is true.
    pub(crate) parities: FlatLists<Literal>,
    pub(crate) softs: Vec<(Constraint, Cost)>,
    /// The indices of the softs that stand for the negation of a constraint with a negative weight.
    pub(crate) negated_softs: Vec<usize>,
    /// Already negated if the file maximises.
    pub(crate) objective: Option<Objective>,
    pub(crate) later_objectives: Vec<(Objective, Units)>,
    pub(crate) units: Units,
    pub(crate) rescaling: Option<Rescaling>,
    pub(crate) top: Option<Cost>,
    /// The sum of the absolute values of all costs.
    pub(crate) magnitude: u128,
    pub(crate) declared_variables: u32,
    /// Until a solver numbers them, the variables with these names are placeholders.
    pub(crate) free_names: Vec<Box<str>>,
    /// So many more placeholders have no name.
    pub(crate) unnamed: usize,
    /// The highest of the other variables, if there are placeholders or parities.
    pub(crate) highest_numbered: u32,
    pub(crate) columns: Vec<Column>,
    pub(crate) solves: Solves,
    pub(crate) statement_count: u64,
    pub(crate) statements: Option<Vec<Statement>>,
    pub(crate) warnings: Vec<String>,
    pub(crate) notes: Vec<String>,
}

/// The solves that an iCNF file asks for.
#[derive(Clone, Debug, Default)]
pub struct Solves {
    /// For each, how many clauses come before it.
    pub clauses: Vec<usize>,
    pub assumptions: FlatLists<Literal>,
    /// Whether the caller wants to make them one by one.
    pub are_wanted: bool,
}

impl Instance {
    pub(super) fn new(format: InputFormat, settings: Settings) -> Self {
        Self {
            format,
            is_reinterpreted: false,
            clauses: FlatLists::default(),
            constraints: Vec::new(),
            parities: FlatLists::default(),
            softs: Vec::new(),
            negated_softs: Vec::new(),
            objective: None,
            later_objectives: Vec::new(),
            units: Units::default(),
            rescaling: None,
            top: None,
            magnitude: 0,
            declared_variables: 0,
            free_names: Vec::new(),
            unnamed: 0,
            highest_numbered: 0,
            columns: Vec::new(),
            solves: Solves { are_wanted: settings.stepwise, ..Solves::default() },
            statement_count: 0,
            statements: settings.keeps_statements.then(Vec::new),
            warnings: Vec::new(),
            notes: Vec::new(),
        }
    }

    /// What is legal in the file but looks like a mistake.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    pub(crate) fn has_costs(&self) -> bool {
        self.objective.is_some() || matches!(self.format, InputFormat::Wcnf | InputFormat::Wbo)
    }

    pub(super) fn warn(&mut self, scanner: &Scanner, warning: impl std::fmt::Display) {
        self.warnings.push(format!("{}: {warning}", scanner.name()));
    }

    /// For a statement that only a line break ends: without one, its last number or name may have lost digits.
    pub(super) fn warn_of_open_end(&mut self, scanner: &mut Scanner) {
        if scanner.peek().is_none() {
            self.warn(scanner, "the last line has no line break, so nothing shows that it is whole");
        }
    }

    /// Refuses a file that has fewer constraints than its header promises, unless counts are to be ignored.
    pub(super) fn require_count(&mut self, promised: u64, kind: &str, ignore: bool, scanner: &Scanner) -> Result<()> {
        if self.statement_count >= promised {
            return Ok(());
        }
        let shortfall = format!("the header promises {promised} {kind} but there are {}", self.statement_count);
        if !ignore {
            let advice = "the file may be cut off; if it is whole, --ignore-counts reads it";
            return Err(scanner.error(format!("{shortfall}: {advice}")));
        }
        self.warn(scanner, shortfall);
        Ok(())
    }

    #[inline]
    pub(crate) fn add(&mut self, constraint: Constraint) {
        match simplest(constraint) {
            Constraint(Shape::Clause(literals)) => self.clauses.push(&literals),
            constraint => self.constraints.push(constraint),
        }
    }

    /// A negative weight is a constant, and a positive weight on the negation.
    #[inline]
    pub(super) fn add_soft(&mut self, constraint: Constraint, weight: &Decimal, scanner: &Scanner) -> Result<()> {
        self.refine(weight.places(), scanner)?;
        let weight = scanner.cost(&weight.floor(self.units.decimals))?;
        self.charge(weight.unsigned_abs(), scanner)?;
        if weight >= 0 {
            self.softs.push((constraint, weight));
            return Ok(());
        }
        self.charge(weight.unsigned_abs(), scanner)?;
        self.objective.get_or_insert_default().offset += weight;
        self.negated_softs.push(self.softs.len());
        self.softs.push((negation(&constraint), -weight));
        Ok(())
    }

    /// Takes the first objective, whose costs are in the given units.
    pub(super) fn set_objective(&mut self, mut objective: Objective, units: Units, scanner: &Scanner) -> Result<()> {
        self.refine(units.decimals, scanner)?;
        let factor = Cost::pow(10, self.units.decimals - units.decimals);
        self.charge(objective.magnitude().saturating_mul(factor.unsigned_abs()), scanner)?;
        multiply(&mut objective, factor);
        objective.offset += self.objective.as_ref().map_or(0, |rebates| rebates.offset);
        (self.objective, self.units.maximizes) = (Some(objective), units.maximizes);
        Ok(())
    }

    /// Makes the units fine enough for a number with so many decimal places. The range of costs bounds how often.
    #[inline]
    fn refine(&mut self, decimals: u32, scanner: &Scanner) -> Result<()> {
        if decimals <= self.units.decimals {
            return Ok(());
        }
        let scale = Cost::checked_pow(10, decimals).ok_or_else(|| scanner.unsupported(Error::CostOverflow))?;
        let factor = scale / self.units.scale();
        self.charge(self.magnitude.saturating_mul(factor.unsigned_abs() - 1), scanner)?;
        self.softs.iter_mut().for_each(|soft| soft.1 *= factor);
        self.objective.iter_mut().for_each(|objective| multiply(objective, factor));
        self.units.decimals = decimals;
        Ok(())
    }

    fn charge(&mut self, magnitude: u128, scanner: &Scanner) -> Result<()> {
        self.magnitude = self.magnitude.saturating_add(magnitude);
        if self.magnitude < Cost::MAX.unsigned_abs() { Ok(()) } else { Err(scanner.unsupported(Error::CostOverflow)) }
    }

    /// Visits the literals of all constraints, objectives and assumptions.
    pub(crate) fn for_each_literal(&self, mut visit: impl FnMut(Literal)) {
        let lists = [&self.clauses, &self.parities, &self.solves.assumptions];
        lists.into_iter().flat_map(|lists| lists.items(0..lists.len())).copied().for_each(&mut visit);
        let constraints = self.constraints.iter().chain(self.softs.iter().map(|soft| &soft.0));
        constraints.for_each(|constraint| constraint.for_each_literal(&mut visit));
        for objective in self.objective.iter().chain(self.later_objectives.iter().map(|later| &later.0)) {
            let factors = objective.products.iter().flat_map(|term| &term.1);
            objective.terms.iter().map(|term| &term.1).chain(factors).copied().for_each(&mut visit);
        }
    }

    /// Gives the placeholders their numbers, which come in the placeholders' order.
    pub(crate) fn number_placeholders(&mut self, variables: &[Literal]) {
        let rename = |literal: &mut Literal| {
            if let Some(&variable) = variables.get(placeholder_index(*literal)) {
                *literal = if literal.is_positive() { variable } else { !variable };
            }
        };
        let mut clause = Vec::new();
        for old in std::mem::take(&mut self.clauses).iter() {
            old.clone_into(&mut clause);
            clause.iter_mut().for_each(rename);
            self.clauses.push(&clause);
        }
        for constraint in self.constraints.iter_mut().chain(self.softs.iter_mut().map(|soft| &mut soft.0)) {
            constraint.rename(&rename);
        }
        for objective in self.objective.iter_mut().chain(self.later_objectives.iter_mut().map(|later| &mut later.0)) {
            let factors = objective.products.iter_mut().flat_map(|term| &mut term.1);
            objective.terms.iter_mut().map(|term| &mut term.1).chain(factors).for_each(rename);
        }
        self.columns.iter_mut().flat_map(|column| &mut column.bits).for_each(rename);
    }
}

fn multiply(objective: &mut Objective, factor: Cost) {
    objective.terms.iter_mut().for_each(|term| term.0 *= factor);
    objective.products.iter_mut().for_each(|term| term.0 *= factor);
    objective.offset *= factor;
}
