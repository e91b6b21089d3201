//! Shortest odd cycles in a graph whose edges are sums of rows with two odd columns, and as long as their slack.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::parity::{Parity, symmetric_difference};
use crate::meter::Meter;
use crate::strategies::branch_and_cut::parameters::*;

/// Lengths are integers, in which one unit of slack is this long.
const UNIT: f64 = 1e6;
/// What each row adds to the length, so that the shorter of equally violated cuts is found.
const ROW_LENGTH: u32 = 1000;
const UNREACHED: u32 = u32::MAX;

/// A state is twice a node, plus one if the path to it is odd.
#[derive(Clone, Copy)]
struct Arc {
    /// The state that it leads to from an even one.
    target: u32,
    length: u32,
    sum: u32,
}

/// Adds the cycles to `found`. One more node stands for the bounds: sums with one odd column lead there.
pub fn find(sums: &[Parity], point: &[f64], random: &mut fastrand::Rng, found: &mut Vec<Parity>, meter: &mut Meter) {
    let ground = point.len() as u32;
    let mut arcs: Vec<Vec<Arc>> = vec![Vec::new(); point.len() + 1];
    let mut connect = |a: u32, b: u32, is_odd: bool, length: u32, sum: u32| {
        arcs[a as usize].push(Arc { target: 2 * b + u32::from(is_odd), length, sum });
        arcs[b as usize].push(Arc { target: 2 * a + u32::from(is_odd), length, sum });
    };
    for (sum, index) in sums.iter().zip(0..) {
        let length = (sum.slack * UNIT) as u32 + ROW_LENGTH * sum.parts.len() as u32;
        connect(sum.columns[0], sum.columns.get(1).copied().unwrap_or(ground), sum.is_odd, length, index);
    }
    let mut sources: Vec<u32> = sums.iter().filter(|sum| sum.is_odd).map(|sum| sum.columns[0]).collect();
    let mut nodes: Vec<u32> = sums.iter().flat_map(|sum| &sum.columns).copied().collect();
    for list in [&mut sources, &mut nodes] {
        list.sort_unstable();
        list.dedup();
    }
    for node in nodes {
        let value = point[node as usize];
        connect(node, ground, false, (value.min(1.0 - value) * UNIT) as u32, UNREACHED);
    }
    random.shuffle(&mut sources);
    meter.spend((25 * sums.len() + 2 * point.len()) as u64);

    // By state: its distance, and the state and the sum by which it was reached.
    let mut labels = vec![(UNREACHED, 0, 0); 2 * arcs.len()];
    let (mut reached, mut queue) = (Vec::new(), BinaryHeap::new());
    let mut cycles_through = vec![0u32; arcs.len()];
    for source in sources.into_iter().map(|node| 2 * node) {
        if cycles_through[source as usize / 2] > 2 {
            continue;
        }
        reached.drain(..).for_each(|state: u32| labels[state as usize].0 = UNREACHED);
        labels[source as usize].0 = 0;
        reached.push(source);
        queue.clear();
        queue.push(Reverse((0, source)));
        // The even and the odd path to one node make a cycle, so the search can stop halfway.
        let (mut shortest, mut meeting, mut work) = ((MOST_PARITY_SLACK * UNIT) as u32, None, 0);
        while let Some(Reverse((distance, state))) = queue.pop()
            && 2 * distance < shortest
        {
            if distance > labels[state as usize].0 {
                continue;
            }
            work += 8 + arcs[state as usize / 2].len() as u64 / 2;
            for arc in &arcs[state as usize / 2] {
                let (next, further) = (arc.target ^ (state & 1), distance + arc.length);
                if further < shortest && further < labels[next as usize].0 {
                    labels[next as usize] = (further, state, arc.sum);
                    reached.push(next);
                    queue.push(Reverse((further, next)));
                    work += 2;
                    let around = further.saturating_add(labels[next as usize ^ 1].0);
                    if around < shortest {
                        (shortest, meeting) = (around, Some(next));
                    }
                }
            }
        }
        if let Some(meeting) = meeting {
            let mut cycle = Parity { is_odd: true, slack: f64::from(shortest) / UNIT, ..Parity::default() };
            for mut state in [meeting, meeting ^ 1] {
                while state != source {
                    let (_, previous, sum) = labels[state as usize];
                    let parts = sums.get(sum as usize).map_or(&[][..], |sum| &sum.parts);
                    cycle.parts = symmetric_difference(&cycle.parts, parts);
                    cycles_through[state as usize / 2] += 1;
                    work += 8 + cycle.parts.len() as u64 / 3;
                    state = previous;
                }
            }
            found.push(cycle);
        }
        if !meter.spend(work) {
            return;
        }
    }
}
