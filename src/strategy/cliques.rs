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
        let (mut stamps, mut stamp) = (vec![0; self.lits.len()], 0_u64);
        let mut grow = |seed: usize, left: &[Cost], meter: &mut Meter| {
            let adjacent = self.neighbours[seed].iter().map(|&other| other as usize);
            let mut candidates: Vec<usize> =
                adjacent.filter(|&other| left[other] > 0 && classes[other] == classes[seed]).collect();
            let mut clique = vec![seed];
            while let Some(next) = candidates.pop() {
                stamp += 1;
                self.neighbours[next].iter().for_each(|&other| stamps[other as usize] = stamp);
                candidates.retain(|&other| stamps[other] == stamp);
                clique.push(next);
                meter.spend(2 + (self.neighbours[next].len() + candidates.len()) as u64 / 8);
            }
            clique
        };
        // Largest first. A seed's key is the size of its last clique, which later ones seldom exceed.
        let mut seeds: BinaryHeap<(usize, Reverse<usize>)> =
            (self.neighbours.iter().zip(0..)).map(|(list, seed)| (list.len() + 1, Reverse(seed))).collect();
        let (mut cliques, end) = (Vec::new(), meter.ticks() + 20_000_000);
        while let Some((_, Reverse(seed))) = seeds.pop().filter(|_| meter.ticks() < end && !meter.is_stopped()) {
            let clique = if left[seed] > 0 { grow(seed, &left, meter) } else { Vec::new() };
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
