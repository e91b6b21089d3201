//! Extra weight on costs that stay paid, as in guided local search (Voudouris and Tsang 1999). Without it, a problem
//! with few hard constraints has the same local optima for ever.

use super::landscape::{Class, Landscape};
use super::loader::soft_weight;
use super::parameters::*;
use crate::model::{Formula, Var};
use crate::strategy::constraints::parts;

#[derive(Default)]
pub struct Penalties {
    /// What one level adds, as a share of the cost's own weight.
    step: f64,
    /// Levels are halved once they have been raised this often on average.
    memory: usize,
    /// By variable.
    levels: Vec<i32>,
    raised: Vec<Var>,
    raises: usize,
}

impl Penalties {
    /// Takes all penalties off. No price may have changed while there were any.
    pub fn restart(&mut self, step: f64, memory: usize, land: &mut Landscape, formula: &Formula) {
        self.smooth(|_| 0, land, formula);
        (self.step, self.memory) = (step, memory);
    }

    pub fn is_on(&self) -> bool {
        self.step > 0.0
    }

    pub fn raise(&mut self, var: Var, land: &mut Landscape, formula: &Formula) {
        self.levels.resize(land.prices.len(), 0);
        let level = self.levels[var.index()];
        if level == 0 {
            self.raised.push(var);
        }
        self.set_level(var, HIGHEST_PENALTY.min(level + 1), land, formula);
        self.raises += 1;
        if self.raises > self.memory * self.raised.len() {
            self.smooth(|level| level / 2, land, formula);
        }
    }

    fn smooth(&mut self, lower: impl Fn(i32) -> i32, land: &mut Landscape, formula: &Formula) {
        let mut raised = std::mem::take(&mut self.raised);
        raised.retain(|&var| {
            self.set_level(var, lower(self.levels[var.index()]), land, formula);
            self.levels[var.index()] > 0
        });
        (self.raised, self.raises) = (raised, 0);
    }

    fn set_level(&mut self, var: Var, level: i32, land: &mut Landscape, formula: &Formula) {
        let change = i64::from(level - std::mem::replace(&mut self.levels[var.index()], level));
        let step = (land.prices[var.index()].base as f64 * self.step) as i64;
        land.prices[var.index()].score += change * step;
        land.scores.add(var, Class::Soft, change * if land.scores.holds(var.positive()) { step } else { -step });
        parts(var, formula).for_each(|id| land.add_weight(id, change * soft_weight(id, step), formula));
        land.work += 8;
    }
}
