//! The tuning parameters of the linear search.

crate::tuning::parameters! {
    /// Its first share of the work, which mostly buys models for the others.
    SHARE: f64 = 0.4;
    /// The same with few cost literals over many clauses, where one refutation under a bound beats many cores.
    STRUCTURAL_SHARE: f64 = 0.7;
    /// The share of the search with cutting planes, which alone can count.
    CUTTING_PLANES_SHARE: f64 = 0.5;
}
