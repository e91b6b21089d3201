//! Starting problems that a rotation of their variables leaves as they are. Later edits spoil that, or keep it.

use super::Generator;
use crate::call::{Call, Rule};

impl Generator {
    pub fn symmetric(mut self) -> Self {
        self.rotation = self.rng.usize(2..=4);
        self.with_option("algorithm", corelax::Algorithm::Auto).with_option("disable", "none")
    }

    /// Some of the calls, each with all its images.
    pub(super) fn with_images(&self, calls: Vec<Call>) -> Vec<Call> {
        let images = |call: Call| (0..self.rotation).map(move |steps| self.rotate(&call, steps));
        calls.into_iter().step_by(self.rotation).flat_map(images).collect()
    }

    fn rotate(&self, call: &Call, steps: usize) -> Call {
        let image = |literal: i32| {
            let place = self.costly.iter().position(|own| own.abs() == literal.abs());
            let Some(place) = place.filter(|&place| place < self.costly.len() - self.costly.len() % self.rotation)
            else {
                return literal;
            };
            let image = self.costly[place - place % self.rotation + (place + steps) % self.rotation];
            if literal == self.costly[place] { image } else { -image }
        };
        let rule =
            |rule: &Rule| Rule { terms: rule.terms.iter().map(|term| (term.0, image(term.1))).collect(), ..*rule };
        match call {
            Call::Add(hard) => Call::Add(rule(hard)),
            Call::AddSoft(soft, weight) => Call::AddSoft(rule(soft), *weight),
            Call::SetLiteralCost(literal, cost) => Call::SetLiteralCost(image(*literal), *cost),
            other => other.clone(),
        }
    }
}
