//! Cuts a tree of many small blocks all at once. With each cluster as one edge, and the variables that two clusters
//! share as one variable, a wide separator between them becomes an articulation.

use rustc_hash::FxHashMap;

use super::super::parameters::{SIZE_PER_ENTRY, WIDEST_SEPARATOR};
use super::articulations;
use super::flow::Flow;
use super::hypergraph::{Hypergraph, NOBODY};
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{FlatLists, Var};

pub struct Bridges {
    /// By edge: its side, which is less than `side_count`. Some numbers are not in use.
    pub sides: Vec<u32>,
    pub side_count: usize,
    pub links: Vec<(Vec<Var>, [u32; 2])>,
    /// The size of the largest side.
    pub largest: usize,
}

/// `labels` has each variable's cluster. `None` if the solve is stopped.
pub fn find(flow: &Flow, labels: &[u32], meter: &mut Meter) -> Option<Bridges> {
    let clusters: Vec<u32> = flow.edges.iter().map(|vars| labels[vars[0].index()]).collect();
    let (mut contracted, groups) = contract(flow, &clusters, labels.len(), meter)?;
    articulations::split(&mut contracted, meter).then_some(())?;
    // A cluster that shares nothing has no piece yet.
    let loose = contracted.new_piece();
    let piece_of =
        |&cluster: &u32| Some(contracted.owners[cluster as usize]).filter(|&id| id != NOBODY).unwrap_or(loose);
    let mut sides: Vec<u32> = clusters.iter().map(piece_of).collect();
    let mut sizes = vec![0; contracted.piece_count as usize];
    sides.iter().zip(flow.edges.iter()).for_each(|(&side, vars)| sizes[side as usize] += vars.len());

    // The links come from the leaves up. A piece that is not worth its separator joins the one above.
    let (mut links, mut joined) = (Vec::new(), Vec::new());
    for edge in (contracted.constraint_count..contracted.edges.len()).step_by(2) {
        let (separator, ends) =
            (&groups[contracted.edges[edge][0].index()], [edge, edge + 1].map(|end| contracted.owners[end]));
        if separator.len() <= WIDEST_SEPARATOR
            && sizes[ends[0] as usize] >= SIZE_PER_ENTRY.get(meter.tuning) << separator.len()
        {
            links.push((separator.to_vec(), ends));
        } else {
            sizes[ends[1] as usize] += std::mem::take(&mut sizes[ends[0] as usize]);
            joined.push(ends);
        }
    }
    let mut merged: Vec<u32> = (0..contracted.piece_count).collect();
    joined.into_iter().rev().for_each(|[below, above]| merged[below as usize] = merged[above as usize]);
    let ends = links.iter_mut().flat_map(|link| &mut link.1);
    sides.iter_mut().chain(ends).for_each(|side| *side = merged[*side as usize]);
    meter.spend((2 * sides.len() + 10 * sizes.len()) as u64);
    Some(Bridges { sides, side_count: sizes.len(), links, largest: sizes.into_iter().max()? })
}

/// The hypergraph of the edges' clusters, with the variables that each of its own stands for.
fn contract(
    flow: &Flow,
    clusters: &[u32],
    var_count: usize,
    meter: &mut Meter,
) -> Option<(Hypergraph, FlatLists<Var>)> {
    let (mut numbers, mut users) = (FxHashMap::<Vec<u32>, usize>::default(), Vec::new());
    let (mut members, mut incidences) = (Vec::new(), Vec::new());
    for var in (0..var_count).map(Var::from_index) {
        users.clear();
        users.extend(flow.incidence.of(var).iter().map(|&edge| clusters[edge as usize]));
        proceed(3 + users.len(), meter).then_some(())?;
        users.sort_unstable();
        users.dedup();
        if users.len() > 1 {
            let count = numbers.len();
            let group = *numbers.entry(users.clone()).or_insert(count);
            incidences
                .extend(users.iter().filter(|_| group == count).map(|&user| (user as usize, Var::from_index(group))));
            members.push((group, var));
            meter.spend(10);
        }
    }
    let edges = FlatLists::grouped(*clusters.iter().max()? as usize + 1, &incidences);
    Some((Hypergraph::of_edges(numbers.len(), edges), FlatLists::grouped(numbers.len(), &members)))
}
