//! Pseudocosts: what branching on a column has gained so far.

/// By direction, down and up.
#[derive(Clone, Copy, Default)]
pub struct History {
    gains: [f32; 2],
    implications: [f32; 2],
    counts: [u32; 2],
}

impl History {
    /// `gain` is the rise of the objective for each unit that the column moved.
    pub fn record(&mut self, up: bool, gain: f64, implications: usize) {
        let side = usize::from(up);
        self.counts[side] = self.counts[side].saturating_add(1);
        let rate = 1.0 / self.counts[side] as f32;
        self.gains[side] += rate * (gain.min(1e30) as f32 - self.gains[side]);
        self.implications[side] += rate * (implications as f32 - self.implications[side]);
    }

    /// Takes over what is known of an equivalent column, if that is more. It counts for few observations, since the
    /// program has changed.
    pub fn absorb(&mut self, other: &Self, same_sign: bool) {
        self.take_over(other, same_sign, 2);
    }

    /// Likewise from another search of the same program.
    pub fn merge(&mut self, other: &Self) {
        self.take_over(other, true, u32::MAX);
    }

    fn take_over(&mut self, other: &Self, same_sign: bool, most: u32) {
        for side in 0..2 {
            let source = if same_sign { side } else { 1 - side };
            if other.counts[source] > self.counts[side] {
                self.gains[side] = other.gains[source];
                self.implications[side] = other.implications[source];
                self.counts[side] = other.counts[source].min(most);
            }
        }
    }

    /// Keeps the estimates, but as if each rested on one observation.
    pub fn doubt(&mut self) {
        self.counts = self.counts.map(|count| count.min(1));
    }

    pub fn observations(&self) -> u32 {
        self.counts[0].min(self.counts[1])
    }

    /// `average` stands in where nothing is known.
    pub fn gain(&self, up: bool, average: &Self) -> f64 {
        let side = usize::from(up);
        f64::from(if self.counts[side] > 0 { self } else { average }.gains[side])
    }

    pub fn implications(&self, up: bool, average: &Self) -> f64 {
        let side = usize::from(up);
        f64::from(if self.counts[side] > 0 { self } else { average }.implications[side])
    }
}
