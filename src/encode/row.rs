//! A row as clauses: takes out what needs no counting, and leaves the rest to a circuit.

use num_integer::Integer;

use super::ClauseSink;
use super::at_most_one::AtMostOne;
use super::circuit::Circuit;
use crate::meter::Meter;
use crate::model::{Cost, Lit, Row};
use crate::options::Encoding;

/// Adds clauses that can be satisfied exactly when the row holds.
pub fn encode_row(row: &Row, encoding: Encoding, sink: &mut (impl ClauseSink + ?Sized)) {
    let mut never = || false;
    let mut meter = Meter::new(&mut never);
    RowEncoder::new(row, encoding, sink, &mut meter).advance(sink, &mut meter);
}

/// Encodes a row in steps, so that a huge one can be interrupted.
#[derive(Debug)]
pub struct RowEncoder {
    /// Stands for the terms that satisfy the row on their own.
    escape: Option<Lit>,
    /// Literals that must hold, short of an escape.
    forced: Vec<Lit>,
    rest: Rest,
}

#[derive(Debug)]
enum Rest {
    Nothing,
    AtMostOne(AtMostOne),
    AtMost(Box<Circuit>, Cost),
}

impl RowEncoder {
    pub fn new(row: &Row, encoding: Encoding, sink: &mut (impl ClauseSink + ?Sized), meter: &mut Meter) -> Self {
        let mut encoder = Self { escape: None, forced: Vec::new(), rest: Rest::Nothing };
        meter.spend(20 + row.terms.len() as u64);
        if row.degree <= 0 {
            return encoder;
        }
        let (saturated, partial) = row.terms.split_at(row.terms.partition_point(|term| term.coefficient >= row.degree));
        let mut escapes: Vec<Lit> = saturated.iter().map(|term| term.lit).collect();
        let slack = partial.iter().map(|term| term.coefficient).sum::<i64>() - row.degree;
        if slack < 0 {
            sink.add_clause(&escapes);
            return encoder;
        }
        encoder.escape = escapes.first().copied();
        if escapes.len() > 1 {
            let any = sink.new_lit();
            escapes.push(!any);
            sink.add_clause(&escapes);
            encoder.escape = Some(any);
        }

        // From here on the row reads: the false literals weigh at most the slack.
        let (forced, free) = partial.split_at(partial.partition_point(|term| term.coefficient > slack));
        encoder.forced = forced.iter().map(|term| term.lit).collect();
        let mut terms: Vec<(Lit, Cost)> = free.iter().map(|term| (!term.lit, term.coefficient.into())).collect();
        let bound = simplify(&mut terms, slack.into());
        let total: Cost = terms.iter().map(|term| term.1).sum();
        if total <= bound {
            return encoder;
        }
        if total == terms.len() as Cost && bound == total - 1 {
            sink.add_clause(&terms.iter().map(|term| !term.0).chain(encoder.escape).collect::<Vec<_>>());
        } else if bound == 1 {
            encoder.rest = Rest::AtMostOne(AtMostOne::new(terms.iter().map(|term| term.0), encoder.escape));
        } else {
            encoder.rest = Rest::AtMost(Box::new(Circuit::new(&terms, bound..=bound, encoding, meter)), bound);
        }
        encoder
    }

    /// Returns whether the encoding is complete. If not, the meter ran out and the next call goes on from there.
    pub fn advance(&mut self, sink: &mut (impl ClauseSink + ?Sized), meter: &mut Meter) -> bool {
        match &mut self.rest {
            Rest::Nothing => {}
            Rest::AtMostOne(at_most_one) => {
                if !at_most_one.advance(sink, meter) {
                    return false;
                }
            }
            Rest::AtMost(circuit, bound) => {
                let Some(mut lits) = circuit.at_most(*bound, sink, meter) else { return false };
                self.forced.extend(lits.pop());
                lits.iter().for_each(|&digit| sink.add_clause(&[digit]));
            }
        }
        self.rest = Rest::Nothing;
        while let Some(lit) = self.forced.pop() {
            match self.escape {
                Some(escape) => sink.add_clause(&[lit, escape]),
                None => sink.add_clause(&[lit]),
            }
            if !meter.spend(15) {
                break;
            }
        }
        self.forced.is_empty()
    }
}

/// Lowers descending weights without changing which sets weigh at most `bound`. Returns the new bound.
fn simplify(terms: &mut [(Lit, Cost)], bound: Cost) -> Cost {
    let fitting = |weights: &mut dyn Iterator<Item = &(Lit, Cost)>| {
        let mut sum = 0;
        weights
            .take_while(|term| {
                sum += term.1;
                sum <= bound
            })
            .count()
    };
    let count = fitting(&mut terms.iter());
    if count == fitting(&mut terms.iter().rev()) {
        terms.iter_mut().for_each(|term| term.1 = 1);
        return count as Cost;
    }
    bound / divide_by_common_factor(terms)
}

/// Returns the factor.
pub fn divide_by_common_factor(terms: &mut [(Lit, Cost)]) -> Cost {
    let mut factor: Cost = 0;
    for term in terms.iter().rev() {
        if factor == 0 || term.1 % factor != 0 {
            factor = factor.gcd(&term.1);
        }
        if factor == 1 {
            return 1;
        }
    }
    terms.iter_mut().for_each(|term| term.1 /= factor);
    factor.max(1)
}
