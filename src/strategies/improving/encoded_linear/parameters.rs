//! The tuning parameters of the linear search over an encoded objective.

crate::tuning::parameters! {
    /// Its first share of the work, which mostly buys models for the core-guided search.
    SHARE: f64 = 0.3;
    /// Once outdated objectives have grown the oracle by this factor, they cost more than what it has learned saves.
    MOST_GROWTH: usize = 2;
}
