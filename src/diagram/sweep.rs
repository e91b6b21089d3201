//! Decides the variables in one order, a layer at a time. A *state* is a list of residues, and its *labels* are the
//! Pareto front of the partial assignments that lead to it.

use std::ops::Range;

use super::network::Network;
use super::residues::{Residue, Residues, merge};
use super::{Costs, sum};
use crate::meter::Meter;
use crate::model::{Assignment, FlatLists, Lit, Var};

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
struct Label {
    costs: Costs,
    /// Twice the index of the label before it, plus the value in between.
    origin: u32,
}

/// One value of the layer's variable in one state.
struct Arc {
    /// A hash of the tails that it leaves, the sum of their needs, and a hash of those. Equal states sort together, and
    /// after those that need less of the same tails.
    key: (u32, u64, u32),
    /// Twice the state, plus the value.
    source: u32,
    residues: Range<u32>,
}

pub struct Sweep {
    order: Vec<Var>,
    residues: Residues,
    states: FlatLists<Residue>,
    /// The labels of all states, and where those of each start.
    labels: Vec<Label>,
    starts: Vec<u32>,
    /// By finished layer and label.
    origins: FlatLists<u32>,
    /// What the last layer took.
    layer_ticks: u64,
}

impl Sweep {
    pub fn new(network: &Network, order: Vec<Var>, meter: &mut Meter) -> Self {
        let (residues, mut states) = (Residues::new(network, &order, meter), FlatLists::default());
        states.push(&[]);
        let labels = vec![Label { costs: network.fixed_costs, origin: 0 }];
        Self { order, residues, states, labels, starts: vec![0, 1], origins: FlatLists::default(), layer_ticks: 0 }
    }

    /// The ticks that are left if the layers stay as wide as they are.
    pub fn forecast(&self) -> u64 {
        self.layer_ticks * (self.order.len() - self.origins.len()) as u64
    }

    pub fn is_finished(&self) -> bool {
        self.origins.len() == self.order.len()
    }

    /// Labels with a cost above its limit are dropped. A stop leaves the sweep as it was.
    pub fn advance(&mut self, network: &Network, limits: Costs, meter: &mut Meter) {
        let start = meter.ticks();
        meter.spend(50);
        let (mut arcs, successors) = self.arcs(network, meter);
        arcs.sort_unstable_by_key(|arc| arc.key);
        let var = self.order[self.origins.len()];
        let of = |arc: &Arc| &successors[arc.residues.start as usize..arc.residues.end as usize];
        let (mut states, mut labels, mut starts) = (FlatLists::default(), Vec::new(), vec![0]);
        // The front of a chain of states, each of which needs no less than the one before.
        let (mut chain, mut last, mut candidates) = (Vec::<Costs>::new(), None::<&Arc>, Vec::new());
        for same in arcs.chunk_by(|a, b| a.key == b.key && of(a) == of(b)) {
            if !last
                .replace(&same[0])
                .is_some_and(|last| last.key.0 == same[0].key.0 && is_easier(of(last), of(&same[0])))
            {
                chain.clear();
            }
            candidates.clear();
            for arc in same {
                let (state, value) = (arc.source as usize / 2, arc.source & 1);
                let step = network.costs[var.lit(value == 1).index()];
                let follow = |index: u32| Label {
                    costs: sum(self.labels[index as usize].costs, step),
                    origin: 2 * index + value,
                };
                candidates.extend((self.starts[state]..self.starts[state + 1]).map(follow));
            }
            if same.len() > 1 {
                candidates.sort();
            }
            let is_within = |label: &&Label| label.costs[0] <= limits[0] && label.costs[1] <= limits[1];
            labels.extend(candidates.iter().filter(is_within).filter(|label| join(&mut chain, label.costs)));
            if starts.last() < Some(&(labels.len() as u32)) {
                states.push(of(&same[0]));
                starts.push(labels.len() as u32);
            }
            if !meter.spend((10 * same.len() + 3 * candidates.len()) as u64) && meter.is_stopped() {
                break;
            }
        }
        if !meter.is_stopped() {
            self.origins.push(&labels.iter().map(|label: &Label| label.origin).collect::<Vec<_>>());
            (self.states, self.labels, self.starts) = (states, labels, starts);
            self.layer_ticks = meter.ticks() - start;
        }
    }

    /// The arcs that violate no row, and all their residues.
    fn arcs(&self, network: &Network, meter: &mut Meter) -> (Vec<Arc>, Vec<Residue>) {
        let layer = self.origins.len();
        let (var, opening) = (self.order[layer], self.residues.opening(layer));
        let mut arcs = Vec::with_capacity(2 * self.states.len());
        let (mut successors, mut changed) = (Vec::with_capacity(2 * self.states.item_count()), Vec::new());
        for (state, residues) in (0..).zip(self.states.iter()) {
            let (touched, untouched) = self.residues.split(residues, var);
            let is_needless = |lit: Lit| {
                network.is_no_dearer(!lit)
                    && !self.residues.is_wanted(lit, touched)
                    && !self.residues.is_wanted(lit, opening)
            };
            let needless = [true, false].into_iter().find(|&value| is_needless(var.lit(value)));
            let first = successors.len();
            for value in [false, true].into_iter().filter(|&value| Some(value) != needless) {
                changed.clear();
                if [touched, opening].iter().all(|own| self.residues.advance(var.lit(value), own, &mut changed)) {
                    let start = successors.len();
                    changed.sort_unstable();
                    merge(&changed, untouched, &mut successors);
                    let (key, source) = (key_of(&successors[start..]), 2 * state + u32::from(value));
                    arcs.push(Arc { key, source, residues: start as u32..successors.len() as u32 });
                }
            }
            let work = 8 + 4 * (touched.len() + opening.len()) + (successors.len() - first) / 2;
            if !meter.spend(work as u64) && meter.is_stopped() {
                break;
            }
        }
        (arcs, successors)
    }

    /// A model for each point, from a finished sweep.
    pub fn front(&self, network: &Network) -> Vec<Assignment> {
        let model = |mut label: usize| {
            let mut model = network.fixed.clone();
            for (layer, var) in self.order.iter().enumerate().rev() {
                let origin = self.origins[layer][label];
                model.set(var.lit(origin & 1 == 1));
                label = origin as usize / 2;
            }
            model
        };
        (0..self.labels.len()).map(model).collect()
    }

    /// The bytes of that front, and of the caller's copy of it.
    pub fn front_memory(&self, network: &Network) -> usize {
        self.labels.len() * (256 + 2 * network.fixed.len())
    }

    /// The bytes that it holds, and that the next layer may take.
    pub fn memory(&self) -> usize {
        let rows = self.residues.opening(self.origins.len().min(self.order.len().saturating_sub(1))).len();
        let residues = size_of::<Residue>() * self.states.len() * rows + self.states.memory();
        self.origins.memory() + 5 * (residues + size_of_val(&self.labels[..]))
    }
}

fn key_of(residues: &[Residue]) -> (u32, u64, u32) {
    let mix =
        |number: u64| number.wrapping_mul(0x9e37_79b9_7f4a_7c15).rotate_left(29).wrapping_mul(0xbf58_476d_1ce4_e5b9);
    let (mut tails, mut total, mut needs) = (0_u64, 0_u64, 0_u64);
    for residue in residues {
        let tail = mix(u64::from(residue.tail) + 1);
        (tails, total) = (tails.wrapping_add(tail), total.wrapping_add(residue.need as u64));
        needs = needs.wrapping_add(tail.wrapping_mul(residue.need as u64));
    }
    ((tails >> 32) as u32, total, (needs >> 32) as u32)
}

/// Whether every way to finish the `other` state also finishes this one.
fn is_easier(own: &[Residue], other: &[Residue]) -> bool {
    own.len() == other.len() && own.iter().zip(other).all(|(a, b)| a.tail == b.tail && a.need <= b.need)
}

/// Adds a point to a front, which is sorted by the first cost. Returns false if the front has one as good.
fn join(front: &mut Vec<Costs>, point: Costs) -> bool {
    let place = match front.last() {
        Some(last) if last[0] > point[0] => front.partition_point(|other| other[0] <= point[0]),
        _ => front.len(),
    };
    if place > 0 && front[place - 1][1] <= point[1] {
        return false;
    }
    let start = place - usize::from(place > 0 && front[place - 1][0] == point[0]);
    match front[start..].iter().take_while(|other| other[1] >= point[1]).count() {
        0 => front.insert(start, point),
        beaten => {
            front[start] = point;
            front.drain(start + 1..start + beaten);
        }
    }
    true
}
