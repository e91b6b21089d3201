//! Odd cycles among cost literals of which one in each pair is paid. Over half of such a cycle is paid, which no set of
//! cores on its pairs shows (Akiba and Iwata 2016).

use std::collections::VecDeque;

use super::cliques::Exclusions;
use crate::meter::Meter;
use crate::model::{Cost, Lit};

/// A breadth-first tree over the indices of literals.
struct Tree {
    /// By literal: its parent and its depth.
    links: Vec<Option<(usize, u32)>>,
    reached: Vec<usize>,
}

impl Tree {
    /// Grows among the literals of the seed's weight, until an edge joins two of equal depth.
    fn grow(&mut self, seed: usize, graph: &Exclusions, weights: &[Cost], meter: &mut Meter) -> Option<[usize; 2]> {
        self.reached.drain(..).for_each(|member| self.links[member] = None);
        self.links[seed] = Some((seed, 0));
        self.reached.push(seed);
        for next in 0.. {
            let from = *self.reached.get(next)?;
            let (neighbours, depth) = (&graph.neighbours[from], self.links[from]?.1);
            meter.spend(1 + neighbours.len() as u64 / 2);
            for to in neighbours.iter().map(|&to| to as usize).filter(|&to| to != from && weights[to] == weights[seed])
            {
                match self.links[to] {
                    Some((_, other)) if other == depth => return Some([from, to]),
                    Some(_) => {}
                    None => {
                        self.links[to] = Some((from, depth + 1));
                        self.reached.push(to);
                    }
                }
            }
        }
        None
    }

    /// The cycle that such an edge closes.
    fn cycle(&self, mut ends: [usize; 2]) -> VecDeque<usize> {
        let mut cycle = VecDeque::new();
        while ends[0] != ends[1] {
            cycle.push_front(ends[0]);
            cycle.push_back(ends[1]);
            ends = ends.map(|end| self.links[end].map_or(end, |link| link.0));
        }
        cycle.push_back(ends[0]);
        cycle
    }
}

impl Exclusions {
    /// Greedily packs short, disjoint odd cycles, each of literals with one weight. `effort` is the ticks for each edge.
    pub fn odd_cycles(&self, weight: impl Fn(Lit) -> Cost, effort: u64, meter: &mut Meter) -> Vec<Vec<Lit>> {
        let mut left: Vec<Cost> = self.lits.iter().map(|&lit| weight(lit)).collect();
        let end = meter.ticks() + effort * self.neighbours.iter().map(Vec::len).sum::<usize>() as u64 / 2;
        let (mut cycles, mut tree) = (Vec::new(), Tree { links: vec![None; left.len()], reached: Vec::new() });
        for seed in 0..left.len() {
            while left[seed] > 0 && meter.ticks() < end && !meter.is_stopped() {
                match tree.grow(seed, self, &left, meter).map(|edge| tree.cycle(edge)) {
                    Some(cycle) => {
                        cycle.iter().for_each(|&member| left[member] = 0);
                        cycles.push(cycle.into_iter().map(|member| self.lits[member]).collect());
                    }
                    // The component is bipartite.
                    None => tree.reached.iter().for_each(|&member| left[member] = 0),
                }
            }
        }
        cycles
    }
}

#[cfg(test)]
mod tests {
    use super::{Exclusions, Lit};
    use crate::meter::unmetered;
    use crate::model::Var;

    #[test]
    fn cycles_are_odd_closed_and_disjoint_and_leave_none() {
        for seed in 0..500 {
            let mut rng = fastrand::Rng::with_seed(seed);
            let edges: Vec<[u32; 2]> = (0..rng.usize(..25)).map(|_| [rng.u32(..12), rng.u32(..12)]).collect();
            let is_edge = |a: u32, b: u32| a != b && (edges.contains(&[a, b]) || edges.contains(&[b, a]));
            let neighbours = (0..12).map(|a| (0..12).filter(|&b| is_edge(a, b)).collect()).collect();
            let graph = Exclusions { lits: (0..12).map(|index| Var(index).positive()).collect(), neighbours };
            let mut covered = 0_u32;
            for cycle in unmetered(|meter| graph.odd_cycles(|_: Lit| 3, 1000, meter)) {
                assert_eq!(cycle.len() % 2, 1, "seed {seed}");
                for (a, b) in cycle.iter().zip(cycle.iter().cycle().skip(1)).map(|(a, b)| (a.var().0, b.var().0)) {
                    assert!(is_edge(a, b) && covered >> a & 1 == 0, "seed {seed}");
                    covered |= 1 << a;
                }
            }
            let rest = || edges.iter().filter(|[a, b]| a != b && (covered >> a | covered >> b) & 1 == 0);
            let is_bipartite = (0..1 << 12).any(|side: u32| rest().all(|[a, b]| (side >> a ^ side >> b) & 1 == 1));
            assert!(is_bipartite, "seed {seed}");
        }
    }
}
