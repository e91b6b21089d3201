//! Picks among alternatives, so that each gets a share of the ticks that grows with its recent success.

use super::parameters::*;
use fastrand::Rng;

#[derive(Clone, Copy)]
struct Record {
    success: f64,
    ticks: f64,
}

#[derive(Default)]
pub struct Roulette {
    records: Vec<Record>,
}

impl Roulette {
    /// One of the alternatives that are allowed, as the first one must be.
    pub fn spin(&mut self, allowed: &[bool], rng: &mut Rng) -> usize {
        self.records.resize(allowed.len(), Record { success: 0.3, ticks: 0.0 });
        let share = |record: &Record| (EXPLORATION + record.success) / (record.ticks + 20_000.0);
        let mut shares =
            self.records.iter().zip(allowed).map(|(record, &is_on)| if is_on { share(record) } else { 0.0 });
        let mut ball = rng.f64() * shares.clone().sum::<f64>();
        let is_hit = |share| {
            ball -= share;
            ball < 0.0
        };
        shares.position(is_hit).unwrap_or(0)
    }

    /// `success` lies between 0 and 1.
    pub fn report(&mut self, alternative: usize, success: f64, ticks: u64) {
        let record = &mut self.records[alternative];
        record.success += 0.1 * (success - record.success);
        record.ticks += 0.3 * (ticks as f64 - record.ticks);
    }
}
