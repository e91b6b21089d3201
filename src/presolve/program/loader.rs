//! Keeps a program in step with the formula.

use super::rows;
use super::{Column, Inequality, Objective, Program};
use crate::meter::Meter;
use crate::model::{Formula, Var};

/// How much of the formula a program has.
#[derive(Clone, Copy, Default)]
pub struct Loader {
    clauses: usize,
    rows: usize,
}

impl Loader {
    /// Adds what is new, and sets the objective. Returns false if the meter ran out first.
    pub fn catch_up(&mut self, program: &mut Program, formula: &Formula, meter: &mut Meter) -> bool {
        for _ in program.mapping.0.len()..formula.var_count() {
            program.mapping.0.push(Var::from_index(program.columns.len()).positive());
            program.columns.push(Column::default());
        }
        loop {
            let row = if self.clauses < formula.clauses().len() {
                self.clauses += 1;
                rows::clause(formula.clauses()[self.clauses - 1].iter().copied())
            } else if let Some(row) = formula.rows().get(self.rows) {
                self.rows += 1;
                row.clone()
            } else {
                break;
            };
            let ticks = 10 + 2 * row.terms.len() as u64;
            program.rows.extend(program.mapping.row(row).map(Inequality::from));
            if !meter.spend(ticks) {
                return false;
            }
        }
        let terms = formula.costs().terms().map(|(lit, weight)| (program.mapping.of(lit), weight));
        program.objective = Objective::new(program.columns.len(), 0, terms);
        meter.spend((program.columns.len() + formula.costs().len()) as u64);
        true
    }
}
