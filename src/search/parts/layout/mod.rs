//! Lays the constraints out as a forest of pieces, in which a piece shares only its separator with all that is not
//! below it: a tree decomposition (Robertson and Seymour 1986) with narrow links and pieces of any width.

mod articulations;
mod bridges;
mod clusters;
mod flow;
mod hypergraph;
mod refine;
mod separators;

use std::cmp::Reverse;

use hypergraph::{Hypergraph, NOBODY};
use rustc_hash::FxHashMap;

use super::parameters::{LARGE_PART, MANY_LINKS, MOST_SATELLITES, NOTABLE_PART, SMALLEST_PART};
use crate::meter::Meter;
use crate::model::{FlatLists, Formula, Var};
use crate::options::Tuning;
use crate::strategy::constraints::Id;

/// How hard to look.
#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Look {
    /// For components and separators of one variable, which takes a few passes.
    Quick,
    /// For wider separators too, between clusters, which takes tens of passes.
    Clustered,
    /// For wider separators by sampled flows, which takes more.
    Sampled,
}

#[derive(Default)]
pub struct Piece {
    /// It comes earlier in the layout.
    pub parent: Option<u32>,
    pub separator: Vec<Var>,
    /// Packed, and in the formula's order.
    pub constraints: Vec<u32>,
}

/// A piece of the hypergraph in its rooted tree.
struct Node {
    piece: u32,
    /// The parent's place, and an edge of the link to it.
    parent: Option<(usize, usize)>,
    size: usize,
    /// Whether it is too small to stand alone, and joins its parent.
    is_merged: bool,
}

/// `None` if the solve is stopped, or if nothing worth a part comes off the largest piece. With `is_strict` that must
/// be a quarter of the formula.
pub fn lay_out(
    formula: &Formula,
    is_live: impl Fn(Id) -> bool,
    look: Look,
    is_strict: bool,
    meter: &mut Meter,
) -> Option<Vec<Piece>> {
    let mut graph = Hypergraph::new(formula, is_live, meter)?;
    let total = graph.edges.item_count();
    (articulations::split(&mut graph, meter) && (look == Look::Quick || separators::split(&mut graph, look, meter)))
        .then_some(())?;
    let mut nodes = arrange(&graph, meter);
    // So many linked pieces suggest that the large ones are made of blocks too, which one forest serves best.
    let linked = nodes.iter().filter(|node| !node.is_merged && node.parent.is_some()).count();
    let largest = two_largest(&nodes).0;
    if look == Look::Quick && linked >= MANY_LINKS.get(meter.tuning) && largest >= LARGE_PART.get(meter.tuning) {
        separators::split(&mut graph, Look::Clustered, meter).then_some(())?;
        nodes = arrange(&graph, meter);
    }
    let (largest, second) = two_largest(&nodes);
    let is_worthwhile = is_even(largest, total) || (!is_strict && second >= NOTABLE_PART.get(meter.tuning));
    (is_worthwhile && second > 0).then(|| collect(&graph, &nodes, meter.tuning))
}

fn arrange(graph: &Hypergraph, meter: &mut Meter) -> Vec<Node> {
    let mut nodes = root(graph, &graph.pieces());
    merge_fringes(&mut nodes, meter.tuning);
    merge_trifles(&mut nodes, meter.tuning);
    meter.spend((graph.edges.len() + 10 * nodes.len()) as u64);
    nodes
}

fn two_largest(nodes: &[Node]) -> (usize, usize) {
    let sizes = nodes.iter().filter(|node| !node.is_merged).map(|node| node.size);
    sizes.fold((0, 0), |(largest, second), size| (size.max(largest), size.min(largest).max(second)))
}

pub fn is_even(largest: usize, total: usize) -> bool {
    4 * largest <= 3 * total
}

/// Breadth first, from the largest piece of each tree.
fn root(graph: &Hypergraph, pieces: &FlatLists<u32>) -> Vec<Node> {
    let links_start = |edges: &[u32]| edges.partition_point(|&edge| (edge as usize) < graph.constraint_count);
    let sizes: Vec<usize> = pieces.iter().map(|edges| graph.size(&edges[..links_start(edges)])).collect();
    let mut roots: Vec<u32> = (0..graph.piece_count).collect();
    roots.sort_by_key(|&piece| Reverse(sizes[piece as usize]));
    let node = |piece: u32, parent| Node { piece, parent, size: sizes[piece as usize], is_merged: false };
    let (mut nodes, mut is_placed, mut next) = (Vec::with_capacity(sizes.len()), vec![false; sizes.len()], 0);
    for root in roots {
        nodes.extend((!std::mem::replace(&mut is_placed[root as usize], true)).then(|| node(root, None)));
        while let Some(edges) = nodes.get(next).map(|node: &Node| &pieces[node.piece as usize]) {
            for &edge in &edges[links_start(edges)..] {
                let child = graph.owners[graph.twin(edge as usize)];
                if !std::mem::replace(&mut is_placed[child as usize], true) {
                    nodes.push(node(child, Some((next, edge as usize))));
                }
            }
            next += 1;
        }
    }
    nodes
}

/// A large piece takes back the subtrees of small ones that hang on it, unless they are few and notable, or outweigh it.
fn merge_fringes(nodes: &mut [Node], tuning: Tuning) {
    #[derive(Clone, Copy, Default)]
    struct Subtree {
        size: usize,
        has_large: bool,
        /// Of the subtrees right below that have no large piece.
        fringe_size: usize,
        satellites: usize,
        is_absorbed: bool,
    }
    let (large, notable) = (LARGE_PART.get(tuning), NOTABLE_PART.get(tuning));
    let mut subtrees = vec![Subtree::default(); nodes.len()];
    for (place, node) in nodes.iter().enumerate().rev() {
        subtrees[place].size += node.size;
        subtrees[place].has_large |= node.size >= large;
        let Subtree { size, has_large, .. } = subtrees[place];
        if let Some(above) = node.parent.map(|parent| &mut subtrees[parent.0]) {
            (above.size, above.has_large) = (above.size + size, above.has_large | has_large);
            above.fringe_size += if has_large { 0 } else { size };
            above.satellites += usize::from(!has_large && size >= notable);
        }
    }
    for place in 0..nodes.len() {
        let Some((parent, _)) = nodes[place].parent else { continue };
        let (own, above, parent_size) = (subtrees[place], subtrees[parent], nodes[parent].size);
        let is_fringe = parent_size >= large && !own.has_large && above.fringe_size <= 2 * parent_size;
        let is_satellite = own.size >= notable && above.satellites <= MOST_SATELLITES;
        subtrees[place].is_absorbed = above.is_absorbed || (is_fringe && !is_satellite);
        nodes[place].is_merged = subtrees[place].is_absorbed;
    }
}

/// Joins neighbours of which one is very small, and adds the size of each merged piece to its parent's.
fn merge_trifles(nodes: &mut [Node], tuning: Tuning) {
    for place in (0..nodes.len()).rev() {
        let Some((parent, _)) = nodes[place].parent else { continue };
        nodes[place].is_merged |= nodes[place].size.min(nodes[parent].size) < SMALLEST_PART.get(tuning);
        nodes[parent].size += if nodes[place].is_merged { nodes[place].size } else { 0 };
    }
}

fn collect(graph: &Hypergraph, nodes: &[Node], tuning: Tuning) -> Vec<Piece> {
    let (mut layout, mut places) = (Vec::new(), vec![NOBODY; nodes.len()]);
    for node in nodes {
        let parent = node.parent.map(|parent| places[nodes[parent.0].piece as usize]);
        places[node.piece as usize] = parent.filter(|_| node.is_merged).unwrap_or_else(|| {
            let separator = node.parent.map_or_else(Vec::new, |parent| graph.edges[parent.1].to_vec());
            layout.push(Piece { parent, separator, constraints: Vec::new() });
            layout.len() as u32 - 1
        });
    }
    // By variable: the large pieces that have it in their separator.
    let mut below: FxHashMap<Var, Vec<u32>> = FxHashMap::default();
    for node in nodes.iter().filter(|node| !node.is_merged && node.size >= LARGE_PART.get(tuning)) {
        let place = places[node.piece as usize];
        layout[place as usize].separator.iter().for_each(|&var| below.entry(var).or_default().push(place));
    }
    let mut holders = Vec::new();
    for (edge, &owner) in graph.owners[..graph.constraint_count].iter().enumerate().filter(|entry| *entry.1 != NOBODY) {
        let vars = &graph.edges[edge];
        holders.push(places[owner as usize]);
        // A constraint inside a separator goes to both sides, or one would find its problem looser than it is.
        for &place in below.get(&vars[0]).into_iter().flatten().take(MOST_SATELLITES) {
            let Piece { parent, separator, .. } = &layout[place as usize];
            let is_inside = vars.iter().all(|var| separator.contains(var));
            holders.extend(parent.iter().chain([&place]).filter(|_| is_inside));
        }
        holders.sort_unstable();
        holders.dedup();
        holders.drain(..).for_each(|place| layout[place as usize].constraints.push(graph.constraint(edge).pack()));
    }
    layout
}

#[cfg(test)]
mod tests;
