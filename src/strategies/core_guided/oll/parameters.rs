//! The tuning parameters of OLL.

use crate::model::Cost;

crate::tuning::parameters! {
    /// Its first share of the work, by which all others are measured.
    SHARE: f64 = 1.0;
    /// A stratum takes in the weights down to this fraction of the heaviest paid one: few strata, and even cores.
    STRATUM_RATIO: Cost = 2;
    /// If at most one weight in so many has changed, the last relaxation is tried whole before any stratum.
    SMALL_CHANGE_RARITY: usize = 4;
    /// Cliques are looked for again once one weight in so many has changed, if there were any.
    CLIQUE_REFRESH_RARITY: usize = 4;
    /// A smaller clique is a binary core, which a sweep finds anyway.
    SMALLEST_CLIQUE: usize = 3;
    /// The ticks for each pair of exclusive cost literals that go to odd cycles. Long ones take many passes to find.
    ODD_CYCLE_EFFORT: u64 = 100;
    /// Shrinking costs more than it saves on an easy problem, so it waits for these ticks, and so many for each unit of
    /// the formula's size.
    SHRINKING_DELAY: (u64, u64) = (500_000, 100), tiny (30, 0);
    /// A core found by search earns these ticks, and this multiple of its own, for shrinking and exhausting cores.
    CORE_CREDIT: (u64, u64) = (100_000, 2);
    /// A query that shrinks such a core gets these ticks, and the credit split over at most so many members.
    SHRINKING_QUERY: (u64, u64) = (10_000, 20);
    /// A core found by propagation is shrunk by search only while the credit exceeds this, as such cores are many.
    SPARE_CREDIT: u64 = 100_000;
    /// It then gets these ticks for a query, and this fraction of the credit.
    SPARE_EFFORT: (u64, u64) = (50_000, 4);
    /// Otherwise propagation shrinks it, with these ticks and so many more for each member.
    PROPAGATION_EFFORT: (u64, u64) = (5000, 500);
    /// A smaller counter has no shape to speak of. A larger one is shaped in pieces, as the work is quadratic.
    SHAPED_INPUTS: (usize, usize) = (6, 256), tiny (3, 6);
    /// So many of each input's clauses tell which others it is akin to.
    KINSHIP_SAMPLE: usize = 64;
    /// Fewer do, once they have given so many pairs for each pair of inputs.
    KINSHIP_EFFORT: usize = 32;
    /// A node that has had to take back its silent payments this often in a call is counted from then on.
    MOST_DEMOTIONS: u8 = 3;
    /// For how many calls an undone core outlives a clean-up, since assumptions and weights tend to come back.
    UNDONE_CORE_LIFETIME: u64 = 100, tiny 2;
    /// Undone cores go at once if they are this multiple of the applied ones, as each slows a replay down.
    UNDONE_CORE_RATIO: usize = 4;
    /// Fewer clauses of dead counters are not worth what an oracle has learned.
    DEAD_CLAUSES_TOLERATED: usize = 5000, tiny 4;
    /// One more is tolerated for so many literals of the formula, which a new oracle must load.
    LITERALS_PER_DEAD_CLAUSE: usize = 3, tiny usize::MAX;
    /// What a call may always spend on cores from other weights, so that cheap calls never start afresh.
    LEAST_RESET_TICKS: u64 = 1_000_000, tiny 3000;
    /// Any forecast before this much work is noise: so many ticks, and so many for each cost, as sweeps pass over them all.
    FORECAST_WARM_UP: (u64, u64) = (500_000, 300);
    /// The forecast extends what the bound gained while the work grew by this factor.
    FORECAST_SPAN: u64 = 8;
    /// What a client is taken to spend on a round of a refinement loop.
    ROUND_TICKS: u64 = 30_000;
    /// A loop that keeps raising the bound is after a proof, and preferences only help to find a model.
    MOST_RISES: u32 = 1;
    /// Each preference is an assumption of every query.
    MOST_PREFERENCES: usize = 1024;
}
