//! Guesses at the sides of separators. Label propagation (Raghavan, Albert and Kumara 2007) joins each variable to those
//! that it is tied to most, then the clusters likewise, and so on. A cluster with few ties to the rest is a guess.

use super::super::parameters::{LABEL_ROUNDS, MOST_GUESSES, MOST_TIES_CUT};
use super::flow::Flow;
use crate::lp::proceed;
use crate::meter::Meter;
use crate::model::{FlatLists, Var};

pub struct Guesses {
    /// The variables of each of the best.
    pub best: Vec<Vec<Var>>,
    /// For each level that has too many to try one by one: the cluster of each variable.
    pub crowded: Vec<Vec<u32>>,
    /// Whether those cover much of the piece, as in a ring of small blocks.
    pub are_everywhere: bool,
}

/// Another node, and the strength of the tie to it.
type Tie = (u32, u32);

/// Sums of ties by cluster, for one node at a time.
struct Tally {
    sums: Vec<u32>,
    clusters: Vec<u32>,
}

impl Tally {
    #[inline]
    fn add(&mut self, cluster: u32, strength: u32) {
        if self.sums[cluster as usize] == 0 {
            self.clusters.push(cluster);
        }
        self.sums[cluster as usize] += strength;
    }

    fn drain(&mut self) -> impl Iterator<Item = Tie> {
        self.clusters.drain(..).map(|cluster| (cluster, std::mem::take(&mut self.sums[cluster as usize])))
    }
}

/// A graph of clusters. A volume counts occurrences of variables.
struct Level {
    ties: FlatLists<Tie>,
    volumes: Vec<usize>,
}

impl Level {
    /// A long edge ties each of its variables to three others, which stand for all.
    fn of_variables(flow: &Flow, var_count: usize, meter: &mut Meter) -> Option<Self> {
        let (mut level, mut ties) = (Self { ties: FlatLists::default(), volumes: Vec::new() }, Vec::new());
        for var in (0..var_count).map(Var::from_index) {
            ties.clear();
            for members in flow.incidence.of(var).iter().map(|&edge| &flow.edges[edge as usize]) {
                let drawn = |draw: u64| {
                    let hash = (3 * u64::from(var.0) + draw).wrapping_mul(0x9e37_79b9_7f4a_7c15) >> 32;
                    members[((hash * members.len() as u64) >> 32) as usize]
                };
                let others = if members.len() <= 4 { members } else { &[0, 1, 2].map(drawn) };
                ties.extend(others.iter().filter(|&&other| other != var).map(|other| (other.0, 1)));
            }
            level.ties.push(&ties);
            level.volumes.push(flow.incidence.of(var).len());
            proceed(2 + ties.len(), meter).then_some(())?;
        }
        Some(level)
    }

    /// Each node's cluster. Of equal ones it takes the smallest, so that none floods across a single tie.
    fn labels(&self, tally: &mut Tally, meter: &mut Meter) -> Option<Vec<u32>> {
        let (mut labels, mut volumes): (Vec<u32>, _) = ((0..self.volumes.len() as u32).collect(), self.volumes.clone());
        for (node, ties) in (0..LABEL_ROUNDS).flat_map(|_| self.ties.iter().enumerate()) {
            ties.iter().for_each(|&(other, strength)| tally.add(labels[other as usize], strength));
            volumes[labels[node] as usize] -= self.volumes[node];
            let best = tally.drain().max_by_key(|&(label, sum)| (sum, usize::MAX - volumes[label as usize]));
            labels[node] = best.map_or(labels[node], |best| best.0);
            volumes[labels[node] as usize] += self.volumes[node];
            proceed(3 + ties.len(), meter).then_some(())?;
        }
        Some(labels)
    }

    /// The next level, with the nodes of each of its clusters.
    fn contract(&self, tally: &mut Tally, meter: &mut Meter) -> Option<(Self, FlatLists<u32>)> {
        let (mut labels, mut numbers, mut count) = (self.labels(tally, meter)?, vec![None; self.volumes.len()], 0);
        for label in &mut labels {
            *label = *numbers[*label as usize].get_or_insert(count);
            count = count.max(*label + 1);
        }
        let entries: Vec<(usize, u32)> = labels.iter().map(|&label| label as usize).zip(0..).collect();
        let members = FlatLists::grouped(count as usize, &entries);
        let (mut next, mut ties) = (Self { ties: FlatLists::default(), volumes: Vec::new() }, Vec::new());
        for (nodes, cluster) in members.iter().zip(0..) {
            for own in nodes.iter().map(|&node| &self.ties[node as usize]) {
                own.iter().for_each(|&(other, strength)| tally.add(labels[other as usize], strength));
                proceed(4 + own.len(), meter).then_some(())?;
            }
            ties.clear();
            ties.extend(tally.drain().filter(|tie| tie.0 != cluster));
            next.ties.push(&ties);
            next.volumes.push(nodes.iter().map(|&node| self.volumes[node as usize]).sum());
        }
        Some((next, members))
    }
}

/// A guess has at least this volume on either side. `None` if the solve is stopped.
pub fn guess(flow: &Flow, var_count: usize, least: usize, meter: &mut Meter) -> Option<Guesses> {
    let (total, most) = (flow.edges.item_count(), MOST_GUESSES.get(meter.tuning));
    let mut level = Level::of_variables(flow, var_count, meter)?;
    let mut tally = Tally { sums: vec![0; var_count], clusters: Vec::new() };
    let (mut hierarchy, mut guesses, mut crowded, mut are_everywhere) = (Vec::new(), Vec::new(), Vec::new(), false);
    loop {
        let (next, members) = level.contract(&mut tally, meter)?;
        if members.len() < 2 || members.len() == level.volumes.len() {
            break;
        }
        let (known, mut covered) = (guesses.len(), 0);
        for (cluster, (ties, &volume)) in next.ties.iter().zip(&next.volumes).enumerate() {
            let (cut, side) = (ties.iter().map(|tie| tie.1 as usize).sum::<usize>(), volume.min(total - volume));
            let is_new = members[cluster].len() > 1 && (members.len() > 2 || cluster == 0);
            // In a mesh, the square of every cluster's cut exceeds its volume.
            if is_new && cut <= MOST_TIES_CUT && side >= least.max(cut * cut) {
                guesses.push((side / (cut * cut).max(1), hierarchy.len(), cluster as u32, side < volume));
                covered += volume;
            }
        }
        hierarchy.push(members);
        if guesses.len() - known > most {
            are_everywhere |= 4 * covered > total;
            crowded.push(flatten(&hierarchy, meter));
        }
        level = next;
    }
    guesses.sort_unstable_by(|a, b| b.cmp(a));
    let variables = |&(_, height, cluster, is_large): &(usize, usize, u32, bool)| {
        let below = |nodes: Vec<u32>, members: &FlatLists<u32>| {
            nodes.into_iter().flat_map(|node| &members[node as usize]).copied().collect()
        };
        // The smaller side is the cheaper one to refine.
        let others = (0..hierarchy[height].len() as u32).filter(|&other| other != cluster);
        let top = if is_large { others.collect() } else { vec![cluster] };
        hierarchy[..=height].iter().rev().fold(top, below).into_iter().map(Var).collect()
    };
    Some(Guesses { best: guesses.iter().take(most).map(variables).collect(), crowded, are_everywhere })
}

/// By variable: its cluster on the highest level.
fn flatten(hierarchy: &[FlatLists<u32>], meter: &mut Meter) -> Vec<u32> {
    let top = (0..hierarchy.last().map_or(0, FlatLists::len) as u32).collect();
    hierarchy.iter().rev().fold(top, |above: Vec<u32>, members| {
        let mut labels = vec![0; members.item_count()];
        members
            .iter()
            .zip(above)
            .for_each(|(nodes, label)| nodes.iter().for_each(|&node| labels[node as usize] = label));
        meter.spend(labels.len() as u64);
        labels
    })
}
