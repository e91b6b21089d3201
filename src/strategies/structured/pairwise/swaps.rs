//! Local search for a light vertex cover, after NuMVC (Cai, Su, Luo and Sattar 2013). It keeps a set that is lighter
//! than the best cover, swaps vertices in and out, and makes the edges that stay uncovered heavier.

use fastrand::Rng;

use super::parameters::*;
use crate::meter::Meter;

#[derive(Clone, Copy, Default)]
struct Vertex {
    /// The weight of the edges that it alone covers, or would cover.
    score: i64,
    moved_at: u64,
    is_in: bool,
    /// Whether a neighbour has moved since it left.
    may_enter: bool,
}

pub struct Swaps {
    vertices: Vec<Vertex>,
    weights: Vec<i64>,
    /// By vertex: what its leaving loses for each unit of weight saved. Infinite unless it can leave.
    losses: Vec<f32>,
    /// By vertex: each neighbour with the edge to it.
    neighbours: Vec<Vec<(u32, u32)>>,
    edges: Vec<[usize; 2]>,
    edge_weights: Vec<i64>,
    total_edge_weight: i64,
    uncovered: Vec<u32>,
    /// By uncovered edge: its place in that list.
    places: Vec<u32>,
    weight: i64,
    /// The vertex that entered last, which may not leave next.
    newest: Option<usize>,
    clock: u64,
    work: usize,
    random: Rng,
}

impl Swaps {
    /// Starts with every vertex in the cover.
    pub fn new(weights: Vec<i64>, edges: Vec<[usize; 2]>, seed: u64) -> Self {
        let mut neighbours = vec![Vec::new(); weights.len()];
        for (&[a, b], edge) in edges.iter().zip(0..) {
            neighbours[a].push((b as u32, edge));
            neighbours[b].push((a as u32, edge));
        }
        let mut swaps = Self {
            vertices: vec![Vertex { is_in: true, ..Vertex::default() }; weights.len()],
            losses: vec![0.0; weights.len()],
            neighbours,
            edge_weights: vec![1; edges.len()],
            total_edge_weight: edges.len() as i64,
            uncovered: Vec::new(),
            places: vec![0; edges.len()],
            weight: weights.iter().sum(),
            newest: None,
            clock: 0,
            work: 30 * edges.len(),
            random: Rng::with_seed(seed),
            weights,
            edges,
        };
        (0..swaps.weights.len()).for_each(|vertex| swaps.rate(vertex));
        swaps
    }

    /// The vertices outside the set.
    pub fn outside(&self) -> impl Iterator<Item = usize> {
        (0..self.vertices.len()).filter(|&vertex| !self.vertices[vertex].is_in)
    }

    /// Returns the weight of the set once it is a cover that weighs less than `limit`, or nothing if the meter ran out.
    pub fn find_below(&mut self, limit: i64, meter: &mut Meter) -> Option<i64> {
        while meter.spend((4 + std::mem::take(&mut self.work) / 4) as u64) {
            if self.weight >= limit {
                self.remove_cheapest();
            } else if self.uncovered.is_empty() {
                return Some(self.weight);
            } else {
                self.swap(limit);
            }
        }
        None
    }

    fn swap(&mut self, limit: i64) {
        self.remove_cheapest();
        while !self.uncovered.is_empty() {
            let [a, b] = self.edges[self.uncovered[self.random.usize(..self.uncovered.len())] as usize];
            let merit = |vertex: usize| {
                let Vertex { score, moved_at, may_enter, .. } = self.vertices[vertex];
                (may_enter, score as f64 / self.weights[vertex] as f64, std::cmp::Reverse(moved_at))
            };
            let vertex = if merit(a) > merit(b) { a } else { b };
            if self.newest.is_some() && self.weight + self.weights[vertex] >= limit {
                break;
            }
            self.flip(vertex);
            self.newest = Some(vertex);
        }
        for &edge in &self.uncovered {
            self.edge_weights[edge as usize] += 1;
            self.edges[edge as usize].iter().for_each(|&end| self.vertices[end].score += 1);
        }
        self.work += 20 + 4 * self.uncovered.len();
        self.total_edge_weight += self.uncovered.len() as i64;
        if self.total_edge_weight as f64 > FORGETTING.0 * (self.edges.len() * self.vertices.len()) as f64 {
            self.forget();
        }
    }

    fn remove_cheapest(&mut self) {
        let spared = self.newest.take().map(|vertex| (vertex, std::mem::replace(&mut self.losses[vertex], f32::MAX)));
        // Losses are never negative, so their bits order as they do, and those compare many at a time.
        let least = self.losses.iter().map(|loss| loss.to_bits() as i32).min().unwrap_or(0) as u32;
        let cheapest = (0..self.losses.len()).filter(|&vertex| self.losses[vertex].to_bits() == least);
        let oldest = cheapest.min_by_key(|&vertex| self.vertices[vertex].moved_at);
        spared.into_iter().for_each(|(vertex, loss)| self.losses[vertex] = loss);
        self.work += self.losses.len() / 2;
        if let Some(vertex) = oldest.filter(|&vertex| self.losses[vertex].is_finite()) {
            self.flip(vertex);
        }
    }

    #[inline]
    fn rate(&mut self, vertex: usize) {
        let can_leave = self.vertices[vertex].is_in && self.weights[vertex] > 0;
        let loss = self.vertices[vertex].score as f32 / self.weights[vertex] as f32;
        self.losses[vertex] = if can_leave { loss } else { f32::INFINITY };
    }

    fn flip(&mut self, vertex: usize) {
        let (enters, sign) = if self.vertices[vertex].is_in { (false, 1) } else { (true, -1) };
        self.clock += 1;
        self.vertices[vertex] =
            Vertex { is_in: enters, may_enter: false, moved_at: self.clock, ..self.vertices[vertex] };
        self.weight -= sign * self.weights[vertex];
        self.rate(vertex);
        let neighbours = std::mem::take(&mut self.neighbours[vertex]);
        for &(other, edge) in &neighbours {
            let end = &mut self.vertices[other as usize];
            end.score += sign * self.edge_weights[edge as usize];
            end.may_enter = true;
            if end.is_in {
                self.rate(other as usize);
            } else if enters {
                let place = self.places[edge as usize] as usize;
                self.uncovered.swap_remove(place);
                self.uncovered.get(place).into_iter().for_each(|&moved| self.places[moved as usize] = place as u32);
            } else {
                self.places[edge as usize] = self.uncovered.len() as u32;
                self.uncovered.push(edge);
            }
        }
        self.work += 10 + 2 * neighbours.len();
        self.neighbours[vertex] = neighbours;
    }

    /// Scales the edges' weights down, so that what was hard long ago counts for less.
    fn forget(&mut self) {
        self.edge_weights.iter_mut().for_each(|weight| *weight = 1.max((*weight as f64 * FORGETTING.1) as i64));
        self.total_edge_weight = self.edge_weights.iter().sum();
        for vertex in 0..self.vertices.len() {
            let alone = self.neighbours[vertex].iter().filter(|entry| !self.vertices[entry.0 as usize].is_in);
            self.vertices[vertex].score = alone.map(|entry| self.edge_weights[entry.1 as usize]).sum();
            self.rate(vertex);
        }
        self.work += 8 * self.edges.len();
    }

    pub fn memory(&self) -> usize {
        48 * self.edges.len() + 64 * self.vertices.len()
    }
}

#[cfg(test)]
mod tests {
    use super::Swaps;
    use crate::meter::unmetered;

    #[test]
    fn the_lightest_cover_is_found_and_no_lighter_one() {
        for seed in 0..100 {
            let mut random = fastrand::Rng::with_seed(seed);
            let weights: Vec<i64> = (0..10).map(|_| if seed % 2 == 0 { 1 } else { random.i64(0..20) }).collect();
            let pairs = (0..10).flat_map(|b| (0..b).map(move |a| [a, b]));
            let edges: Vec<[usize; 2]> = pairs.filter(|_| random.u8(..3) == 0).collect();
            let weigh = |outside: u32| {
                let is_cover = edges.iter().all(|&[a, b]| outside >> a & outside >> b & 1 == 0);
                is_cover.then(|| {
                    (0..10).filter(|vertex| outside >> vertex & 1 == 0).map(|vertex| weights[vertex]).sum::<i64>()
                })
            };
            let (mut swaps, mut best) = (Swaps::new(weights.clone(), edges.clone(), seed), i64::MAX);
            while let Some(weight) = unmetered(|meter| meter.with_budget(50_000, |meter| swaps.find_below(best, meter)))
            {
                assert_eq!(weigh(swaps.outside().map(|vertex| 1 << vertex).sum()), Some(weight), "seed {seed}");
                best = weight;
            }
            assert_eq!(Some(best), (0..1 << 10).filter_map(weigh).min(), "seed {seed}");
        }
    }
}
