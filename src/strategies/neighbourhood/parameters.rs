//! The tuning parameters of neighbourhood search.

crate::tuning::parameters! {
    /// Its first share is small, as it proves nothing. Success raises it.
    SHARE: f64 = 0.1;
    /// What a subproblem may take beyond its loading. Many short tries beat few long ones, until they fail in a row.
    FIRST_BUDGET: u64 = 100_000, tiny 2000;
    /// The anchors that the first neighbourhood frees: few enough for any solver.
    FIRST_SIZE: f64 = 16.0, tiny 2.0;
    /// What being solved in time, and not, does to the size. Three in five are then solved.
    SIZE_STEPS: (f64, f64) = (1.19, 0.785);
    /// Some kinds of neighbourhood copy most of the formula each time, which only pays up to this size.
    LARGEST_COPIED: usize = 1_000_000;
    /// The success that an alternative is credited with however often it fails, so that it is tried again.
    EXPLORATION: f64 = 0.03;
}
