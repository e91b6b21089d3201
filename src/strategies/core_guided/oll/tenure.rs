//! When to give up a relaxation that was built for other weights.
//!
//! Cores that arrive call by call tend to nest, each over the counters of the last, and the queries get far harder than
//! those of a fresh start. A call may spend on such a relaxation what all earlier calls did, so little is lost either way.

use crate::meter::EAGER;

const LEAST_PATIENCE: u64 = if EAGER { 3000 } else { 1_000_000 };

#[derive(Default)]
pub struct Tenure {
    /// The version of the costs in the last call that began with no core.
    costs_version: u64,
    spent: u64,
    /// The value of `spent` at which this call starts afresh.
    end: Option<u64>,
}

impl Tenure {
    pub fn begin(&mut self, costs_version: u64, has_cores: bool) {
        if !has_cores {
            self.costs_version = costs_version;
        }
        self.end = (self.costs_version != costs_version).then(|| 2 * self.spent + LEAST_PATIENCE);
    }

    pub fn spend(&mut self, ticks: u64) {
        self.spent += ticks;
    }

    pub fn ticks_left(&self) -> u64 {
        self.end.map_or(u64::MAX, |end| end.saturating_sub(self.spent))
    }
}

#[cfg(test)]
mod tests {
    use super::{LEAST_PATIENCE, Tenure};

    #[test]
    fn only_cores_from_other_weights_are_given_up() {
        let mut tenure = Tenure::default();
        tenure.begin(5, false);
        tenure.spend(700);
        tenure.begin(5, true);
        assert_eq!(tenure.ticks_left(), u64::MAX);
        tenure.begin(6, true);
        tenure.spend(LEAST_PATIENCE);
        assert_eq!(tenure.ticks_left(), 700);
    }
}
