//! Whether the lower bound will reach the upper one. Cores tend to get harder by a constant factor each, so what the
//! last few doublings of the effort gained is about what the next few will.

use super::parameters::{FORECAST_SPAN, FORECAST_WARM_UP};
use crate::model::Cost;
use crate::strategy::Outlook;

#[derive(Default)]
pub struct Forecast {
    ticks: u64,
    /// The ticks at which the bound changed, and its new value.
    steps: Vec<(u64, Cost)>,
}

impl Forecast {
    pub fn update(&mut self, ticks: u64, lower: Cost, upper: Cost, costs: usize) -> Outlook {
        self.ticks += ticks;
        if self.steps.last().is_none_or(|step| step.1 != lower) {
            self.steps.push((self.ticks, lower));
        }
        let earlier =
            self.steps.iter().rev().find(|step| step.0 <= self.ticks / FORECAST_SPAN).map_or(0, |step| step.1);
        let (gain, gap) = (lower - earlier, upper - lower);
        let warm_up = FORECAST_WARM_UP.0 + FORECAST_WARM_UP.1 * costs as u64;
        if self.ticks < warm_up || gap / 2 <= gain { Outlook::Open } else { Outlook::Poor }
    }
}
