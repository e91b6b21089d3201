//! The formula's clauses and rows under one name, for the strategies that walk among them.

use crate::meter::Meter;
use crate::model::{Formula, Lit, Role, Var};

/// A clause or a row of the formula.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Id {
    Clause(usize),
    Row(usize),
}

impl Id {
    #[inline]
    pub fn pack(self) -> u32 {
        match self {
            Self::Clause(index) => 2 * index as u32,
            Self::Row(index) => 2 * index as u32 + 1,
        }
    }

    #[inline]
    pub fn unpack(number: u32) -> Self {
        if number & 1 == 0 { Self::Clause(number as usize / 2) } else { Self::Row(number as usize / 2) }
    }

    pub fn len(self, formula: &Formula) -> usize {
        match self {
            Self::Clause(index) => formula.clauses()[index].len(),
            Self::Row(index) => formula.rows()[index].terms.len(),
        }
    }

    pub fn lits(self, formula: &Formula) -> impl Iterator<Item = Lit> + Clone {
        let (clause, terms) = match self {
            Self::Clause(index) => (&formula.clauses()[index], &[][..]),
            Self::Row(index) => (&[][..], &formula.rows()[index].terms[..]),
        };
        clause.iter().copied().chain(terms.iter().map(|term| term.lit))
    }
}

/// The clauses and rows that a relaxation variable belongs to.
pub fn parts(var: Var, formula: &Formula) -> impl Iterator<Item = Id> + use<> {
    let ranges = formula.relaxation(var.positive()).map(|parts| (parts.clauses.clone(), parts.rows.clone()));
    let (clauses, rows) = ranges.unwrap_or_default();
    clauses.map(Id::Clause).chain(rows.map(Id::Row))
}

pub fn is_relaxation(var: Var, formula: &Formula) -> bool {
    matches!(formula.role(var), Role::Relaxation(_))
}

/// The constraints of each variable, packed. Unlike the index of a presolved program, it grows with the formula.
#[derive(Default)]
pub struct Graph {
    pub occurrences: Vec<Vec<u32>>,
    clauses: usize,
    rows: usize,
    literals: usize,
}

impl Graph {
    /// Catches up with the formula. Returns false if the meter ran out first.
    pub fn update(&mut self, formula: &Formula, meter: &mut Meter) -> bool {
        self.occurrences.resize_with(formula.var_count(), Vec::new);
        while meter.has_budget() {
            let id = if self.clauses < formula.clauses().len() {
                self.clauses += 1;
                Id::Clause(self.clauses - 1)
            } else if self.rows < formula.rows().len() {
                self.rows += 1;
                Id::Row(self.rows - 1)
            } else {
                return true;
            };
            id.lits(formula).for_each(|lit| self.occurrences[lit.var().index()].push(id.pack()));
            self.literals += id.len(formula);
            meter.spend(1 + 2 * id.len(formula) as u64);
        }
        false
    }

    pub fn memory(&self) -> usize {
        48 * self.occurrences.len() + 6 * self.literals
    }
}
