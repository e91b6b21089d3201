//! The tuning parameters of branch and bound.

crate::tuning::parameters! {
    /// Its first share of the work: it wins few problems, but those by far.
    SHARE: f64 = 0.2;
    /// The same with few cost literals over many clauses, where propagation from them finds little.
    STRUCTURAL_SHARE: f64 = 0.1;
    /// After so many nodes without a lookahead there is one anyway, so that the reach can grow again.
    MOST_SKIPPED: u32 = 30;
    /// The reach grows by the first fraction after a pruning and shrinks by the second otherwise: two in three prune.
    REACH_STEPS: (f64, f64) = (0.01, 0.02);
    /// The lookaheads that the rate of pruning averages over.
    SUCCESS_WINDOW: f64 = 1000.0;
    /// With costlier lookaheads it cannot visit enough nodes to finish.
    MOST_TICKS: u64 = 40_000;
    /// Cliques are looked for again once the formula has grown, or the weights have been changed, by this factor.
    COVER_REFRESH: u64 = 2;
    /// Below this rate the lookahead only slows a linear search down.
    LEAST_SUCCESS: f64 = 0.2;
}
