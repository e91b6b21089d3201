//! The tuning parameters of the tandem, of CaDiCaL's metering, and of the exchange of clauses between oracles.

crate::tuning::parameters! {
    /// What the native engine may spend on a query before CaDiCaL joins: most queries end sooner.
    HEAD_START: u64 = 12_000_000, tiny 30;
    /// It grows by this much for each literal that CaDiCaL would first have to load.
    HEAD_START_PER_LITERAL: u64 = 60, tiny 0;
    /// A turn is at least this fraction of the head start and this fraction of the query so far, as each restarts.
    TURN_DIVISORS: (u64, u64) = (10, 8);
    /// CaDiCaL's part of the effort on the first hard query.
    FIRST_CADICAL_SHARE: f64 = 0.3;
    /// The least part of either oracle, so that it can still show that it has become the better one.
    LEAST_SHARE: f64 = 0.05;
    /// How far one hard query moves the shares towards the oracle that answered it.
    SHARE_STEP: f64 = 0.15;
    /// Between two callbacks CaDiCaL may pass over the whole formula a few times. Whatever its ticks say, the caller is
    /// polled before such passes could add up to this many literals.
    LITERALS_PER_POLL: u64 = 4_000_000;
    /// CaDiCaL asks whether to stop at every other decision or simplification step. This many are charged at once.
    QUESTIONS_PER_CHARGE: u32 = 5;
    /// Longer clauses of another oracle slow propagation down more than they prune.
    LONGEST_SHARED_CLAUSE: usize = 8;
    /// CaDiCaL never forgets a clause that it is given, so it takes only the shortest of them.
    LONGEST_PERMANENT_CLAUSE: usize = 3;
}
