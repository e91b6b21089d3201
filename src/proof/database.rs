//! Constraints with their numbers in the proof.

use num_bigint::BigInt;

use super::{Id, Inequality, Number};
use crate::model::{FlatLists, Lit};

/// Each constraint is in the cheapest form that holds it exactly. None always holds.
#[derive(Clone, Default)]
pub struct Database {
    clauses: FlatLists<Lit>,
    clause_ids: Vec<Id>,
    pub rows: Vec<(Inequality, Id)>,
    /// Rows whose numbers do not fit in a machine word.
    pub wide_rows: Vec<(Inequality<BigInt>, Id)>,
}

impl Database {
    /// The variables must be distinct.
    pub fn add_clause(&mut self, clause: &[Lit], id: Id) {
        self.clauses.push(clause);
        self.clause_ids.push(id);
    }

    pub fn add<N: Number + Into<BigInt>>(&mut self, row: Inequality<N>, id: Id) {
        if !row.degree.is_positive() {
        } else if row.sum() < row.degree {
            self.add_clause(&[], id);
        } else if row.is_clause() {
            self.add_clause(&row.lits().collect::<Vec<_>>(), id);
        } else if let Some(row) = row.narrow() {
            self.rows.push((row, id));
        } else {
            let terms = row.terms.into_iter().map(|term| (term.0.into(), term.1)).collect();
            self.wide_rows.push((Inequality { terms, degree: row.degree.into() }, id));
        }
    }

    pub fn clauses(&self) -> impl ExactSizeIterator<Item = (&[Lit], Id)> + Clone {
        self.clauses.iter().zip(self.clause_ids.iter().copied())
    }

    /// Visits the literals of each constraint: first the clauses, then the rows, then the wide ones.
    pub fn for_each(&self, mut visit: impl FnMut(&[Lit])) {
        self.clauses.iter().for_each(&mut visit);
        self.rows.iter().for_each(|row| visit(&row.0.lits().collect::<Vec<_>>()));
        self.wide_rows.iter().for_each(|row| visit(&row.0.lits().collect::<Vec<_>>()));
    }

    pub fn holds(&self, is_true: impl Fn(Lit) -> bool + Copy) -> bool {
        self.clauses.iter().all(|clause| clause.iter().any(|&lit| is_true(lit)))
            && self.rows.iter().all(|(row, _)| row.weight_of(is_true) >= row.degree)
            && self.wide_rows.iter().all(|(row, _)| row.weight_of(is_true) >= row.degree)
    }

    /// The number of terms.
    pub fn size(&self) -> usize {
        let wide = self.wide_rows.iter().map(|row| row.0.terms.len());
        self.clauses.item_count() + self.rows.iter().map(|row| row.0.terms.len()).chain(wide).sum::<usize>()
    }
}
