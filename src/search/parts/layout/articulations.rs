//! Splits into components and at single variables, by one depth-first search (Hopcroft and Tarjan 1973).

use super::hypergraph::{Hypergraph, Incidence, NOBODY};
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::Var;

/// An edge on the path, with the variable that the search has gone on through.
struct Frame {
    edge: u32,
    /// How many of the edge's variables, and how many of the last one's edges, have been looked at.
    next_var: u32,
    next_edge: u32,
    /// The earliest time that the subtree reaches.
    low: u32,
    /// How many edges were waiting for a piece before this one.
    waiting: u32,
}

/// Gives every edge with a variable its piece. Returns false if the solve was stopped.
pub fn split(graph: &mut Hypergraph, meter: &mut Meter) -> bool {
    const ENTERING: u32 = u32::MAX;
    let incidence = Incidence::new(graph.var_count, &graph.edges, meter);
    let (mut var_times, mut edge_times) = (vec![0_u32; graph.var_count], vec![0_u32; graph.constraint_count]);
    let (mut path, mut waiting, mut time) = (Vec::<Frame>::new(), Vec::<u32>::new(), 0);
    // A piece, its separator, and an edge of the piece above.
    let mut links: Vec<(u32, Var, u32)> = Vec::new();
    for root in 0..graph.constraint_count as u32 {
        let is_new = graph.owners[root as usize] == NOBODY && !graph.edges[root as usize].is_empty();
        let mut found = is_new.then_some(root);
        while found.is_some() || !path.is_empty() {
            if let Some(edge) = found.take() {
                time += 1;
                edge_times[edge as usize] = time;
                path.push(Frame { edge, next_var: 0, next_edge: ENTERING, low: time, waiting: waiting.len() as u32 });
                waiting.push(edge);
                if !proceed(2 + 2 * graph.edges[edge as usize].len(), meter) {
                    return false;
                }
            }
            let Some(frame) = path.last_mut() else { break };
            let vars = &graph.edges[frame.edge as usize];
            while found.is_none()
                && let Some(&var) = vars.get(frame.next_var as usize)
            {
                if frame.next_edge == ENTERING && var_times[var.index()] != 0 {
                    (frame.low, frame.next_var) = (frame.low.min(var_times[var.index()]), frame.next_var + 1);
                    continue;
                }
                if frame.next_edge == ENTERING {
                    time += 1;
                    (var_times[var.index()], frame.next_edge) = (time, 0);
                }
                for &edge in &incidence.of(var)[frame.next_edge as usize..] {
                    frame.next_edge += 1;
                    match edge_times[edge as usize] {
                        0 => found = Some(edge),
                        earlier => frame.low = frame.low.min(earlier),
                    }
                    if found.is_some() {
                        break;
                    }
                }
                if found.is_none() {
                    (frame.next_var, frame.next_edge) = (frame.next_var + 1, ENTERING);
                }
            }
            let Some(done) = path.pop_if(|_| found.is_none()) else { continue };
            let through = path.last().map(|above| graph.edges[above.edge as usize][above.next_var as usize]);
            if through.is_none_or(|var| done.low >= var_times[var.index()]) {
                let piece = graph.new_piece();
                waiting.drain(done.waiting as usize..).for_each(|edge| graph.owners[edge as usize] = piece);
                links.extend(through.zip(path.last()).map(|(var, above)| (piece, var, above.edge)));
            } else if let Some(above) = path.last_mut() {
                above.low = above.low.min(done.low);
            }
        }
    }
    for (piece, var, above) in links {
        graph.link(&[var], [piece, graph.owners[above as usize]]);
    }
    !meter.is_stopped()
}
