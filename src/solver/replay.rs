//! Makes the calls of a trace, and checks each answer against the recorded one.

use super::polls::Polls;
use super::{Observer, Solver, Status};
use crate::error::{Error, Result};
use crate::format::trace::{Call, Ending, Step, Trace};
use crate::model::SoftId;

/// How far a replay got. No answer contradicted the trace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replayed {
    /// The solves that were run.
    pub solves: u64,
    /// The solves that were stopped short of the optimum or the refutation that the trace expects.
    pub unconfirmed: u64,
    /// Whether the observer ended the replay.
    pub stopped: bool,
}

/// The solver's ids for the trace's soft constraints.
#[derive(Default)]
struct Ids {
    next: u64,
    /// The trace's id and the solver's, in ascending order.
    pairs: Vec<(SoftId, SoftId)>,
}

impl Ids {
    fn get(&self, id: SoftId, solver: &Solver) -> Result<SoftId> {
        let found = self.pairs.binary_search_by_key(&id, |pair| pair.0).ok().map(|index| self.pairs[index].1);
        found.filter(|&found| solver.weight(found).is_ok()).ok_or(Error::UnknownSoft(id))
    }
}

impl Solver {
    /// Makes the trace's calls. Fails at the first call that is rejected, or whose answer contradicts the recorded one;
    /// the calls before it stay made.
    pub fn replay(&mut self, trace: &Trace) -> Result<Replayed> {
        self.replay_with(trace, &mut (), |_| {})
    }

    /// Like [`replay`](Self::replay). The observer watches every solve and may end the replay, and `after_solve` sees
    /// each answer before it is checked.
    pub fn replay_with(
        &mut self,
        trace: &Trace,
        observer: &mut dyn Observer,
        mut after_solve: impl FnMut(&Self),
    ) -> Result<Replayed> {
        let (mut replayed, mut ids) = (Replayed::default(), Ids::default());
        for step in &trace.steps {
            match *step {
                Step::Clauses(ref run) => trace.clauses.range(run.clone()).for_each(|clause| self.add_clause(clause)),
                Step::Call { line, call: Call::Solve(expected) } => {
                    if observer.should_stop() {
                        return Ok(Replayed { stopped: true, ..replayed });
                    }
                    let mut polls = Polls::new(observer, expected.and_then(|ending| ending.polls));
                    let status = self.try_solve_with(&mut polls)?;
                    after_solve(self);
                    if let Some(cause) = expected.and_then(|ending| self.contradiction(status, ending)) {
                        return Err(Error::Mismatch { file: trace.name.clone(), line, cause });
                    }
                    let cut_short = matches!(status, Status::Feasible | Status::Unknown);
                    replayed.solves += 1;
                    replayed.unconfirmed += u64::from(cut_short && expected.is_some_and(|ending| ending.code >= 20));
                    if cut_short && polls.observer_stopped {
                        return Ok(Replayed { stopped: true, ..replayed });
                    }
                }
                Step::Call { line, ref call } => {
                    let locate = |error| Error::Parse { file: trace.name.clone(), line, cause: error };
                    self.edit(call, &mut ids).map_err(|error| locate(error.to_string()))?;
                }
            }
        }
        Ok(replayed)
    }

    fn edit(&mut self, call: &Call, ids: &mut Ids) -> Result<()> {
        match *call {
            Call::Add(ref constraint) => self.add(constraint.clone()),
            Call::AddSoft(ref constraint, weight) => {
                ids.pairs.push((SoftId::new(ids.next), self.add_soft(constraint.clone(), weight)?));
                ids.next += 1;
            }
            Call::SetWeight(id, weight) => self.set_weight(ids.get(id, self)?, weight)?,
            Call::SetLiteralCost(literal, cost) => self.set_literal_cost(literal, cost)?,
            Call::SetObjective(ref objective) => self.set_objective((**objective).clone())?,
            Call::Push => self.push(),
            Call::Pop => self.pop()?,
            Call::Assume(literal) => self.assume(literal),
            Call::AssumeSoft(id) => self.assume_soft(ids.get(id, self)?)?,
            Call::Hint(literal) => self.hint(literal),
            Call::SetCostLimit(limit) => self.set_cost_limit(limit),
            Call::SetOptions(ref settings) => {
                let mut options = self.options.clone();
                settings.iter().try_for_each(|(name, value)| options.set(name, value))?;
                self.set_options(options)?;
            }
            Call::NextId(id) if id.get() < ids.next => {
                return Err(Error::Unsupported(format!("the id {id} has been passed: ids can only rise")));
            }
            Call::NextId(id) => ids.next = id.get(),
            Call::Solve(_) => {}
        }
        Ok(())
    }

    /// A solve that was stopped, then or now, claims only bounds, and those must leave room for the other's answer.
    fn contradiction(&self, status: Status, expected: Ending) -> Option<String> {
        let (lower, cost) = (self.lower_bound().ok(), self.cost().ok());
        let admits_cost = lower.is_some_and(|lower| lower <= expected.cost);
        let (consistent, claim) = match expected.code {
            30 => (admits_cost && cost.is_none_or(|cost| cost >= expected.cost), "the optimum"),
            10 => (admits_cost, "a model of cost"),
            20 => (cost.is_none(), "no model"),
            _ => return None,
        };
        (!consistent).then(|| {
            let claim = if expected.code == 20 { claim.into() } else { format!("{claim} {}", expected.cost) };
            let found = match (status, lower, cost) {
                (Status::Optimal, _, Some(cost)) => format!("the optimum {cost}"),
                (_, Some(lower), Some(cost)) => format!("an optimum from {lower} to {cost}"),
                (_, Some(lower), None) => format!("the lower bound {lower}"),
                _ => "that there is no model".into(),
            };
            format!("the trace expects {claim}, but the solver found {found}")
        })
    }
}
