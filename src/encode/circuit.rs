//! Clauses that weigh the true inputs, and the choice among the ways to build them.

use std::ops::RangeInclusive;

use super::adder::{self, Adder};
use super::draft::{Draft, input, named};
use super::parameters::*;
use super::{ClauseSink, bdd, generalised, watchdog};
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::options::Encoding;

/// The literals through which a bound is put on a circuit.
#[derive(Debug)]
pub enum Gauge {
    /// Ascending sums, each with a literal that reaching it forces.
    Table(Vec<(Cost, Lit)>),
    /// The tares are the bits of a number that is added to the sum. The outputs count the result in units of the
    /// next power of two.
    Watchdog { tares: Vec<Lit>, outputs: Vec<Lit> },
    /// A sum above the number that the bits spell forces `exceeds`.
    Binary { bound_bits: Vec<Lit>, exceeds: Lit },
}

/// The inputs whose weight has this bit set.
pub fn inputs_with_bit(weights: &[Cost], bit: u32) -> impl Iterator<Item = Lit> {
    weights.iter().enumerate().filter(move |entry| entry.1 >> bit & 1 == 1).map(|entry| input(entry.0))
}

#[derive(Debug)]
enum State {
    Adding(Adder),
    Drafted(Gauge),
}

/// Its clauses only define new variables, so they constrain nothing until a bound is set.
#[derive(Debug)]
pub struct Circuit {
    names: Vec<Lit>,
    draft: Draft,
    state: State,
}

impl Circuit {
    /// A circuit for these bounds, which lie below the sum of the weights. Weights are positive and descend.
    pub fn new(terms: &[(Lit, Cost)], bounds: RangeInclusive<Cost>, encoding: Encoding, meter: &mut Meter) -> Self {
        let (names, weights): (Vec<Lit>, Vec<Cost>) = terms.iter().copied().unzip();
        match choose(&weights, bounds, encoding, meter) {
            Some((draft, gauge)) => Self { names, draft, state: State::Drafted(gauge) },
            None => Self {
                draft: Draft::new(names.len(), usize::MAX, meter.tuning),
                names,
                state: State::Adding(Adder::new(weights)),
            },
        }
    }

    /// Hands over clauses. Once all are there, gives literals that together keep the sum within `bound`: the last one
    /// denies that it is exceeded, and any others only spell it. `None` if the meter ran out first.
    pub fn at_most(
        &mut self,
        bound: Cost,
        sink: &mut (impl ClauseSink + ?Sized),
        meter: &mut Meter,
    ) -> Option<Vec<Lit>> {
        loop {
            if !self.draft.deliver(&mut self.names, sink, meter) {
                return None;
            }
            match &mut self.state {
                State::Drafted(gauge) => {
                    return Some(gauge.at_most(bound).into_iter().map(|lit| named(&self.names, lit)).collect());
                }
                State::Adding(adder) => {
                    if let Some(gauge) = adder.step(&mut self.draft) {
                        self.state = State::Drafted(gauge);
                    }
                    if self.draft.size() > LARGEST_WATCHDOG {
                        // A step may have read every weight.
                        meter.poll();
                    }
                }
            }
        }
    }
}

impl Gauge {
    fn at_most(&self, bound: Cost) -> Vec<Lit> {
        let spell = |bits: &[Lit], number: Cost, exceeds: Lit| {
            let digits = bits.iter().enumerate().map(|(index, bit)| bit.signed(number >> index & 1 == 1));
            digits.chain([!exceeds]).collect()
        };
        match self {
            Self::Table(outputs) => vec![!outputs[outputs.partition_point(|output| output.0 <= bound)].1],
            // The complement of the bound's low bits pads it to just below a whole unit.
            Self::Watchdog { tares, outputs } => spell(tares, !bound, outputs[(bound >> tares.len()) as usize]),
            Self::Binary { bound_bits, exceeds } => spell(bound_bits, bound, *exceeds),
        }
    }
}

/// The best draft, or `None` if adders are asked for or nothing else comes near their size.
fn choose(
    weights: &[Cost],
    bounds: RangeInclusive<Cost>,
    encoding: Encoding,
    meter: &mut Meter,
) -> Option<(Draft, Gauge)> {
    if encoding == Encoding::Adder {
        return None;
    }
    let (lowest, highest) = bounds.into_inner();
    let mut attempt = |limit: usize, build: &dyn Fn(&mut Draft) -> Option<Gauge>| {
        let mut draft = Draft::new(weights.len(), limit, meter.tuning);
        let gauge = draft.has_room(2 * weights.len()).and_then(|()| build(&mut draft));
        meter.spend(2 * draft.size() as u64);
        draft.has_room(0).and(gauge).map(|gauge| (draft, gauge))
    };
    let totalizer = |draft: &mut Draft| generalised::build(weights, lowest, highest, draft);
    let diagram = |draft: &mut Draft| bdd::build(weights, highest, draft);
    let adder_size = adder::SIZE_PER_BIT * weights.iter().map(|weight| weight.count_ones() as usize).sum::<usize>();

    let generous = LARGEST_ARC_CONSISTENT.min(FORCED_SIZE.0 + FORCED_SIZE.1 * adder_size);
    let forced = match encoding {
        Encoding::Totalizer => attempt(generous, &totalizer),
        Encoding::Bdd if lowest == highest => attempt(generous, &diagram),
        _ => None,
    };
    if forced.is_some() {
        return forced;
    }

    // A formula may have thousands of rows, but it has few sums whose bound moves.
    let affordable = if lowest == highest { AFFORDABLE_SIZE.0 + AFFORDABLE_SIZE.1 * adder_size } else { usize::MAX };
    let mut best = attempt(affordable.min(LARGEST_WATCHDOG), &|draft| watchdog::build(weights, highest, draft));
    let is_uniform = weights.first() == weights.last();
    let tolerated =
        best.as_ref().map_or(affordable, |best| best.0.size() * if is_uniform { 1 } else { ARC_CONSISTENCY_FACTOR });
    let mut limit = tolerated.min(affordable).min(LARGEST_ARC_CONSISTENT);
    if lowest == highest
        && !is_uniform
        && let Some(found) = attempt(limit, &diagram)
    {
        limit = found.0.size();
        best = Some(found);
    }
    attempt(limit, &totalizer).or(best)
}
