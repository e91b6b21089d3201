//! What is left of the rows after each variable of an order. Rows that end in the same terms share those ends, so
//! that assignments which leave the same problem have the same residues.

use rustc_hash::FxHashMap;

use super::network::Network;
use crate::meter::Meter;
use crate::model::{FlatLists, Lit, Term, Var};

/// The terms of a row from some variable on.
#[derive(Clone, Copy, Default)]
struct Tail {
    first: Lit,
    coefficient: i64,
    /// The tail after the first term, and the sum of its coefficients.
    rest: u32,
    rest_sum: i64,
}

/// A tail that must still reach this much.
#[derive(Clone, Copy, Default, PartialEq, Eq, PartialOrd, Ord)]
pub struct Residue {
    pub tail: u32,
    pub need: i64,
}

pub struct Residues {
    /// Numbered by the layer of their first term, so that a sorted list of residues starts with the next to change.
    tails: Vec<Tail>,
    /// By layer: the rows that begin there.
    openings: FlatLists<Residue>,
}

impl Residues {
    pub fn new(network: &Network, order: &[Var], meter: &mut Meter) -> Self {
        let mut layers = vec![0; network.fixed.len()];
        order.iter().enumerate().for_each(|(layer, var)| layers[var.index()] = layer);
        let rows = network.rows.iter().enumerate();
        let terms = rows.flat_map(|(row, own)| own.terms.iter().map(move |term| (row, term.lit, term.coefficient)));
        let terms: Vec<_> = terms.map(|term| (layers[term.1.var().index()], term)).collect();
        let by_layer = FlatLists::grouped(order.len(), &terms);

        // From the last layer, with numbers that count down. By row: its tail so far, its sum, and its first layer.
        let (mut tails, mut known) = (vec![Tail::default(); terms.len()], FxHashMap::default());
        let (mut heads, mut next) = (vec![(u32::MAX, 0, 0); network.rows.len()], terms.len() as u32);
        for layer in (0..order.len()).rev() {
            known.clear();
            for &(row, lit, coefficient) in &by_layer[layer] {
                let (rest, rest_sum, _) = heads[row];
                let tail = *known.entry((Term { coefficient, lit }, rest)).or_insert_with(|| {
                    next -= 1;
                    tails[next as usize] = Tail { first: lit, coefficient, rest, rest_sum };
                    next
                });
                heads[row] = (tail, rest_sum + coefficient, layer);
            }
        }
        let openings =
            heads.iter().zip(&network.rows).map(|(head, row)| (head.2, Residue { tail: head.0, need: row.degree }));
        meter.spend(8 * terms.len() as u64);
        Self { tails, openings: FlatLists::grouped(order.len(), &openings.collect::<Vec<_>>()) }
    }

    pub fn opening(&self, layer: usize) -> &[Residue] {
        &self.openings[layer]
    }

    /// Those of the sorted residues that have the next variable, and the others.
    pub fn split<'a>(&self, residues: &'a [Residue], var: Var) -> (&'a [Residue], &'a [Residue]) {
        residues.split_at(residues.iter().take_while(|own| self.tails[own.tail as usize].first.var() == var).count())
    }

    /// Whether the literal, which is of their first variable, helps any of them.
    pub fn is_wanted(&self, lit: Lit, residues: &[Residue]) -> bool {
        residues.iter().any(|own| self.tails[own.tail as usize].first == lit)
    }

    /// Appends what the literal, which is of their first variable, leaves of them. Returns false if it violates one.
    pub fn advance(&self, lit: Lit, residues: &[Residue], left: &mut Vec<Residue>) -> bool {
        residues.iter().all(|own| {
            let tail = &self.tails[own.tail as usize];
            let need = own.need - if tail.first == lit { tail.coefficient } else { 0 };
            if need > 0 {
                left.push(Residue { tail: tail.rest, need });
            }
            need <= tail.rest_sum
        })
    }
}

/// Appends the union of two sorted lists. Of residues with one tail only the neediest matters.
pub fn merge(mut few: &[Residue], mut many: &[Residue], union: &mut Vec<Residue>) {
    while let [first, others @ ..] = few {
        few = others;
        if others.first().is_some_and(|next| next.tail == first.tail) {
            continue;
        }
        let before;
        (before, many) = many.split_at(many.partition_point(|own| own.tail < first.tail));
        union.extend_from_slice(before);
        match many {
            [twin, rest @ ..] if twin.tail == first.tail => {
                union.push(*first.max(twin));
                many = rest;
            }
            _ => union.push(*first),
        }
    }
    union.extend_from_slice(many);
}
