//! Who knows better than the solver under test.

use corelax::{Algorithm, Cost, Options, OracleKind, Solver, Status, Tuning};

use crate::call::{Call, Watch, literal};
use crate::check::{Verdict, ensure};
use crate::exhaustive;
use crate::reference::{Problem, Query, Reference};
use crate::session::perform;
use crate::watcher::Watcher;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Judge {
    /// Enumeration.
    Exhaustive,
    /// A new solver with another algorithm. Either solver may run out of polls, and is then held to its bounds.
    FreshSolver,
}

/// What a judge found out about the models of a query.
#[derive(Clone, Copy, Debug)]
pub struct Finding {
    /// The cost of the cheapest model that it found.
    pub cost: Option<Cost>,
    /// No model costs less. [`Cost::MAX`] says that there is none.
    pub lower_bound: Cost,
}

impl Finding {
    pub fn is_exact(self) -> bool {
        self.cost.unwrap_or(Cost::MAX) == self.lower_bound
    }
}

impl Judge {
    /// How many polls a solve may take. Tiny tuning polls about a thousand times as often.
    pub fn patience(self, options: &Options) -> u64 {
        let (tiny, default) = match self {
            Self::Exhaustive if self.expects_answer(options) => (1_000_000, 10_000),
            Self::Exhaustive => (3_000, 20),
            Self::FreshSolver => (15_000, 300),
        };
        if options.tuning == Tuning::Tiny { tiny } else { default }
    }

    /// Whether running out of polls is a hang. Fu and Malik's relaxation can be exponential on a dozen variables, so
    /// for it a campaign only checks that running out is rare.
    pub fn expects_answer(self, options: &Options) -> bool {
        self == Self::Exhaustive && options.algorithm != Algorithm::Wmsu1
    }

    pub fn examine(self, reference: &Reference, query: &Query) -> Verdict<Finding> {
        if self == Self::Exhaustive {
            let cost = exhaustive::optimum(&reference.problem, query);
            return Ok(Finding { cost, lower_bound: cost.unwrap_or(Cost::MAX) });
        }
        let (algorithm, oracle) = match (reference.options.algorithm, reference.options.oracle) {
            (Algorithm::Auto, OracleKind::Cadical) => (Algorithm::BranchAndCut, OracleKind::Native),
            (Algorithm::Auto, _) => (Algorithm::Oll, OracleKind::Cadical),
            _ => (Algorithm::Auto, OracleKind::Auto),
        };
        let mut solver = Solver::new();
        let options = [Call::option("algorithm", algorithm), Call::option("oracle", oracle)];
        for call in options.into_iter().chain(statement(&reference.problem, query)) {
            perform(&mut solver, &call).map_err(|error| format!("a fresh solver rejects '{call}': {error}"))?;
        }
        let mut watcher = Watcher::new(&solver, Watch::Quiet, self.patience(solver.options()), reference);
        if solver.solve_with(&mut watcher) == Status::Unsatisfiable {
            return Ok(Finding { cost: None, lower_bound: Cost::MAX });
        }
        let cost = solver.cost().ok();
        if let Ok(model) = solver.model() {
            let price = reference.problem.price(query, |number| model.value(literal(number)));
            ensure!(price.as_ref().ok() == cost.as_ref(), "a fresh {algorithm} solver claims {cost:?}: {price:?}");
        }
        Ok(Finding { cost, lower_bound: solver.lower_bound().unwrap() })
    }
}

/// The calls that state a query with no scope, assumption or change.
fn statement(problem: &Problem, query: &Query) -> impl Iterator<Item = Call> {
    let hard = problem.hard.iter().cloned().chain(problem.assumed(query)).map(Call::Add);
    let softs = problem.softs.values().map(|(rule, weight)| Call::AddSoft(rule.clone(), *weight));
    let terms = problem.literal_costs.iter().map(|(&literal, &cost)| (cost, literal)).collect();
    hard.chain(softs).chain([Call::SetObjective(terms, problem.offset), Call::SetCostLimit(query.cost_limit)])
}
