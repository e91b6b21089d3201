//! The tuning parameters of symmetry breaking. Sizes count variables and literals.

crate::tuning::parameters! {
    /// The first refinement of a larger formula cannot be afforded.
    LARGEST_FORMULA: usize = 2_000_000;
    /// What the graph and its two partitions take while they are built, for each unit of size.
    BYTES_PER_TERM: usize = 120;
    /// The search for symmetries gets so many ticks, and so many for each unit of size. What it has by then is valid.
    SEARCH_EFFORT: (u64, u64) = (4_000_000, 100);
    /// A pair of literals is taken for unrelated after so many dead ends. Designs and codes need some dozens.
    MOST_DEAD_ENDS: u32 = 200;
    /// A cell is left after so many unrelated literals in a row, since most of its others will be too.
    MOST_UNRELATED: u32 = 20;
    /// A second search pays from this binary logarithm of the group's order, with this share of the variables moved.
    NOTABLE_GROUP: (f64, f64) = (2.5, 0.5), tiny (0.5, 0.0);
    /// A comparison of a model with its image is nearly always settled within so many variables.
    LONGEST_COMPARISON: usize = 50, tiny 3;
    /// Auxiliary variables stay if their implications take more steps than this for each unit of size.
    PROJECTION_EFFORT: usize = 10;
}
