//! Which strategies work on a problem, and with what share of the effort.

use super::and_or::AndOr;
use super::branch_and_cut::BranchAndCut;
use super::encoded_linear::EncodedLinear;
use super::linear::Linear;
use super::local::LocalSearch;
use super::msu3::Msu3;
use super::neighbourhood::Neighbourhood;
use super::oll::Oll;
use super::pairwise::Pairwise;
use super::sat::Sat;
use super::wmsu1::Wmsu1;
use super::{Strategy, Task};
use crate::options::{Algorithm, Options, OracleKind, Techniques};
use crate::oracle::{Cadical, Engine, Learning, Oracle, Tandem, Workload};

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    Sat,
    Oll,
    Wmsu1,
    Msu3,
    Linear(Learning),
    EncodedLinear,
    BranchAndBound,
    BranchAndCut,
    AndOr,
    Pairwise,
    LocalSearch,
    Neighbourhood,
}

impl Kind {
    pub fn build(self, options: &Options) -> Box<dyn Strategy> {
        match self {
            Self::Sat => Box::new(Sat::new(Box::new(Cadical::new(Workload::Decision, options)))),
            Self::Oll => Box::new(Oll::new(new_oracle, options)),
            Self::Wmsu1 => Box::new(Wmsu1::new(options)),
            Self::Msu3 => Box::new(Msu3::new(options)),
            Self::Linear(learning) => Box::new(Linear::new(learning, options)),
            Self::EncodedLinear => Box::new(EncodedLinear::new(new_oracle, options)),
            Self::BranchAndBound => Box::new(Linear::branch_and_bound(options)),
            Self::BranchAndCut => Box::new(BranchAndCut::default()),
            Self::AndOr => Box::new(AndOr::default()),
            Self::Pairwise => Box::new(Pairwise::default()),
            Self::LocalSearch => Box::new(LocalSearch::default()),
            Self::Neighbourhood => Box::new(Neighbourhood::default()),
        }
    }

    /// Whether it can prove an optimum by itself.
    pub fn is_complete(self) -> bool {
        !matches!(self, Self::LocalSearch | Self::Neighbourhood)
    }

    /// Whether it adds nothing to the others until there is a model.
    pub fn needs_model(self) -> bool {
        matches!(self, Self::BranchAndBound | Self::Neighbourhood)
    }

    /// Whether it loads the formula again after every edit.
    pub fn reloads(self) -> bool {
        matches!(self, Self::BranchAndCut | Self::AndOr | Self::Pairwise)
    }

    /// Whether it would prove the optimum of an untouched component all over again.
    pub fn needs_pins(self) -> bool {
        matches!(
            self,
            Self::Linear(_) | Self::EncodedLinear | Self::BranchAndBound | Self::BranchAndCut | Self::Pairwise
        )
    }
}

/// The oracle that the options ask for.
pub fn new_oracle(options: &Options) -> Box<dyn Oracle> {
    // In a portfolio, cutting planes have a strategy of their own.
    let learning = if options.algorithm == Algorithm::Auto { Learning::Clauses } else { Learning::Adaptive };
    match options.oracle {
        OracleKind::Cadical => Box::new(Cadical::new(Workload::Optimisation, options)),
        OracleKind::Native => Box::new(Engine::new(learning, options)),
        OracleKind::Auto => Box::new(Tandem::new(Engine::new(learning, options), options)),
    }
}

/// The strategies for this call with their shares, the likeliest winner first.
pub fn roster(task: &Task) -> Vec<(Kind, f64)> {
    let sole = match task.options.algorithm {
        Algorithm::Auto => return automatic(task),
        Algorithm::Oll => Kind::Oll,
        Algorithm::Wmsu1 => Kind::Wmsu1,
        Algorithm::Msu3 => Kind::Msu3,
        Algorithm::Linear if task.options.oracle == OracleKind::Cadical => Kind::EncodedLinear,
        Algorithm::Linear => Kind::Linear(Learning::Adaptive),
        Algorithm::BranchAndBound => Kind::BranchAndBound,
        Algorithm::BranchAndCut => Kind::BranchAndCut,
    };
    vec![(sole, 1.0)]
}

fn automatic(task: &Task) -> Vec<(Kind, f64)> {
    let (formula, options) = (task.formula, task.options);
    let (has_costs, has_rows) = (!formula.costs().is_empty(), !formula.rows().is_empty());
    let (native, cadical) = (options.oracle != OracleKind::Cadical, options.oracle != OracleKind::Native);
    let is_plain_sat = !has_costs && (!has_rows || task.learn_limit > 0) && cadical;
    let native = native && !is_plain_sat;
    let searches_locally = !is_plain_sat && options.uses(Techniques::LOCAL_SEARCH);
    let compiles = native && options.uses(Techniques::COMPILATION) && AndOr::suits(formula);
    // With few cost literals over many clauses the work is in refutation, where a linear relaxation sees little.
    let is_structural = !has_rows && 10 * formula.costs().len() < formula.var_count();
    let candidates = [
        (has_costs, Kind::Oll, 1.0),
        (native, Kind::Linear(Learning::Clauses), if is_structural { 0.7 } else { 0.4 }),
        (
            native && options.uses(Techniques::LP),
            Kind::BranchAndCut,
            if has_rows {
                1.0
            } else if is_structural {
                0.2
            } else {
                0.6
            },
        ),
        (native && has_rows && options.uses(Techniques::CUTTING_PLANES), Kind::Linear(Learning::Rows), 0.5),
        (!has_costs && cadical, Kind::Sat, 0.15),
        (has_costs && !native, Kind::EncodedLinear, 0.3),
        (has_costs && native, Kind::BranchAndBound, if is_structural { 0.1 } else { 0.3 }),
        (has_costs && compiles, Kind::AndOr, if is_structural && task.previous.is_none() { 0.2 } else { 0.02 }),
        (has_costs && native && Pairwise::suits(formula), Kind::Pairwise, 1.0),
        (searches_locally, Kind::LocalSearch, if is_structural { 0.1 } else { 0.2 }),
        (searches_locally && has_costs, Kind::Neighbourhood, 0.1),
    ];
    candidates.into_iter().filter(|entry| entry.0).map(|entry| (entry.1, entry.2)).collect()
}
