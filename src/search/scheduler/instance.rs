//! A strategy on one formula. It lives on through calls that it takes no part in.

use crate::strategy::cores::CountedCore;
use crate::strategy::{Descriptor, Strategy};

pub struct Instance {
    pub descriptor: &'static Descriptor,
    /// Absent before its first turn, and during a turn.
    pub strategy: Option<Box<dyn Strategy>>,
    pub memory: usize,
    /// Its ticks in all calls.
    pub spent: u64,
    /// What the calls that it has lost do to its share.
    pub merit: f64,
}

impl Instance {
    pub fn new(descriptor: &'static Descriptor) -> Self {
        Self { descriptor, strategy: None, memory: 0, spent: 0, merit: 1.0 }
    }

    pub fn cores(&self) -> Vec<CountedCore> {
        self.strategy.as_ref().map_or_else(Vec::new, |strategy| strategy.cores())
    }
}
