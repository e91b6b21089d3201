//! The incremental solver: takes edits, and solves at the cost of what they changed.

mod copy;
pub mod files;
mod history;
mod knowledge;
mod log;
mod modelling;
mod observer;
mod polls;
mod proof;
pub mod questions;
mod recording;
mod records;
mod rehearsal;
mod removable;
mod replay;
mod reporter;
mod results;
mod room;
mod saving;
mod solve;
mod stopping;
pub mod unstable;

use std::fmt;

pub use observer::{Interrupter, Observer, Progress};
pub use proof::Certified;
use questions::Enumerator;
use recording::Recorder;
pub use replay::Replayed;
use results::Answer;
pub use results::{Model, Status};
use room::LostEdits;
use solve::{Pending, Wear};
pub use stopping::StopReason;

use crate::error::Result;
use crate::format::Legend;
use crate::format::trace::Call;
use crate::memory::Watch;
use crate::model::{Constraint, Cost, Growth, HardId, Literal, Lowering, Objective, Problem, SoftId};
use crate::options::Options;
use crate::search::Search;
use crate::statistics::Statistics;

/// An incremental solver. Solvers share nothing, and each may move between threads.
///
/// # Memory
///
/// An edit that needs more memory than the process may take fails with [`Error::OutOfMemory`] and changes nothing.
/// [`add_clause`](Self::add_clause), [`add`](Self::add), [`push`](Self::push) and [`assume`](Self::assume) cannot
/// return that error; their `try_` forms can. If one of the four is refused, solves fail with [`Error::LostEdit`]
/// rather than answer another problem: after `assume` the next one, after `push` all, and after the others all until
/// the scope is popped.
///
/// [`Error::OutOfMemory`]: crate::Error::OutOfMemory
/// [`Error::LostEdit`]: crate::Error::LostEdit
#[derive(Default)]
pub struct Solver {
    problem: Problem,
    cost_limit: Option<Cost>,
    options: Options,
    pending: Pending,
    /// What the last solve assumed, for its proof.
    assumed: Pending,
    /// Whether that solve ran to its end, so that the next one finds the search ready.
    is_warm: bool,
    /// Whether it serves one question of another solver, and so has no long sequence ahead.
    is_private: bool,
    /// Whether it will be dropped after the next solve.
    is_last_solve: bool,
    lowering: Lowering,
    search: Search,
    searching: bool,
    wear: Wear,
    watch: Watch,
    lost: LostEdits,
    answer: Answer,
    failed_hards: Vec<HardId>,
    stop_reason: Option<StopReason>,
    /// Whether the objective was maximised when the answer was found.
    answer_maximizes: bool,
    enumerator: Option<Box<Enumerator>>,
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
        if self.try_add_clause(literals).is_err() {
            self.lost.lose_in_scope(self.scope_depth());
        }
    }

    /// Like [`add_clause`](Self::add_clause), but reports a want of [memory](Self#memory).
    #[inline]
    pub fn try_add_clause(&mut self, literals: &[Literal]) -> Result<()> {
        self.problem.make_room(Growth::clause(literals.len()))?;
        self.problem.add_clause(literals);
        self.record(|| Call::Add(Constraint::clause(literals.iter().copied())));
        Ok(())
    }

    /// Adds a hard constraint.
    pub fn add(&mut self, constraint: Constraint) {
        if self.try_add(constraint).is_err() {
            self.lost.lose_in_scope(self.scope_depth());
        }
    }

    /// Like [`add`](Self::add), but reports a want of [memory](Self#memory).
    pub fn try_add(&mut self, constraint: Constraint) -> Result<()> {
        self.problem.make_room(Growth::hard(&constraint))?;
        self.record(|| Call::Add(constraint.clone()));
        self.problem.add(constraint);
        Ok(())
    }

    /// Adds a soft constraint. A model that violates it pays the weight once, however far off it is.
    pub fn add_soft(&mut self, constraint: Constraint, weight: Cost) -> Result<SoftId> {
        self.problem.make_room(Growth::soft(&constraint))?;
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
        self.problem.make_room(Growth { weight_changes: 1, ..Growth::default() })?;
        self.problem.set_weight(id, weight)?;
        self.record(|| Call::SetWeight(id, weight));
        Ok(())
    }

    /// A soft constraint's weight.
    pub fn weight(&self, id: SoftId) -> Result<Cost> {
        Ok(self.problem.softs()[self.problem.stated_soft_index(id)?].weight)
    }

    /// Replaces the whole objective.
    pub fn set_objective(&mut self, objective: Objective) -> Result<()> {
        let cost_changes = self.problem.literal_costs().len() + objective.terms.len();
        self.problem.make_room(Growth { cost_changes, ..Growth::default() })?;
        let copy = self.recorder.is_some().then(|| objective.clone());
        self.problem.set_objective(objective)?;
        copy.into_iter().for_each(|objective| self.record(|| Call::SetObjective(objective.into())));
        Ok(())
    }

    /// Replaces one term of the objective: `cost` is charged when the literal is true. The literal's negation has a
    /// term of its own.
    pub fn set_literal_cost(&mut self, literal: Literal, cost: Cost) -> Result<()> {
        self.problem.make_room(Growth { cost_changes: 1, ..Growth::default() })?;
        self.problem.set_literal_cost(literal, cost)?;
        self.record(|| Call::SetLiteralCost(literal, cost));
        Ok(())
    }

    /// Opens a scope.
    pub fn push(&mut self) {
        if self.try_push().is_err() {
            // Every later `pop` closes the wrong scope.
            self.lost.lose_in_scope(0);
        }
    }

    /// Like [`push`](Self::push), but reports a want of [memory](Self#memory).
    pub fn try_push(&mut self) -> Result<()> {
        self.problem.make_room(Growth { scopes: 1, ..Growth::default() })?;
        self.problem.push();
        self.record(|| Call::Push);
        Ok(())
    }

    /// Closes the newest scope: its constraints go, and weights and objective are again as at its `push`.
    pub fn pop(&mut self) -> Result<()> {
        self.problem.pop()?;
        self.lost.pop_to(self.scope_depth());
        self.record(|| Call::Pop);
        Ok(())
    }

    /// How many scopes are open.
    pub fn scope_depth(&self) -> usize {
        self.problem.scopes().len()
    }

    /// Requires the literal to be true in the next solve.
    pub fn assume(&mut self, literal: Literal) {
        if self.try_assume(literal).is_err() {
            self.lost.lose_assumption();
        }
    }

    /// Like [`assume`](Self::assume), but reports a want of [memory](Self#memory).
    pub fn try_assume(&mut self, literal: Literal) -> Result<()> {
        self.problem.make_room_in(&mut self.pending.literals)?;
        self.problem.mention(literal);
        self.pending.literals.push(literal);
        self.record(|| Call::Assume(literal));
        Ok(())
    }

    /// Requires a soft constraint to hold in the next solve, whatever its weight.
    pub fn assume_soft(&mut self, id: SoftId) -> Result<()> {
        self.problem.stated_soft_index(id)?;
        self.problem.make_room_in(&mut self.pending.softs)?;
        self.pending.softs.push(id);
        self.record(|| Call::AssumeSoft(id));
        Ok(())
    }

    /// Suggests that the first model of the next solve make the literal true. A wrong hint only costs time, and
    /// one for which there is no memory is dropped.
    pub fn hint(&mut self, literal: Literal) {
        self.problem.mention(literal);
        if self.problem.make_room_in(&mut self.pending.hints).is_ok() {
            self.pending.hints.push(literal);
            self.record(|| Call::Hint(literal));
        }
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
        options.validate(self.search.strategy_names())?;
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
