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
}
