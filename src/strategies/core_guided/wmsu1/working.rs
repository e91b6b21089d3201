//! The working formula in an oracle. Each soft constraint has a blocking literal, which is assumed false while the
//! constraint has weight. Nothing else binds a copy, so the oracle keeps the models of the formula.

use rustc_hash::FxHashMap;

use super::log::Log;
use crate::meter::Meter;
use crate::model::{Formula, Lit, Row, Term};
use crate::options::Options;
use crate::strategy::{Mirror, Task, new_oracle};

pub struct Working {
    pub mirror: Mirror,
    /// By soft constraint: the assumption that it holds.
    pub assumptions: Vec<Lit>,
    pub soft_of: FxHashMap<Lit, usize>,
    relaxation_variables: Vec<Lit>,
    steps: usize,
}

impl Working {
    pub fn new(options: &Options) -> Self {
        let mirror = Mirror::new(new_oracle(options));
        Self {
            mirror,
            assumptions: Vec::new(),
            soft_of: FxHashMap::default(),
            relaxation_variables: Vec::new(),
            steps: 0,
        }
    }

    /// Catches up with the formula and the log. Returns false if the meter ran out first.
    pub fn update(&mut self, log: &Log, task: &Task, meter: &mut Meter) -> bool {
        if !self.mirror.update(task, meter) {
            return false;
        }
        while let Some(step) = log.steps.get(self.steps) {
            self.add_exactly_one(step.relaxation_variables.len());
            self.steps += 1;
            if !meter.spend(10 * step.relaxation_variables.len() as u64) {
                return false;
            }
        }
        while let Some(soft) = log.softs.get(self.assumptions.len()) {
            let chain = std::iter::successors(soft.copy_of, |copy| log.softs[copy.0].copy_of);
            let mut escapes: Vec<Lit> = chain.map(|copy| self.relaxation_variables[copy.1]).collect();
            let (mut blocker, mut size) = (self.mirror.inward(soft.origin), 0);
            if soft.copy_of.is_some() {
                blocker = self.mirror.oracle.new_lit();
                escapes.push(blocker);
                size = self.add_copy(soft.origin, &escapes, task.formula);
            }
            self.soft_of.insert(!blocker, self.assumptions.len());
            self.assumptions.push(!blocker);
            if !meter.spend(20 + 4 * size as u64) {
                return false;
            }
        }
        true
    }

    fn add_exactly_one(&mut self, count: usize) {
        let oracle = &mut self.mirror.oracle;
        let lits: Vec<Lit> = (0..count).map(|_| oracle.new_lit()).collect();
        oracle.add_clause(&lits);
        if count > 1 {
            oracle.add_row(&Row::at_least(count - 1, lits.iter().map(|&lit| !lit)));
        }
        self.relaxation_variables.extend(lits);
    }

    /// Adds the constraint that `origin` pays for, such that each escape satisfies it. Returns its size.
    fn add_copy(&mut self, origin: Lit, escapes: &[Lit], formula: &Formula) -> usize {
        let Some(relaxation) = formula.relaxation(origin) else { return self.add_clause(&[!origin], origin, escapes) };
        let clauses = formula.clauses().range(relaxation.clauses.clone());
        let mut size = clauses.map(|clause| self.add_clause(clause, origin, escapes)).sum();
        for row in &formula.rows()[relaxation.rows.clone()] {
            let mut row = Row { terms: row.terms.iter().copied().filter(|term| term.lit != origin).collect(), ..*row };
            row = row.map(|lit| self.mirror.inward(lit));
            if row.degree.saturating_mul(escapes.len() as i64) <= 2 * Row::MAX_SUM {
                row.terms.splice(..0, escapes.iter().map(|&lit| Term { coefficient: row.degree, lit }));
            } else {
                // The sum would leave the range of a row, so one term stands for all the escapes.
                let any = self.mirror.oracle.new_lit();
                self.mirror.oracle.add_clause(&[escapes, &[!any]].concat());
                row = row.unless(any);
            }
            self.mirror.oracle.add_row(&row);
            size += row.terms.len();
        }
        size
    }

    fn add_clause(&mut self, clause: &[Lit], origin: Lit, escapes: &[Lit]) -> usize {
        let own = clause.iter().filter(|&&lit| lit != origin).map(|&lit| self.mirror.inward(lit));
        let copy: Vec<Lit> = own.chain(escapes.iter().copied()).collect();
        self.mirror.oracle.add_clause(&copy);
        copy.len()
    }
}
