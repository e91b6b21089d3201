//! Recovers at-most-one constraints among cost literals: groups in which all but one literal must be paid.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::{Mirror, Task};
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::oracle::Oracle;

/// Joins two cost literals if one of them is paid in every model.
pub struct Exclusions {
    pub(super) lits: Vec<Lit>,
    /// Indices into `lits`, those with the fewest neighbours first.
    pub(super) neighbours: Vec<Vec<u32>>,
}

impl Exclusions {
    /// Takes edges from binary clauses, and from probing for a while. The mirror must be up to date.
    pub fn find<O: Oracle + ?Sized>(mirror: &mut Mirror<O>, task: &Task, meter: &mut Meter) -> Self {
        let formula = task.formula;
        let lits: Vec<Lit> = formula.costs().terms().map(|term| term.0).collect();
        let mut indices: Vec<Option<u32>> = vec![None; 2 * formula.var_count()];
        lits.iter().zip(0..).for_each(|(lit, index)| indices[lit.index()] = Some(index));
        let mut neighbours = vec![Vec::new(); lits.len()];
        let mut join = |a: Lit, b: Lit| {
            let (a, b) = (indices[a.index()]?, indices[b.index()]?);
            neighbours[a as usize].push(b);
            neighbours[b as usize].push(a);
            Some(())
        };
        formula.clauses().iter().filter(|clause| clause.len() == 2).for_each(|clause| _ = join(clause[0], clause[1]));
        meter.spend((formula.clauses().len() + 10 * lits.len()) as u64);
        let (mut end, last_end) = (meter.ticks() + 300_000 + 2 * formula.size() as u64, meter.ticks() + 10_000_000);
        for &lit in &lits {
            if meter.ticks() >= end.min(last_end) || meter.is_stopped() {
                break;
            }
            let unpaid = mirror.inward(!lit);
            let implied = mirror.oracle.implications(unpaid, meter);
            meter.spend(5 + implied.len() as u64);
            // Probing goes on while it finds edges.
            end += 100 * implied.into_iter().filter_map(|other| join(lit, mirror.outward(other)?)).count() as u64;
        }
        for list in &mut neighbours {
            list.sort_unstable();
            list.dedup();
        }
        let degrees: Vec<usize> = neighbours.iter().map(Vec::len).collect();
        neighbours.iter_mut().for_each(|list| list.sort_by_key(|&other| degrees[other as usize]));
        meter.spend(4 * degrees.iter().sum::<usize>() as u64);
        Self { lits, neighbours }
    }

    /// Greedily covers the weights with cliques of at least `smallest` literals, each of which takes the least weight
    /// among its members from all of them. A clique stays within one `class` of weights.
    pub fn cover(
        &self,
        weight: impl Fn(Lit) -> Cost,
        class: impl Fn(Cost) -> Cost,
        smallest: usize,
        meter: &mut Meter,
    ) -> Vec<Vec<Lit>> {
        let mut left: Vec<Cost> = self.lits.iter().map(|&lit| weight(lit)).collect();
        let classes: Vec<Cost> = left.iter().map(|&weight| class(weight)).collect();
        let mut grower = Grower::new(&self.neighbours);
        // Largest first. A seed's key is the size of its last clique, which later ones seldom exceed.
        let mut seeds: BinaryHeap<(usize, Reverse<usize>)> =
            (self.neighbours.iter().zip(0..)).map(|(list, seed)| (list.len() + 1, Reverse(seed))).collect();
        let (mut cliques, end) = (Vec::new(), meter.ticks() + 20_000_000);
        while let Some((_, Reverse(seed))) = seeds.pop().filter(|_| meter.ticks() < end && !meter.is_stopped()) {
            let admits = |other: usize| left[other] > 0 && classes[other] == classes[seed];
            let clique = if left[seed] > 0 { grower.grow(seed, admits, meter) } else { Vec::new() };
            if clique.len() < smallest {
                continue;
            }
            let is_largest = seeds.peek().is_none_or(|next| next.0 <= clique.len());
            seeds.push((clique.len(), Reverse(seed)));
            if is_largest {
                let least = clique.iter().map(|&member| left[member]).min().unwrap_or(0);
                clique.iter().for_each(|&member| left[member] -= least);
                cliques.push(clique.into_iter().map(|member| self.lits[member]).collect());
            }
        }
        cliques
    }
}

/// Grows a clique from a seed, each time by the last of its neighbours that is next to all members.
struct Grower<'a> {
    neighbours: &'a [Vec<u32>],
    /// A row of bits for each literal, in a graph so dense that those are shorter than its lists. Else it is empty.
    matrix: Vec<u64>,
    /// With a matrix, the row of those next to all members. Otherwise, for each literal, how many members it is next to.
    common: Vec<u64>,
}

impl<'a> Grower<'a> {
    fn new(neighbours: &'a [Vec<u32>]) -> Self {
        let (count, words) = (neighbours.len(), neighbours.len().div_ceil(64));
        if count * words > neighbours.iter().map(Vec::len).sum() {
            return Self { neighbours, matrix: Vec::new(), common: vec![0; count] };
        }
        let mut matrix = vec![0; count * words];
        for (own, list) in neighbours.iter().enumerate() {
            list.iter().for_each(|&other| matrix[own * words + other as usize / 64] |= 1 << (other % 64));
        }
        Self { neighbours, matrix, common: vec![0; words] }
    }

    fn grow(&mut self, seed: usize, admits: impl Fn(usize) -> bool, meter: &mut Meter) -> Vec<usize> {
        let (neighbours, common, words) = (self.neighbours, &mut self.common[..], self.neighbours.len().div_ceil(64));
        let (mut clique, mut work) = (vec![seed], neighbours[seed].len());
        let adjacent = neighbours[seed].iter().rev().map(|&other| other as usize);
        let candidates = adjacent.filter(|&other| other != seed && admits(other));
        if self.matrix.is_empty() {
            neighbours[seed].iter().for_each(|&other| common[other as usize] = 1);
            for next in candidates {
                if common[next] == clique.len() as u64 {
                    neighbours[next].iter().for_each(|&other| common[other as usize] += 1);
                    work += 16 + neighbours[next].len();
                    clique.push(next);
                }
            }
        } else {
            common.fill(u64::MAX);
            for next in candidates {
                if common[next / 64] >> (next % 64) & 1 == 1 {
                    common.iter_mut().zip(&self.matrix[next * words..]).for_each(|(word, row)| *word &= row);
                    work += 16 + words;
                    clique.push(next);
                }
            }
        }
        meter.spend(work as u64 / 8);
        clique
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::meter::unmetered;

    #[test]
    fn cliques_are_those_of_the_plain_greedy_rule_in_sparse_and_dense_graphs() {
        let mut with_matrix = 0;
        for seed in 0..200 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let (count, core) = (rng.usize(20..300), rng.usize(2..20));
            let mut neighbours = vec![Vec::new(); count];
            for (a, b) in (0..count).flat_map(|a| (0..a).map(move |b| (a, b))) {
                if rng.usize(..count) < if a < core { 3 * count / 4 } else { seed as usize % 5 } {
                    neighbours[a].push(b as u32);
                    neighbours[b].push(a as u32);
                }
            }
            let (mut grower, admits) = (Grower::new(&neighbours), |other: usize| other % 7 != 3);
            with_matrix += usize::from(!grower.matrix.is_empty());
            for first in 0..count {
                let mut expected = vec![first];
                for &next in neighbours[first].iter().rev() {
                    if admits(next as usize) && expected.iter().all(|&member| neighbours[member].contains(&next)) {
                        expected.push(next as usize);
                    }
                }
                assert_eq!(unmetered(|meter| grower.grow(first, admits, meter)), expected, "seed {seed}");
            }
        }
        assert!((40..160).contains(&with_matrix), "{with_matrix}");
    }
}
