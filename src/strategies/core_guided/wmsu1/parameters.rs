//! The tuning parameters of WMSU1.

crate::tuning::parameters! {
    /// Fewer dead copies are not worth what an oracle has learned.
    DEAD_COPIES_TOLERATED: usize = 2000, tiny 4;
    /// One more is tolerated for so many literals of the formula, which a new oracle must load.
    LITERALS_PER_DEAD_COPY: usize = 8;
    /// Shrinking a core may take these ticks, and this multiple of what finding it took: each member is copied.
    SHRINKING_EFFORT: (u64, u64) = (100_000, 2);
    /// That lasts for at least so many queries, so that one hard query does not use it up.
    SHRINKING_QUERIES: u64 = 8;
    /// A maximum matching recurses along its paths. Graphs with more vertices get a greedy one.
    MOST_VERTICES: usize = 600;
    /// So do graphs with more edges, because it cannot be interrupted.
    MOST_EDGES: usize = 20_000;
}
