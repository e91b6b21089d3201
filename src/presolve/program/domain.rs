//! A partial assignment with propagation by slack counters. Unlike the engine's watches they give the slack of every
//! row at any time, which presolve, rounding and branching read.

use super::groups::Groups;
use super::prober::Propagator;
use crate::invariant::invariant;
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{FlatLists, Formula, Lit, Row, Term, Var};
use crate::options::Tuning;

#[derive(Clone, Copy, Default)]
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

pub struct Domain {
    /// By literal.
    is_true: Vec<bool>,
    trail: Vec<Lit>,
    /// Where each level starts on the trail.
    levels: Vec<usize>,
    propagated: usize,
    terms: FlatLists<Term>,
    occurrences: Groups<Occurrence>,
    /// By row: its slack less its largest coefficient, so that it has work to do only when this is negative.
    margins: Vec<i64>,
    /// By row: how many conflicts it has had.
    failures: Vec<u32>,
    is_contradictory: bool,
    work: u64,
    tuning: Tuning,
}

impl Domain {
    /// What the rows force is assigned, but not yet propagated. Returns nothing if the solve was stopped.
    pub fn new<'a>(columns: usize, rows: impl Iterator<Item = &'a Row>, meter: &mut Meter) -> Option<Self> {
        let (mut terms, mut margins) = (FlatLists::default(), Vec::new());
        for row in rows {
            terms.push(&row.terms);
            margins.push(row.sum() - row.degree - row.terms.first().map_or(0, |term| term.coefficient));
            if !proceed(4 + row.terms.len(), meter) {
                return None;
            }
        }
        Self::with_margins(columns, terms, margins, meter)
    }

    /// Likewise for a formula, whose clauses come before its rows.
    pub fn of_formula(formula: &Formula, meter: &mut Meter) -> Option<Self> {
        let (terms, degrees) = terms_of(formula, meter)?;
        let margin =
            |(terms, degree): (&[Term], i64)| terms.iter().skip(1).map(|term| term.coefficient).sum::<i64>() - degree;
        let margins = terms.iter().zip(degrees).map(margin).collect();
        Self::with_margins(formula.var_count(), terms, margins, meter)
    }

    fn with_margins(columns: usize, terms: FlatLists<Term>, margins: Vec<i64>, meter: &mut Meter) -> Option<Self> {
        let occurrences = occurrences(columns, &terms, meter);
        if meter.is_stopped() {
            return None;
        }
        let mut domain = Self {
            is_true: vec![false; 2 * columns],
            trail: Vec::new(),
            levels: Vec::new(),
            propagated: 0,
            occurrences,
            terms,
            failures: vec![0; margins.len()],
            margins,
            is_contradictory: false,
            work: 2 * columns as u64,
            tuning: meter.tuning,
        };
        domain.is_contradictory = !(0..domain.margins.len()).all(|row| domain.margins[row] >= 0 || domain.force(row));
        Some(domain)
    }

    pub fn column_count(&self) -> usize {
        self.is_true.len() / 2
    }

    pub fn row_count(&self) -> usize {
        self.margins.len()
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.is_true[lit.index()]
    }

    #[inline]
    pub fn is_free(&self, var: Var) -> bool {
        !(self.is_true(var.lit(true)) | self.is_true(var.lit(false)))
    }

    pub fn free_columns(&self) -> impl Iterator<Item = Var> {
        (0..self.column_count()).map(Var::from_index).filter(|&var| self.is_free(var))
    }

    pub fn trail(&self) -> &[Lit] {
        &self.trail
    }

    /// What holds before any decision.
    pub fn root(&self) -> &[Lit] {
        &self.trail[..self.levels.first().copied().unwrap_or(self.trail.len())]
    }

    pub fn level(&self) -> usize {
        self.levels.len()
    }

    /// In the order of the rows.
    #[inline]
    pub fn occurrences(&self, lit: Lit) -> &[Occurrence] {
        &self.occurrences[lit]
    }

    /// The rows of the column and their conflicts, together (Boussemart, Hemery, Lecoutre and Sais 2004).
    pub fn weighted_degree(&self, var: Var) -> u64 {
        let rows = self.occurrences(var.lit(true)).iter().chain(self.occurrences(var.lit(false)));
        rows.map(|occurrence| 1 + u64::from(self.failures[occurrence.row as usize])).sum()
    }

    /// By how much the literals that are not false exceed the degree.
    pub fn slack(&self, row: usize) -> i64 {
        self.margins[row] + self.terms[row].first().map_or(0, |term| term.coefficient)
    }

    pub fn slacks(&self) -> impl Iterator<Item = i64> {
        (0..self.margins.len()).map(|row| self.slack(row))
    }

    pub fn terms(&self, row: usize) -> &[Term] {
        &self.terms[row]
    }

    pub fn open_level(&mut self) {
        self.levels.push(self.trail.len());
    }

    /// Makes the literal true on the current level. Returns false if it is false.
    #[inline]
    pub fn assign(&mut self, lit: Lit) -> bool {
        if self.is_free(lit.var()) {
            self.is_true[lit.index()] = true;
            self.trail.push(lit);
        }
        self.is_true(lit)
    }

    /// Opens a level for the literal and propagates. Returns false on a conflict.
    pub fn decide(&mut self, lit: Lit) -> bool {
        self.open_level();
        self.assign(lit) && self.propagate()
    }

    /// Returns false on a conflict, after which the current level must be undone.
    pub fn propagate(&mut self) -> bool {
        let mut is_consistent = !self.is_contradictory;
        while is_consistent && let Some(&lit) = self.trail.get(self.propagated) {
            self.propagated += 1;
            let count = self.occurrences[!lit].len();
            self.work += 8 + 2 * count as u64;
            for place in 0..count {
                let Occurrence { coefficient, row } = self.occurrences[!lit][place];
                let margin = &mut self.margins[row as usize];
                *margin -= coefficient;
                if *margin < 0 && is_consistent {
                    is_consistent = self.force(row as usize);
                }
            }
        }
        self.is_contradictory |= !is_consistent && self.levels.is_empty();
        invariant!(costly(self.tuning), !is_consistent || self.is_fixpoint(), "propagation ended early");
        is_consistent
    }

    /// Whether the values are those of the trail, and no row forces anything more.
    fn is_fixpoint(&self) -> bool {
        let is_settled = |(terms, slack): (&[Term], i64)| {
            slack >= 0 && terms.iter().all(|term| term.coefficient <= slack || !self.is_free(term.lit.var()))
        };
        self.is_true.iter().filter(|&&is_true| is_true).count() == self.trail.len()
            && self.trail.iter().all(|&lit| self.is_true(lit) && !self.is_true(!lit))
            && self.terms.iter().zip(self.slacks()).all(is_settled)
    }

    fn force(&mut self, row: usize) -> bool {
        let slack = self.slack(row);
        if slack < 0 {
            self.failures[row] = self.failures[row].saturating_add(1);
            return false;
        }
        self.work += 6;
        for term in self.terms[row].iter().take_while(|term| term.coefficient > slack) {
            self.work += 1;
            if !(self.is_true[term.lit.index()] | self.is_true[(!term.lit).index()]) {
                self.is_true[term.lit.index()] = true;
                self.trail.push(term.lit);
            }
        }
        true
    }

    pub fn backtrack(&mut self, level: usize) {
        let Some(&start) = self.levels.get(level) else { return };
        for &lit in self.trail.get(start..self.propagated).unwrap_or_default() {
            let occurrences = &self.occurrences[!lit];
            occurrences.iter().for_each(|other| self.margins[other.row as usize] += other.coefficient);
            self.work += 4 + occurrences.len() as u64;
        }
        self.trail.drain(start..).for_each(|lit| self.is_true[lit.index()] = false);
        self.propagated = self.propagated.min(start);
        self.levels.truncate(level);
    }

    pub fn undo_level(&mut self) {
        self.backtrack(self.level() - 1);
    }

    /// Decides the literal, or its negation if that fails. Returns false if both do.
    pub fn decide_either(&mut self, lit: Lit) -> bool {
        self.decide(lit) || {
            self.undo_level();
            self.decide(!lit)
        }
    }

    /// Passes the work done so far on to the meter. Returns whether the solve may go on.
    pub fn charge(&mut self, meter: &mut Meter) -> bool {
        proceed(1 + std::mem::take(&mut self.work) as usize / 3, meter)
    }

    pub fn memory(&self) -> usize {
        2 * self.terms.memory() + 16 * self.column_count()
    }
}

impl Propagator for Domain {
    fn assigned(&self) -> &[Lit] {
        self.trail()
    }

    fn try_literal(&mut self, lit: Lit) -> bool {
        self.decide(lit)
    }

    fn take_back(&mut self) {
        self.undo_level();
    }
}
