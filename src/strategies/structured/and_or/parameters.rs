//! The tuning parameters of compilation.

crate::tuning::parameters! {
    /// Few formulas have a small tree, so its share is small but in a first call on one with few cost literals.
    SHARES: [f64; 2] = [0.02, 1.0];
    /// A larger formula costs too much to load for so small a chance.
    LARGEST_FORMULA: usize = 1 << 20;
    /// The work is about exponential in the open alternatives of a path. Beyond these it is poor, and hopeless.
    MOST_FORKS: (u32, u32) = (24, 30);
    /// A tree with fewer cases says nothing of its pace.
    SMALLEST_FORECAST: u32 = 200;
    /// The outlook is promising if the rest should take at most the first of these multiples of the work so far, and
    /// poor beyond the second, since a tree that does finish may stall for long.
    FORECASTS: (f64, f64) = (30.0, 1e5);
    /// Look-aheads below the root are promising for so many ticks for each unit of the formula's size.
    RANKING_TICKS: u64 = 200;
    /// A pass over more bytes costs as much as a search.
    LARGEST_TREE: usize = 1 << 27;
    /// Deeper cases are too many for a look-ahead each.
    LOOKAHEAD_DEPTH: usize = 6, tiny 3;
    /// Only this many variables, those in most constraints, are tried for a single best decision.
    PRESELECTED: usize = 32, tiny 2;
    /// If none of this many variables forces a good share of all, the others are not tried.
    SAMPLE: usize = 256, tiny 16;
    /// A variable that forces fewer literals is no better a decision than one in many constraints.
    NOTABLE_IMPACT: u32 = 16, tiny 3;
    /// A part with fewer variables is enumerated faster than it is looked ahead on.
    SMALLEST_LOOKAHEAD: usize = 16, tiny 3;
}
