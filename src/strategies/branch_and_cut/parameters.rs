//! The tuning parameters of branch and cut.

use crate::model::Cost;

crate::tuning::parameters! {
    /// Beside other strategies, a larger formula is left to them: its root LP would not finish.
    LARGEST_SHARED_FORMULA: usize = 2_000_000;
    /// Its first share with rows, with clauses alone, and where few variables have a cost. The LP sees less from each
    /// to the next.
    SHARES: [f64; 3] = [3.2, 0.6, 0.2];
    /// The outlook is not poor before this many ticks, which most useful root LPs stay within.
    TRIAL_TICKS: u64 = 3_000_000;
    /// Larger costs are scaled down to this, or the tolerances of the simplex would be lost in rounding.
    LARGEST_COST: f64 = (1 << 22) as f64;
    /// With this many rows beyond twice the columns, most are slack, and join the LP only once they are violated.
    LAZY_ROWS: usize = 100, tiny 0;
    /// A cut that has held at this many points in a row is not worth checking again.
    POOL_AGE: u32 = 60;
    /// The most cuts that return from the pool at once, as the best few do most of the work.
    CUTS_FROM_POOL: usize = 50;
    /// A row leaves the LP after this many nodes without a dual value, to keep pivots cheap.
    PURGE_AGE: u32 = 30, tiny 2;
    /// After this many pivots elsewhere, a parent's basis is nearer than the current one and worth a factorisation.
    STALE_PIVOTS: u64 = 25, tiny 1;
    /// With a larger sum of weights, the LP may not tell a small one from none.
    PRECISE_WEIGHT: Cost = 1 << 24;
    /// A plunge goes on within this share of the gap from the best bound, since its LPs are the cheapest.
    PLUNGE_GAP: f64 = 0.5;
    /// Rounding, dives and sub-MIPs each get one tick in so many, and more while they find models.
    HEURISTIC_RARITY: [u64; 3] = [50, 12, 8];
    /// Once open nodes take this many bytes the search goes depth first, which needs no more. From half of it on they
    /// get no basis.
    TREE_CAPACITY: usize = 1 << 27, tiny 2000;
    /// A pseudocost is trusted after this many observations on each side. More cost more than they save.
    RELIABILITY: u32 = 2;
    /// Strong branching ends after this many columns in a row have not beaten the best.
    LOOKAHEAD: u32 = 4;
    /// The pivots for one side in strong branching. The first few show most of the gain.
    STRONG_ITERATIONS: u64 = 10;
    /// A dive that fails more often than this has gone wrong near its start.
    DIVE_BACKTRACKS: u32 = 8;
    /// With fewer columns the tree finds models as soon as a sub-MIP would.
    SMALLEST_SUB_MIP: usize = 50, tiny 0;
    /// The least that a sub-MIP may take: enough for its presolve and root.
    SUB_MIP_TICKS: u64 = 1_000_000, tiny 2000;
    /// The most rounds of cuts at the root, and the most in a row that gain little.
    CUT_ROUNDS: (u32, u32) = (100, 3), tiny (1, 1);
    /// Likewise for a root that gets no large tree to pay for its cuts.
    SHORT_CUT_ROUNDS: (u32, u32) = (5, 1), tiny (1, 1);
    /// A round gains little below this share of the gap.
    NOTABLE_CUT_GAIN: f64 = 0.03;
    /// Presolving again pays below this share of free columns: before the cuts, after them, and in the tree.
    RESTART_SHARES: [f64; 3] = [0.5, 0.85, 0.7];
    /// A tree may start again after so many ticks, and after `STUCK_ROOTS` times what its root took.
    STUCK_TICKS: u64 = 7_000_000, tiny 3000;
    /// A new start solves the root again.
    STUCK_ROOTS: u64 = 2;
    /// Each start makes the next wait so many times longer, which bounds the waste.
    STUCK_GROWTH: u64 = 3;
    /// It starts again only if, at its recent pace, it should take so many times longer than it has.
    STUCK_FORECAST: f64 = 30.0;
    /// A cut that misses the point by a smaller distance hardly moves it.
    LEAST_EFFICACY: f64 = 2e-3;
    /// A cut has at most these terms, and one for every ten columns. Longer ones slow each pivot more than they gain.
    LONGEST_CUT: usize = 30;
    /// Two cuts of one round with a larger cosine between them do the work of one.
    MOST_PARALLEL: f64 = 0.8;
    /// The adjacency matrix of clique separation is quadratic in this.
    MOST_CLIQUE_LITERALS: usize = 2048;
    /// A lighter clique is violated too little to be worth extending.
    LEAST_CLIQUE_WEIGHT: f64 = 1.03;
    /// Lifting a cover costs this much for each term, at most.
    LONGEST_LIFTING_TABLE: usize = 1000;
    /// Larger coefficients in a cut would spoil the LP's numerics.
    LARGEST_CUT_COEFFICIENT: i64 = 1 << 14;
    /// Each divisor of a rounding cut costs a pass over the row, and the largest few do best.
    DIVISORS_TRIED: usize = 6;
    /// A sum of rows with this much slack gives no zero-half cut worth having.
    MOST_PARITY_SLACK: f64 = 0.9;
    /// A zero-half cut may sum this many rows. A parity argument needs all of its rows, however dense the cut.
    MOST_PARITY_ROWS: usize = 400;
    /// Each tableau row of a round costs a solve with the basis.
    MOST_GOMORY_ROWS: usize = 200;
    /// Beyond this, a fraction that matches a multiplier does so by chance.
    LARGEST_DENOMINATOR: f64 = 5000.0;
    /// Gomory cuts from columns that are nearer to an integer are weak and numerically poor.
    LEAST_FRACTION: f64 = 0.02;
    /// Dynamic programming without costs keeps two sets of this many bits.
    LARGEST_SUBSET_SUM: i64 = 1 << 27;
    /// With costs it keeps a cost for each unit of capacity, and a bit for each unit and item. These limit the two.
    LARGEST_KNAPSACK: (i64, u64) = (1 << 21, 1 << 29);
    /// The simplex has the root to itself for these ticks, and so many more for each term. Most roots need no more.
    SIMPLEX_HEAD_START: (u64, u64) = (5_000_000, 10), tiny (150, 0);
    /// What a root takes, for a forecast of the simplex's work.
    PIVOTS_PER_ROW: u64 = 4;
    /// What the first-order method takes to converge. The simplex stays alone while its forecast is less.
    FIRST_ORDER_TICKS_PER_TERM: u64 = 1500, tiny 0;
    /// Otherwise it gets one tick for up to so many of the first-order method, the fewer the longer its forecast.
    SIMPLEX_RARITY: u64 = 8;
    /// The fewest and the most first-order iterations between two confirmed bounds. In between they double.
    DESCENT_ITERATIONS: (u32, u32) = (64, 2048), tiny (8, 64);
    /// A look at the quality of an estimate costs two iterations.
    QUALITY_INTERVAL: u32 = 64;
    /// An estimate has converged when it violates no scaled row by more, and its gap is small.
    CONVERGED_VIOLATION: f64 = 2e-3;
    /// That gap, in units of cost and as a share of the bound. Single precision allows little less.
    CONVERGED_GAP: (f64, f64) = (0.05, 1e-5);
    /// It also has when its gap is this share of that between the bounds, since more would hardly show.
    NEAR_GAP: f64 = 0.01;
    /// An estimated value is taken as integral within this distance.
    INTEGRAL_ESTIMATE: f64 = 5e-3;
    /// A dive costs about as much as this many iterations at the root, and is useless from a worse point.
    FIRST_DIVE_ITERATIONS: u32 = 512, tiny 16;
    /// Until the root has converged, it gets this multiple of what dives take.
    SOLVING_PER_DIVING: u64 = 2;
    /// Cutting estimates ends after this many rounds in a row that gain little.
    FIRST_ORDER_STALLS: u32 = 2;
    /// The iterations after each batch of roundings: enough for its effects to spread.
    DIVE_ITERATIONS: u32 = 64, tiny 8;
    /// A batch moves the point by this share of its distance from an integral one. Less makes better and longer dives.
    BATCH_SHARE: f64 = 0.1;
    /// Later dives add up to this much to the values that they round by, so that they differ.
    DIVE_NOISE: f64 = 0.1;
    /// A dive first hands over to a sub-MIP at this many fractional columns, which the simplex handles with ease.
    SUB_MIP_FRACTIONAL: f64 = 200.0, tiny 2.0;
    /// For each fractional column, a dive keeps this many integral ones free to make up for its roundings.
    CORE_SIZE: usize = 3;
    /// An unfinished root LP spends one tick in so many on confirming its bound.
    CONFIRMATION_RARITY: u64 = 20, tiny 0;
    /// With this many rows for each column, binary clauses are merged into cliques before presolve reads them.
    DENSE_ROWS: usize = 4, tiny 0;
    /// A bound within this share of the best model is one that the tree can close.
    NEAR_BOUND: f64 = 0.05;
    /// The search asks for all the time, or for more of it, if its tree should end within these multiples of its work
    /// so far.
    TREE_FORECASTS: (f64, f64) = (2.0, 10.0);
    /// With threads, nodes are dealt out again after this many ticks: a hundred times what starting a thread costs.
    ROUND_TICKS: u64 = 3_000_000, tiny 300;
    /// Each search then gives up this many of its best nodes for each thread, which keeps the order near best-first.
    DEALT_NODES: usize = 8;
    /// The kept search hands over to a job after these ticks and so many for each term, about what a job takes to get
    /// past its own root.
    KEPT_SEARCH_TICKS: (u64, u64) = (1_600_000, 1200), tiny (1500, 20);
    /// Once it has had to, it tries its own tree only in one call of so many.
    KEPT_RETRY: u32 = 4;
    /// Strong branching gets half of what the nodes' LPs take, and these ticks: in a short search, and in the main one.
    STRONG_BRANCHING_TICKS: [u64; 2] = [50_000, 1_000_000];
    /// The most passes over the classes of parallel columns. Only a pass that has fixed a column is followed by another.
    PARALLEL_COLUMN_PASSES: usize = 100;
    /// Repairs of rounded estimates get one tick in so many, and more while they find models.
    REPAIR_RARITY: u64 = 10;
    /// What one repair may take for each term of the formula, of which loading is a fifth.
    REPAIR_TICKS_PER_TERM: u64 = 50;
    /// A reduced cost below this comes from the perturbation alone.
    DEGENERATE_COST: f64 = 0.02;
    /// Cuts that take off the optimal face are dense, and one of them is enough to move the bound.
    MOST_FACE_CUTS: usize = 4;
}
