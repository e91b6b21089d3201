//! CaDiCaL as an oracle. Rows become clauses at the next query, where that work can be interrupted.

mod effort;
mod raw;
mod settings;
#[cfg(test)]
mod tests;

use std::cell::OnceCell;
use std::collections::VecDeque;

use effort::Effort;
use raw::Raw;
use rustc_hash::FxHashSet;

use super::parameters::LONGEST_PERMANENT_CLAUSE;
use super::{Answer, Oracle};
use crate::encode::{ClauseSink, RowEncoder};
use crate::meter::Meter;
use crate::model::{Lit, Row, Var};
use crate::options::{Encoding, Options};

/// What CaDiCaL is tuned for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    /// Plain satisfiability, with CaDiCaL's own defaults.
    Decision,
    /// The same in its focused mode alone, which restarts often.
    Refutation,
    /// The same in its stable mode alone, which follows its longest trail.
    Satisfaction,
    /// Many queries under assumptions. A variable is first tried false.
    Optimisation,
}

/// The solver, and a count of what it has been given.
struct Clauses {
    raw: Raw,
    vars: usize,
    count: usize,
    literals: usize,
}

impl ClauseSink for Clauses {
    fn new_lit(&mut self) -> Lit {
        self.vars += 1;
        Var::from_index(self.vars - 1).positive()
    }

    #[inline]
    fn add_clause(&mut self, clause: &[Lit]) {
        self.count += 1;
        self.literals += clause.len();
        self.raw.add_clause(clause);
    }
}

pub struct Cadical {
    clauses: Clauses,
    workload: Workload,
    encoding: Encoding,
    waiting_rows: VecDeque<Row>,
    waiting_terms: usize,
    row_in_hand: Option<RowEncoder>,
    /// The caller's variables, without those of encoded rows.
    visible: Vec<Var>,
    /// The visible variables that `take_units` has not reported.
    unfixed: Vec<Var>,
    ticks_since_units: u64,
    is_frozen: Vec<bool>,
    assumptions: Vec<Lit>,
    core: OnceCell<Vec<Lit>>,
    learned_literals: u64,
}

impl Cadical {
    pub fn new(workload: Workload, options: &Options) -> Self {
        let raw = Raw::new(settings::settings(workload, options.seed));
        Self {
            clauses: Clauses { raw, vars: 0, count: 0, literals: 0 },
            workload,
            encoding: options.encoding,
            waiting_rows: VecDeque::new(),
            waiting_terms: 0,
            row_in_hand: None,
            visible: Vec::new(),
            unfixed: Vec::new(),
            ticks_since_units: 0,
            is_frozen: Vec::new(),
            assumptions: Vec::new(),
            core: OnceCell::new(),
            learned_literals: 0,
        }
    }

    /// Returns false if the meter ran out first.
    fn encode_rows(&mut self, meter: &mut Meter) -> bool {
        while meter.has_budget() {
            if self.row_in_hand.as_mut().is_some_and(|encoder| !encoder.advance(&mut self.clauses, meter)) {
                return false;
            }
            self.row_in_hand = None;
            let Some(row) = self.waiting_rows.pop_front() else { return true };
            self.waiting_terms -= row.terms.len();
            self.row_in_hand = Some(RowEncoder::new(&row, self.encoding, &mut self.clauses, meter));
        }
        false
    }

    /// A variable that was assumed once will be again, and restoring it after its elimination takes a pass over all
    /// eliminated clauses.
    fn freeze_assumptions(&mut self) {
        self.is_frozen.resize(self.clauses.vars, false);
        for lit in &self.assumptions {
            if !std::mem::replace(&mut self.is_frozen[lit.var().index()], true) {
                self.clauses.raw.freeze(lit.var());
            }
        }
    }

    /// CaDiCaL keeps a share of what it learns that shrinks as it learns more.
    fn kept_literals(&self) -> u64 {
        self.learned_literals.min(1000 * self.learned_literals.isqrt())
    }
}

impl ClauseSink for Cadical {
    fn new_lit(&mut self) -> Lit {
        let lit = self.clauses.new_lit();
        self.visible.push(lit.var());
        self.unfixed.push(lit.var());
        lit
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.clauses.add_clause(clause);
    }
}

impl Oracle for Cadical {
    fn add_row(&mut self, row: &Row) {
        self.waiting_terms += row.terms.len();
        self.waiting_rows.push_back(row.clone());
    }

    fn add_implied(&mut self, clause: &[Lit]) {
        if clause.len() <= LONGEST_PERMANENT_CLAUSE {
            self.clauses.add_clause(clause);
        }
    }

    fn solve_and_report(
        &mut self,
        assumptions: &[Lit],
        longest: usize,
        on_learned: &mut dyn FnMut(&[Lit]),
        meter: &mut Meter,
    ) -> Answer {
        if !self.encode_rows(meter) {
            return Answer::Unknown;
        }
        meter.stats.oracle_calls += 1;
        self.core.take();
        assumptions.clone_into(&mut self.assumptions);
        if self.workload == Workload::Optimisation {
            self.freeze_assumptions();
        }
        let (start, size) = (meter.ticks(), self.clauses.literals as u64 + self.kept_literals());
        let conflict_limit = i32::try_from(meter.conflicts_left()).ok();
        let mut effort = Effort::new(meter, size, (longest, on_learned));
        let answer = self.clauses.raw.solve(assumptions, conflict_limit, &mut effort);
        self.learned_literals += effort.learned_literals;
        if answer == Answer::Unknown && !effort.was_stopped && conflict_limit.is_some() {
            // CaDiCaL has also counted the conflicts from which it learned no clause.
            meter.count_conflicts(meter.conflicts_left());
        }
        // Propagation makes no callback. A model has assigned everything, and a refutation some part.
        let pass = (3 * self.clauses.vars + self.clauses.literals / 2) as u64;
        meter.spend(100 + 3 * assumptions.len() as u64 + if answer == Answer::Satisfiable { pass } else { pass / 8 });
        self.ticks_since_units += meter.ticks() - start;
        answer
    }

    fn core(&self) -> &[Lit] {
        self.core.get_or_init(|| {
            let mut seen = FxHashSet::default();
            self.assumptions
                .iter()
                .copied()
                .filter(|&lit| self.clauses.raw.has_failed(lit) && seen.insert(lit))
                .collect()
        })
    }

    fn value(&self, lit: Lit) -> bool {
        self.clauses.raw.model_lit(lit.var()) == lit
    }

    fn read_model(&mut self, visit: &mut dyn FnMut(Lit)) {
        self.visible.iter().for_each(|&var| visit(self.clauses.raw.model_lit(var)));
    }

    fn take_units(&mut self, visit: &mut dyn FnMut(Lit)) {
        // CaDiCaL must be asked about each variable, which is kept to a small share of its work.
        if self.ticks_since_units > 20 * self.unfixed.len() as u64 {
            self.ticks_since_units = 0;
            self.unfixed.retain(|&var| self.clauses.raw.fixed_lit(var).map(&mut *visit).is_none());
        }
    }

    fn memory(&self) -> usize {
        let Clauses { vars, count, literals, .. } = self.clauses;
        30_000 + 220 * vars + 90 * count + 4 * literals + 8 * self.kept_literals() as usize + 16 * self.waiting_terms
    }
}
