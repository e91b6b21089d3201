//! The tuning parameters of the pairwise searches.

crate::tuning::parameters! {
    /// A larger formula is beyond both searches, and not worth reading.
    LARGEST_FORMULA: usize = 1 << 20;
    /// The adjacency matrix is quadratic in this.
    MOST_VERTICES: usize = 2048;
    /// With fewer edges than this share of all pairs, cliques are small and cores do better.
    SPARSE: f64 = 0.04;
    /// Russian doll search never finishes on more.
    MOST_SPINS: usize = 128;
    /// About what one more spin multiplies the work by, from which the outlook is told.
    GROWTH: f64 = 1.3;
    /// The remaining dolls are skipped once the search has taken these ticks for each assignment of their spins.
    SKIPPING_TICKS: u64 = 100, tiny 2;
    /// A lower bound is near within this share of what the best set saves. A better model may then end the call.
    NEAR_BOUND: f64 = 0.15;
    /// What local search gets for each tick of the tree: at first, and once the lower bound is near.
    SWAP_SHARES: [f64; 2] = [0.1, 3.0];
    /// It begins when it has earned this many ticks for each edge, a few times what it takes to set up.
    SWAP_DELAY: i64 = 20, tiny 0;
    /// When the mean weight of an edge passes the first share of the vertices, all shrink to the second. These are NuMVC's.
    FORGETTING: (f64, f64) = (0.5, 0.3);
}
