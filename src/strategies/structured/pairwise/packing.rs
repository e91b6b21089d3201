//! The heaviest independent set, where each clause says that one of two cost literals is paid.
//!
//! Sets of vertices are bit sets (San Segundo, Rodríguez-Losada and Jiménez 2011). The bound covers the candidates
//! greedily with cliques, and splits a weight among them as needed (Tavares 2016).

use super::Residual;
use super::parameters::*;
use super::swaps::Swaps;
use crate::meter::Meter;
use crate::model::{Assignment, Costs, Lit};
use crate::strategy::{Outlook, Task};

#[derive(Default)]
struct Node {
    /// What the vertices chosen above it weigh.
    saved: i64,
    candidates: Vec<u64>,
    /// Vertices yet to be tried, last first. Each has the most that it and the candidates before it can save.
    branches: Vec<(usize, i64)>,
    chosen: usize,
}

pub struct Packing {
    /// A model that pays for every vertex, and its price.
    start: Assignment,
    price: i64,
    /// By vertex.
    lits: Vec<Lit>,
    weights: Vec<i64>,
    /// A row of `words` for each vertex.
    neighbours: Vec<u64>,
    words: usize,
    is_sparse: bool,
    /// The first `depth` are the current path. The others keep their allocations.
    nodes: Vec<Node>,
    depth: usize,
    /// Scratch space of `cover`.
    uncovered: Vec<u64>,
    common: Vec<u64>,
    clique: Vec<usize>,
    residual_weights: Vec<i64>,
    /// Built at its first turn.
    swaps: Option<Swaps>,
    /// The ticks that it has earned, and has not had yet.
    credit: i64,
}

fn first(set: &[u64]) -> Option<usize> {
    set.iter().position(|&word| word != 0).map(|index| 64 * index + set[index].trailing_zeros() as usize)
}

fn toggle(set: &mut [u64], vertex: usize) {
    set[vertex / 64] ^= 1 << (vertex % 64);
}

fn contains(set: &[u64], vertex: usize) -> bool {
    set[vertex / 64] >> (vertex % 64) & 1 == 1
}

/// Rows of bits, from edges that may repeat.
fn adjacency(count: usize, edges: impl Iterator<Item = [usize; 2]>) -> Vec<u64> {
    let words = count.div_ceil(64);
    let mut matrix = vec![0; count * words];
    for (from, to) in edges.flat_map(|[a, b]| [(a, b), (b, a)]) {
        matrix[from * words + to / 64] |= 1 << (to % 64);
    }
    matrix
}

/// Each vertex has the most neighbours among those up to it, so that the last, which are tried first, leave least.
fn degeneracy_order(count: usize, matrix: &[u64]) -> Vec<usize> {
    let words = count.div_ceil(64);
    let row = |vertex: usize| &matrix[vertex * words..][..words];
    let mut degrees: Vec<u32> =
        (0..count).map(|vertex| row(vertex).iter().map(|word| word.count_ones()).sum()).collect();
    let mut order: Vec<usize> = (0..count).collect();
    for last in (0..count).rev() {
        let place = (0..=last).max_by_key(|&place| degrees[order[place]]).unwrap_or(last);
        order.swap(place, last);
        let neighbours = row(order[last]);
        order[..last].iter().for_each(|&other| degrees[other] -= u32::from(contains(neighbours, other)));
    }
    order
}

impl Packing {
    /// Nothing if the clauses are of another kind, or too many variables are in them.
    pub fn new(residual: &Residual, costs: &Costs, meter: &mut Meter) -> Option<Self> {
        let (mut start, mut lits, mut edges) = (residual.start.clone(), Vec::new(), Vec::new());
        let mut vertices = vec![None; start.len()];
        for clause in residual.clauses.iter() {
            let &[a, b] = clause else { return None };
            let mut vertex_of = |lit: Lit| {
                let vertex = *vertices[lit.var().index()].get_or_insert_with(|| {
                    lits.push(lit);
                    lits.len() - 1
                });
                (lits[vertex] == lit && costs.weight(!lit) == 0 && vertex < MOST_VERTICES).then_some(vertex)
            };
            edges.push([vertex_of(a)?, vertex_of(b)?]);
            meter.spend(10);
        }
        lits.iter().for_each(|&lit| start.set(lit));
        let (count, words) = (lits.len(), lits.len().div_ceil(64));
        let order = degeneracy_order(count, &adjacency(count, edges.iter().copied()));
        meter.spend((count * count / 2) as u64);
        let mut places = vec![0; count];
        order.iter().enumerate().for_each(|(place, &vertex)| places[vertex] = place);
        let lits: Vec<Lit> = order.iter().map(|&vertex| lits[vertex]).collect();
        let weights: Vec<i64> = lits.iter().map(|&lit| costs.weight(lit) as i64).collect();
        let mut candidates = vec![0; words];
        (0..count).filter(|&vertex| weights[vertex] > 0).for_each(|vertex| toggle(&mut candidates, vertex));
        Some(Self {
            price: costs.price(&start) as i64,
            start,
            lits,
            residual_weights: weights.clone(),
            weights,
            neighbours: adjacency(count, edges.iter().map(|edge| edge.map(|vertex| places[vertex]))),
            words,
            is_sparse: (2 * edges.len()) as f64 <= SPARSE * (count * count) as f64,
            nodes: vec![Node { candidates, ..Node::default() }],
            depth: 0,
            uncovered: Vec::new(),
            common: Vec::new(),
            clique: Vec::new(),
            swaps: None,
            credit: -(SWAP_DELAY.get(meter.tuning) * edges.len() as i64),
        })
    }

    pub fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        let (start, lower, upper) = (meter.ticks(), task.board.lower() as f64, task.board.upper() as f64);
        let is_near = upper - lower <= NEAR_BOUND * (self.price as f64 - upper);
        if self.credit > 0 {
            meter.with_budget(meter.ticks_left().min(self.credit as u64), |meter| self.search_locally(task, meter));
            self.credit -= (meter.ticks() - start) as i64;
        }
        let start = meter.ticks();
        let outlook = self.search_tree(task, meter);
        self.credit += ((meter.ticks() - start) as f64 * SWAP_SHARES[usize::from(is_near)]) as i64;
        if is_near && outlook == Outlook::Open { Outlook::Promising } else { outlook }
    }

    fn search_locally(&mut self, task: &Task, meter: &mut Meter) {
        let swaps = self.swaps.get_or_insert_with(|| {
            let pairs = (0..self.lits.len()).flat_map(|b| (0..b).map(move |a| [a, b]));
            let edges = pairs.filter(|&[a, b]| contains(&self.neighbours[b * self.words..], a)).collect();
            meter.spend(self.lits.len().pow(2) as u64 / 8);
            Swaps::new(self.weights.clone(), edges, task.options.seed)
        });
        let others = self.price - self.weights.iter().sum::<i64>();
        while !task.board.is_closed() && swaps.find_below(task.board.upper() as i64 - others, meter).is_some() {
            let mut model = self.start.clone();
            swaps.outside().for_each(|vertex| model.set(!self.lits[vertex]));
            task.offer(&model, meter);
        }
    }

    fn search_tree(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        // What a set must outweigh. Another thread may raise it in the meantime, which only costs time.
        let mut best = self.price - task.board.upper() as i64;
        if self.depth == 0 {
            self.enter(&mut best, task, meter);
        }
        while self.depth > 0 {
            let node = &mut self.nodes[self.depth - 1];
            match node.branches.pop().filter(|branch| node.saved + branch.1 > best) {
                Some((vertex, _)) => {
                    self.choose(vertex);
                    self.enter(&mut best, task, meter);
                    if !meter.has_budget() {
                        return if self.is_sparse { Outlook::Poor } else { Outlook::Open };
                    }
                }
                None => self.depth -= 1,
            }
        }
        task.board.close();
        Outlook::Exhausted
    }

    /// Sets up the node below the current one.
    fn choose(&mut self, vertex: usize) {
        if self.nodes.len() == self.depth {
            self.nodes.push(Node::default());
        }
        let [parent, child, ..] = &mut self.nodes[self.depth - 1..] else { unreachable!("the child exists") };
        parent.chosen = vertex;
        toggle(&mut parent.candidates, vertex);
        let neighbours = &self.neighbours[vertex * self.words..][..self.words];
        child.saved = parent.saved + self.weights[vertex];
        child.candidates.clear();
        child.candidates.extend(parent.candidates.iter().zip(neighbours).map(|(set, excluded)| set & !excluded));
    }

    /// Makes the node below the current one current.
    fn enter(&mut self, best: &mut i64, task: &Task, meter: &mut Meter) {
        let node = &self.nodes[self.depth];
        if node.saved > *best && first(&node.candidates).is_none() {
            let mut model = self.start.clone();
            self.nodes[..self.depth].iter().for_each(|node| model.set(!self.lits[node.chosen]));
            task.offer(&model, meter);
            *best = node.saved;
        }
        let covered = self.cover(*best - node.saved);
        meter.spend((4 + covered) * (4 + self.words as u64) / 4);
        self.depth += 1;
    }

    /// Lists the candidates that cliques of total weight `room` leave uncovered. Returns the size of all cliques.
    fn cover(&mut self, room: i64) -> u64 {
        let Self { uncovered, common, clique, residual_weights, .. } = self;
        let node = &mut self.nodes[self.depth];
        let (mut bound, mut covered) = (0, 0);
        node.branches.clear();
        uncovered.clone_from(&node.candidates);
        while first(uncovered).is_some() {
            let mut least = i64::MAX;
            common.clone_from(uncovered);
            while let Some(vertex) = first(common) {
                let neighbours = &self.neighbours[vertex * self.words..][..self.words];
                common.iter_mut().zip(neighbours).for_each(|(set, allowed)| *set &= allowed);
                least = least.min(residual_weights[vertex]);
                clique.push(vertex);
            }
            bound += least;
            covered += clique.len() as u64;
            for vertex in clique.drain(..) {
                residual_weights[vertex] -= least;
                if residual_weights[vertex] == 0 {
                    residual_weights[vertex] = self.weights[vertex];
                    toggle(uncovered, vertex);
                    node.branches.extend((bound > room).then_some((vertex, bound)));
                }
            }
        }
        covered
    }

    pub fn memory(&self) -> usize {
        let nodes = self.nodes.iter().map(|node| 8 * self.words + 16 * node.branches.capacity());
        self.swaps.as_ref().map_or(0, Swaps::memory)
            + 8 * self.neighbours.len()
            + 24 * self.lits.len()
            + nodes.sum::<usize>()
    }
}
