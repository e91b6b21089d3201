//! Russian doll search (Verfaillie, Lemaître and Schiex 1996) for a few variables under many short constraints, as in a
//! dense hitting set problem. There the LP is half-blind and cores overlap, while a node here costs under a hundred
//! machine words of work.

mod network;
mod parameters;
mod search;
mod sums;
#[cfg(test)]
mod tests;
mod triggers;

use network::Network;
use parameters::*;
use search::Dolls;

use super::rereading::{Rereading, Search};
use crate::meter::Meter;
use crate::model::Formula;
use crate::strategy::{Descriptor, Needs, Outlook, Task};

pub const STRATEGY: Descriptor = Descriptor {
    needs: Needs::RELOAD,
    is_complete: false,
    parameters: PARAMETERS,
    ..Descriptor::new(
        "dolls",
        |call| (call.has_costs && call.allows_native && suits(call.formula)).then_some(SHARE),
        |_| Box::new(Rereading::<Race>::default()),
    )
};

/// Whether the formula is worth reading, by its counts alone.
fn suits(formula: &Formula) -> bool {
    formula.size() <= LARGEST_FORMULA
        && formula.var_count() <= formula.costs().len() + 2 * network::MOST_PLACES
        && formula.rows().len() <= formula.clauses().len()
        && formula.costs().total() < network::LARGEST_TOTAL
}

/// One search for each order of the variables, since either may be faster by far. The better forecast gets the turn.
struct Race([Dolls; 2]);

impl Race {
    fn favourite(&mut self) -> &mut Dolls {
        let [first, second] = &mut self.0;
        if first.forecast() <= second.forecast() { first } else { second }
    }
}

impl Search for Race {
    fn read(task: &Task, meter: &mut Meter) -> Option<Self> {
        let network = Network::new(task, meter)?;
        Some(Self([network.reordered(meter), network].map(|network| Dolls::new(network, meter))))
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        while meter.has_budget() && !task.board.is_closed() {
            meter.with_budget(TRIAL_TICKS.min(meter.ticks_left()), |meter| self.favourite().run(task, meter));
        }
        let favourite = self.favourite();
        match favourite.forecast() {
            _ if task.board.is_closed() => Outlook::Exhausted,
            ticks if ticks > FORECASTS.1 || favourite.has_leapt() => Outlook::Poor,
            ticks if ticks > FORECASTS.0 => Outlook::Open,
            _ => Outlook::Promising,
        }
    }

    fn memory(&self) -> usize {
        self.0.iter().map(Dolls::memory).sum()
    }
}
