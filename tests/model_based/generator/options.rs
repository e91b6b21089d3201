//! Random options.

use corelax::{Algorithm, Encoding, Options, OracleKind, Sharing, Techniques};

use super::Generator;
use crate::call::Call;

/// Those that `auto` starts with. Skipping them lets the others finish a tiny problem.
const STRATEGIES: &[&str] =
    &["oll", "linear", "branch-and-cut", "cutting-planes", "sat", "branch-and-bound", "local-search"];

impl Generator {
    /// Every option that shapes the search. The pinned ones come first, so that no other can rule them out.
    pub(super) fn first_options(&mut self) -> Vec<Call> {
        let pinned = self.pinned.iter().map(|(name, value)| Call::option(name, value)).collect::<Vec<_>>();
        let names = ["algorithm", "oracle", "encoding", "sharing", "disable", "skip", "threads", "seed"];
        let count = if self.one_in(8) { 0 } else { names.len() };
        let names: Vec<&str> = ["tuning"].into_iter().chain(names[..count].iter().copied()).collect();
        pinned.into_iter().chain(names.iter().filter_map(|name| self.option(name))).collect()
    }

    pub(super) fn later_option(&mut self) -> Option<Call> {
        let name = self.pick(Options::ALL).name;
        self.option(name)
    }

    fn option(&mut self, name: &str) -> Option<Call> {
        if self.pinned.iter().any(|pinned| pinned.0 == name) {
            return None;
        }
        let value = match name {
            "algorithm" | "oracle" if self.one_in(5) => "auto".into(),
            "algorithm" => self.pick(Algorithm::ALL).to_string(),
            "oracle" => self.pick(OracleKind::ALL).to_string(),
            "encoding" => self.pick(Encoding::ALL).to_string(),
            "sharing" => self.pick(Sharing::ALL).to_string(),
            "disable" => self.disabled_techniques(),
            "skip" if self.one_in(2) => "none".into(),
            "skip" => {
                STRATEGIES.iter().copied().filter(|_| self.one_in(3)).chain(["none"]).collect::<Vec<_>>().join(",")
            }
            "tuning" => if self.one_in(16) { "default" } else { "tiny" }.into(),
            "threads" if self.uses_threads => self.rng.u32(1..=4).to_string(),
            "threads" => "1".into(),
            "seed" => self.rng.u64(..).to_string(),
            "conflict-limit" => self.pick(&["none", "0", "1", "2", "5", "20"]).into(),
            // Any other time limit would make the sequence depend on the clock.
            "time-limit" => self.pick(&["none", "0", "1e30"]).into(),
            "memory-limit" => self.pick(&["none", "0", "1000", "18446744073709551615"]).into(),
            // The suite of the questions covers stopping at a good enough model.
            "target" | "absolute-gap" | "relative-gap" => "none".into(),
            _ => panic!("the generator has no values for the option {name}"),
        };
        Some(Call::option(name, value))
    }

    fn disabled_techniques(&mut self) -> String {
        let bits = [self.rng.u64(..), self.rng.u64(..)];
        let mut options = Options::default();
        options.disabled = Techniques::from_bits_truncate(self.pick(&[0, bits[0] & bits[1], bits[0], u64::MAX]));
        options.get("disable").unwrap()
    }
}
