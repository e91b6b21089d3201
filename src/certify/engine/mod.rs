//! A conflict-driven engine whose every constraint has a number in the proof, and whose every step is written with its
//! hints. The solver's own engine keeps neither, so that a solve pays nothing for proofs.
//!
//! Level 0 holds facts, each with a unit in the proof. Assumptions, if there are any, share level 1.

mod analyse;
mod assumptions;
mod clauses;
mod cutting_planes;
mod facts;
mod reduce;
mod rows;
mod search;

use analyse::Analysis;
pub use assumptions::Core;
use clauses::{Arena, Watch};
use cutting_planes::Accumulator;
use num_bigint::BigInt;
use rows::Rows;
use search::Pacing;
pub use search::{Learning, Outcome};

use crate::meter::Meter;
use crate::model::{Lit, Var};
use crate::options::Tuning;
use crate::oracle::Order;
use crate::proof::{Database, Id, Inequality};

/// The constraint that forced a literal or is violated. Of a row, only literals that were false `before` that position
/// of the trail count, so the literals that it forced together have equal reasons.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Reason {
    #[default]
    None,
    Clause(u32),
    Row {
        index: u32,
        before: u32,
    },
    WideRow {
        index: u32,
        before: u32,
    },
}

#[derive(Clone, Copy, Default)]
struct Origin {
    level: u32,
    position: u32,
    reason: Reason,
}

#[derive(Default)]
pub struct Trail {
    /// By literal: 1 if true, -1 if false, else 0.
    values: Vec<i8>,
    origins: Vec<Origin>,
    pub lits: Vec<Lit>,
    /// Where each level above 0 starts.
    starts: Vec<u32>,
}

pub struct Engine {
    pub trail: Trail,
    /// How much of the trail clauses and rows have been told of.
    clause_head: usize,
    row_head: usize,
    arena: Arena,
    watches: Vec<Vec<Watch>>,
    rows: Rows,
    wide_rows: Vec<(Inequality<BigInt>, Id)>,
    /// A constraint that was violated when it was added.
    conflict: Option<Reason>,
    /// By variable: the unit of a fact. The trail's first `proved` literals have one.
    units: Vec<Id>,
    proved: usize,
    /// Facts from elsewhere, which wait for level 0.
    pub offered: Vec<(Lit, Id)>,
    pub contradiction: Option<Id>,
    assumptions: Vec<Lit>,
    assumed: usize,
    order: Order,
    pacing: Pacing,
    analysis: Analysis,
    accumulator: Accumulator,
    /// What the proof may forget.
    garbage: Vec<Id>,
    /// Work that the meter has yet to hear of.
    pub ticks: u64,
}

impl Trail {
    #[inline]
    pub fn value(&self, lit: Lit) -> Option<bool> {
        let value = self.values[lit.index()];
        (value != 0).then_some(value > 0)
    }

    #[inline]
    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.index()] > 0
    }

    #[inline]
    pub fn is_false(&self, lit: Lit) -> bool {
        self.values[lit.index()] < 0
    }

    #[inline]
    pub fn is_open(&self, lit: Lit) -> bool {
        self.values[lit.index()] == 0
    }

    /// The literal's value at level 0.
    pub fn fact(&self, lit: Lit) -> Option<bool> {
        self.value(lit).filter(|_| self.origin(lit).level == 0)
    }

    #[inline]
    pub fn level(&self) -> u32 {
        self.starts.len() as u32
    }

    #[inline]
    fn origin(&self, lit: Lit) -> &Origin {
        &self.origins[lit.var().index()]
    }

    #[inline]
    fn is_false_before(&self, lit: Lit, position: u32) -> bool {
        self.is_false(lit) && self.origin(lit).position < position
    }

    #[inline]
    fn assign(&mut self, lit: Lit, reason: Reason) {
        self.origins[lit.var().index()] = Origin { level: self.level(), position: self.lits.len() as u32, reason };
        (self.values[lit.index()], self.values[(!lit).index()]) = (1, -1);
        self.lits.push(lit);
    }
}

impl Engine {
    pub fn new(constraints: &Database, var_count: usize, learning: Learning, tuning: Tuning) -> Self {
        let mut engine = Self {
            trail: Trail::default(),
            clause_head: 0,
            row_head: 0,
            arena: Arena::default(),
            watches: Vec::new(),
            rows: Rows::default(),
            wide_rows: Vec::new(),
            conflict: None,
            units: Vec::new(),
            proved: 0,
            offered: Vec::new(),
            contradiction: None,
            assumptions: Vec::new(),
            assumed: 0,
            order: Order::new(0),
            pacing: Pacing::new(learning, tuning),
            analysis: Analysis::default(),
            accumulator: Accumulator::default(),
            garbage: Vec::new(),
            ticks: 4 * constraints.size() as u64,
        };
        engine.grow_to(var_count);
        engine.load(constraints);
        engine
    }

    /// The trail must be at level 0.
    pub fn load(&mut self, constraints: &Database) {
        constraints.clauses().for_each(|(clause, id)| self.add_clause(clause, id, 0));
        constraints.rows.iter().for_each(|(row, id)| self.add_row(row.clone(), *id, 0));
        for (mut row, id) in constraints.wide_rows.iter().cloned() {
            row.terms.sort_by(|a, b| b.0.cmp(&a.0));
            self.wide_rows.push((row, id));
        }
    }

    pub fn var_count(&self) -> usize {
        self.units.len()
    }

    pub fn grow_to(&mut self, var_count: usize) {
        (self.var_count()..var_count).for_each(|_| self.order.add_var());
        self.trail.values.resize(2 * var_count, 0);
        self.trail.origins.resize(var_count, Origin::default());
        self.watches.resize_with(2 * var_count, Vec::new);
        self.rows.grow_to(var_count);
        self.analysis.grow_to(var_count);
        self.units.resize(var_count, 0);
    }

    /// Suggests the value of the next decision on this variable, and with `urgency` up to 1 that it come early.
    pub fn prefer(&mut self, lit: Lit, urgency: f64) {
        self.order.save_phase(lit);
        self.order.bump_by(lit.var(), urgency);
    }

    pub fn decide(&mut self, lit: Lit) {
        self.trail.starts.push(self.trail.lits.len() as u32);
        self.trail.assign(lit, Reason::None);
    }

    /// The most active open variable, with its last value.
    pub fn next_decision(&mut self) -> Option<Lit> {
        let is_open = |var: Var| self.trail.is_open(var.positive());
        let var = (self.trail.lits.len() < self.units.len()).then(|| self.order.best(is_open, &mut self.ticks))?;
        Some(self.order.phase(var, false))
    }

    pub fn backjump(&mut self, level: u32) {
        if let Some(&start) = self.trail.starts.get(level as usize) {
            self.trail.starts.truncate(level as usize);
            self.unassign_from(start as usize);
        }
        if level == 0 {
            self.assumed = 0;
        }
    }

    fn unassign_from(&mut self, position: usize) {
        if self.row_head > position {
            self.ticks += self.rows.restore_slack(&self.trail.lits[position..self.row_head]);
        }
        self.rows.drop_lemmas_from(position, &mut self.garbage);
        self.ticks += (self.trail.lits.len() - position) as u64;
        for lit in self.trail.lits.drain(position..) {
            (self.trail.values[lit.index()], self.trail.values[(!lit).index()]) = (0, 0);
            self.order.save_phase(lit);
            self.order.insert(lit.var());
        }
        (self.clause_head, self.row_head) = (self.clause_head.min(position), self.row_head.min(position));
        self.conflict = None;
    }

    /// Clauses go first, as they are the cheapest to visit and to explain.
    fn propagate(&mut self) -> Result<(), Reason> {
        self.conflict.take().map_or(Ok(()), Err)?;
        loop {
            while let Some(&lit) = self.trail.lits.get(self.clause_head) {
                self.clause_head += 1;
                self.visit_clauses(!lit)?;
            }
            if let Some(&lit) = self.trail.lits.get(self.row_head) {
                self.row_head += 1;
                self.rows.visit(!lit, &mut self.trail, &mut self.ticks)?;
            } else if !self.visit_wide_rows()? {
                return Ok(());
            }
        }
    }

    /// Tells the meter of the work done. Returns whether more may be done.
    #[inline]
    pub fn charge(&mut self, meter: &mut Meter) -> bool {
        meter.spend(std::mem::take(&mut self.ticks))
    }
}
