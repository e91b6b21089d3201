//! The incremental solver: takes edits, and solves at the cost of what they changed.

mod files;
mod observer;
mod polls;
mod recording;
mod replay;
mod results;
mod solve;

use std::fmt;

pub use files::Loaded;
pub use observer::{Interrupter, Observer, Progress};
use recording::Recorder;
pub use replay::Replayed;
use results::Answer;
pub use results::{Model, Status};
use solve::{Pending, Wear};

use crate::error::Result;
use crate::format::Legend;
use crate::format::trace::Call;
use crate::model::{Constraint, Cost, Literal, Lowering, Objective, Problem, SoftId};
use crate::options::Options;
use crate::search::Search;
use crate::statistics::Statistics;

/// An incremental solver. Solvers share nothing, and each may move between threads.
#[derive(Default)]
pub struct Solver {
    problem: Problem,
    cost_limit: Option<Cost>,
    options: Options,
    pending: Pending,
    lowering: Lowering,
    search: Search,
    searching: bool,
    wear: Wear,
    answer: Answer,
    statistics: Statistics,
    interrupter: Interrupter,
    recorder: Option<Recorder>,
    legend: Legend,
}

impl Solver {
    /// A solver with an empty problem and the default options.
    pub fn new() -> Self {
        Self::default()
    }

    /// Adds a hard clause: at least one of the literals is true.
    #[inline]
    pub fn add_clause(&mut self, literals: &[Literal]) {
        self.problem.add_clause(literals);
        self.record(|| Call::Add(Constraint::clause(literals.iter().copied())));
    }

    /// Adds a hard constraint.
    pub fn add(&mut self, constraint: Constraint) {
        self.record(|| Call::Add(constraint.clone()));
        self.problem.add(constraint);
    }

    /// Adds a soft constraint. A model that violates it pays the weight once, however far off it is.
    pub fn add_soft(&mut self, constraint: Constraint, weight: Cost) -> Result<SoftId> {
        let copy = self.recorder.is_some().then(|| constraint.clone());
        let id = self.problem.add_soft(constraint, weight)?;
        copy.into_iter().for_each(|constraint| self.record(|| Call::AddSoft(constraint, weight)));
        Ok(id)
    }

    /// Whether soft constraints of this total weight can be added, for callers that add all or none.
    pub(crate) fn check_added_weight(&self, total: Cost) -> Result<()> {
        self.problem.check_weight(0, total)
    }

    /// Replaces a soft constraint's weight. Weight 0 switches the constraint off.
    pub fn set_weight(&mut self, id: SoftId, weight: Cost) -> Result<()> {
        self.problem.set_weight(id, weight)?;
        self.record(|| Call::SetWeight(id, weight));
        Ok(())
    }

    /// A soft constraint's weight.
    pub fn weight(&self, id: SoftId) -> Result<Cost> {
        Ok(self.problem.softs()[self.problem.soft_index(id)?].weight)
    }

    /// Replaces the whole objective.
    pub fn set_objective(&mut self, objective: Objective) -> Result<()> {
        let copy = self.recorder.is_some().then(|| objective.clone());
        self.problem.set_objective(objective)?;
        copy.into_iter().for_each(|objective| self.record(|| Call::SetObjective(objective.into())));
        Ok(())
    }

    /// Replaces one term of the objective: `cost` is charged when the literal is true. The literal's negation has a
    /// term of its own.
    pub fn set_literal_cost(&mut self, literal: Literal, cost: Cost) -> Result<()> {
        self.problem.set_literal_cost(literal, cost)?;
        self.record(|| Call::SetLiteralCost(literal, cost));
        Ok(())
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        self.problem.push();
        self.record(|| Call::Push);
    }

    /// Closes the newest scope: its constraints go, and weights and objective are again as at its `push`.
    pub fn pop(&mut self) -> Result<()> {
        self.problem.pop()?;
        self.record(|| Call::Pop);
        Ok(())
    }

    /// How many scopes are open.
    pub fn scope_depth(&self) -> usize {
        self.problem.scopes().len()
    }

    /// Requires the literal to be true in the next solve.
    pub fn assume(&mut self, literal: Literal) {
        self.problem.mention(literal);
        self.pending.literals.push(literal);
        self.record(|| Call::Assume(literal));
    }

    /// Requires a soft constraint to hold in the next solve, whatever its weight.
    pub fn assume_soft(&mut self, id: SoftId) -> Result<()> {
        self.problem.soft_index(id)?;
        self.pending.softs.push(id);
        self.record(|| Call::AssumeSoft(id));
        Ok(())
    }

    /// Suggests that the first model of the next solve make the literal true. A wrong hint only costs time.
    pub fn hint(&mut self, literal: Literal) {
        self.problem.mention(literal);
        self.pending.hints.push(literal);
        self.record(|| Call::Hint(literal));
    }

    /// From now on only models that cost strictly less than the limit count, as with the top of a WBO file.
    pub fn set_cost_limit(&mut self, limit: Option<Cost>) {
        self.cost_limit = limit;
        self.record(|| Call::SetCostLimit(limit));
    }

    /// The cost limit.
    pub fn cost_limit(&self) -> Option<Cost> {
        self.cost_limit
    }

    /// The highest variable that any call has mentioned, or 0.
    pub fn max_variable(&self) -> u32 {
        self.problem.max_variable()
    }

    /// The current options.
    pub fn options(&self) -> &Options {
        &self.options
    }

    /// Replaces all options. Changing anything but a limit or the thread count drops learned clauses and cores.
    pub fn set_options(&mut self, options: Options) -> Result<()> {
        options.validate()?;
        if !options.searches_like(&self.options) {
            self.search.reset_strategies();
        }
        let old = std::mem::replace(&mut self.options, options);
        self.record_options(&old);
        Ok(())
    }

    /// Sets one option by name. [`Options::ALL`] lists them.
    pub fn set_option(&mut self, name: &str, value: &str) -> Result<()> {
        let mut options = self.options.clone();
        options.set(name, value)?;
        self.set_options(options)
    }

    /// A handle that stops this solver from elsewhere.
    pub fn interrupter(&self) -> Interrupter {
        self.interrupter.clone()
    }

    /// The work done so far.
    pub fn statistics(&self) -> &Statistics {
        &self.statistics
    }
}

impl fmt::Debug for Solver {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Solver").field("options", &self.options).field("status", &self.status()).finish_non_exhaustive()
    }
}
