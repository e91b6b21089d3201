//! The problem that a proof is about, as the checker reads it, with the model that the proof will show.

use num_bigint::BigInt;

use super::{Database, Id, Inequality, Names, Number};
use crate::model::{Cost, Lit};

#[derive(Default)]
pub struct Statement {
    pub names: Names,
    /// By variable: its value in the model, if there is one.
    pub values: Vec<bool>,
    pub constraints: Database,
    /// How many numbers the checker gives out for the problem.
    pub count: Id,
    /// Whether the problem has an objective, be it empty.
    pub minimises: bool,
    /// Positive costs of distinct variables.
    pub costs: Vec<(Cost, Lit)>,
    /// What an assignment costs that pays none of them.
    pub floor: Cost,
    /// A constraint that is not among the others, and says that the cost is less than this.
    pub limit: Option<(Cost, Id)>,
}

impl Statement {
    /// Literals may repeat, and are reordered.
    pub(super) fn add_clause(&mut self, clause: &mut Vec<Lit>) {
        self.count += 1;
        clause.sort_unstable();
        clause.dedup();
        if clause.windows(2).all(|pair| pair[0] != !pair[1]) {
            self.constraints.add_clause(clause, self.count);
        }
    }

    pub(super) fn add<N: Number + Into<BigInt>>(&mut self, row: Inequality<N>) {
        self.count += 1;
        self.constraints.add(row, self.count);
    }

    pub(super) fn minimise(&mut self, terms: Vec<(Cost, Lit)>, constant: Cost) {
        let objective = Inequality::merged(terms, -constant);
        (self.minimises, self.costs, self.floor) = (true, objective.terms, -objective.degree);
    }

    pub fn is_true(&self, lit: Lit) -> bool {
        self.values[lit.var().index()] == lit.is_positive()
    }

    /// What the model costs, unless it is none.
    pub fn price(&self) -> Option<Cost> {
        let cost = self.floor + self.costs.iter().filter(|term| self.is_true(term.1)).map(|term| term.0).sum::<Cost>();
        let is_within_limit = self.limit.is_none_or(|limit| cost < limit.0);
        (is_within_limit && self.constraints.holds(|lit| self.is_true(lit))).then_some(cost)
    }
}
