//! Splits pieces at separators of a few variables.
//!
//! Clusters give a few large sides, or a tree of many. For rings, and for what clusters miss, flows are sampled.
//! Sinks mark the piece's core, and edges far from it or drawn at random are tried as sources. A source side that is
//! too small grows past its separator, as in FlowCutter (Hamann and Strasser 2018). One flow yields all the least
//! separators on its way, so a chain or a ring falls apart in one pass.

use std::cmp::Reverse;

use fastrand::Rng;

use super::super::parameters::*;
use super::Look;
use super::bridges::{self, Bridges};
use super::clusters;
use super::flow::{Flow, Node};
use super::hypergraph::Hypergraph;
use super::refine::{self, Side};
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{FlatLists, Var};

/// Returns false if the solve was stopped.
pub fn split(graph: &mut Hypergraph, look: Look, meter: &mut Meter) -> bool {
    let smallest = SMALLEST_SEARCHED.get(meter.tuning);
    let end = meter.ticks() + SEARCH_EFFORT.get(meter.tuning) * graph.edges.item_count() as u64;
    let mut queue: Vec<(Vec<u32>, Look, u32)> = graph
        .pieces()
        .iter()
        .filter(|edges| graph.size(edges) >= smallest)
        .map(|edges| (edges.to_vec(), look, 0))
        .collect();
    let (mut numbers, mut rng) = (vec![None; graph.var_count], Rng::with_seed(0));
    while let Some((edges, mut look, stalls)) = queue.pop().filter(|_| meter.ticks() < end && !meter.is_stopped()) {
        let mut cutter = Cutter::new(graph, edges, &mut numbers, meter);
        if look == Look::Clustered && !meter.is_stopped() && !cutter.cut_by_clusters(meter) {
            look = Look::Sampled;
        }
        if look == Look::Sampled && !meter.is_stopped() {
            cutter.sample(&mut rng, meter);
        }
        if !cutter.links.is_empty() {
            cutter.keep_rest();
        }
        let (whole, most_stalls) = (cutter.flow.edges.item_count(), MOST_STALLS[usize::from(look == Look::Sampled)]);
        for edges in cutter.sides {
            let size = graph.size(&edges);
            let stalls = if size > whole - whole / NOTABLE_CUT { stalls + 1 } else { 0 };
            queue.extend((size >= smallest && stalls <= most_stalls).then_some((edges, look, stalls)));
        }
    }
    !meter.is_stopped()
}

/// One piece, with its edges and variables numbered afresh.
struct Cutter<'a> {
    graph: &'a mut Hypergraph,
    edges: Vec<u32>,
    vars: Vec<Var>,
    flow: Flow,
    /// The piece, which keeps the sinks, and what it still has.
    piece: u32,
    size: usize,
    links: Vec<u32>,
    /// The pieces that are worth another look.
    sides: Vec<Vec<u32>>,
    size_per_entry: usize,
}

impl<'a> Cutter<'a> {
    fn new(graph: &'a mut Hypergraph, edges: Vec<u32>, numbers: &mut [Option<Var>], meter: &mut Meter) -> Self {
        let (mut vars, mut local, mut members) = (Vec::new(), FlatLists::default(), Vec::new());
        for &edge in &edges {
            members.clear();
            members.extend(graph.edges[edge as usize].iter().map(|&var| {
                *numbers[var.index()].get_or_insert_with(|| {
                    vars.push(var);
                    Var::from_index(vars.len() - 1)
                })
            }));
            local.push(&members);
            proceed(1 + members.len(), meter);
        }
        vars.iter().for_each(|var| numbers[var.index()] = None);
        let (piece, size, size_per_entry) =
            (graph.owners[edges[0] as usize], local.item_count(), SIZE_PER_ENTRY.get(meter.tuning));
        let flow = Flow::new(vars.len(), local, meter);
        Self { graph, edges, vars, flow, piece, size, links: Vec::new(), sides: Vec::new(), size_per_entry }
    }

    /// The last edge that a breadth-first search from this one reaches. There must be no sinks yet.
    fn farthest(&mut self, edge: u32) -> u32 {
        self.flow.search([Node::Edge(edge)]);
        let last = self.flow.edges_since(0).last().unwrap_or(edge);
        self.flow.clear();
        last
    }

    fn add_sinks(&mut self, edge: u32) {
        for index in 0..self.flow.edges[edge as usize].len().min(WIDEST_SEPARATOR + 1) {
            self.flow.set_sink(self.flow.edges[edge as usize][index], true);
        }
    }

    fn size_since(&self, progress: usize) -> usize {
        self.flow.edges_since(progress).map(|edge| self.flow.edges[edge as usize].len()).sum()
    }

    /// Returns false if sampling suits the piece better.
    fn cut_by_clusters(&mut self, meter: &mut Meter) -> bool {
        let Some(guesses) = clusters::guess(&self.flow, self.vars.len(), 4 * self.size_per_entry, meter) else {
            return false;
        };
        let trees = guesses.crowded.iter().filter_map(|labels| bridges::find(&self.flow, labels, meter));
        match trees.filter(|tree| 2 * tree.largest <= self.size).max_by_key(|tree| tree.links.len()) {
            Some(tree) => self.cut_bridges(tree),
            None if guesses.are_everywhere => return false,
            None => self.cut_near(&guesses.best, meter),
        }
        true
    }

    fn cut_bridges(&mut self, tree: Bridges) {
        let (mut pieces, mut sides) = (vec![None; tree.side_count], vec![Vec::new(); tree.side_count]);
        pieces[tree.sides[0] as usize] = Some(self.piece);
        for (&edge, &side) in self.edges.iter().zip(&tree.sides) {
            self.graph.owners[edge as usize] = *pieces[side as usize].get_or_insert_with(|| self.graph.new_piece());
            sides[side as usize].push(edge);
        }
        for (separator, ends) in tree.links {
            let separator: Vec<Var> = separator.iter().map(|var| self.vars[var.index()]).collect();
            let edges = self.graph.link(&separator, ends.map(|side| pieces[side as usize].expect("a side has edges")));
            ends.into_iter().zip(edges).for_each(|(side, edge)| sides[side as usize].push(edge));
        }
        self.sides = sides;
    }

    /// Cuts off the side that has most for each case of its separator, and all others that are apart from it and no
    /// wider. A wider one may be the middle of a chain, which a later round cuts at each end.
    fn cut_near(&mut self, guesses: &[Vec<Var>], meter: &mut Meter) {
        (0..self.vars.len()).for_each(|index| self.flow.set_sink(Var::from_index(index), true));
        let mut sides: Vec<Side> =
            guesses.iter().filter_map(|guess| refine::side(&mut self.flow, guess, meter)).collect();
        let worth = |side: &Side, size: usize| side.size.min(size.saturating_sub(side.size)) >> side.separator.len();
        sides.sort_by_key(|side| Reverse(worth(side, self.size)));
        for side in sides.iter().filter(|side| side.separator.len() <= sides[0].separator.len()) {
            let is_ours = |edge: &u32| self.graph.owners[self.edges[*edge as usize] as usize] == self.piece;
            if worth(side, self.size) >= self.size_per_entry && side.edges.iter().all(is_ours) {
                let link = self.detach(&side.edges, None, &side.separator);
                self.links.push(link);
            }
        }
    }

    fn keep_rest(&mut self) {
        let rest = self.edges.iter().copied().filter(|&edge| self.graph.owners[edge as usize] == self.piece);
        self.sides.push(rest.chain(self.links.drain(..)).collect());
    }

    fn sample(&mut self, rng: &mut Rng, meter: &mut Meter) {
        let end = meter.ticks() + PATIENCE.get(meter.tuning) * self.size as u64;
        let core = self.farthest(rng.u32(..self.edges.len() as u32));
        let mut source = self.farthest(core);
        self.add_sinks(core);
        let samples = (self.size / (16 * self.size_per_entry)).clamp(4, SAMPLES);
        for _ in 0..samples {
            if meter.ticks() >= end || meter.is_stopped() {
                return;
            }
            let start = meter.ticks();
            if !self.flow.is_reached(source) {
                match self.find_separator(source, meter) {
                    Some(separator) if 4 * (meter.ticks() - start) >= self.size as u64 => {
                        return self.cut_chain(separator, meter);
                    }
                    Some(separator) => self.cut_off(&separator),
                    None => self.add_sinks(source),
                }
            }
            self.flow.clear();
            source = rng.u32(..self.edges.len() as u32);
        }
    }

    /// A separator with enough on either side. The flow's search is left at its source side.
    fn find_separator(&mut self, source: u32, meter: &mut Meter) -> Option<Vec<Var>> {
        let (mut sources, mut separator) = (vec![source], Vec::new());
        while self.flow.value <= WIDEST_SEPARATOR && proceed(10 + std::mem::take(&mut self.flow.work), meter) {
            if let Some(sink) = self.flow.search(sources.iter().map(|&edge| Node::Edge(edge))) {
                self.flow.augment(sink);
                continue;
            }
            separator.clear();
            self.flow.renew_separator(&mut separator, 0);
            let (near, worthwhile) = (self.size_since(0), self.size_per_entry << separator.len());
            let least = worthwhile.max(self.size / SAMPLES).min(worthwhile << 5);
            if near >= least && self.size - near >= worthwhile {
                proceed(std::mem::take(&mut self.flow.work), meter);
                return Some(separator);
            }
            if near < least {
                sources = self.flow.edges_since(0).collect();
                let (known, open) = (sources.len(), separator.iter().filter(|&&var| !self.flow.is_sink(var)));
                sources
                    .extend(open.flat_map(|&var| self.flow.incidence.of(var)).filter(|&&e| !self.flow.is_reached(e)));
                (sources.len() > known).then_some(())?;
                self.flow.retreat(0);
            } else {
                // The sinks are in a corner, and grow out of it.
                self.flow.clear();
                let around = separator.iter().flat_map(|&var| self.flow.incidence.of(var).iter().take(4));
                let around = around.filter(|&&edge| !self.flow.is_reached(edge));
                let vars = around.flat_map(|&edge| self.flow.edges[edge as usize].iter().take(4));
                let vars: Vec<Var> = vars.chain(&separator).copied().filter(|&var| !self.flow.is_sink(var)).collect();
                vars.first()?;
                vars.into_iter().for_each(|var| self.flow.set_sink(var, true));
            }
        }
        None
    }

    fn reached_since(&self, progress: usize) -> Vec<u32> {
        self.flow.edges_since(progress).collect()
    }

    /// Makes a piece of these edges and of the `earlier` link's edge. Returns the edge that links it to the rest.
    fn detach(&mut self, edges: &[u32], earlier: Option<u32>, separator: &[Var]) -> u32 {
        let piece = self.graph.new_piece();
        self.size -= edges.iter().map(|&edge| self.flow.edges[edge as usize].len()).sum::<usize>();
        let separator: Vec<Var> = separator.iter().map(|var| self.vars[var.index()]).collect();
        let [own, other] = self.graph.link(&separator, [piece, self.piece]);
        let edges = edges.iter().map(|&edge| self.edges[edge as usize]);
        let edges: Vec<u32> = edges.chain(earlier).chain([own]).collect();
        edges.iter().for_each(|&edge| self.graph.owners[edge as usize] = piece);
        self.sides.push(edges);
        other
    }

    /// Takes the source side out. Its separator joins the sinks, so that later cuts leave it whole.
    fn cut_off(&mut self, separator: &[Var]) {
        let edges = self.reached_since(0);
        let link = self.detach(&edges, None, separator);
        self.links.push(link);
        self.flow.clear();
        edges.into_iter().for_each(|edge| self.flow.remove(edge));
        separator.iter().for_each(|&var| self.flow.set_sink(var, true));
    }

    /// Moves the separator towards the sinks, one variable after the other, wherever that opens no further path.
    fn cut_chain(&mut self, mut separator: Vec<Var>, meter: &mut Meter) {
        let worthwhile = self.size_per_entry << separator.len();
        let (mut link, mut start, mut size) =
            (self.detach(&self.reached_since(0), None, &separator), self.flow.progress(), 0);
        let mut stuck: Vec<Var> = Vec::new();
        while let Some(&var) = separator.iter().find(|var| !stuck.contains(var))
            && proceed(5 + std::mem::take(&mut self.flow.work), meter)
        {
            let progress = self.flow.progress();
            if self.flow.search([Node::Exit(var)]).is_some() {
                self.flow.retreat(progress);
                stuck.push(var);
                continue;
            }
            self.flow.renew_separator(&mut separator, progress);
            size += self.size_since(progress);
            if size >= worthwhile && self.size - size >= worthwhile {
                link = self.detach(&self.reached_since(start), Some(link), &separator);
                (start, size) = (self.flow.progress(), 0);
            }
        }
        self.links.push(link);
    }
}
