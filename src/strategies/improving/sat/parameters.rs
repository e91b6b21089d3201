//! The tuning parameters of the search for any model.

crate::tuning::parameters! {
    /// Its first share of the work beside strategies that keep rows as they are.
    SHARE: f64 = 0.15;
    /// More oracles start only after these ticks, and so many for each unit of the formula's size, which each must load.
    SOLO_EFFORT: (u64, u64) = (2_000_000, 30), tiny (20, 0);
    /// The ticks between two exchanges of clauses. Each exchange restarts the search.
    EXCHANGE_INTERVAL: u64 = 10_000_000, tiny 200;
}
