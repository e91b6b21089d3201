//! The tuning parameters of splitting into parts. Sizes count literals.

crate::tuning::parameters! {
    /// The widest separator. A message has up to two to this power of entries.
    WIDEST_SEPARATOR: usize = 8;
    /// A side of a separator is worth a part if it has this size for each entry of its message.
    SIZE_PER_ENTRY: usize = 6, tiny 1;
    /// Label propagation visits each node so often on each level. Further rounds move few.
    LABEL_ROUNDS: usize = 2;
    /// A cluster with more ties to the rest has no separator near its border, even if it has strayed a little across.
    MOST_TIES_CUT: usize = 128;
    /// So many clusters of a piece are tried as sides. With more on one level, sampled flows are faster.
    MOST_GUESSES: usize = 32, tiny 4;
    /// A separator is sought within this size on either side of a cluster's border, kept between a quarter of
    /// the cluster's size and all of it.
    BORDER_VOLUME: usize = 600;
    /// The sampling of separators aims to find sides down to this fraction of a piece.
    SAMPLES: usize = 2000;
    /// The cheap path solves a smaller piece in less time than looking for its separators takes.
    SMALLEST_SEARCHED: usize = 200, tiny 8;
    /// Ticks for each literal of a piece, after which it counts as having no further separator.
    PATIENCE: u64 = 30, tiny 3000;
    /// A round that takes less than one part in so many off a piece is a stall.
    NOTABLE_CUT: usize = 16;
    /// A piece is left after so many stalls in a row, by clusters and by sampling.
    MOST_STALLS: [u32; 2] = [4, 1];
    /// Ticks for each literal of the formula that all the search for separators may take.
    SEARCH_EFFORT: u64 = 400, tiny 40_000;
    /// With so many separators of one variable, wider ones are looked for at once.
    MANY_LINKS: usize = 32, tiny 4;
    /// A smaller piece joins its neighbour, since a part costs more to keep than so few literals do to solve.
    SMALLEST_PART: usize = 20, tiny 3;
    /// A piece of this size could be hard, so that its neighbour is better off without it.
    NOTABLE_PART: usize = 100, tiny 4;
    /// A larger piece is solved too slowly to do so again for each trifle that hangs on it.
    LARGE_PART: usize = 600, tiny 40;
    /// More notable pieces than this around a large one are its own fringe, and stay with it.
    MOST_SATELLITES: usize = 8;
    /// A part up to this size tries the cheap path.
    LARGEST_TINY: usize = 2000, tiny 24;
    /// Ticks on the cheap path, beyond which a portfolio is likely to be faster.
    TINY_EFFORT: u64 = 100_000, tiny 60;
    /// A part that is solved in so many ticks keeps all its entries exact, which lets a change die out on its way up.
    CHEAP_SOLVE: u64 = 1_000_000, tiny 3000;
    /// Up to this width a cheap part solves every case of its separator at once, rather than on demand.
    WIDEST_ENUMERATED: usize = 3, tiny 1;
    /// What a part gets at once, beyond its loading. If that is not enough, it shares the rounds with the others.
    FIRST_SLICE: u64 = 300_000, tiny 100;
    /// Ticks for each literal that a part gets at once for loading.
    LOADING_EFFORT: u64 = 40, tiny 0;
    /// A round is short enough for the bounds of the whole to keep moving.
    LONGEST_SLICE: u64 = 10_000_000;
    /// The share of strategies on the whole formula, once linked parts are solved many times over or take long.
    RIVAL_SHARE: f64 = 0.4;
    /// A part is solved this often in a call even if its links hardly matter.
    FEW_SOLVES: u32 = 6;
    /// The share rises to its full while one linked part takes this long, since its neighbours may wait with their models.
    LONG_SOLVE: u64 = 200_000_000, tiny 10_000;
    /// Bytes of searches that are kept although their parts were cheap to solve.
    KEPT_MEMORY: usize = 1 << 27, tiny 1 << 14;
}
