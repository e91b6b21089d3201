//! An oracle that follows the formula, with room for a strategy's own variables.

use std::hash::BuildHasher;

use rustc_hash::{FxBuildHasher, FxHashSet};

use super::Task;
use crate::meter::Meter;
use crate::model::{Assignment, Lit, Var};
use crate::options::{Algorithm, Options, OracleKind};
use crate::oracle::parameters::LONGEST_SHARED_CLAUSE;
use crate::oracle::{Answer, Cadical, Engine, Learning, Oracle, Tandem, Workload, outward};

/// In `auto`, cutting planes have a strategy of their own.
pub fn default_learning(options: &Options) -> Learning {
    if options.algorithm == Algorithm::Auto { Learning::Clauses } else { Learning::Adaptive }
}

/// The oracle that the options ask for.
pub fn new_oracle(options: &Options) -> Box<dyn Oracle> {
    match options.oracle {
        OracleKind::Cadical => Box::new(Cadical::new(Workload::Optimisation, options)),
        OracleKind::Native => Box::new(Engine::new(default_learning(options), options)),
        OracleKind::Auto => Box::new(Tandem::new(Engine::new(default_learning(options), options), options)),
    }
}

pub struct Mirror<O: ?Sized = dyn Oracle> {
    /// By formula variable: the oracle's literal for its being true.
    inward: Vec<Lit>,
    /// By oracle variable: the formula's literal for its being true.
    outward: Vec<Option<Lit>>,
    clauses: usize,
    rows: usize,
    facts: usize,
    /// The fingerprints of the shared clauses that the oracle has.
    known: FxHashSet<u64>,
    model: Assignment,
    is_narrowed: bool,
    pub oracle: Box<O>,
}

impl<O: Oracle + ?Sized> Mirror<O> {
    pub fn new(oracle: Box<O>) -> Self {
        let model = Assignment::default();
        Self {
            inward: Vec::new(),
            outward: Vec::new(),
            clauses: 0,
            rows: 0,
            facts: 0,
            known: FxHashSet::default(),
            model,
            is_narrowed: false,
            oracle,
        }
    }

    /// The oracle's literal for one of the formula's.
    #[inline]
    pub fn inward(&self, lit: Lit) -> Lit {
        self.inward[lit.var().index()].signed(lit.is_positive())
    }

    /// The formula's literal for one of the oracle's, unless that is auxiliary.
    #[inline]
    pub fn outward(&self, lit: Lit) -> Option<Lit> {
        outward(&self.outward, lit)
    }

    /// The task's assumption behind a literal of a core. Dropping one instead would make the core claim too much.
    pub fn assumption(&self, lit: Lit) -> Lit {
        self.outward(lit).expect("an assumption is a literal of the formula")
    }

    /// Fixes one of the oracle's literals, which need only hold in the models that beat the call's best. What the oracle
    /// proves from then on is no fact about the formula, so it is not passed on, and no later call may use the oracle.
    pub fn narrow(&mut self, lit: Lit) {
        self.is_narrowed = true;
        self.oracle.add_clause(&[lit]);
    }

    pub fn is_narrowed(&self) -> bool {
        self.is_narrowed
    }

    /// Catches up with the formula and trades units with the board, and with threads short clauses too. Returns false if the meter ran out first.
    pub fn update(&mut self, task: &Task, meter: &mut Meter) -> bool {
        let formula = task.formula;
        while self.inward.len() < formula.var_count() {
            if !meter.spend(10) {
                return false;
            }
            // Oracles try a variable false first, so let true be the side that costs.
            let var = Var::from_index(self.inward.len());
            let costly = formula.costs().term(var).map_or(var.positive(), |term| term.0);
            let lit = self.oracle.new_lit();
            self.inward.push(lit.signed(costly.is_positive()));
            self.outward.resize(lit.var().index(), None);
            self.outward.push(Some(costly));
        }
        self.model.grow(formula.var_count());
        let mut mapped = Vec::new();
        while self.clauses < formula.clauses().len() {
            if !meter.spend(6 + 2 * mapped.len() as u64) {
                return false;
            }
            self.map(&formula.clauses()[self.clauses], &mut mapped);
            self.oracle.add_clause(&mapped);
            self.clauses += 1;
        }
        while let Some(row) = formula.rows().get(self.rows) {
            if !meter.spend(10 + 4 * row.terms.len() as u64) {
                return false;
            }
            let row = row.map(|lit| self.inward(lit));
            self.oracle.add_row(&row);
            self.rows += 1;
        }
        let mut cursor = self.facts;
        task.board.read_facts(&mut cursor, |fact| {
            if fact.len() == 1
                || (task.options.threads > 1
                    && fact.len() <= LONGEST_SHARED_CLAUSE
                    && self.known.insert(fingerprint(fact)))
            {
                self.map(fact, &mut mapped);
                self.oracle.add_implied(&mapped);
            }
        });
        self.facts = cursor;
        self.oracle.take_units(&mut |unit| {
            let fact = outward(&self.outward, unit).filter(|_| !self.is_narrowed);
            fact.into_iter().for_each(|lit| task.board.share(&[lit]));
        });
        true
    }

    fn map(&self, clause: &[Lit], mapped: &mut Vec<Lit>) {
        mapped.clear();
        mapped.extend(clause.iter().map(|&lit| self.inward(lit)));
    }

    /// Suggests formula literals to the oracle.
    pub fn prefer(&mut self, lits: impl IntoIterator<Item = Lit>) {
        for lit in lits {
            let lit = self.inward(lit);
            self.oracle.prefer(lit);
        }
    }

    /// Asks the oracle. What it learns about the formula's variables goes to the caller, if that listens, and to the
    /// oracles on other threads. Such a clause follows from the formula, because whatever a strategy adds to its oracle
    /// defines new variables or hangs on one.
    pub fn solve(&mut self, assumptions: &[Lit], task: &Task, meter: &mut Meter) -> Answer {
        if self.is_narrowed {
            return self.oracle.solve(assumptions, meter);
        }
        let longest_shared = if task.options.threads > 1 { LONGEST_SHARED_CLAUSE } else { 0 };
        let mut report = |clause: &[Lit]| {
            let Some(mut clause) = clause.iter().map(|&lit| outward(&self.outward, lit)).collect::<Option<Vec<_>>>()
            else {
                return;
            };
            clause.sort_unstable();
            clause.dedup();
            if (1..=longest_shared).contains(&clause.len()) && self.known.insert(fingerprint(&clause)) {
                task.board.share(&clause);
            }
            if clause.len() <= task.learn_limit {
                task.board.announce_learned(clause);
            }
        };
        self.oracle.solve_and_report(assumptions, task.learn_limit.max(longest_shared), &mut report, meter)
    }

    /// Shares a sorted clause of the formula's literals that the oracle has proved.
    pub fn share(&mut self, clause: &[Lit], task: &Task) {
        if self.is_narrowed {
            return;
        }
        if clause.len() <= LONGEST_SHARED_CLAUSE {
            self.known.insert(fingerprint(clause));
        }
        task.board.share(clause);
    }

    /// Offers the oracle's model to the board. Returns whether it is the new best.
    pub fn offer(&mut self, task: &Task, meter: &mut Meter) -> bool {
        let mut visited = 0;
        self.oracle.read_model(&mut |lit| {
            visited += 1;
            if let Some(lit) = outward(&self.outward, lit) {
                self.model.set(lit);
            }
        });
        meter.spend(visited / 2);
        task.offer(&self.model, meter)
    }

    /// Refutes the call by the oracle's core, which must consist of the task's assumptions.
    pub fn refute(&self, task: &Task) {
        task.board.refute(self.oracle.core().iter().map(|&lit| self.assumption(lit)).collect());
    }

    pub fn memory(&self) -> usize {
        self.oracle.memory() + 4 * self.inward.len() + 8 * self.outward.len() + 16 * self.known.len()
    }
}

fn fingerprint(clause: &[Lit]) -> u64 {
    FxBuildHasher.hash_one(clause)
}

#[cfg(test)]
mod tests {
    use super::{Mirror, new_oracle};
    use crate::meter::unmetered;
    use crate::model::Formula;
    use crate::options::Options;
    use crate::oracle::Answer;
    use crate::strategy::{Board, Task};

    #[test]
    #[should_panic(expected = "an assumption is a literal of the formula")]
    fn a_core_of_auxiliary_literals_refutes_no_call() {
        let (formula, options, board) = (Formula::default(), Options::tiny(), Board::default());
        let (task, mut mirror) = (Task::new(&formula, &options, &board), Mirror::new(new_oracle(&options)));
        let lit = mirror.oracle.new_lit();
        assert_eq!(unmetered(|meter| mirror.solve(&[lit, !lit], &task, meter)), Answer::Unsatisfiable);
        mirror.refute(&task);
    }
}
