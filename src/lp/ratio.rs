//! The bound-flipping ratio test: the dual step passes breakpoints for as long as the objective still rises, and then
//! takes a large pivot among those within Harris's tolerance.

use std::cmp::Reverse;
use std::collections::BinaryHeap;

use super::parameters::*;
use super::{Entry, Point, larger};

#[derive(Clone, Default)]
pub struct RatioTest {
    /// The bits of the ratio, which order like the ratio, and the place in the tableau row.
    breakpoints: Vec<Reverse<(u64, u32)>>,
    /// The variables that go to their other bound, with their entries.
    pub flips: Vec<Entry>,
    /// Longer than most recent steps. Looking no further at first spares sorting out the distant breakpoints.
    horizon: f64,
}

impl RatioTest {
    /// `excess` is the leaving variable less the bound that it violates. Returns the entering variable with its
    /// entry, or nothing if the row cannot be repaired.
    pub fn choose(&mut self, row: &[Entry], excess: f64, point: &Point) -> Option<Entry> {
        let near = self.choose_within(self.horizon, row, excess, point);
        let entering = near.or_else(|| self.choose_within(f64::INFINITY, row, excess, point))?;
        let step = (point.reduced[entering.at()] / entering.value).abs();
        self.horizon = larger(0.8 * self.horizon, 3.0 * step + 1e-5);
        Some(entering)
    }

    fn choose_within(&mut self, mut longest: f64, row: &[Entry], excess: f64, point: &Point) -> Option<Entry> {
        let (sign, mut slope) = (excess.signum(), excess.abs() - PRIMAL_TOLERANCE);
        let (reduced, directions) = (&point.reduced[..], &point.directions[..point.reduced.len()]);
        let reach = |entry: Entry| entry.value.abs() * (point.upper[entry.at()] - point.lower[entry.at()]);
        let room = |entry: Entry| larger(f64::from(directions[entry.at()]) * reduced[entry.at()], 0.0);

        self.breakpoints.clear();
        for (place, &entry) in row.iter().enumerate() {
            let rate = sign * entry.value * f64::from(directions[entry.at()]);
            // The first test nearly always fails, which makes it cheap.
            if room(entry) < longest * rate && rate > SMALLEST_ENTERING_PIVOT {
                self.breakpoints.push(Reverse(((room(entry) / rate).to_bits(), place as u32)));
                // No step passes a variable that can repair the row alone.
                if reach(entry) >= slope {
                    longest = longest.min((room(entry) + DUAL_TOLERANCE) / rate);
                }
            }
        }
        self.breakpoints.retain(|breakpoint| breakpoint.0.0 <= longest.to_bits());

        let mut heap = BinaryHeap::from(std::mem::take(&mut self.breakpoints));
        let (mut best, mut longest) = (None::<Entry>, f64::INFINITY);
        self.flips.clear();
        while let Some(Reverse((ratio, place))) = heap.pop()
            && f64::from_bits(ratio) <= longest
        {
            let entry = row[place as usize];
            slope -= reach(entry);
            if slope > 0.0 {
                self.flips.push(entry);
                continue;
            }
            longest = longest.min((room(entry) + DUAL_TOLERANCE) / entry.value.abs());
            if best.is_none_or(|best| entry.value.abs() > best.value.abs()) {
                best = Some(entry);
            }
        }
        self.breakpoints = heap.into_vec();

        // A shorter step is better than a pivot that is small beside those that were passed.
        let mut best = best?;
        let least = 0.02 * self.flips.iter().fold(0.0, |most, entry| larger(most, entry.value.abs())).min(1.0);
        while best.value.abs() < least {
            best = self.flips.pop()?;
        }
        Some(best)
    }
}
