//! Generators of a graph's automorphisms, by a chain of stabilisers (Sims 1970). The chain is built from its top, so
//! that a search which is cut short has the orbits that matter most.

use std::cmp::Reverse;

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

use super::graph::Graph;
use super::matcher::{Matcher, Spent};
use super::parameters::MOST_UNRELATED;
use super::partition::Partition;
use crate::meter::Meter;
use crate::model::Lit;

/// Each literal that moves, with its image, in ascending order.
pub type Generator = Vec<(Lit, Lit)>;

pub struct Group {
    /// A literal of each variable that may be compared, in the order of comparison.
    pub order: Vec<Lit>,
    pub generators: Vec<Generator>,
    /// Each starts with a literal of the order. Symmetries that keep all earlier ones in place map it to the others.
    pub orbits: Vec<Vec<Lit>>,
}

impl Group {
    /// Works until the meter runs out. `None` if that is before it can tell any two literals apart.
    pub fn find(graph: &Graph, meter: &mut Meter) -> Option<Self> {
        let partition = Partition::new(graph, meter)?;
        // Each class stands together, so that all generators compare the rows of a matrix in the same order.
        let mut first_places = FxHashMap::default();
        let mut placed: Vec<(usize, Lit)> = (graph.comparable.iter().enumerate())
            .map(|(place, &lit)| (*first_places.entry(partition.cell_of(lit.0)).or_insert(place), lit))
            .collect();
        placed.sort_by_key(|entry| entry.0);
        let order = placed.into_iter().map(|entry| entry.1).collect();
        let mut group = Self { order, generators: Vec::new(), orbits: Vec::new() };
        if graph.comparable.iter().any(|lit| !partition.is_alone(lit.0)) {
            _ = group.descend(Matcher::new(graph, partition), graph, meter);
        }
        (!meter.is_stopped()).then_some(group)
    }

    fn descend(&mut self, mut matcher: Matcher, graph: &Graph, meter: &mut Meter) -> Result<(), Spent> {
        // The generators that keep all earlier literals in place.
        let mut stabilising: Vec<usize> = Vec::new();
        for place in 0..self.order.len() {
            let base = self.order[place];
            if matcher.partition().is_alone(base.0) {
                continue;
            }
            let partition = matcher.partition();
            let mut cell = Orbits::new(base, partition.members(partition.cell_of(base.0)));
            meter.spend(10 * cell.lits.len() as u64);
            stabilising.iter().for_each(|&index| cell.join(&self.generators[index], meter));
            let known = self.generators.len();
            let outcome = self.complete_orbit(&mut cell, &mut matcher, graph, meter);
            self.orbits.extend(Some(cell.first()).filter(|orbit| orbit.len() > 1));
            outcome?;
            stabilising.extend(known..self.generators.len());
            stabilising.retain(|&index| self.generators[index].binary_search_by_key(&base, |pair| pair.0).is_err());
            matcher.stabilise(base.0, meter)?;
        }
        Ok(())
    }

    /// Maps each literal from the one before it. Swaps of neighbouring rows then sort a matrix, and serve further down.
    fn complete_orbit(
        &mut self,
        cell: &mut Orbits,
        matcher: &mut Matcher,
        graph: &Graph,
        meter: &mut Meter,
    ) -> Result<(), Spent> {
        let (mut last, mut unrelated) = (0, 0);
        for place in 1..cell.lits.len() {
            if !cell.classes.equiv(0, place) && unrelated < MOST_UNRELATED {
                let Some(moves) = matcher.map(cell.lits[last].0, cell.lits[place].0, meter)? else {
                    unrelated += 1;
                    continue;
                };
                let of_lits = moves.into_iter().take_while(|pair| (pair.0 as usize) < graph.lit_count);
                let generator = of_lits.map(|(from, to)| (Lit(from), Lit(to))).collect();
                cell.join(&generator, meter);
                self.generators.push(generator);
                unrelated = 0;
            }
            last = if cell.classes.equiv(0, place) { place } else { last };
        }
        Ok(())
    }

    /// The binary logarithm of the number of symmetries, at least.
    pub fn log_order(&self) -> f64 {
        self.orbits.iter().map(|orbit| (orbit.len() as f64).log2()).sum()
    }

    /// The share of the compared variables that some generator moves.
    pub fn moved_share(&self) -> f64 {
        let mut moved: Vec<Lit> = self.generators.iter().flatten().map(|pair| pair.0).collect();
        moved.sort_unstable();
        self.order.iter().filter(|lit| moved.binary_search(lit).is_ok()).count() as f64 / self.order.len().max(1) as f64
    }
}

/// The literals of one cell, in the classes that known generators join.
struct Orbits {
    lits: Vec<Lit>,
    places: FxHashMap<Lit, usize>,
    classes: UnionFind<usize>,
}

impl Orbits {
    fn new(first: Lit, members: &[u32]) -> Self {
        let mut lits: Vec<Lit> = members.iter().map(|&vertex| Lit(vertex)).collect();
        lits.sort_unstable_by_key(|&lit| (Reverse(lit == first), lit));
        Self { places: lits.iter().copied().zip(0..).collect(), classes: UnionFind::new(lits.len()), lits }
    }

    fn join(&mut self, generator: &Generator, meter: &mut Meter) {
        meter.spend(2 * generator.len() as u64);
        for (from, to) in generator.iter().filter_map(|(from, to)| Some((self.places.get(from)?, self.places.get(to)?)))
        {
            self.classes.union(*from, *to);
        }
    }

    /// The orbit of the first literal.
    fn first(&self) -> Vec<Lit> {
        (0..self.lits.len()).filter(|&place| self.classes.equiv(0, place)).map(|place| self.lits[place]).collect()
    }
}
