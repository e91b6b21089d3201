//! The reference assignment: the last model, overwritten by each settled trail since, and the constraints that it may
//! violate. Each clause is filed under one true literal, so a changed value finds the clauses that it may break: one
//! watched literal, where propagation needs two (Moskewicz, Madigan, Zhao, Zhang and Malik 2001).

use super::arena::{Arena, ClauseRef};
use super::rows::{RowId, Rows};
use super::trail::Trail;
use crate::model::{Lit, Var};

/// A constraint that the reference may violate.
#[derive(Clone, Copy)]
pub enum Suspect {
    Binary([Lit; 2]),
    Clause(ClauseRef),
    Row(RowId),
}

#[derive(Default)]
pub struct Reference {
    /// By variable.
    values: Vec<bool>,
    /// The variables that may have changed since the model was last read.
    unread: Vec<Var>,
    is_unread: Vec<bool>,
    /// It was a model once, and every binary clause that it violates is a suspect.
    is_tracked: bool,
    /// Present once a repair has needed it. Every constraint that is not learned is then filed or a suspect.
    index: Option<Index>,
    pub suspects: Vec<Suspect>,
}

#[derive(Default)]
struct Index {
    /// By variable: the clauses that its value satisfies, and all of its rows.
    clauses: Vec<Vec<ClauseRef>>,
    rows: Vec<Vec<RowId>>,
    is_suspect_row: Vec<bool>,
}

impl Index {
    fn suspect_row(is_suspect: &mut [bool], row: RowId, suspects: &mut Vec<Suspect>) {
        if !std::mem::replace(&mut is_suspect[row.index()], true) {
            suspects.push(Suspect::Row(row));
        }
    }
}

impl Reference {
    pub fn add_var(&mut self) {
        self.values.push(false);
        self.is_unread.push(false);
        self.mark_unread(Var::from_index(self.values.len() - 1));
        if let Some(index) = &mut self.index {
            index.clauses.push(Vec::new());
        }
    }

    #[inline]
    pub fn holds(&self, lit: Lit) -> bool {
        self.values[lit.var().index()] == lit.is_positive()
    }

    pub fn is_tracked(&self) -> bool {
        self.is_tracked
    }

    /// Takes note that the values are a model.
    pub fn track(&mut self) {
        self.is_tracked = true;
        if self.index.is_none() {
            self.suspects.clear();
        }
    }

    pub fn stop_tracking(&mut self) {
        (self.is_tracked, self.index, self.suspects) = (false, None, Vec::new());
    }

    /// Takes over literals from a settled trail, which has propagated their binary clauses.
    pub fn adopt(&mut self, lits: &[Lit]) {
        for &lit in lits {
            let var = lit.var();
            if self.holds(lit) {
                continue;
            }
            self.values[var.index()] = lit.is_positive();
            self.mark_unread(var);
            let Some(Index { clauses, rows, is_suspect_row }) = &mut self.index else { continue };
            self.suspects.extend(clauses[var.index()].drain(..).map(Suspect::Clause));
            for &row in rows.get(var.index()).into_iter().flatten() {
                Index::suspect_row(is_suspect_row, row, &mut self.suspects);
            }
        }
    }

    #[inline]
    pub fn mark_unread(&mut self, var: Var) {
        if !std::mem::replace(&mut self.is_unread[var.index()], true) {
            self.unread.push(var);
        }
    }

    pub fn take_unread(&mut self) -> impl Iterator<Item = Lit> {
        self.unread.drain(..).map(|var| {
            self.is_unread[var.index()] = false;
            var.lit(self.values[var.index()])
        })
    }

    /// A literal that the trail has falsified counts as false even before it is adopted. It was propagated without this
    /// clause, so the other one may be retracted while it stays.
    #[inline]
    pub fn add_binary(&mut self, lits: [Lit; 2], trail: &Trail) {
        if self.is_tracked && lits.iter().all(|&lit| !self.holds(lit) || trail.is_false(lit)) {
            self.suspects.push(Suspect::Binary(lits));
        }
    }

    #[inline]
    pub fn add_clause(&mut self, clause: ClauseRef) {
        if self.index.is_some() {
            self.suspects.push(Suspect::Clause(clause));
        }
    }

    pub fn add_row(&mut self, row: RowId, rows: &Rows) {
        let Some(index) = &mut self.index else { return };
        index.rows.resize_with(self.values.len(), Vec::new);
        index.is_suspect_row.resize(index.is_suspect_row.len().max(row.index() + 1), false);
        rows[row].terms.iter().for_each(|term| index.rows[term.lit.var().index()].push(row));
        Index::suspect_row(&mut index.is_suspect_row, row, &mut self.suspects);
    }

    /// Files the constraints, unless that has been done.
    pub fn build_index(&mut self, arena: &Arena, rows: &Rows, ticks: &mut u64) {
        if self.index.is_some() {
            return;
        }
        self.index = Some(Index { clauses: vec![Vec::new(); self.values.len()], ..Index::default() });
        for clause in arena.refs().filter(|&clause| arena.tag(clause).glue == 0) {
            if !self.clear(Suspect::Clause(clause), arena, rows, ticks) {
                self.suspects.push(Suspect::Clause(clause));
            }
        }
        rows.ids().filter(|&row| rows[row].tag.glue == 0).for_each(|row| self.add_row(row, rows));
        *ticks += (self.values.len() + rows.term_count()) as u64;
    }

    /// Returns whether the suspect holds. It is then filed, and the caller drops it.
    #[inline]
    pub fn clear(&mut self, suspect: Suspect, arena: &Arena, rows: &Rows, ticks: &mut u64) -> bool {
        let holds = |lit: &Lit| self.values[lit.var().index()] == lit.is_positive();
        let index = self.index.as_mut().expect("suspects are examined with an index");
        match suspect {
            Suspect::Binary(lits) => lits.iter().any(holds),
            Suspect::Clause(clause) => {
                let lits = arena.lits(clause);
                let position = lits.iter().position(holds);
                *ticks += 3 + position.unwrap_or(lits.len()) as u64 / 4;
                position.inspect(|&position| index.clauses[lits[position].var().index()].push(clause)).is_some()
            }
            Suspect::Row(id) => {
                let row = &rows[id];
                let sum: i64 = row.terms.iter().filter(|term| holds(&term.lit)).map(|term| term.coefficient).sum();
                *ticks += 2 + row.terms.len() as u64 / 4;
                index.is_suspect_row[id.index()] = sum < row.degree;
                sum >= row.degree
            }
        }
    }

    /// Follows a compaction of the arena.
    pub fn relocate(&mut self, moved: impl Fn(ClauseRef) -> Option<ClauseRef>) {
        let update = |clause: &mut ClauseRef| moved(*clause).map(|moved| *clause = moved).is_some();
        self.index.iter_mut().flat_map(|index| &mut index.clauses).for_each(|list| list.retain_mut(update));
        self.suspects.retain_mut(|suspect| if let Suspect::Clause(clause) = suspect { update(clause) } else { true });
    }

    pub fn memory(&self) -> usize {
        12 * self.suspects.len() + self.values.len() * if self.index.is_some() { 56 } else { 6 }
    }
}
