//! The tuning parameters of local search.

crate::tuning::parameters! {
    /// Its first share, and that where few variables have a cost, so that most flips break a definition.
    SHARES: [f64; 2] = [0.2, 0.1];
    /// Those are multiplied by this where no call follows, since models then harden for good.
    LAST_CALL_BOOST: f64 = 4.0;
    /// Improvements come in bursts, and the board only hears of the last one in this many ticks.
    OFFER_INTERVAL: u64 = 200_000, tiny 100;
    /// Flips without progress before the first restart. Each later one waits that much longer, so any depth is reached.
    RESTART_INTERVAL: u64 = 3000, tiny 20;
    /// A hard constraint's first weight, which leaves room for increments that grow slowly.
    FIRST_WEIGHT: i64 = 64;
    /// A local optimum changes at most this many weights, to cost little more than a flip.
    MOST_VISITED: usize = 100;
    /// The best of this many gaining flips is nearly as good as the best of all (Cai 2015).
    SAMPLES: usize = 32;
    /// A flip is not undone for up to this many steps, which breaks short cycles.
    TABU_TENURE: u64 = 4;
    /// Beyond this all weights are scaled down, which keeps scores within 64 bits.
    HEAVIEST: i64 = 1 << 24;
    /// A penalty stops growing here, so that a cost that must be paid does not drown the others.
    HIGHEST_PENALTY: i32 = 256;
    /// Until a repair has a model, costs count this much less, or it would leave its start for cheaper violations.
    REPAIR_COST_RATE: f64 = 0.01;
}
