//! The scheduler's tuning parameters.

crate::tuning::parameters! {
    /// A turn is long enough to refill the caches.
    SHORTEST_SLICE: u64 = 200_000, tiny 40;
    /// But it need not exceed what loading the formula costs by more than this.
    SMALL_SLICE: u64 = 20_000;
    /// A turn is short enough for shares to follow the bounds.
    LONGEST_SLICE: u64 = 20_000_000;
    /// In between, a turn is this fraction of what its strategy has spent, so the last one overshoots by little.
    SLICES_PER_DOUBLING: u64 = 6;
    /// Ticks for each unit of the formula's size. Loading is not worth them until others have spent as many.
    LOADING_COST: u64 = 30;
    /// A call that ends within this many ticks is not worth starting a thread.
    SOLO_TICKS: u64 = 200_000, tiny 1;
    /// A promising outlook multiplies a share by the first of these at once, and by up to the second while it lasts.
    PROMISING_BOOST: (f64, f64) = (3.0, 12.0);
    /// How fast it grows from the one to the other, turn by turn.
    PROMISING_GROWTH: f64 = 1.1;
    /// A poor outlook cuts a share to the first of these at once, and in time to the second, since it may be wrong.
    POOR_BOOST: (f64, f64) = (0.25, 0.08);
    /// How fast it sinks from the one to the other, turn by turn.
    POOR_DECAY: f64 = 0.85;
    /// How much of the credit for closing the gap survives a turn.
    MOMENTUM_DECAY: f64 = 0.6;
    /// Closing the first of these parts of the gap earns a share once more, which it can do up to the second times.
    NOTABLE_PROGRESS: (f64, f64) = (0.1, 3.0);
    /// What a lost call does to a share in later ones: if the strategy moved no bound, and if it did.
    MERIT_DECAYS: [f64; 2] = [0.6, 0.85];
    /// It keeps this much of its share, since the calls may change.
    LEAST_MERIT: f64 = 0.3;
    /// Calls cheaper than this are not worth a challenge.
    NEGLIGIBLE_CALL: u64 = 30_000, tiny 20;
    /// Strategies are compared over calls that take so many ticks together, but over no more than `LARGEST_SAMPLE`.
    SAMPLE_TICKS: u64 = 5_000_000, tiny 300;
    /// In more calls the problem would change too much for a comparison.
    LARGEST_SAMPLE: u64 = 64;
    /// A challenger must do with this share of the leader's ticks, so that noise seldom decides.
    CHALLENGE_MARGIN: f64 = 0.6;
    /// A leader that keeps winning is replaced only after so many losses, as one hard call says little of the next.
    HIGHEST_STANDING: u32 = 3;
    /// The leader runs alone for this many times its usual ticks. More would let a poor leader go unnoticed.
    LEADER_PATIENCE: u64 = 3;
    /// And for so many more ticks, which is about what waking the others costs.
    LEADER_GRACE: u64 = 3_000_000, tiny 200;
    /// Towards the usual ticks, a call counts for at most so many, and so many times the usual.
    OUTLIER: (u64, u64) = (1000, 8);
    /// The least share of a leader that can prove, once the others are awake.
    LEADER_SHARE: f64 = 2.0;
    /// At most one tick in so many goes to challenges.
    CHALLENGE_RARITY: u64 = 8;
    /// A call is cheap up to here, and then earns an investment little.
    CHEAP_CALL: u64 = 1_000_000, tiny 100;
    /// A promising investment has its share multiplied by this too, since it will answer later calls as well.
    INVESTMENT_BOOST: f64 = 6.0;
    /// Among mixed edits, up to so many calls in a row change only weights by chance.
    CHANCE_STREAK: u32 = 3;
    /// Beyond a cheap call an investment gets this multiple of the others' ticks, as it makes all later calls cheap.
    INVESTMENT_RATE: u64 = 3;
}
