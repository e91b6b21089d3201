//! Why there is no model: a minimal conflict, by deletion with core refinement and recursive model rotation (Belov and
//! Marques-Silva, 2011).

use rustc_hash::FxHashSet;

use super::inquiry::{Inquiry, Summary};
use super::walk::{Penalty, Walk};
use super::workspace::Workspace;
use crate::error::{Error, Result};
use crate::format::trace::Question;
use crate::model::{Constraint, Cost, HardId, Literal, SoftId};
use crate::solver::{Observer, Solver, Status};

/// Things that cannot all hold, given the hard constraints that have no id. Each list is in ascending order.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
#[non_exhaustive]
pub struct Conflict {
    /// Literals, each of which would have to be true.
    pub literals: Vec<Literal>,
    /// Soft constraints.
    pub softs: Vec<SoftId>,
    /// Removable hard constraints.
    pub hards: Vec<HardId>,
}

/// Why a solve was unsatisfiable.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Explanation {
    /// Assumptions and removable constraints that have no model together.
    pub conflict: Conflict,
    /// Whether there is a model without any one of them. It is false only after a stop.
    pub is_minimal: bool,
}

impl Summary for Explanation {
    fn summary(&self) -> Option<(Status, Vec<Cost>)> {
        self.is_minimal.then(|| (Status::Unsatisfiable, Vec::new()))
    }
}

/// What a conflict can blame, with the literal that stands for it in a workspace.
#[derive(Clone, Copy)]
pub struct Member {
    /// A soft or removable constraint. Otherwise the member is the literal itself.
    pub id: Option<SoftId>,
    pub switch: Literal,
}

impl Conflict {
    pub(super) fn of(members: impl IntoIterator<Item = Member>) -> Self {
        let mut conflict = Self::default();
        for Member { id, switch } in members {
            match id.map(|id| id.as_hard().ok_or(id)) {
                None => conflict.literals.push(switch),
                Some(Ok(hard)) => conflict.hards.push(hard),
                Some(Err(soft)) => conflict.softs.push(soft),
            }
        }
        conflict.literals.sort_unstable();
        conflict.softs.sort_unstable();
        conflict.hards.sort_unstable();
        conflict
    }
}

impl Solver {
    /// After an unsatisfiable solve, shrinks its failed assumptions and removable constraints to a set from which none
    /// can be left out. The set is empty if the other hard constraints and the cost limit alone have no model.
    ///
    /// The solve's results stay, and so do assumptions that have been made since. The limits hold for the whole question.
    pub fn explain(&mut self) -> Result<Explanation> {
        self.explain_with(&mut ())
    }

    /// Like [`explain`](Self::explain), with an observer that may stop the question and gets its log.
    pub fn explain_with(&mut self, observer: &mut dyn Observer) -> Result<Explanation> {
        self.require_whole()?;
        self.failed_softs().map_err(|_| Error::NothingToExplain)?;
        self.ask(Question::Explain, observer, Self::shrink_refutation)
    }

    fn shrink_refutation(&self, inquiry: &mut Inquiry) -> Result<Explanation> {
        let literals = self.failed_assumptions()?;
        let mut workspace = Workspace::new(self, literals.iter().copied())?;
        workspace.respect_cost_limit(self.cost_limit)?;
        let mut members: Vec<Member> = literals.iter().map(|&switch| Member { id: None, switch }).collect();
        let mut constraints: Vec<Constraint> = literals.iter().map(|&literal| literal.into()).collect();
        for id in self.failed_softs()?.iter().copied().chain(self.failed_hards.iter().map(|id| id.as_soft())) {
            let softs = self.problem.softs();
            if let Some(index) =
                self.problem.soft_index(id).ok().filter(|&index| !self.problem.is_removed(&softs[index]))
            {
                members.push(Member { id: Some(id), switch: workspace.switch(index)? });
                constraints.push(softs[index].constraint.clone());
            }
        }
        let rules = constraints.iter().map(|constraint| (constraint, Penalty::Hard));
        let walk = Walk::new(&self.problem, workspace.variables.clone(), rules.chain(self.weighted_rules()))?;
        let (open, is_needed) = ((0..members.len()).collect(), vec![false; members.len()]);
        let mut deletion = Deletion { workspace, members, open, is_needed, walk, cost_limit: self.cost_limit };
        let is_minimal = deletion.run(inquiry)?;
        let Deletion { members, open, is_needed, .. } = deletion;
        let kept = (0..members.len()).filter(|&index| is_needed[index]).chain(open);
        Ok(Explanation { conflict: Conflict::of(kept.map(|index| members[index])), is_minimal })
    }

    pub(super) fn weighted_rules(&self) -> impl Iterator<Item = (&Constraint, Penalty)> {
        let weighted = self.problem.softs().iter().filter(|soft| soft.weight > 0);
        weighted.map(|soft| (&soft.constraint, Penalty::Weight(soft.weight)))
    }
}

/// The needed members and the open ones have no model together.
struct Deletion<'a> {
    workspace: Workspace<'a>,
    members: Vec<Member>,
    open: Vec<usize>,
    is_needed: Vec<bool>,
    /// Its first rules are the members.
    walk: Walk,
    cost_limit: Option<Cost>,
}

impl Deletion<'_> {
    /// Returns whether no member is left open.
    fn run(&mut self, inquiry: &mut Inquiry) -> Result<bool> {
        // The first round leaves nobody out: edits since the solve may have ended the conflict.
        let mut left_out = None;
        loop {
            let solver = &mut self.workspace.solver;
            self.open.iter().try_for_each(|&index| solver.try_assume(self.members[index].switch))?;
            match (inquiry.solve(solver)?, left_out) {
                (Status::Unsatisfiable, _) => self.refine(left_out)?,
                (Status::Optimal, Some(member)) => self.rotate(member)?,
                (Status::Optimal, None) => return Err(Error::NothingToExplain),
                (Status::Feasible | Status::Unknown, _) => {
                    self.open.extend(left_out);
                    return Ok(false);
                }
            }
            left_out = self.open.pop();
            if left_out.is_none() {
                return Ok(true);
            }
        }
    }

    /// Keeps the open members that the refutation used.
    fn refine(&mut self, left_out: Option<usize>) -> Result<()> {
        let failed: FxHashSet<Literal> = self.workspace.solver.failed_assumptions()?.iter().copied().collect();
        let unused = self.open.extract_if(.., |index| !failed.contains(&self.members[*index].switch));
        for index in unused.chain(left_out) {
            self.walk.waive(index);
            // The switch of a soft constraint may also count towards the cost limit.
            let Member { id, switch } = self.members[index];
            if id.is_some_and(|id| id.as_hard().is_some()) && self.workspace.variables.index(switch).is_none() {
                self.workspace.solver.try_add_clause(&[!switch])?;
            }
        }
        Ok(())
    }

    /// The model violates this member alone, which is so needed. If a flip leaves another as the only violated
    /// constraint, that one is needed too.
    fn rotate(&mut self, member: usize) -> Result<()> {
        let walk = &mut self.walk;
        walk.move_to(&self.workspace.variables.read(self.workspace.solver.model()?));
        self.is_needed[member] = true;
        let mut needed = vec![member];
        let end = walk.ticks + 20 * walk.size();
        // For each step of the path: the flip that led there, and those still to try.
        let mut path = vec![(None, walk.remedies(member).collect::<Vec<_>>())];
        while let Some((entry, untried)) = path.last_mut() {
            let Some(variable) = untried.pop().filter(|_| walk.ticks < end) else {
                entry.iter().for_each(|&variable| walk.flip(variable));
                path.pop();
                continue;
            };
            walk.flip(variable);
            match walk.broken()[..] {
                [only]
                    if self.is_needed.get(only as usize) == Some(&false)
                        && self.cost_limit.is_none_or(|limit| walk.cost < limit) =>
                {
                    self.is_needed[only as usize] = true;
                    needed.push(only as usize);
                    path.push((Some(variable), walk.remedies(only as usize).collect()));
                }
                _ => walk.flip(variable),
            }
        }
        self.open.retain(|&index| !self.is_needed[index]);
        needed.into_iter().try_for_each(|index| self.workspace.solver.try_add_clause(&[self.members[index].switch]))
    }
}
