//! Rows, propagated by counting their slack (Chai and Kuehlmann 2003). Wide rows are summed afresh at each fixed point.

use std::cmp::Reverse;

use super::{Engine, Reason, Trail};
use crate::model::Lit;
use crate::proof::{Id, Inequality, Number};

#[derive(Default)]
pub struct StoredRow {
    /// The coefficients descend. There are none in a free slot.
    pub row: Inequality,
    pub id: Id,
    /// As for clauses.
    pub merit: (u32, u32),
}

#[derive(Default)]
pub struct Rows {
    pub stored: Vec<StoredRow>,
    /// By row: by how much the terms that are not false exceed the degree, and the largest coefficient.
    slacks: Vec<(i64, i64)>,
    /// By literal: its coefficients, with their rows.
    occurrences: Vec<Vec<(i64, u32)>>,
    free: Vec<u32>,
    /// Rows that serve as a reason once and are not counted, each with the length of the trail that it met.
    lemmas: Vec<(usize, u32)>,
    pub term_count: usize,
}

impl Rows {
    pub fn grow_to(&mut self, var_count: usize) {
        self.occurrences.resize_with(2 * var_count, Vec::new);
    }

    fn store(&mut self, mut row: Inequality, id: Id, merit: (u32, u32), slack: i64) -> u32 {
        row.terms.sort_unstable_by_key(|term| Reverse(term.0));
        let index = self.free.pop().unwrap_or_else(|| {
            self.stored.push(StoredRow::default());
            self.slacks.push((0, 0));
            self.stored.len() as u32 - 1
        });
        self.term_count += row.terms.len();
        self.slacks[index as usize] = (slack, row.terms.first().map_or(0, |term| term.0));
        self.stored[index as usize] = StoredRow { row, id, merit };
        index
    }

    /// A counted row needs [`purge`](Self::purge) afterwards.
    pub fn take(&mut self, index: u32) -> StoredRow {
        self.free.push(index);
        self.term_count -= self.stored[index as usize].row.terms.len();
        std::mem::take(&mut self.stored[index as usize])
    }

    pub fn purge(&mut self) {
        self.occurrences.iter_mut().for_each(|list| list.retain(|entry| self.stored[entry.1 as usize].id != 0));
    }

    pub fn drop_lemmas_from(&mut self, position: usize, garbage: &mut Vec<Id>) {
        while let Some((_, index)) = self.lemmas.pop_if(|lemma| lemma.0 > position) {
            garbage.push(self.take(index).id);
        }
    }

    /// Every slack is updated even after a conflict, as `restore_slack` expects.
    #[inline]
    pub fn visit(&mut self, falsified: Lit, trail: &mut Trail, ticks: &mut u64) -> Result<(), Reason> {
        let (mut result, list) = (Ok(()), &self.occurrences[falsified.index()]);
        *ticks += list.len() as u64 / 2;
        for &(coefficient, index) in list {
            let (slack, largest) = &mut self.slacks[index as usize];
            *slack -= coefficient;
            if *slack < *largest && result.is_ok() {
                let reason = Reason::Row { index, before: trail.lits.len() as u32 };
                result = examine(&self.stored[index as usize].row, slack, reason, trail, ticks);
            }
        }
        result
    }

    /// Undoes `visit` for the negations of these literals. Returns the work done.
    pub fn restore_slack(&mut self, lits: &[Lit]) -> u64 {
        let mut work = 0;
        for list in lits.iter().filter(|_| self.term_count > 0).map(|&lit| &self.occurrences[(!lit).index()]) {
            list.iter().for_each(|&(coefficient, index)| self.slacks[index as usize].0 += coefficient);
            work += 1 + list.len() as u64;
        }
        work / 3
    }
}

/// Assigns every term that the row cannot do without.
#[inline]
fn examine<N: Number>(
    row: &Inequality<N>,
    slack: &N,
    reason: Reason,
    trail: &mut Trail,
    ticks: &mut u64,
) -> Result<(), Reason> {
    if slack.is_negative() {
        return Err(reason);
    }
    let mut work = 8;
    for term in row.terms.iter().take_while(|term| term.0 > *slack) {
        work += 1;
        if trail.is_open(term.1) {
            trail.assign(term.1, reason);
        }
    }
    *ticks += work / 4;
    Ok(())
}

/// Appends false literals that make the row force `implied`, or that violate it. It leaves out what it can, starting
/// with small coefficients and sparing the literals that are `free`.
pub fn explain<N: Number>(
    row: &Inequality<N>,
    implied: Option<Lit>,
    is_false: impl Fn(Lit) -> bool,
    is_free: impl Fn(Lit) -> bool,
    out: &mut Vec<Lit>,
) {
    let mut spare = row.degree.clone() - N::one() - row.weight_of(|lit| !is_false(lit) && Some(lit) != implied);
    for (coefficient, lit) in row.terms.iter().rev().filter(|term| is_false(term.1)) {
        if *coefficient <= spare && !is_free(*lit) {
            spare = spare - coefficient.clone();
        } else {
            out.push(*lit);
        }
    }
}

impl Engine {
    /// Like [`add_clause`](Self::add_clause), for a row of positive degree.
    pub fn add_row(&mut self, row: Inequality, id: Id, glue: u32) {
        if row.is_clause() {
            return self.add_clause(&row.lits().collect::<Vec<_>>(), id, glue);
        }
        let slack = row.weight_of(|lit| !self.trail.is_false_before(lit, self.row_head as u32)) - row.degree;
        let index = self.rows.store(row, id, (glue, self.pacing.reductions), slack);
        let terms = &self.rows.stored[index as usize].row.terms;
        terms.iter().for_each(|term| self.rows.occurrences[term.1.index()].push((term.0, index)));
        self.examine_new(index, slack);
    }

    /// Lets a row propagate or fail once. It goes, from the proof too, when the present level does. Returns
    /// whether it did either.
    pub fn add_lemma(&mut self, row: Inequality, id: Id) -> bool {
        let start = self.trail.lits.len();
        let slack = row.weight_of(|lit| !self.trail.is_false(lit)) - row.degree;
        let index = self.rows.store(row, id, (0, 0), slack);
        self.rows.lemmas.push((start, index));
        self.examine_new(index, slack);
        slack < 0 || self.trail.lits.len() > start
    }

    fn examine_new(&mut self, index: u32, slack: i64) {
        let (row, before) = (&self.rows.stored[index as usize].row, self.trail.lits.len() as u32);
        self.ticks += 10 + 4 * row.terms.len() as u64;
        let outcome = examine(row, &slack, Reason::Row { index, before }, &mut self.trail, &mut self.ticks);
        self.conflict = self.conflict.or(outcome.err());
    }

    /// The lemmas of level 0 have served once their facts are proved.
    pub(super) fn drop_root_lemmas(&mut self) {
        while let Some((_, index)) = self.rows.lemmas.pop() {
            self.garbage.push(self.rows.take(index).id);
        }
    }

    /// Returns whether a literal was assigned.
    pub(super) fn visit_wide_rows(&mut self) -> Result<bool, Reason> {
        let start = self.trail.lits.len();
        for (index, (row, _)) in (0..).zip(&self.wide_rows) {
            let slack = row.weight_of(|lit| !self.trail.is_false(lit)) - &row.degree;
            self.ticks += 6 * row.terms.len() as u64;
            let reason = Reason::WideRow { index, before: self.trail.lits.len() as u32 };
            examine(row, &slack, reason, &mut self.trail, &mut self.ticks)?;
        }
        Ok(self.trail.lits.len() > start)
    }
}
