//! Named counters of the work that a solver has done.

macro_rules! counters {
    ($(#[doc = $help:literal] $field:ident,)*) => {
        /// Counters of the work done since the solver was created. Later releases may add counters.
        #[derive(Clone, Debug, Default, PartialEq, Eq)]
        #[non_exhaustive]
        pub struct Statistics {
            $(#[doc = $help] pub $field: u64,)*
        }

        impl Statistics {
            /// The name of every counter, which is the name of its field.
            pub const NAMES: &'static [&'static str] = &[$(stringify!($field)),*];

            /// Every counter with its name.
            pub fn iter(&self) -> impl Iterator<Item = (&'static str, u64)> + use<> {
                Self::NAMES.iter().copied().zip([$(self.$field),*])
            }

            pub(crate) fn absorb(&mut self, other: &Self) {
                $(self.$field += other.$field;)*
            }
        }
    };
}

counters! {
    /// Calls of `solve`.
    solves,
    /// Solves that a kept model and a kept bound answered with no search.
    solves_without_search,
    /// Satisfiability queries put to an oracle.
    oracle_calls,
    /// Conflicts in all oracles, and pruned nodes in branch and bound.
    conflicts,
    /// Counted work, in ticks of about one memory access. With one thread the same calls give the same count.
    ticks,
    /// Models that improved on the best one of their solve.
    models,
    /// Cores that an oracle had to find.
    cores_found,
    /// Cores that were still applied when a later solve began, summed over the solves.
    cores_kept,
    /// Cores that were undone because a weight fell or an assumption was dropped.
    cores_undone,
    /// Undone cores that were applied again with no oracle call.
    cores_replayed,
    /// Literals that an upper bound hardened.
    hardened,
    /// Relaxation variables that `wmsu1` introduced.
    relaxation_variables,
    /// Nodes of LP-based branch and bound.
    lp_nodes,
    /// Simplex iterations.
    lp_iterations,
    /// Cuts added to the LP.
    lp_cuts,
    /// Flips in local search.
    flips,
    /// Independent components whose last optimum was kept because no change touched them.
    components_kept,
    /// Times that an oracle was rebuilt to shed dead constraints.
    rebuilds,
    /// Solves that the compiled tree of the constraints answered.
    solves_from_tree,
    /// Solves that stopped because the process was near the memory that it may use.
    memory_stops,
}

impl Statistics {
    /// The counter with this name.
    pub fn get(&self, name: &str) -> Option<u64> {
        self.iter().find(|&(other, _)| other == name).map(|(_, value)| value)
    }
}
