//! A bound on a weighted sum, in the form that suits the oracle.

use crate::encode::WeightedSum;
use crate::meter::Meter;
use crate::model::{Cost, Lit, Part, normalise};
use crate::options::{Options, OracleKind};
use crate::oracle::Oracle;

pub enum Bound {
    Encoded(Box<WeightedSum>),
    /// A row for the current bound, and the guard that switches it on.
    Native {
        terms: Vec<(Lit, Cost)>,
        current: Option<(Cost, Lit)>,
    },
}

impl Bound {
    pub fn new(terms: Vec<(Lit, Cost)>, options: &Options) -> Self {
        match options.oracle {
            OracleKind::Native => Self::Native { terms, current: None },
            _ => Self::Encoded(Box::new(WeightedSum::new(&terms, options.encoding))),
        }
    }

    /// Assumptions that keep the sum within the bound. `None` if the meter ran out first.
    pub fn at_most(&mut self, bound: Cost, oracle: &mut dyn Oracle, meter: &mut Meter) -> Option<Vec<Lit>> {
        if matches!(self, Self::Native { current: Some((other, _)), .. } if *other != bound) {
            self.retire(oracle);
        }
        match self {
            Self::Encoded(sum) => sum.at_most(bound, oracle, meter),
            Self::Native { terms, current } => {
                Some(vec![current.get_or_insert_with(|| (bound, add_guarded(terms, bound, oracle, meter))).1])
            }
        }
    }

    /// Lets the oracle drop the current row.
    pub fn retire(&mut self, oracle: &mut dyn Oracle) {
        if let Self::Native { current, .. } = self
            && let Some((_, guard)) = current.take()
        {
            oracle.add_clause(&[!guard]);
        }
    }
}

fn add_guarded(terms: &[(Lit, Cost)], bound: Cost, oracle: &mut dyn Oracle, meter: &mut Meter) -> Lit {
    meter.spend(20 * terms.len() as u64);
    let guard = oracle.new_lit();
    let total: Cost = terms.iter().map(|term| term.1).sum();
    let unpaid = terms.iter().map(|&(lit, weight)| (num_bigint::BigInt::from(weight), !lit)).collect();
    for part in normalise(unpaid, (total - bound).into(), &mut || oracle.new_lit()) {
        match part {
            Part::Clause(clause) => oracle.add_clause(&[&clause[..], &[!guard]].concat()),
            Part::Row(row) => oracle.add_row(&row.unless(!guard)),
        }
    }
    guard
}
