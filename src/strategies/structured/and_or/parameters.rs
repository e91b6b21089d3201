//! The tuning parameters of compilation.

crate::tuning::parameters! {
    /// Few formulas have a small tree, so its share is small but in a first call on one with few cost literals.
    SHARES: [f64; 2] = [0.02, 0.2];
    /// A larger formula costs too much to load for so small a chance.
    LARGEST_FORMULA: usize = 1 << 20;
    /// The work is about exponential in the open alternatives of a path. Beyond these it is poor, and hopeless.
    MOST_FORKS: (u32, u32) = (24, 30);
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
