//! Pseudo-Boolean rows, propagated by their slack (Chai and Kuehlmann 2003; Devriendt 2020).
//!
//! A row watches enough terms that losing any one of them forces nothing. A row that would watch over a quarter of
//! its sum watches them all, and just counts.

use super::arena::Tag;
use super::propagate::Conflict;
use super::trail::{Reason, Trail};
use crate::invariant::invariant;
use crate::model::{Lit, Row};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub struct RowId(u32);

impl RowId {
    pub fn index(self) -> usize {
        self.0 as usize
    }
}

#[derive(Clone, Copy, Debug)]
pub struct WatchedTerm {
    pub coefficient: i64,
    pub lit: Lit,
    watched: bool,
}

#[derive(Debug, Default)]
pub struct StoredRow {
    pub terms: Vec<WatchedTerm>,
    pub degree: i64,
    pub tag: Tag,
    /// The row holds only under the bound's guard, and is idle while that is not assumed.
    pub guarded: bool,
    sum: i64,
    /// Where the last search for a watch ended.
    search_start: usize,
    /// The terms before this index were all assigned in that generation of the trail.
    assigned: (usize, u64),
}

#[derive(Clone, Copy, Debug, Default)]
struct Slack {
    /// The watched coefficients that are not false, less the degree.
    slack: i64,
    largest: i64,
}

#[derive(Clone, Copy, Debug)]
struct RowWatch {
    coefficient: i64,
    row: RowId,
    term: u32,
}

/// In place of a term's index: the row counts, so the watch never moves.
const PERMANENT: u32 = u32::MAX;

#[derive(Default)]
pub struct Rows {
    rows: Vec<StoredRow>,
    slacks: Vec<Slack>,
    /// By literal; empty until there is a row.
    watches: Vec<Vec<RowWatch>>,
    free: Vec<RowId>,
    term_count: usize,
}

impl std::ops::Index<RowId> for Rows {
    type Output = StoredRow;

    #[inline]
    fn index(&self, id: RowId) -> &StoredRow {
        &self.rows[id.0 as usize]
    }
}

impl Rows {
    #[inline]
    pub fn is_empty(&self) -> bool {
        self.rows.len() == self.free.len()
    }

    pub fn tag_mut(&mut self, id: RowId) -> &mut Tag {
        &mut self.rows[id.0 as usize].tag
    }

    /// The rows that are not deleted.
    pub fn ids(&self) -> impl Iterator<Item = RowId> {
        (0..self.rows.len() as u32).map(RowId).filter(|&id| !self[id].tag.deleted)
    }

    /// Stores and watches a row under the current trail. The caller then has it examined.
    pub fn add(&mut self, row: &Row, tag: Tag, guarded: bool, always_count: bool, trail: &Trail) -> RowId {
        let id = self.free.pop().unwrap_or_else(|| {
            self.rows.push(StoredRow::default());
            self.slacks.push(Slack::default());
            RowId(self.rows.len() as u32 - 1)
        });
        self.watches.resize_with(trail.values.len(), Vec::new);
        let unwatched =
            |term: &crate::model::Term| WatchedTerm { coefficient: term.coefficient, lit: term.lit, watched: false };
        let mut terms: Vec<WatchedTerm> = row.terms.iter().map(unwatched).collect();
        let (sum, largest) = (row.sum(), terms[0].coefficient);
        let counts = always_count || row.degree + largest > sum / 4;
        // False terms come last, the most recent first, so that backtracking brings back the watched ones first.
        let (mut order, mut falsified): (Vec<usize>, Vec<usize>) =
            (0..terms.len()).partition(|&index| !trail.is_false(terms[index].lit));
        falsified.sort_unstable_by_key(|&index| std::cmp::Reverse(trail.position_of(terms[index].lit)));
        order.append(&mut falsified);
        let (mut watched, mut slack) = (-row.degree, -row.degree);
        for index in order {
            if watched >= largest && !counts {
                break;
            }
            let WatchedTerm { coefficient, lit, .. } = terms[index];
            terms[index].watched = true;
            watched += coefficient;
            slack += if trail.is_false_before(lit, trail.row_head as u32) { 0 } else { coefficient };
            let term = if counts { PERMANENT } else { index as u32 };
            self.watches[lit.index()].push(RowWatch { coefficient, row: id, term });
        }
        self.term_count += terms.len();
        self.slacks[id.0 as usize] = Slack { slack, largest };
        self.rows[id.0 as usize] = StoredRow { terms, degree: row.degree, tag, guarded, sum, ..StoredRow::default() };
        id
    }

    /// Raises the degree of a row that counts. The caller then has it examined.
    pub fn raise_degree(&mut self, id: RowId, degree: i64) {
        let row = &mut self.rows[id.0 as usize];
        self.slacks[id.0 as usize].slack -= degree - std::mem::replace(&mut row.degree, degree);
    }

    /// Tells the rows that a literal is false. Every slack is updated even after a conflict, as `restore_slack` expects.
    #[inline]
    pub fn visit(&mut self, falsified: Lit, trail: &mut Trail, ticks: &mut u64) -> Result<(), Conflict> {
        let Some(list) = self.watches.get_mut(falsified.index()).filter(|list| !list.is_empty()) else { return Ok(()) };
        let mut list = std::mem::take(list);
        let mut result = Ok(());
        *ticks += 2 + list.len() as u64 / 2;
        list.retain(|watch| {
            let state = &mut self.slacks[watch.row.0 as usize];
            let had_spare = state.slack >= state.largest;
            state.slack -= watch.coefficient;
            if result.is_err() || (watch.term == PERMANENT && state.slack >= state.largest) {
                return true;
            }
            // Without slack to spare, every term that is not false is watched already.
            if watch.term != PERMANENT && had_spare && self.replace_watch(watch, trail, ticks) {
                return false;
            }
            result = self.examine(watch.row, trail, ticks);
            true
        });
        self.watches[falsified.index()] = list;
        result
    }

    fn replace_watch(&mut self, watch: &RowWatch, trail: &Trail, ticks: &mut u64) -> bool {
        let (row, state) = (&mut self.rows[watch.row.0 as usize], &mut self.slacks[watch.row.0 as usize]);
        let (mut index, mut steps) = (row.search_start, 0);
        while state.slack < state.largest && steps < row.terms.len() {
            let term = &mut row.terms[index];
            if !term.watched && !trail.is_false(term.lit) {
                term.watched = true;
                state.slack += term.coefficient;
                let added = RowWatch { coefficient: term.coefficient, row: watch.row, term: index as u32 };
                self.watches[term.lit.index()].push(added);
                *ticks += 1;
            }
            steps += 1;
            index = if index + 1 == row.terms.len() { 0 } else { index + 1 };
        }
        *ticks += 3 + steps as u64 / 4;
        row.search_start = index;
        row.terms[watch.term as usize].watched = state.slack < state.largest;
        state.slack >= state.largest
    }

    /// Assigns every term that the row cannot do without.
    pub fn examine(&mut self, id: RowId, trail: &mut Trail, ticks: &mut u64) -> Result<(), Conflict> {
        let (row, slack) = (&mut self.rows[id.0 as usize], self.slacks[id.0 as usize].slack);
        if row.guarded && trail.level == 0 {
            return Ok(());
        }
        if slack < 0 {
            return Err(Conflict::Row(id));
        }
        let start = if row.assigned.1 == trail.generation { row.assigned.0 } else { 0 };
        let mut index = start;
        while let Some(term) = row.terms.get(index).filter(|term| term.coefficient > slack) {
            if trail.is_open(term.lit) {
                trail.assign(term.lit, Reason::Row(id));
            }
            index += 1;
        }
        row.assigned = (index, trail.generation);
        *ticks += 2 + (index - start) as u64 / 4;
        Ok(())
    }

    /// Undoes `visit` for the negations of these literals. Returns the work done.
    #[inline]
    pub fn restore_slack(&mut self, lits: &[Lit]) -> u64 {
        if self.watches.is_empty() {
            return 0;
        }
        let mut work = 0;
        for list in lits.iter().filter_map(|&lit| self.watches.get((!lit).index())) {
            list.iter().for_each(|watch| self.slacks[watch.row.0 as usize].slack += watch.coefficient);
            work += 1 + list.len() as u64;
        }
        work / 3
    }

    /// Appends false literals that make the row force `implied`, or that violate it. It leaves out what it can,
    /// starting with small coefficients and sparing the literals that are `free`. Returns the work done.
    pub fn explain(
        &self,
        id: RowId,
        implied: Option<Lit>,
        trail: &Trail,
        free: impl Fn(Lit) -> bool,
        out: &mut Vec<Lit>,
    ) -> u64 {
        let row = &self[id];
        let before = implied.map_or(u32::MAX, |lit| trail.position_of(lit));
        let start = out.len();
        let mut spare = row.degree - row.sum - 1;
        for (index, term) in row.terms.iter().enumerate() {
            if trail.is_false_before(term.lit, before) {
                spare += term.coefficient;
                // The index stands in for the literal until the second pass.
                out.push(Lit::from_index(index));
            } else if Some(term.lit) == implied {
                spare += term.coefficient;
            }
        }
        invariant!(cheap, spare >= 0, "a row does not force what it is the reason for");
        let work = 3 + (row.terms.len() / 4 + (out.len() - start) / 2) as u64;
        for slot in (start..out.len()).rev() {
            let term = row.terms[out[slot].index()];
            if term.coefficient <= spare && !free(term.lit) {
                spare -= term.coefficient;
                out.swap_remove(slot);
            } else {
                out[slot] = term.lit;
            }
        }
        work
    }

    /// Frees the rows that are tagged as deleted.
    pub fn collect(&mut self) {
        let mut any = false;
        for (index, row) in self.rows.iter_mut().enumerate().filter(|(_, row)| row.tag.deleted && !row.terms.is_empty())
        {
            self.term_count -= std::mem::take(&mut row.terms).len();
            self.free.push(RowId(index as u32));
            any = true;
        }
        if any {
            self.watches.iter_mut().for_each(|list| list.retain(|watch| !self.rows[watch.row.0 as usize].tag.deleted));
        }
    }

    /// Whether each row's slack is what its watched terms and the trail make it.
    pub fn slacks_are_exact(&self, trail: &Trail) -> bool {
        self.ids().all(|id| {
            let counts = |term: &&WatchedTerm| term.watched && !trail.is_false_before(term.lit, trail.row_head as u32);
            let watched: i64 = self[id].terms.iter().filter(counts).map(|term| term.coefficient).sum();
            self.slacks[id.0 as usize].slack == watched - self[id].degree
        })
    }

    pub fn term_count(&self) -> usize {
        self.term_count
    }

    pub fn memory(&self) -> usize {
        32 * self.term_count + 96 * self.rows.len() + 24 * self.watches.len()
    }
}
