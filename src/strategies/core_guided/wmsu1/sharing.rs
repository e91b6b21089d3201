//! Two soft constraints that no assignment violates together can share a relaxation variable (section 4.1 of the
//! paper). That is so when a literal satisfies one of them and its negation the other.

use petgraph::algo::maximum_matching;
use petgraph::graph::{NodeIndex, UnGraph};
use rustc_hash::FxHashMap;

use super::parameters::{MOST_EDGES, MOST_VERTICES};
use crate::meter::Meter;
use crate::model::{FlatLists, Formula, Lit};
use crate::options::Sharing;

/// Numbers the relaxation variables of the constraints that these literals pay for, from 0 without gaps.
pub fn groups(origins: &[Lit], formula: &Formula, sharing: Sharing, meter: &mut Meter) -> Vec<usize> {
    if sharing == Sharing::None {
        return (0..origins.len()).collect();
    }
    let mut satisfiers = FlatLists::default();
    origins.iter().for_each(|&origin| satisfiers.push(&satisfying_literals(origin, formula)));
    meter.spend(10 * (origins.len() + satisfiers.item_count()) as u64);
    let best = if sharing == Sharing::Maximum { maximum(&satisfiers, meter) } else { None };
    let (mut groups, mut unused) = (Vec::new(), 0..);
    for partner in best.unwrap_or_else(|| greedy(&satisfiers)) {
        groups.extend(partner.and_then(|partner| groups.get(partner).copied()).or_else(|| unused.next()));
    }
    groups
}

/// The literals that each satisfy the whole constraint: both sides of an equality, say. Relaxation variables are left
/// out because they never occur negated.
fn satisfying_literals(origin: Lit, formula: &Formula) -> Vec<Lit> {
    let Some(relaxation) = formula.relaxation(origin) else { return vec![!origin] };
    let rows = formula.rows()[relaxation.rows.clone()].iter();
    let rows =
        rows.map(|row| row.terms.iter().filter(|term| term.coefficient == row.degree).map(|term| term.lit).collect());
    let parts = formula.clauses().range(relaxation.clauses.clone()).map(<[Lit]>::to_vec).chain(rows);
    let common = parts.reduce(|mut common, mut part| {
        part.sort_unstable();
        common.retain(|lit| part.binary_search(lit).is_ok());
        common
    });
    common.into_iter().flatten().filter(|&lit| lit != origin).collect()
}

/// Each constraint's partner.
fn greedy(satisfiers: &FlatLists<Lit>) -> Vec<Option<usize>> {
    let mut partners = vec![None; satisfiers.len()];
    let mut waiting: FxHashMap<Lit, Vec<usize>> = FxHashMap::default();
    for (index, lits) in satisfiers.iter().enumerate() {
        let partner = lits.iter().find_map(|&lit| {
            let opposed = waiting.get_mut(&!lit)?;
            std::iter::from_fn(|| opposed.pop()).find(|&other| partners[other].is_none())
        });
        match partner {
            Some(other) => (partners[index], partners[other]) = (Some(other), Some(index)),
            None => lits.iter().for_each(|&lit| waiting.entry(lit).or_default().push(index)),
        }
    }
    partners
}

/// Each constraint's partner, unless the graph is too large.
fn maximum(satisfiers: &FlatLists<Lit>, meter: &mut Meter) -> Option<Vec<Option<usize>>> {
    let mut graph = UnGraph::<usize, ()>::default();
    let mut vertices: FxHashMap<usize, NodeIndex> = FxHashMap::default();
    let mut satisfied_by: FxHashMap<Lit, Vec<usize>> = FxHashMap::default();
    for (index, lits) in satisfiers.iter().enumerate() {
        for &other in lits.iter().filter_map(|&lit| satisfied_by.get(&!lit)).flatten() {
            let [a, b] = [index, other].map(|end| *vertices.entry(end).or_insert_with(|| graph.add_node(end)));
            graph.add_edge(a, b, ());
            if graph.node_count() > MOST_VERTICES || graph.edge_count() > MOST_EDGES {
                return None;
            }
        }
        lits.iter().for_each(|&lit| satisfied_by.entry(lit).or_default().push(index));
    }
    meter.spend((graph.node_count() * graph.edge_count() / 8) as u64);
    let mut partners = vec![None; satisfiers.len()];
    for (a, b) in maximum_matching(&graph).edges() {
        (partners[graph[a]], partners[graph[b]]) = (Some(graph[b]), Some(graph[a]));
    }
    Some(partners)
}
