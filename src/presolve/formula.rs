//! Presolves the hard constraints of a formula that are in no scope, keeping every solution.

use std::fmt;

use super::parameters::NOTABLE_SHRINKING;
use super::program::{Column, Mapping, Program, TRUE, constant, rows};
use super::{Preserve, Presolver, Progress, parity};
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{Formula, Lit, Role, Row, Var};

pub struct Reduction {
    /// By variable: a literal over the columns, or a constant. Relaxation variables and selectors have none.
    pub mapping: Vec<Option<Lit>>,
    pub columns: usize,
    pub rows: Vec<Row>,
    /// Values of columns that satisfy the parity constraints.
    pub suggestion: Vec<Lit>,
    /// Whether it has cardinality constraints that were clauses, or consists largely of parity constraints.
    pub is_reformulation: bool,
    /// Whether it has lost enough to be worth starting a search again.
    pub is_smaller: bool,
    before: Shape,
    after: Shape,
}

#[derive(Clone, Copy)]
struct Shape {
    columns: usize,
    clauses: usize,
    rows: usize,
    terms: usize,
}

impl Shape {
    fn of(program: &Program) -> Self {
        let (columns, clauses) = (program.columns.len(), program.rows().filter(|row| row.degree == 1).count());
        Self {
            columns,
            clauses,
            rows: program.rows.len() - clauses,
            terms: program.rows().map(|row| row.terms.len()).sum(),
        }
    }
}

impl Reduction {
    pub fn units(&self) -> impl Iterator<Item = Lit> {
        self.mapping.iter().zip(0..).filter_map(|(image, index)| Some(Var(index).lit(constant((*image)?)?)))
    }
}

impl fmt::Display for Reduction {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let (before, after, fixed) = (self.before, self.after, self.units().count());
        write!(f, "{fixed} variables fixed, {} merged; ", before.columns - after.columns - fixed)?;
        write!(f, "hard clauses {} to {}, rows {} to {}, ", before.clauses, after.clauses, before.rows, after.rows)?;
        write!(f, "terms {} to {}", before.terms, after.terms)
    }
}

/// The `units` are known to hold. The outer `None` means that the solve was stopped, the inner that there is no model.
pub fn reduce(formula: &Formula, units: &[Lit], meter: &mut Meter) -> Option<Option<Reduction>> {
    let is_plain = |lit: Lit| formula.role(lit.var()) == Role::Plain;
    let mut program = Program { mapping: Mapping(vec![TRUE; formula.var_count()]), ..Program::default() };
    for var in (0..formula.var_count()).map(Var::from_index).filter(|var| is_plain(var.positive())) {
        program.mapping.0[var.index()] = Var::from_index(program.columns.len()).positive();
        program.columns.push(Column::default());
    }
    let clauses = formula.clauses().iter().filter(|clause| clause.iter().copied().all(is_plain));
    let others = formula.rows().iter().filter(|row| row.lits().all(is_plain));
    for row in clauses.map(|clause| rows::clause(clause.iter().copied())).chain(others.cloned()) {
        proceed(10 + 2 * row.terms.len(), meter).then_some(())?;
        program.rows.extend(program.mapping.row(row).map(Into::into));
    }

    let before = Shape::of(&program);
    let fixed: Vec<Lit> = units.iter().filter(|&&unit| is_plain(unit)).map(|&unit| program.mapping.of(unit)).collect();
    // With costs, clauses suit the core-guided strategies better, and branch and cut recovers rows for itself.
    let mut presolver =
        Presolver::new(program, fixed, Preserve::AllSolutions, 100).counting(formula.costs().is_empty());
    match meter.with_budget(u64::MAX, |meter| presolver.run(0, meter)) {
        Progress::Done => {}
        Progress::Infeasible => return Some(None),
        Progress::Paused | Progress::Lost => return None,
    }
    let Presolver { program, has_recovered, .. } = presolver;
    let (after, ticks) = (Shape::of(&program), 25 * before.terms as u64);
    let suggestion = if formula.costs().is_empty() {
        meter.with_budget(ticks, |meter| parity::solution(&program, meter))
    } else {
        Vec::new()
    };
    let shrinking = NOTABLE_SHRINKING.get(meter.tuning);
    let image = |(&image, index): (&Lit, u32)| is_plain(Var(index).positive()).then_some(image);
    Some(Some(Reduction {
        mapping: program.mapping.0.iter().zip(0..).map(image).collect(),
        columns: after.columns,
        rows: program.rows.into_iter().map(|inequality| inequality.row).collect(),
        is_reformulation: has_recovered || 2 * suggestion.len() > after.columns,
        is_smaller: shrinking * (before.terms + before.columns).saturating_sub(after.terms + after.columns)
            >= formula.size(),
        suggestion,
        before,
        after,
    }))
}
