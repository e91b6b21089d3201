//! Whether the tree will be finished soon, told from how fast its finished share has grown of late.

use super::parameters::{FORECASTS, SMALLEST_FORECAST};
use crate::strategy::Outlook;

#[derive(Default)]
pub struct Pace {
    pub ticks: u64,
    /// The ticks and the finished share at the end of each turn since the tree was large enough to judge.
    marks: Vec<(u64, f64)>,
}

impl Pace {
    /// Nothing while the tree is too small to judge.
    pub fn outlook(&mut self, cases: u32, finished: f64) -> Option<Outlook> {
        (cases >= SMALLEST_FORECAST).then_some(())?;
        self.marks.push((self.ticks, finished));
        let (then, earlier) = *self.marks.iter().rfind(|mark| mark.0 <= self.ticks / 2).unwrap_or(&self.marks[0]);
        let left = (self.ticks - then) as f64 * (1.0 - finished) / (finished - earlier).max(1e-9);
        Some(match left / self.ticks as f64 {
            multiple if multiple <= FORECASTS.0 => Outlook::Promising,
            multiple if multiple <= FORECASTS.1 => Outlook::Open,
            _ => Outlook::Poor,
        })
    }
}
