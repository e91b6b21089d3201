//! The tuning parameters of the linear search.

crate::tuning::parameters! {
    /// Its first share of the work, which mostly buys models for the others.
    SHARE: f64 = 0.4;
    /// The same with few cost literals over many clauses, where one refutation under a bound beats many cores.
    STRUCTURAL_SHARE: f64 = 0.7;
    /// The same with rows and costs, where the LP and cutting planes prove nearly all that it would.
    ROW_SHARE: f64 = 0.2;
    /// The share of the search with cutting planes, which alone can count: without costs, and beside the LP's bounds.
    CUTTING_PLANES_SHARES: [f64; 2] = [0.5, 0.3];
    /// All of these are multiplied by this where no call follows, since models then harden for good.
    LAST_CALL_BOOST: f64 = 2.0;
}
