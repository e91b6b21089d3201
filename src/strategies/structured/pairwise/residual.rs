//! What is left of the clauses under the assumptions and the units.

use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{Assignment, FlatLists, Lit};
use crate::presolve::program::domain::Domain;
use crate::strategy::Task;

pub struct Residual {
    /// The fixed variables have their values, and the others the cheaper one.
    pub start: Assignment,
    /// Each has two or three literals.
    pub clauses: FlatLists<Lit>,
}

impl Residual {
    /// Nothing if a longer clause or an empty one is left, or if the solve was stopped.
    pub fn new(task: &Task, meter: &mut Meter) -> Option<Self> {
        let formula = task.formula;
        let mut domain = Domain::of_formula(formula, meter)?;
        let holds = task.assumptions.iter().all(|&lit| domain.assign(lit)) && domain.propagate();
        (domain.charge(meter) && holds).then_some(())?;
        let mut residual = Self { start: Assignment::new(formula.var_count()), clauses: FlatLists::default() };
        formula.costs().terms().for_each(|(lit, _)| residual.start.set(!lit));
        domain.trail().iter().for_each(|&lit| residual.start.set(lit));
        let mut open = Vec::new();
        for clause in formula.clauses().iter().filter(|clause| !clause.iter().any(|&lit| domain.is_true(lit))) {
            open.clear();
            open.extend(clause.iter().filter(|lit| domain.is_free(lit.var())));
            (open.len() <= 3 && proceed(3 + clause.len(), meter)).then_some(())?;
            residual.clauses.push(&open);
        }
        Some(residual)
    }
}
