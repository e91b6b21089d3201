//! Clauses that are held back, so that encodings can be compared by size and handed over a few at a time.

use super::ClauseSink;
use crate::meter::Meter;
use crate::model::{Lit, Var};
use crate::options::Tuning;

const END_OF_CLAUSE: Lit = Lit(u32::MAX);

/// A draft has variables of its own. The first ones stand for the inputs; the others get their names on delivery.
#[derive(Debug)]
pub struct Draft {
    lits: Vec<Lit>,
    delivered: usize,
    vars: usize,
    /// Clauses and new variables together.
    size: usize,
    limit: usize,
    pub tuning: Tuning,
}

/// The draft's literal for the input with this index.
pub fn input(index: usize) -> Lit {
    Var::from_index(index).positive()
}

impl Draft {
    pub fn new(inputs: usize, limit: usize, tuning: Tuning) -> Self {
        Self { lits: Vec::new(), delivered: 0, vars: inputs, size: 0, limit, tuning }
    }

    pub fn size(&self) -> usize {
        self.size
    }

    /// `None` if this much more would pass the limit.
    pub fn has_room(&self, more: usize) -> Option<()> {
        (self.size.saturating_add(more) <= self.limit).then_some(())
    }

    /// Hands over the waiting clauses. Returns false if the meter ran out first.
    pub fn deliver(&mut self, names: &mut Vec<Lit>, sink: &mut (impl ClauseSink + ?Sized), meter: &mut Meter) -> bool {
        while names.len() < self.vars {
            names.push(sink.new_lit());
            if !meter.spend(5) {
                return false;
            }
        }
        let mut clause = Vec::new();
        while let Some(&lit) = self.lits.get(self.delivered) {
            self.delivered += 1;
            if lit != END_OF_CLAUSE {
                clause.push(named(names, lit));
                continue;
            }
            sink.add_clause(&clause);
            if !meter.spend(12 + 2 * clause.len() as u64) {
                return false;
            }
            clause.clear();
        }
        (self.lits, self.delivered) = (Vec::new(), 0);
        true
    }
}

/// The sink's literal for one of a draft's.
pub fn named(names: &[Lit], lit: Lit) -> Lit {
    names[lit.var().index()].signed(lit.is_positive())
}

impl ClauseSink for Draft {
    #[inline]
    fn new_lit(&mut self) -> Lit {
        self.size += 1;
        self.vars += 1;
        input(self.vars - 1)
    }

    #[inline]
    fn add_clause(&mut self, clause: &[Lit]) {
        self.size += 1;
        self.lits.extend_from_slice(clause);
        self.lits.push(END_OF_CLAUSE);
    }
}
