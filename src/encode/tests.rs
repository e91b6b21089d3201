//! Every encoding against the arithmetic that it stands for.

use std::cmp::Reverse;

use fastrand::Rng;

use super::{ClauseSink, RowEncoder, Totalizer, WeightedSum, encode_row};
use crate::meter::{Meter, unmetered};
use crate::model::{Cost, FlatLists, Lit, Row, Term, Var};
use crate::options::Encoding;

#[derive(Default)]
struct Clauses {
    vars: usize,
    clauses: FlatLists<Lit>,
}

impl ClauseSink for Clauses {
    fn new_lit(&mut self) -> Lit {
        self.vars += 1;
        Var::from_index(self.vars - 1).positive()
    }

    fn add_clause(&mut self, clause: &[Lit]) {
        self.clauses.push(clause);
    }
}

impl Clauses {
    fn inputs(&mut self, len: usize, rng: &mut Rng) -> Vec<Lit> {
        (0..len).map(|_| self.new_lit().signed(rng.bool())).collect()
    }

    /// Whether the clauses hold under these literals. Given all inputs, propagation must find any conflict, and
    /// outputs that it leaves open can be set.
    fn allow(&self, lits: impl IntoIterator<Item = Lit>) -> bool {
        let mut is_true = vec![false; 2 * self.vars];
        lits.into_iter().for_each(|lit| is_true[lit.index()] = true);
        if !self.propagate(&mut is_true) {
            return false;
        }
        loop {
            let holds = |lit: &Lit| is_true[lit.var().positive().index()] == lit.is_positive();
            let Some(clause) = self.clauses.iter().find(|clause| !clause.iter().any(holds)) else { return true };
            let output = clause.iter().rfind(|&&lit| !is_true[(!lit).index()]).unwrap();
            is_true[output.index()] = true;
            assert!(self.propagate(&mut is_true), "propagation missed a conflict");
        }
    }

    fn propagate(&self, is_true: &mut [bool]) -> bool {
        let mut changed = true;
        while std::mem::take(&mut changed) {
            for clause in self.clauses.iter() {
                let mut open = clause.iter().filter(|&&lit| !is_true[(!lit).index()]);
                match (open.next(), open.next()) {
                    (None, _) => return false,
                    (Some(unit), None) => changed |= !std::mem::replace(&mut is_true[unit.index()], true),
                    _ => {}
                }
            }
        }
        !is_true.chunks(2).any(|signs| signs[0] && signs[1])
    }
}

fn random_weights(rng: &mut Rng, len: usize, bits: u32) -> Vec<Cost> {
    let (largest, factor) = ([1, 2, 5, 40, 1 << (bits - 2)][rng.usize(..5)], rng.i128(1..=3));
    let mut weights: Vec<Cost> = (0..len).map(|_| factor * rng.i128(1..=largest)).collect();
    weights.sort_by_key(|&weight| Reverse(weight));
    weights
}

/// Every set of a few inputs; of many, sets that weigh just under and just over `bound`.
fn samples(weights: &[Cost], bound: Cost, rng: &mut Rng) -> Vec<Vec<bool>> {
    let len = weights.len();
    if len <= 8 {
        return (0..1 << len).map(|bits| (0..len).map(|index| bits >> index & 1 == 1).collect()).collect();
    }
    let mut samples = Vec::new();
    for _ in 0..8 {
        let (mut order, mut values, mut sum): (Vec<usize>, _, _) = ((0..len).collect(), vec![false; len], 0);
        rng.shuffle(&mut order);
        while let Some(index) = order.pop_if(|index| sum + weights[*index] <= bound) {
            (values[index], sum) = (true, sum + weights[index]);
        }
        samples.push(values.clone());
        order.pop().into_iter().for_each(|index| values[index] = true);
        samples.push(values);
    }
    samples
}

fn weigh(weights: &[Cost], values: &[bool]) -> Cost {
    weights.iter().zip(values).filter(|pair| *pair.1).map(|pair| pair.0).sum()
}

fn signed(lits: &[Lit], values: &[bool]) -> Vec<Lit> {
    lits.iter().zip(values).map(|(lit, &value)| lit.signed(value)).collect()
}

fn row_of(weights: &[Cost], lits: &[Lit], degree: Cost) -> Row {
    let terms = weights.iter().zip(lits).map(|(&weight, &lit)| Term { coefficient: weight.min(degree) as i64, lit });
    Row { terms: terms.collect(), degree: degree as i64 }
}

#[test]
fn rows_hold_exactly_when_their_clauses_do() {
    for seed in 0..1200 {
        let mut rng = Rng::with_seed(seed);
        let mut clauses = Clauses::default();
        let len = if seed % 8 == 0 { rng.usize(9..40) } else { rng.usize(1..=6) };
        let mut weights = random_weights(&mut rng, len, 50);
        let total: Cost = weights.iter().sum();
        let degree = if rng.u8(..4) == 0 { (total - weights[0]).max(1) } else { rng.i128(1..=total) };
        weights.splice(..0, vec![degree; rng.usize(..3)]);
        let lits = clauses.inputs(weights.len(), &mut rng);
        let (row, encoding) = (row_of(&weights, &lits, degree), Encoding::ALL[rng.usize(..Encoding::ALL.len())]);
        unmetered(|meter| {
            let mut encoder = RowEncoder::new(&row, encoding, &mut clauses, meter);
            while !meter.with_budget(40, |meter| encoder.advance(&mut clauses, meter)) {}
        });
        for values in samples(&weights, degree - 1, &mut rng) {
            assert_eq!(clauses.allow(signed(&lits, &values)), weigh(&weights, &values) >= degree, "seed {seed}");
        }
    }
}

#[test]
fn a_weighted_sum_follows_any_sequence_of_bounds() {
    for seed in 0..300 {
        let mut rng = Rng::with_seed(seed);
        let mut clauses = Clauses::default();
        let len = if seed % 8 == 0 { rng.usize(9..30) } else { rng.usize(..=5) };
        let weights = random_weights(&mut rng, len, if len <= 5 { 124 } else { 20 });
        let lits = clauses.inputs(len, &mut rng);
        let terms: Vec<_> = lits.iter().copied().zip(weights.iter().copied()).rev().collect();
        let mut sum = WeightedSum::new(&terms, Encoding::ALL[rng.usize(..Encoding::ALL.len())]);
        for _ in 0..5 {
            let bound = weights.iter().filter(|_| rng.bool()).sum::<Cost>() - rng.i128(0..2);
            let mut attempt =
                || unmetered(|meter| meter.with_budget(500, |meter| sum.at_most(bound, &mut clauses, meter)));
            let assumptions = std::iter::repeat_with(&mut attempt).flatten().next().unwrap();
            for values in samples(&weights, bound, &mut rng) {
                let allowed = clauses.allow([signed(&lits, &values), assumptions.clone()].concat());
                assert_eq!(allowed, weigh(&weights, &values) <= bound, "seed {seed}");
            }
        }
    }
}

#[test]
fn a_totalizer_counts_as_it_grows() {
    let (mut rng, mut clauses) = (Rng::with_seed(1), Clauses::default());
    let lits = clauses.inputs(7, &mut rng);
    let mut totalizer = Totalizer::new(&lits);
    for count in [2, 1, 5, 7, 3] {
        let output = totalizer.at_least(count, &mut clauses);
        for values in samples(&[1; 7], 0, &mut rng) {
            let allowed = clauses.allow(signed(&lits, &values).into_iter().chain([!output]));
            assert_eq!(allowed, weigh(&[1; 7], &values) < count as Cost);
        }
    }
}

#[test]
fn escapes_do_not_spoil_cardinality_constraints() {
    for degree in [2, 20, 99] {
        let size = |escapes: usize| {
            let mut clauses = Clauses::default();
            let lits = clauses.inputs(100 + escapes, &mut Rng::with_seed(0));
            let row = Row::at_least(degree, lits[escapes..].iter().copied());
            encode_row(&lits[..escapes].iter().copied().fold(row, Row::unless), Encoding::Auto, &mut clauses);
            clauses.clauses.len()
        };
        assert_eq!((size(1), size(2)), (size(0), size(0) + 1));
    }
}

#[test]
fn no_encoding_blows_up() {
    let mut rng = Rng::with_seed(0);
    let mut weights: Vec<Cost> = (0..300).map(|_| rng.i128(1..1 << 40)).collect();
    weights.sort_by_key(|&weight| Reverse(weight));
    for &encoding in Encoding::ALL {
        let mut clauses = Clauses::default();
        let lits = clauses.inputs(weights.len(), &mut rng);
        encode_row(&row_of(&weights, &lits, weights.iter().sum::<Cost>() / 2), encoding, &mut clauses);
        assert!(clauses.clauses.len() < 150 * 20 * weights.len(), "{encoding}: {}", clauses.clauses.len());
    }
}

#[test]
fn a_stop_ends_the_encoding_of_a_huge_row() {
    for degree in [100_000, 199_999] {
        let mut clauses = Clauses::default();
        let row = Row::at_least(degree, clauses.inputs(200_000, &mut Rng::with_seed(0)));
        let mut always = || true;
        let mut meter = Meter::new(&mut always);
        let mut encoder = RowEncoder::new(&row, Encoding::Auto, &mut clauses, &mut meter);
        assert!(!encoder.advance(&mut clauses, &mut meter));
        assert!(clauses.clauses.len() < 100);
    }
}
