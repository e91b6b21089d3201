//! A problem as a file states it.

use super::Format;
use super::integer::Integer;
use super::scanner::Scanner;
use crate::error::{Error, Result};
use crate::model::{Constraint, Cost, FlatLists, Literal, Objective};

/// A problem that has been read, for [`Solver::load_instance`](crate::Solver::load_instance).
#[derive(Clone, Debug)]
pub struct Instance {
    pub(crate) format: Format,
    pub(crate) clauses: FlatLists<Literal>,
    pub(crate) constraints: Vec<Constraint>,
    pub(crate) softs: Vec<(Constraint, Cost)>,
    /// Already negated if the file maximises.
    pub(crate) objective: Option<Objective>,
    pub(crate) maximizes: bool,
    pub(crate) top: Option<Cost>,
    /// The sum of the absolute values of all costs.
    pub(crate) magnitude: u128,
    pub(crate) declared_variables: u32,
    /// Until a solver numbers them, the variables with these names count down from the highest number.
    pub(crate) free_names: Vec<Box<str>>,
    /// The highest of the other variables, if there are free names.
    pub(crate) highest_numbered: u32,
    pub(crate) warnings: Vec<String>,
}

impl Instance {
    pub(super) fn new(format: Format) -> Self {
        Self {
            format,
            clauses: FlatLists::default(),
            constraints: Vec::new(),
            softs: Vec::new(),
            objective: None,
            maximizes: false,
            top: None,
            magnitude: 0,
            declared_variables: 0,
            free_names: Vec::new(),
            highest_numbered: 0,
            warnings: Vec::new(),
        }
    }

    pub(super) fn constraint_count(&self) -> u64 {
        (self.clauses.len() + self.constraints.len() + self.softs.len()) as u64
    }

    /// Checks a weight where it stands, and counts it towards the limit on all costs.
    pub(super) fn weight(&mut self, number: &Integer, scanner: &Scanner) -> Result<Cost> {
        if number.is_negative() {
            return Err(scanner.error("a weight cannot be negative"));
        }
        let weight = scanner.cost(number)?;
        self.charge(weight.unsigned_abs(), scanner).map(|()| weight)
    }

    pub(super) fn charge(&mut self, magnitude: u128, scanner: &Scanner) -> Result<()> {
        self.magnitude = self.magnitude.saturating_add(magnitude);
        if self.magnitude < Cost::MAX.unsigned_abs() { Ok(()) } else { Err(scanner.unsupported(Error::CostOverflow)) }
    }

    /// Gives the variables with free names their numbers, which come in the order of the names.
    pub(crate) fn number_free_names(&mut self, variables: &[Literal]) {
        let rename = |literal: &mut Literal| {
            if let Some(&variable) = variables.get((i32::MAX as u32 - literal.variable()) as usize) {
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
        if let Some(Objective { terms, products, .. }) = &mut self.objective {
            let factors = products.iter_mut().flat_map(|term| &mut term.1);
            terms.iter_mut().map(|term| &mut term.1).chain(factors).for_each(rename);
        }
    }
}
