//! Why the cost cannot be lower: minimal conflicts whose cheapest hitting set costs the optimum, by the implicit hitting
//! set method (Davies and Bacchus, 2011).

use rustc_hash::FxHashSet;

use super::explanation::{Conflict, Member};
use super::inquiry::{Inquiry, Summary};
use super::workspace::{Sum, Workspace};
use crate::error::{Error, Result};
use crate::format::trace::Question;
use crate::model::{Cost, Literal, Objective};
use crate::solver::{Observer, Solver, Status};

/// Why no model is cheaper than a bound.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct CostExplanation {
    /// `Optimal` if the bound is the optimum, `Unsatisfiable` if there is no model, and `Unknown` after a stop.
    pub status: Status,
    /// What the objective costs at least by itself, plus the cheapest way to give up a member of every conflict. After a
    /// stop it may be less than that.
    pub bound: Cost,
    /// Minimal sets of soft constraints, and of literals that spare a term of the objective, that cannot all hold under
    /// the hard constraints and the assumptions.
    pub conflicts: Vec<Conflict>,
}

impl Summary for CostExplanation {
    fn summary(&self) -> Option<(Status, Vec<Cost>)> {
        let numbers = (self.status == Status::Optimal).then_some(self.bound).into_iter().collect();
        (self.status != Status::Unknown).then_some((self.status, numbers))
    }
}

impl Solver {
    /// Finds the conflicts among soft constraints and terms of the objective that force the optimal cost. That can take
    /// far longer than a solve: after a stop, the conflicts so far explain a lower bound.
    ///
    /// Like a solve, this respects the assumptions and then drops them. It ignores the cost limit.
    pub fn explain_cost(&mut self) -> Result<CostExplanation> {
        self.explain_cost_with(&mut ())
    }

    /// Like [`explain_cost`](Self::explain_cost), with an observer that may stop the question and gets its log.
    pub fn explain_cost_with(&mut self, observer: &mut dyn Observer) -> Result<CostExplanation> {
        if !self.problem.product_costs().is_empty() {
            return Err(Error::Unsupported("a conflict cannot name the products in the objective".into()));
        }
        self.require_assumptions()?;
        let explanation =
            self.ask(Question::ExplainCost, observer, |this, inquiry| HittingSets::new(this)?.run(inquiry));
        (self.pending, self.answer) = Default::default();
        explanation
    }
}

struct HittingSets<'a> {
    workspace: Workspace<'a>,
    /// Each with what giving it up costs.
    members: Vec<(Member, Cost)>,
    /// Its variable `i + 1` says that member `i` is given up, and its clauses are the conflicts.
    hitter: Solver,
    /// The cost of the cheapest model that has come up.
    upper: Cost,
    answer: CostExplanation,
}

impl<'a> HittingSets<'a> {
    fn new(owner: &'a Solver) -> Result<Self> {
        let (mut workspace, problem) = (Workspace::assuming(owner, [])?, &owner.problem);
        let objective = Sum::new(problem.literal_costs(), problem.offset());
        let spared = objective.terms.iter().map(|&(cost, literal)| (Member { id: None, switch: !literal }, cost));
        let mut members: Vec<_> = spared.collect();
        for (index, soft) in problem.softs().iter().enumerate().filter(|entry| entry.1.weight > 0) {
            members.push((Member { id: Some(soft.id), switch: workspace.switch(index)? }, soft.weight));
        }
        let mut hitter = Solver::new();
        let terms = members.iter().enumerate().map(|(index, member)| Ok((member.1, given_up(index)?)));
        hitter.set_objective(Objective::new(terms.collect::<Result<Vec<_>>>()?).with_offset(objective.least))?;
        let answer = CostExplanation { status: Status::Unknown, bound: objective.least, conflicts: Vec::new() };
        // The last solve's model spares the proof that a hitting set of its cost has a model.
        let last = owner.model().ok().filter(|model| {
            let is_true = |literal| model.value(literal);
            owner.pending.literals.iter().all(|&x| is_true(x))
                && owner.required_softs().all(|soft| soft.constraint.holds(is_true))
        });
        let upper = last.and_then(|model| problem.evaluate(|literal| model.value(literal))).unwrap_or(Cost::MAX);
        Ok(Self { workspace, members, hitter, upper, answer })
    }

    fn run(mut self, inquiry: &mut Inquiry) -> Result<CostExplanation> {
        let mut kept: Vec<usize> = (0..self.members.len()).collect();
        while self.answer.bound < self.upper {
            // Giving up one member of each new conflict finds many of them between two optimal hitting sets.
            match self.test(&kept, inquiry)? {
                None => return Ok(self.answer),
                Some(Err(core)) => {
                    let Some(conflict) = self.minimal(core, inquiry)? else { return Ok(self.answer) };
                    let Some(&cheapest) = conflict.iter().min_by_key(|&&index| self.members[index].1) else {
                        return Ok(CostExplanation {
                            status: Status::Unsatisfiable,
                            conflicts: Vec::new(),
                            ..self.answer
                        });
                    };
                    kept.retain(|&index| index != cheapest);
                    self.hitter
                        .try_add_clause(&conflict.iter().map(|&index| given_up(index)).collect::<Result<Vec<_>>>()?)?;
                    self.answer.conflicts.push(Conflict::of(conflict.iter().map(|&index| self.members[index].0)));
                }
                Some(Ok(())) => {
                    let status = inquiry.solve(&mut self.hitter)?;
                    self.answer.bound = self.answer.bound.max(self.hitter.lower_bound()?);
                    if status != Status::Optimal {
                        return Ok(self.answer);
                    }
                    let is_kept = |&index: &usize| given_up(index).and_then(|x| self.hitter.value(!x)).unwrap_or(true);
                    kept = (0..self.members.len()).filter(is_kept).collect();
                }
            }
        }
        Ok(CostExplanation { status: Status::Optimal, ..self.answer })
    }

    /// Whether the members can all hold, or else those of them that cannot. `None` after a stop.
    fn test(&mut self, indices: &[usize], inquiry: &mut Inquiry) -> Result<Option<Result<(), Vec<usize>>>> {
        let solver = &mut self.workspace.solver;
        indices.iter().try_for_each(|&index| solver.try_assume(self.members[index].0.switch))?;
        Ok(match inquiry.solve(solver)? {
            Status::Optimal => {
                let model = solver.model()?;
                let cost = self.workspace.problem.evaluate(|literal| model.value(literal));
                self.upper = self
                    .upper
                    .min(cost.ok_or_else(|| Error::Internal("a question's model violates a hard constraint".into()))?);
                Some(Ok(()))
            }
            Status::Unsatisfiable => {
                let failed: FxHashSet<Literal> = solver.failed_assumptions()?.iter().copied().collect();
                Some(Err(indices
                    .iter()
                    .copied()
                    .filter(|&index| failed.contains(&self.members[index].0.switch))
                    .collect()))
            }
            Status::Feasible | Status::Unknown => None,
        })
    }

    fn minimal(&mut self, mut core: Vec<usize>, inquiry: &mut Inquiry) -> Result<Option<Vec<usize>>> {
        // Every smaller core has the members before this place, in the same order.
        let mut place = 0;
        while place < core.len() {
            match self.test(&[&core[..place], &core[place + 1..]].concat(), inquiry)? {
                None => return Ok(None),
                Some(Ok(())) => place += 1,
                Some(Err(smaller)) => core = smaller,
            }
        }
        Ok(Some(core))
    }
}

fn given_up(index: usize) -> Result<Literal> {
    Literal::new(i32::try_from(index + 1).map_err(|_| Error::OutOfMemory)?)
}
