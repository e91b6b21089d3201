//! A partial assignment with propagation by slack counters. Unlike the engine's watches they give the slack of every
//! row at any time, which presolve, rounding and branching read.

use super::groups::Groups;
pub use super::occurrences::Occurrence;
use super::occurrences::{occurrences, terms_of};
use super::prober::Propagator;
use crate::invariant::invariant;
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{Assignment, FlatLists, Formula, Lit, Row, Term, Var};
use crate::options::Tuning;

#[derive(Clone)]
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

    /// Adds free columns until there are this many.
    pub fn grow(&mut self, columns: usize) {
        self.is_true.resize(2 * columns, false);
        self.occurrences.grow(columns);
    }

    /// Adds a row and propagates. No decision may be in force.
    pub fn add_row(&mut self, row: &Row, meter: &mut Meter) {
        invariant!(cheap, self.levels.is_empty(), "a row is added below the root");
        self.propagate();
        let index = self.row_count();
        let open = row.terms.iter().filter(|term| !self.is_true(!term.lit));
        let slack = open.map(|term| term.coefficient).sum::<i64>() - row.degree;
        self.margins.push(slack - row.terms.first().map_or(0, |term| term.coefficient));
        self.failures.push(0);
        self.terms.push(&row.terms);
        for &Term { coefficient, lit } in &row.terms {
            self.occurrences.push(lit, Occurrence { coefficient, row: index as u32 });
        }
        self.work += 16 * row.terms.len() as u64;
        self.is_contradictory |= !self.force(index);
        self.propagate();
        self.charge(meter);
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

    pub fn term_count(&self) -> usize {
        self.terms.item_count()
    }

    /// The assignment of a complete and propagated domain, less those of the `unwanted` true literals that it can
    /// do without. They are tried in order.
    pub fn solution_without(&mut self, unwanted: impl Iterator<Item = Lit>) -> Assignment {
        let mut slacks: Vec<i64> = self.slacks().collect();
        let mut solution = Assignment::new(self.column_count());
        self.trail.iter().for_each(|&lit| solution.set(lit));
        self.work += (3 * self.trail.len() + 3 * slacks.len() / 2) as u64;
        for lit in unwanted {
            self.work += 15;
            let (losses, gains) = (&self.occurrences[lit], &self.occurrences[!lit]);
            if losses.iter().all(|loss| slacks[loss.row as usize] >= loss.coefficient) {
                losses.iter().for_each(|loss| slacks[loss.row as usize] -= loss.coefficient);
                gains.iter().for_each(|gain| slacks[gain.row as usize] += gain.coefficient);
                solution.set(!lit);
            }
        }
        solution
    }

    /// The constraints of its formula that it leaves open, over its free variables.
    pub fn open_rows(&self, formula: &Formula) -> Vec<Row> {
        let clauses = formula.clauses().iter().map(|clause| Row::at_least(1, clause.iter().copied()));
        let reduce = |mut row: Row| {
            row.degree -=
                row.terms.iter().filter(|term| self.is_true(term.lit)).map(|term| term.coefficient).sum::<i64>();
            row.terms.retain(|term| self.is_free(term.lit.var()));
            row.terms.iter_mut().for_each(|term| term.coefficient = term.coefficient.min(row.degree));
            (row.degree > 0).then_some(row)
        };
        clauses.chain(formula.rows().iter().cloned()).filter_map(reduce).collect()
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
