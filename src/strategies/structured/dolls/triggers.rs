//! A clause is *triggered* when all of its places but the last have been decided against it. One value of the last place
//! then costs the clause's weight. Sets of bits find these clauses without a look at the others.

use super::network::Network;
use crate::meter::Meter;
use crate::model::Lit;

const WORD: usize = u64::BITS as usize;

#[derive(Clone, Copy)]
pub struct Trigger {
    /// The value of the last place that falsifies the clause.
    pub target: Lit,
    pub weight: i64,
}

pub struct Triggers {
    /// In the order of the literal that falsifies each one's last place but one, and where those of each literal start.
    all: Vec<Trigger>,
    starts: Vec<usize>,
    /// The words of a set of triggers.
    words: usize,
    /// A set for each literal: the clauses that it satisfies before their last two places.
    disarmed: Vec<u64>,
    /// A set for each place: the clauses of the doll that no earlier place has satisfied. Until the search first comes
    /// from an earlier place, these are the clauses that have none.
    armed: Vec<u64>,
}

impl Triggers {
    /// For the clauses of two or more places.
    pub fn new(network: &Network, meter: &mut Meter) -> Self {
        let clauses = network.constraints.iter().filter(|own| own.row.degree == 1 && own.row.terms.len() > 1);
        let mut clauses: Vec<(Vec<Lit>, i64)> =
            clauses.map(|own| (own.row.lits().map(|lit| !lit).collect(), own.weight)).collect();
        clauses.iter_mut().for_each(|(falsifiers, _)| falsifiers.sort_unstable_by(|a, b| b.cmp(a)));
        clauses.sort_by_key(|(falsifiers, _)| falsifiers[1]);
        let (places, words) = (network.weights.len(), clauses.len().div_ceil(WORD));
        let (mut disarmed, mut armed) = (vec![0; 2 * places * words], vec![u64::MAX; places * words]);
        for (index, (falsifiers, _)) in clauses.iter().enumerate() {
            for &lit in &falsifiers[2..] {
                disarmed[(!lit).index() * words + index / WORD] |= 1 << (index % WORD);
            }
        }
        for later in words..armed.len() {
            let (place, word) = (later / words - 1, later % words);
            let [one, other] = [0, 1].map(|side| disarmed[(2 * place + side) * words + word]);
            armed[later] = armed[later - words] & !(one | other);
        }
        let starts = (0..=2 * places).map(|lit| clauses.partition_point(|own| own.0[1].index() < lit)).collect();
        let all =
            clauses.iter().map(|(falsifiers, weight)| Trigger { target: falsifiers[0], weight: *weight }).collect();
        meter.spend((10 * clauses.len() + armed.len()) as u64);
        Self { all, starts, words, disarmed, armed }
    }

    /// Visits what deciding the literal triggers, and returns how many.
    #[inline(always)]
    pub fn fire(&self, lit: Lit, mut visit: impl FnMut(Trigger)) -> usize {
        let (mut start, end, mut count) = (self.starts[lit.index()], self.starts[lit.index() + 1], 0);
        while start < end {
            let length = (end - start).min(WORD - start % WORD);
            let word = self.armed[lit.var().index() * self.words + start / WORD];
            let mut fired = word >> (start % WORD) & u64::MAX >> (WORD - length);
            while fired != 0 {
                visit(self.all[start + fired.trailing_zeros() as usize]);
                (fired, count) = (fired & (fired - 1), count + 1);
            }
            start += length;
        }
        count
    }

    /// Moves on from a literal to the next place.
    #[inline(always)]
    pub fn descend(&mut self, lit: Lit) {
        let words = self.words;
        let (own, next) = self.armed[lit.var().index() * words..][..2 * words].split_at_mut(words);
        for ((next, own), disarmed) in next.iter_mut().zip(&*own).zip(&self.disarmed[lit.index() * words..][..words]) {
            *next = own & !disarmed;
        }
    }

    pub fn words(&self) -> usize {
        self.words
    }

    pub fn memory(&self) -> usize {
        size_of_val(&self.all[..]) + size_of_val(&self.disarmed[..]) + size_of_val(&self.armed[..])
    }
}
