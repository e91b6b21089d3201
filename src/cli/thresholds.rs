//! The options that are costs, which the command line gives in the file's own units.

use corelax::{Decimal, Options, Solver, Units};

use super::output::Failure;

/// Held back until the file has told its units.
#[derive(Default)]
pub struct Thresholds {
    target: Option<Decimal>,
    absolute_gap: Option<Decimal>,
}

impl Thresholds {
    pub const NAMES: [&str; 2] = ["target", "absolute-gap"];

    /// Sets any option, here or among the others.
    pub fn set(&mut self, options: &mut Options, name: &str, text: &str) -> Result<(), Failure> {
        let (slot, least, expected) = match name {
            "target" => (&mut self.target, None, "a number"),
            "absolute-gap" => (&mut self.absolute_gap, Some(0.into()), "a number that is not negative"),
            _ => return Ok(options.set(name, text)?),
        };
        *slot = text.parse().ok().filter(|value| Some(value) >= least.as_ref());
        if slot.is_none() && text != "none" {
            return Err(Failure::Message(format!("option '{name}' cannot be '{text}': expected {expected}, or none")));
        }
        Ok(())
    }

    pub fn are_set(&self) -> bool {
        self.target.is_some() || self.absolute_gap.is_some()
    }

    pub fn apply(self, solver: &mut Solver, units: Units) -> Result<(), Failure> {
        let mut options = solver.options().clone();
        options.target = self.target.map(|target| units.cost(&target));
        // A distance has no sign to turn.
        options.absolute_gap = self.absolute_gap.map(|gap| units.cost(&if units.maximizes() { -gap } else { gap }));
        Ok(solver.set_options(options)?)
    }
}
