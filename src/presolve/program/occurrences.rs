//! The occurrence index: for each literal, the rows that have it.

use super::groups::Groups;
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{FlatLists, Formula, Term};

#[derive(Clone, Copy, Default, PartialEq, Eq, Hash)]
pub struct Occurrence {
    pub coefficient: i64,
    pub row: u32,
}

/// The clauses and then the rows of a formula, with their degrees. Returns nothing if the solve was stopped.
pub fn terms_of(formula: &Formula, meter: &mut Meter) -> Option<(FlatLists<Term>, Vec<i64>)> {
    let (mut terms, mut degrees, mut list) = (FlatLists::default(), vec![1; formula.clauses().len()], Vec::new());
    for clause in formula.clauses().iter() {
        list.clear();
        list.extend(clause.iter().map(|&lit| Term { coefficient: 1, lit }));
        terms.push(&list);
        proceed(2 + clause.len(), meter).then_some(())?;
    }
    for row in formula.rows() {
        terms.push(&row.terms);
        degrees.push(row.degree);
        proceed(4 + row.terms.len(), meter).then_some(())?;
    }
    Some((terms, degrees))
}

/// By literal: the rows that have it, in order. If the solve is stopped, there are none.
pub fn occurrences(columns: usize, terms: &FlatLists<Term>, meter: &mut Meter) -> Groups<Occurrence> {
    Groups::new(columns, terms, |row, term: Term| (term.lit, Occurrence { coefficient: term.coefficient, row }), meter)
}
