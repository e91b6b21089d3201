//! Looks for an automorphism that maps one vertex to another. It refines two partitions side by side, and decides only
//! where they differ, so it costs what the automorphism moves (Darga, Sakallah and Markov 2008).

use super::graph::{Graph, Vertex};
use super::parameters::MOST_DEAD_ENDS;
use super::partition::Partition;
use crate::meter::Meter;

/// Each vertex that moves, with its image.
pub type Moves = Vec<(Vertex, Vertex)>;

/// The meter ran out, and the matcher is useless.
pub struct Spent;

struct Decision {
    /// Its vertex's place among the suspects.
    place: usize,
    /// How many suspects and splits there were before it.
    suspects: usize,
    splits: usize,
    image: Vertex,
    /// Listed once the first image has failed.
    untried: Option<Vec<Vertex>>,
}

pub struct Matcher<'a> {
    graph: &'a Graph,
    /// An automorphism maps each cell of the left one onto the same cell of the right one. Between searches they agree.
    left: Partition,
    right: Partition,
    /// At least the vertices whose cells differ.
    suspects: Vec<Vertex>,
    /// By vertex, while an automorphism is checked: the label of its edge to the image in hand, plus one.
    labels: Vec<u32>,
}

impl<'a> Matcher<'a> {
    pub fn new(graph: &'a Graph, partition: Partition) -> Self {
        Self { graph, left: partition.clone(), right: partition, suspects: Vec::new(), labels: vec![0; graph.len()] }
    }

    /// Only vertices in one of its cells can be mapped to each other.
    pub fn partition(&self) -> &Partition {
        &self.left
    }

    /// From now on the automorphisms keep this vertex in place.
    pub fn stabilise(&mut self, vertex: Vertex, meter: &mut Meter) -> Result<(), Spent> {
        self.pair(vertex, vertex, meter).map(drop)
    }

    /// The vertices share a cell. It may miss an automorphism, but what it finds is one.
    pub fn map(&mut self, from: Vertex, to: Vertex, meter: &mut Meter) -> Result<Option<Moves>, Spent> {
        let splits = self.left.splits().len();
        self.suspects.clear();
        let moves = if self.pair(from, to, meter)? { self.search(meter)? } else { None };
        self.undo(splits);
        Ok(moves)
    }

    fn undo(&mut self, splits: usize) {
        self.left.undo(splits);
        self.right.undo(splits);
    }

    /// Returns whether the partitions still have the same shape.
    fn pair(&mut self, from: Vertex, to: Vertex, meter: &mut Meter) -> Result<bool, Spent> {
        let known = self.left.splits().len();
        if !(self.left.individualise(from, self.graph, meter) && self.right.individualise(to, self.graph, meter)) {
            return Err(Spent);
        }
        let is_alike = self.left.splits()[known..] == self.right.splits()[known..];
        for &(cell, _) in self.left.splits()[known..].iter().filter(|_| is_alike) {
            self.suspects.extend(self.left.members(cell).iter().chain(self.right.members(cell)));
        }
        Ok(is_alike)
    }

    fn differs(&self, vertex: Vertex) -> bool {
        self.left.cell_of(vertex) != self.right.cell_of(vertex)
    }

    fn search(&mut self, meter: &mut Meter) -> Result<Option<Moves>, Spent> {
        let (mut decisions, mut dead_ends) = (Vec::<Decision>::new(), 0);
        let mut is_alike = true;
        loop {
            if is_alike {
                let start = decisions.last().map_or(0, |decision| decision.place);
                let is_open = |&vertex: &Vertex| self.differs(vertex) && !self.left.is_alone(vertex);
                if let Some(place) = self.suspects[start..].iter().position(is_open).map(|place| start + place) {
                    let (suspects, splits) = (self.suspects.len(), self.left.splits().len());
                    let image = self.likeliest_image(self.suspects[place], meter);
                    decisions.push(Decision { place, suspects, splits, image, untried: None });
                    is_alike = self.pair(self.suspects[place], image, meter)?;
                    continue;
                }
                if let Some(moves) = self.automorphism(meter) {
                    return Ok(Some(moves));
                }
            }
            dead_ends += 1;
            let Some((from, to)) = self.backtrack(&mut decisions).filter(|_| dead_ends < MOST_DEAD_ENDS) else {
                return Ok(None);
            };
            is_alike = self.pair(from, to, meter)?;
        }
    }

    /// The next pair to try.
    fn backtrack(&mut self, decisions: &mut Vec<Decision>) -> Option<(Vertex, Vertex)> {
        loop {
            let Decision { place, suspects, splits, image, untried } = decisions.last_mut()?;
            self.undo(*splits);
            self.suspects.truncate(*suspects);
            let vertex = self.suspects[*place];
            let others = self.right.members(self.left.cell_of(vertex)).iter().copied().filter(|other| other != image);
            match untried.get_or_insert_with(|| others.take(MOST_DEAD_ENDS as usize).collect()).pop() {
                Some(image) => return Some((vertex, image)),
                None => _ = decisions.pop(),
            }
        }
    }

    /// The one that closes the vertex's cycle, which makes swaps where it can.
    fn likeliest_image(&self, vertex: Vertex, meter: &mut Meter) -> Vertex {
        let cell = self.left.cell_of(vertex);
        let source =
            |&image: &Vertex| self.right.is_alone(image).then(|| self.left.members(self.right.cell_of(image))[0]);
        let start = std::iter::successors(Some(vertex), source).inspect(|_| _ = meter.spend(2)).last();
        start.filter(|&start| self.right.cell_of(start) == cell).unwrap_or_else(|| {
            let members = self.right.members(cell);
            let place = members.iter().position(|&member| self.differs(member)).unwrap_or(0);
            meter.spend(place as u64);
            members[place]
        })
    }

    /// Where the vertex goes, once all that differ are alone in their cells.
    fn image(&self, vertex: Vertex) -> Vertex {
        if self.differs(vertex) { self.right.members(self.left.cell_of(vertex))[0] } else { vertex }
    }

    /// Hashes only suggest, so the edges are compared. Colours are kept, since no cell has two.
    fn automorphism(&mut self, meter: &mut Meter) -> Option<Moves> {
        let mut moves: Moves = self.suspects.iter().map(|&vertex| (vertex, self.image(vertex))).collect();
        moves.retain(|(vertex, image)| vertex != image);
        moves.sort_unstable();
        moves.dedup();
        meter.spend(3 * self.suspects.len() as u64);
        let mut labels = std::mem::take(&mut self.labels);
        let keeps_edges = moves.iter().all(|&(vertex, image)| {
            let (own, theirs) = (&self.graph.edges[vertex as usize], &self.graph.edges[image as usize]);
            meter.spend(4 * own.len() as u64);
            theirs.iter().for_each(|edge| labels[edge.to as usize] = edge.label + 1);
            let is_kept = own.iter().all(|edge| labels[self.image(edge.to) as usize] == edge.label + 1);
            theirs.iter().for_each(|edge| labels[edge.to as usize] = 0);
            is_kept && own.len() == theirs.len() && self.left.is_alone(vertex)
        });
        self.labels = labels;
        keeps_edges.then_some(moves)
    }
}
