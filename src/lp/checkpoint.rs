//! A way back to a solved LP after trying other bounds, as strong branching and diving do.

use super::{Point, Simplex};

#[derive(Clone, Default)]
pub struct Checkpoint {
    point: Point,
    is_set: bool,
    /// How many updates the factors had, unless they have been rebuilt since.
    updates: Option<usize>,
    repriced: Vec<u32>,
}

impl Checkpoint {
    pub fn discard(&mut self) {
        (self.is_set, self.updates) = (false, None);
    }

    pub fn lose_factors(&mut self) {
        self.updates = None;
    }

    /// Whether a refactorisation would make the way back expensive.
    pub fn holds_factors(&self) -> bool {
        self.updates.is_some()
    }

    #[inline]
    pub fn note_repriced(&mut self, column: usize) {
        if self.holds_factors() {
            self.repriced.push(column as u32);
        }
    }
}

impl Point {
    fn copy_from(&mut self, other: &Self) {
        self.lower.clone_from(&other.lower);
        self.upper.clone_from(&other.upper);
        self.values.clone_from(&other.values);
        self.reduced.clone_from(&other.reduced);
        self.weights.clone_from(&other.weights);
        self.directions.clone_from(&other.directions);
        self.basic.clone_from(&other.basic);
        self.suspects.clone_from(&other.suspects);
        self.is_suspect.clone_from(&other.is_suspect);
        self.objective = other.objective;
    }
}

impl Simplex {
    /// Remembers the bounds and the basis. `keep_factors` puts off refactorisation, which suits short trials.
    pub fn save(&mut self, keep_factors: bool) {
        if self.is_fresh {
            self.apply_bounds();
        }
        self.forget_sifting();
        self.checkpoint.point.copy_from(&self.point);
        self.checkpoint.is_set = true;
        self.checkpoint.updates = (self.is_fresh && keep_factors).then(|| self.factor.updates());
        self.checkpoint.repriced.clear();
        self.work += 2 * self.point.values.len() as u64;
    }

    /// Returns to what was saved, which stays saved. Rows may have been added since, but not removed.
    pub fn restore(&mut self) {
        debug_assert!(self.checkpoint.is_set);
        let saved = &mut self.checkpoint;
        for variable in saved.point.values.len()..self.point.values.len() {
            saved.point.push(self.point.lower[variable], self.point.upper[variable], true);
            saved.updates = None;
        }
        self.point.copy_from(&saved.point);
        self.rebounded.clear();
        self.work += 2 * self.point.values.len() as u64;
        self.is_fresh &= saved.holds_factors();
        if let Some(updates) = saved.updates {
            self.factor.rewind(updates);
            for column in saved.repriced.drain(..).map(|column| column as usize) {
                self.work += self.matrix.set_priced(column, self.point.directions[column] != 0);
            }
        }
    }

    /// Forgets what was saved.
    pub fn release(&mut self) {
        self.checkpoint.discard();
    }
}
