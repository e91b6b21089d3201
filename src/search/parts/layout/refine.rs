//! Turns a guess at one side into a least separator near its border, by a flow from deep inside to all that is well
//! outside (Sanders and Schulz 2011).

use rustc_hash::FxHashSet;

use super::super::parameters::{BORDER_VOLUME, WIDEST_SEPARATOR};
use super::flow::{Flow, Node};
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::Var;

pub struct Side {
    pub edges: Vec<u32>,
    pub size: usize,
    pub separator: Vec<Var>,
}

/// Every variable must be a sink, and is one again afterwards.
pub fn side(flow: &mut Flow, guess: &[Var], meter: &mut Meter) -> Option<Side> {
    guess.iter().for_each(|&var| flow.set_sink(var, false));
    let mut edges: Vec<u32> = guess.iter().flat_map(|&var| flow.incidence.of(var)).copied().collect();
    let volume = edges.len();
    flow.work += 2 * volume;
    edges.sort_unstable();
    edges.dedup();
    let crossing: Vec<u32> =
        edges.iter().copied().filter(|&edge| flow.edges[edge as usize].iter().any(|&var| flow.is_sink(var))).collect();
    let widest = BORDER_VOLUME.clamp(volume / 4, volume);
    let room = widest.min(volume / 2);
    let (inner, further) = (border(flow, &crossing, false, room), border(flow, &crossing, false, 2 * room));
    let outer = border(flow, &crossing, true, widest.min((flow.edges.item_count() - volume) / 2));
    let near: FxHashSet<u32> = inner.iter().flat_map(|&var| flow.incidence.of(var)).copied().collect();
    // A long edge is the heart of its side, however near the border it passes.
    let is_deep = |edge: &u32| !near.contains(edge) || flow.edges[*edge as usize].len() > 2 * WIDEST_SEPARATOR;
    edges.retain(is_deep);
    // Paths are sought from the rim of the deep edges first, which spares most searches the whole side.
    let rim: Vec<u32> = further.iter().flat_map(|&var| flow.incidence.of(var)).copied().filter(is_deep).collect();
    outer.iter().for_each(|&var| flow.set_sink(var, false));

    let mut side = None;
    while flow.value <= WIDEST_SEPARATOR && proceed(10 + std::mem::take(&mut flow.work), meter) {
        if let Some(sink) = [&rim, &edges].iter().find_map(|starts| flow.search(starts.iter().copied().map(Node::Edge)))
        {
            flow.augment(sink);
            continue;
        }
        let (edges, mut separator): (Vec<u32>, _) = (flow.edges_since(0).collect(), Vec::new());
        flow.renew_separator(&mut separator, 0);
        side = Some(Side { size: edges.iter().map(|&edge| flow.edges[edge as usize].len()).sum(), edges, separator });
        break;
    }
    flow.clear();
    guess.iter().chain(&outer).for_each(|&var| flow.set_sink(var, true));
    side
}

/// The variables on one side that are nearest to the crossing edges, up to a volume.
fn border(flow: &mut Flow, crossing: &[u32], is_sink: bool, most: usize) -> Vec<Var> {
    let (mut room, mut edges, mut next) = (most, crossing.to_vec(), 0);
    let (mut vars, mut seen) = (Vec::new(), FxHashSet::default());
    while let Some(&edge) = edges.get(next) {
        let members = &flow.edges[edge as usize];
        for &var in members.iter().take(BORDER_VOLUME) {
            let own = flow.incidence.of(var);
            if flow.is_sink(var) == is_sink && own.len() <= room && seen.insert(var) {
                room -= own.len();
                vars.push(var);
                edges.extend(own);
            }
        }
        flow.work += 4 + members.len().min(BORDER_VOLUME);
        next += 1;
    }
    vars
}
