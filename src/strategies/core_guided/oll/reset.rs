//! When to give up a relaxation that was built for other weights.
//!
//! Cores that arrive call by call tend to nest, each over the counters of the last, and the queries get far harder than
//! those of a fresh start. A call may spend on such a relaxation what all earlier calls did, so little is lost either way.

use super::parameters::LEAST_RESET_TICKS;
use crate::options::Tuning;

#[derive(Default)]
pub struct ResetPolicy {
    /// The version of the costs in the last call that began with no core.
    costs_version: u64,
    spent: u64,
    /// The value of `spent` at which this call starts afresh.
    end: Option<u64>,
}

impl ResetPolicy {
    pub fn begin(&mut self, costs_version: u64, has_cores: bool, tuning: Tuning) {
        if !has_cores {
            self.costs_version = costs_version;
        }
        self.end = (self.costs_version != costs_version).then(|| 2 * self.spent + LEAST_RESET_TICKS.get(tuning));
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
    use super::{LEAST_RESET_TICKS, ResetPolicy, Tuning};

    #[test]
    fn only_cores_from_other_weights_are_given_up() {
        let mut policy = ResetPolicy::default();
        policy.begin(5, false, Tuning::Tiny);
        policy.spend(700);
        policy.begin(5, true, Tuning::Tiny);
        assert_eq!(policy.ticks_left(), u64::MAX);
        policy.begin(6, true, Tuning::Tiny);
        policy.spend(LEAST_RESET_TICKS.tiny);
        assert_eq!(policy.ticks_left(), 700);
    }
}
