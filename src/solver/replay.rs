//! Makes the calls of a trace, and checks each answer against the recorded one.

use super::polls::Polls;
use super::{Observer, Solver, Status};
use crate::error::{Error, Result};
use crate::format::trace::{Call, Ending, Question, Reply, Step, Trace};
use crate::model::{Goal, HardId, SoftId};

/// How far a replay got. No answer contradicted the trace.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Replayed {
    /// The solves and questions that were run.
    pub solves: u64,
    /// The solves that were stopped short of the optimum or the refutation that the trace expects.
    pub unconfirmed: u64,
    /// Whether the observer ended the replay.
    pub stopped: bool,
}

/// The solver's numbers for one kind of the trace's ids.
#[derive(Default)]
struct Ids {
    next: u64,
    /// The trace's number and the solver's, in ascending order.
    pairs: Vec<(u64, u64)>,
}

impl Ids {
    fn add(&mut self, own: u64) {
        self.pairs.push((self.next, own));
        self.next += 1;
    }

    fn get(&self, number: u64) -> Option<u64> {
        self.pairs.binary_search_by_key(&number, |pair| pair.0).ok().map(|index| self.pairs[index].1)
    }

    fn skip_to(&mut self, number: u64) -> Result<()> {
        if number < self.next {
            return Err(Error::Unsupported(format!("the id {number} has been passed: ids can only rise")));
        }
        self.next = number;
        Ok(())
    }
}

/// What the calls of a trace leave for later ones.
#[derive(Default)]
pub(super) struct Context {
    softs: Ids,
    hards: Ids,
    goals: Vec<Goal>,
}

impl Context {
    fn soft(&self, id: SoftId, solver: &Solver) -> Result<SoftId> {
        let found = self.softs.get(id.get()).map(SoftId::new);
        found.filter(|&found| solver.weight(found).is_ok()).ok_or(Error::UnknownSoft(id))
    }

    fn hard(&self, id: HardId, solver: &Solver) -> Result<HardId> {
        let found = self.hards.get(id.get()).map(HardId::new);
        found.filter(|&found| solver.constraint_name(found).is_ok()).ok_or(Error::UnknownHard(id))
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
        let (mut replayed, mut context) = (Replayed::default(), Context::default());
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
                Step::Call { line, call: Call::Ask(question, ref expected) } => {
                    let expected = expected.as_deref();
                    let limit = if let Some(&Reply::Stopped(polls)) = expected { Some(polls) } else { None };
                    let mut polls = Polls::new(observer, limit);
                    let found = match self.reply_to(question, &std::mem::take(&mut context.goals), &mut polls) {
                        // After a solve that was stopped, there is nothing to explain.
                        Err(Error::NothingToExplain) if self.status() != Some(Status::Optimal) => None,
                        Err(_) if expected == Some(&Reply::Failed) => None,
                        Err(error) => return Err(error.in_line(&trace.name, line)),
                        Ok(found) => found,
                    };
                    if let (Some(expected), Some(found)) = (expected, &found)
                        && contradicts(question, expected, found)
                    {
                        let cause = format!("the trace expects '{expected}', but the solver found '{found}'");
                        return Err(Error::Mismatch { file: trace.name.clone(), line, cause });
                    }
                    replayed.solves += 1;
                    replayed.unconfirmed += u64::from(found.is_none() && matches!(expected, Some(Reply::Whole(..))));
                    if found.is_none() && polls.observer_stopped {
                        return Ok(Replayed { stopped: true, ..replayed });
                    }
                }
                Step::Call { line, ref call } => {
                    self.edit(call, &mut context).map_err(|error| error.in_line(&trace.name, line))?;
                }
            }
        }
        Ok(replayed)
    }

    pub(super) fn edit(&mut self, call: &Call, context: &mut Context) -> Result<()> {
        match *call {
            Call::Add(ref constraint) => self.try_add(constraint.clone())?,
            Call::AddSoft(ref constraint, weight) => {
                context.softs.add(self.add_soft(constraint.clone(), weight)?.get())
            }
            Call::SetWeight(id, weight) => self.set_weight(context.soft(id, self)?, weight)?,
            Call::SetLiteralCost(literal, cost) => self.set_literal_cost(literal, cost)?,
            Call::SetObjective(ref objective) => self.set_objective((**objective).clone())?,
            Call::Push => self.try_push()?,
            Call::Pop => self.pop()?,
            Call::Assume(literal) => self.try_assume(literal)?,
            Call::AssumeSoft(id) => self.assume_soft(context.soft(id, self)?)?,
            Call::Hint(literal) => self.hint(literal),
            Call::SetCostLimit(limit) => self.set_cost_limit(limit),
            Call::SetOptions(ref settings) => {
                let mut options = self.options.clone();
                settings.iter().try_for_each(|(name, value)| options.set(name, value))?;
                self.set_options(options)?;
            }
            Call::NextId(id) => context.softs.skip_to(id.get())?,
            Call::Declare(variable, ref name) => self.declare(variable, name.as_deref())?,
            Call::AddRemovable(ref constraint, ref name) => {
                context.hards.add(self.add_with_id(constraint.clone(), name.as_deref())?.get());
            }
            Call::Remove(id) => self.remove(context.hard(id, self)?)?,
            Call::NextHardId(id) => context.hards.skip_to(id.get())?,
            Call::Goal(ref goal) => {
                let softs = goal.softs.iter().map(|&id| context.soft(id, self)).collect::<Result<_>>()?;
                context.goals.push(Goal { objective: goal.objective.clone(), softs });
            }
            Call::StartEnumeration(ref projection) => self.start_enumeration(projection.as_deref())?,
            Call::EndEnumeration => self.end_enumeration(),
            Call::Solve(_) | Call::Ask(..) => {}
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

fn contradicts(question: Question, expected: &Reply, found: &Reply) -> bool {
    let (Reply::Whole(_, recorded), Reply::Whole(_, numbers)) = (expected, found) else { return false };
    // A step that was stopped in only one of the two runs shifts the later ones.
    let is_shifted = question == Question::NextSolution && !recorded.is_empty() && recorded.first() != numbers.first();
    let is_bare =
        recorded.is_empty() && matches!((expected, found), (Reply::Whole(a, _), Reply::Whole(b, _)) if a == b);
    expected != found && !is_shifted && !is_bare
}
