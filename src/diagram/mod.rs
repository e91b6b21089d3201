//! The Pareto front of two objectives by dynamic programming over a decision diagram (Bergman and Cire 2016).
//!
//! Partial assignments that leave the same constraints share a state, which keeps only the front of their costs. So one
//! sweep finds all points, where a search needs a proof for each. Only a formula whose variables have an order with few
//! states in each layer can be swept, and the first layers show whether this one has.

mod network;
mod order;
pub mod parameters;
mod residues;
mod sweep;
#[cfg(test)]
mod tests;

use network::Network;
use parameters::*;
use sweep::Sweep;

use crate::memory;
use crate::meter::Meter;
use crate::model::{Assignment, Formula, Lit};
use crate::options::Tuning;

/// One for each objective.
pub type Costs = [i64; 2];

fn sum(a: Costs, b: Costs) -> Costs {
    [a[0] + b[0], a[1] + b[1]]
}

/// A sweep for each order, since one may be narrower by far. The best forecast gets the turn.
pub struct Diagram {
    network: Network,
    sweeps: Vec<Sweep>,
    limits: Costs,
}

impl Diagram {
    /// About the ticks that [`new`](Self::new) takes.
    pub fn setup_ticks(formula: &Formula, tuning: Tuning) -> u64 {
        SETUP_EFFORT.get(tuning) * formula.size() as u64 + order::effort(formula)
    }

    /// Points beyond the limits are left out. The weights of each objective are positive, and their sum fits. `None`
    /// if propagation leaves no point, or if the solve was stopped.
    pub fn new(formula: &Formula, objectives: &[Vec<(Lit, i64)>; 2], limits: Costs, meter: &mut Meter) -> Option<Self> {
        let network = Network::new(formula, objectives, meter)?;
        (0..2).all(|goal| network.fixed_costs[goal] <= limits[goal]).then_some(())?;
        let rows_of = order::rows_by_variable(&network);
        let sweep = |penalty| Sweep::new(&network, order::arrange(&network, &rows_of, penalty, meter), meter);
        let sweeps = OPENING_PENALTIES.map(sweep).into();
        (!meter.is_stopped()).then_some(Self { network, sweeps, limits })
    }

    /// Works while the meter has budget and some sweep should end within the `horizon`, in ticks, and the `room`, in
    /// bytes. Returns a model for each point once one has ended.
    pub fn run(&mut self, horizon: u64, room: usize, meter: &mut Meter) -> Option<Vec<Assignment>> {
        let largest = LARGEST_SWEEP.get(meter.tuning).min(room / OPENING_PENALTIES.len());
        loop {
            let place = (0..self.sweeps.len()).min_by_key(|&place| self.sweeps[place].forecast())?;
            let sweep = &mut self.sweeps[place];
            if sweep.is_finished() {
                return memory::admits(sweep.front_memory(&self.network)).then(|| sweep.front(&self.network));
            }
            (meter.has_budget() && sweep.forecast() <= horizon).then_some(())?;
            if sweep.memory() <= largest && memory::admits(sweep.memory()) {
                sweep.advance(&self.network, self.limits, meter);
            } else {
                self.sweeps.remove(place);
            }
        }
    }
}
