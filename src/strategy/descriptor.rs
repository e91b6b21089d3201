//! How a strategy describes itself to the scheduler.

use super::task::{Strategy, Task};
use crate::model::Formula;
use crate::options::{Options, OracleKind};
use crate::tuning::ParameterInfo;

bitflags::bitflags! {
    /// What the scheduler must allow for.
    #[derive(Clone, Copy, Debug, PartialEq, Eq)]
    pub struct Needs: u8 {
        /// It adds nothing to the others until there is a model.
        const MODEL = 1 << 0;
        /// It loads the formula again after every edit.
        const RELOAD = 1 << 1;
        /// Its work pays off in later calls, and only while nothing but weights changes.
        const INVESTMENT = 1 << 2;
    }
}

/// One line of the list of strategies.
#[derive(Clone, Copy)]
pub struct Descriptor {
    /// Its name in the log, the statistics and the `skip` option.
    pub name: &'static str,
    /// Whether an `algorithm` other than `auto` runs it.
    pub is_chosen: fn(&Options) -> bool,
    /// Its first share of the work, if it applies to the call.
    pub share: fn(&Features) -> Option<f64>,
    pub needs: Needs,
    /// Whether it can prove an optimum, which lets it challenge the leader of a sequence of calls.
    pub proves: bool,
    /// Whether it ends every call that it applies to, given time.
    pub is_complete: bool,
    pub parameters: &'static [ParameterInfo],
    pub build: fn(&Options) -> Box<dyn Strategy>,
}

impl Descriptor {
    /// A complete strategy that only `auto` runs, with no needs or parameters.
    pub const fn new(
        name: &'static str,
        share: fn(&Features) -> Option<f64>,
        build: fn(&Options) -> Box<dyn Strategy>,
    ) -> Self {
        let needs = Needs::empty();
        Self { name, is_chosen: |_| false, share, needs, proves: true, is_complete: true, parameters: &[], build }
    }
}

/// What can be told of a call without reading its constraints.
pub struct Features<'a> {
    pub formula: &'a Formula,
    pub options: &'a Options,
    pub has_costs: bool,
    pub has_rows: bool,
    /// Whether an earlier call had a model.
    pub has_previous: bool,
    /// No call follows, so a good model lets OLL fix for good what no better one can pay.
    pub is_last: bool,
    /// Whether the caller listens to learned clauses.
    pub wants_learned: bool,
    /// Clauses without costs, which CaDiCaL solves best.
    pub is_plain_sat: bool,
    /// Whether strategies that stand on the native engine, or on no oracle, may run.
    pub allows_native: bool,
    pub allows_cadical: bool,
    /// With few cost literals over many clauses the work is in refutation, where a linear relaxation sees little.
    pub is_structural: bool,
}

impl<'a> Features<'a> {
    pub fn of(task: &Task<'a>) -> Self {
        let Task { formula, options, .. } = *task;
        let (has_costs, has_rows) = (!formula.costs().is_empty(), !formula.rows().is_empty());
        let (wants_learned, allows_cadical) = (task.learn_limit > 0, options.oracle != OracleKind::Native);
        let is_plain_sat = !has_costs && (!has_rows || wants_learned) && allows_cadical;
        Self {
            formula,
            options,
            has_costs,
            has_rows,
            has_previous: task.previous.is_some(),
            is_last: task.is_last,
            wants_learned,
            is_plain_sat,
            allows_native: options.oracle != OracleKind::Cadical && !is_plain_sat,
            allows_cadical,
            is_structural: !has_rows && 10 * formula.costs().len() < formula.var_count(),
        }
    }
}
