//! Where the ticks of a search have gone.

/// What a kind of work has cost and given, by which it earns its share of the time.
#[derive(Clone, Copy, Default)]
pub struct Effort {
    pub ticks: u64,
    pub calls: u64,
    pub successes: u64,
}

impl Effort {
    /// Whether it is within a fair share, which success raises and failure lowers.
    pub fn may_spend(&self, share: u64) -> bool {
        let merit = 0.3 + 3.0 * (1 + self.successes) as f64 / (3 + self.calls) as f64;
        self.ticks as f64 <= share as f64 * merit
    }
}

#[derive(Clone, Default)]
pub struct Efforts {
    pub total: u64,
    /// What the root's first LP took. Zero until it is solved.
    pub first_lp: u64,
    /// The value of `evaluation` when the bound of an unfinished LP was last confirmed.
    pub confirmed_at: u64,
    /// Spent before the first branching.
    pub root: u64,
    /// Spent on the LPs of nodes.
    pub evaluation: u64,
    pub strong_branching: u64,
    pub pool: u64,
    pub rounding: Effort,
    pub diving: Effort,
    pub repairs: Effort,
    pub neighbourhoods: Effort,
}
