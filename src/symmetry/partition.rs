//! An ordered partition of a graph's vertices into cells, refined until all vertices of a cell have the same edges into
//! each cell (McKay 1981). Nothing in it depends on the numbering, so an automorphism maps refinements onto each other.

use std::collections::VecDeque;

use super::graph::{Graph, Vertex};
use crate::meter::Meter;

/// A cell goes by the position at which it starts.
pub type Cell = u32;

#[derive(Clone)]
pub struct Partition {
    vertices: Vec<Vertex>,
    /// By vertex.
    positions: Vec<u32>,
    cells: Vec<Cell>,
    /// By cell.
    ends: Vec<u32>,
    /// The cells that were split off, oldest first, each with a hash of the edges that told it apart.
    splits: Vec<(Cell, u64)>,
    /// During a refinement: the cells to split others by, and by vertex a hash of its edges into the present one.
    queue: VecDeque<Cell>,
    is_queued: Vec<bool>,
    hashes: Vec<u64>,
    /// By cell: how many of its vertices have such edges. They stand at its end.
    touched: Vec<u32>,
}

fn hash_of(label: u32) -> u64 {
    let mixed = (u64::from(label) + 1).wrapping_mul(0x9E37_79B9_7F4A_7C15);
    // Short enough for sums not to wrap, and never 0.
    (mixed ^ mixed >> 29).wrapping_mul(0xBF58_476D_1CE4_E5B9) >> 32 | 1
}

impl Partition {
    /// The coarsest one that keeps the colours apart. `None` if the meter ran out.
    pub fn new(graph: &Graph, meter: &mut Meter) -> Option<Self> {
        let count = graph.len();
        let mut vertices: Vec<Vertex> = (0..count as Vertex).collect();
        vertices.sort_by_key(|&vertex| graph.colours[vertex as usize]);
        let (mut positions, mut cells, mut ends) = (vec![0; count], vec![0; count], vec![0; count]);
        let (mut queue, mut is_queued, mut start) = (VecDeque::new(), vec![false; count], 0);
        for members in vertices.chunk_by(|&a, &b| graph.colours[a as usize] == graph.colours[b as usize]) {
            for (position, &vertex) in (start..).zip(members) {
                (positions[vertex as usize], cells[vertex as usize]) = (position, start);
            }
            (ends[start as usize], is_queued[start as usize]) = (start + members.len() as u32, true);
            queue.push_back(start);
            start = ends[start as usize];
        }
        let (splits, hashes, touched) = (Vec::new(), vec![0; count], vec![0; count]);
        let mut partition = Self { vertices, positions, cells, ends, splits, queue, is_queued, hashes, touched };
        partition.refine(graph, meter).then_some(partition)
    }

    #[inline]
    pub fn cell_of(&self, vertex: Vertex) -> Cell {
        self.cells[vertex as usize]
    }

    #[inline]
    pub fn members(&self, cell: Cell) -> &[Vertex] {
        &self.vertices[cell as usize..self.ends[cell as usize] as usize]
    }

    #[inline]
    pub fn is_alone(&self, vertex: Vertex) -> bool {
        self.members(self.cell_of(vertex)).len() == 1
    }

    pub fn splits(&self) -> &[(Cell, u64)] {
        &self.splits
    }

    /// Gives a vertex that is not alone a cell of its own, and refines. Returns false if the meter ran out, which leaves
    /// the partition useless.
    pub fn individualise(&mut self, vertex: Vertex, graph: &Graph, meter: &mut Meter) -> bool {
        let cell = self.cell_of(vertex);
        let last = self.ends[cell as usize] - 1;
        self.move_to(vertex, last);
        self.split_off(cell, last, 0);
        self.enqueue(last);
        self.refine(graph, meter)
    }

    /// Keeps only so many splits.
    pub fn undo(&mut self, kept: usize) {
        for (cell, _) in self.splits.drain(kept..).rev() {
            let (parent, end) = (self.cells[self.vertices[cell as usize - 1] as usize], self.ends[cell as usize]);
            self.vertices[cell as usize..end as usize].iter().for_each(|&vertex| self.cells[vertex as usize] = parent);
            self.ends[parent as usize] = end;
        }
    }

    #[inline]
    fn move_to(&mut self, vertex: Vertex, position: u32) {
        let (old, other) = (self.positions[vertex as usize], self.vertices[position as usize]);
        self.vertices.swap(old as usize, position as usize);
        (self.positions[other as usize], self.positions[vertex as usize]) = (old, position);
    }

    /// The vertices from `start` on leave the cell for a new one.
    fn split_off(&mut self, cell: Cell, start: u32, hash: u64) {
        let end = std::mem::replace(&mut self.ends[cell as usize], start);
        self.ends[start as usize] = end;
        self.vertices[start as usize..end as usize].iter().for_each(|&vertex| self.cells[vertex as usize] = start);
        self.splits.push((start, hash));
    }

    fn enqueue(&mut self, cell: Cell) {
        if !std::mem::replace(&mut self.is_queued[cell as usize], true) {
            self.queue.push_back(cell);
        }
    }

    fn refine(&mut self, graph: &Graph, meter: &mut Meter) -> bool {
        let (mut splitter, mut cells) = (Vec::new(), Vec::new());
        while let Some(cell) = self.queue.pop_front() {
            self.is_queued[cell as usize] = false;
            self.members(cell).clone_into(&mut splitter);
            let mut work = 5;
            for edge in splitter.iter().flat_map(|&vertex| &graph.edges[vertex as usize]) {
                work += 2;
                let (to, cell) = (edge.to as usize, self.cell_of(edge.to));
                if self.is_alone(edge.to) {
                    continue;
                }
                if self.hashes[to] == 0 {
                    cells.extend((self.touched[cell as usize] == 0).then_some(cell));
                    self.touched[cell as usize] += 1;
                    self.move_to(edge.to, self.ends[cell as usize] - self.touched[cell as usize]);
                    work += 4;
                }
                self.hashes[to] += hash_of(edge.label);
            }
            cells.sort_unstable();
            cells.drain(..).for_each(|cell| self.split_by_hashes(cell));
            if !meter.spend(work) {
                return false;
            }
        }
        true
    }

    fn split_by_hashes(&mut self, cell: Cell) {
        let (end, known) = (self.ends[cell as usize], self.splits.len());
        let first = end - std::mem::take(&mut self.touched[cell as usize]);
        self.vertices[first as usize..end as usize].sort_unstable_by_key(|&vertex| self.hashes[vertex as usize]);
        for position in (first..end).rev() {
            let vertex = self.vertices[position as usize] as usize;
            self.positions[vertex] = position;
            let hash = std::mem::take(&mut self.hashes[vertex]);
            if position > cell && hash != self.hashes[self.vertices[position as usize - 1] as usize] {
                self.split_off(cell, position, hash);
            }
        }
        // The edges into the largest piece follow from those into the others (Hopcroft 1971).
        let pieces = || self.splits[known..].iter().map(|split| split.0).chain([cell]);
        let spared = pieces().max_by_key(|&piece| self.members(piece).len()).filter(|_| !self.is_queued[cell as usize]);
        for index in known..=self.splits.len() {
            let piece = self.splits.get(index).map_or(cell, |split| split.0);
            if Some(piece) != spared {
                self.enqueue(piece);
            }
        }
    }
}
