//! Lists models in order of cost. A solve under clauses that block the listed ones proves the next cost, and
//! [shortcuts](super::shortcuts) supply as many models of that cost as they can.

use std::sync::Arc;

use super::Solution;
use super::inquiry::{Inquiry, Summary};
use super::listing::{Listed, Listing};
use super::neighbours::Neighbours;
use super::shortcuts::Shortcuts;
use super::solution::Variables;
use super::walk::{Penalty, Walk};
use crate::error::{Error, Result};
use crate::format::trace::{Call, Question};
use crate::model::{Cost, Literal};
use crate::solver::solve::Pending;
use crate::solver::{Observer, Solver, Status};

pub struct Enumerator {
    /// A copy of the user's solver, which also has the blocking clauses.
    solver: Solver,
    assumptions: Pending,
    variables: Arc<Variables>,
    /// The indices of the variables that tell models apart.
    projection: Vec<usize>,
    listing: Listing,
    /// How many of the listed models have their blocking clause.
    blocked: usize,
    /// Set up when a second model is asked for.
    shortcuts: Option<Shortcuts>,
    /// What the last solve took.
    solve_ticks: u64,
}

/// One step, and the number of solutions before it.
pub struct Step {
    status: Status,
    rank: usize,
    solution: Option<Solution>,
}

impl Summary for Step {
    fn summary(&self) -> Option<(Status, Vec<Cost>)> {
        let numbers = [self.rank as Cost].into_iter().chain(self.solution.as_ref().map(Solution::cost));
        (self.status != Status::Unknown).then(|| (self.status, numbers.collect()))
    }
}

impl Enumerator {
    fn new(owner: &Solver, projection: Option<&[Literal]>) -> Result<Self> {
        let (literals, softs) = (owner.pending.literals.clone(), owner.pending.softs.clone());
        let more = literals.iter().chain(projection.unwrap_or_default()).copied();
        let variables = Variables::of(&owner.problem, more)?;
        let chosen = projection.unwrap_or(variables.all()).iter().filter_map(|&literal| variables.index(literal));
        let mut projection: Vec<usize> = chosen.collect();
        projection.sort_unstable();
        projection.dedup();
        let listing = Listing::new(variables.all().len(), &projection);
        let solver = Solver { is_private: true, ..owner.try_clone()? };
        let assumptions = Pending { literals, softs, hints: Vec::new() };
        Ok(Self { solver, assumptions, variables, projection, listing, blocked: 0, shortcuts: None, solve_ticks: 0 })
    }

    fn step(&mut self, inquiry: &mut Inquiry) -> Result<Step> {
        let rank = self.listing.models().len();
        self.listing.reserve()?;
        if rank > 0 && self.shortcuts.is_none() {
            self.shortcuts = Some(self.survey()?);
        }
        if !self.shortcuts.as_mut().is_some_and(|shortcuts| shortcuts.list_next(&mut self.listing, inquiry)) {
            match self.solve(inquiry)? {
                Status::Optimal => self.list_solved()?,
                Status::Unsatisfiable => return Ok(Step { status: Status::Unsatisfiable, rank, solution: None }),
                Status::Feasible | Status::Unknown => {
                    return Ok(Step { status: Status::Unknown, rank, solution: None });
                }
            }
        }
        let Listed { bits, cost, .. } = &self.listing.models()[rank];
        let (variables, maximizes) = (self.variables.clone(), self.solver.problem.maximizes());
        let solution = Solution { variables, bits: bits.clone(), cost: *cost, maximizes, goal_values: Vec::new() };
        Ok(Step { status: Status::Optimal, rank, solution: Some(solution) })
    }

    fn solve(&mut self, inquiry: &mut Inquiry) -> Result<Status> {
        if inquiry.should_stop() {
            return Ok(Status::Unknown);
        }
        let all = self.variables.all();
        while let Some(Listed { bits, .. }) = self.listing.models().get(self.blocked) {
            let differs = self.projection.iter().map(|&index| if bits.get(index) { !all[index] } else { all[index] });
            self.solver.try_add_clause(&differs.collect::<Vec<_>>())?;
            self.blocked += 1;
        }
        self.solver.pending.literals.clone_from(&self.assumptions.literals);
        self.solver.pending.softs.clone_from(&self.assumptions.softs);
        let before = inquiry.ticks();
        let status = inquiry.solve(&mut self.solver)?;
        self.solve_ticks = inquiry.ticks() - before + self.projection.len() as u64;
        self.shortcuts.iter_mut().for_each(|shortcuts| shortcuts.note_solve(self.solve_ticks));
        Ok(status)
    }

    fn list_solved(&mut self) -> Result<()> {
        let (bits, cost) = (self.variables.read(self.solver.model()?), self.solver.cost()?);
        match self.shortcuts.as_mut().zip(self.listing.as_variant(&bits, cost)) {
            Some((shortcuts, found)) => shortcuts.list_discovery(&found, &mut self.listing),
            None => self.listing.push_first(bits, cost),
        }
        Ok(())
    }

    /// Before the first blocking clause.
    fn survey(&mut self) -> Result<Shortcuts> {
        self.solver.pending.softs.clone_from(&self.assumptions.softs);
        let problem = &self.solver.problem;
        let required = self.solver.required_softs().map(|soft| (&soft.constraint, Penalty::Hard));
        let rules = required.chain(self.solver.weighted_rules());
        let mut is_fixed = vec![false; self.variables.all().len()];
        self.assumptions
            .literals
            .iter()
            .flat_map(|&x| self.variables.index(x))
            .for_each(|index| is_fixed[index] = true);
        let starts = self.projection.iter().copied().filter(|&index| !is_fixed[index]).collect();
        let walk = Walk::new(problem, self.variables.clone(), rules)?;
        let neighbours = Neighbours::new(&walk, starts, is_fixed);
        Ok(Shortcuts::new(walk, neighbours, self.solve_ticks))
    }
}

/// The solutions of [`Solver::enumerate`], cheapest first.
///
/// It yields `None` when there is no further model, and also after a stop, which [`status`](Self::status) tells apart.
/// After a stop it can be asked again.
#[derive(Debug)]
#[must_use]
pub struct Enumeration<'a> {
    solver: &'a mut Solver,
    status: Status,
}

impl Enumeration<'_> {
    /// How the last step ended: `Optimal` with a solution, `Unsatisfiable` at the end, and `Unknown` if it was stopped.
    pub fn status(&self) -> Status {
        self.status
    }
}

impl Iterator for Enumeration<'_> {
    type Item = Result<Solution>;

    fn next(&mut self) -> Option<Result<Solution>> {
        // An error has ended the enumeration.
        self.solver.enumerator.as_ref()?;
        self.status = Status::Unknown;
        let step = self.solver.step(&mut ()).inspect(|step| self.status = step.status);
        step.map(|step| step.solution).inspect_err(|_| self.solver.end_enumeration()).transpose()
    }
}

impl Drop for Enumeration<'_> {
    fn drop(&mut self) {
        self.solver.end_enumeration();
    }
}

impl Solver {
    /// Lists the models in order of cost, each when it is asked for. With a projection, each combination of values of
    /// its variables comes once, in its cheapest model. Without, the variables are all that the problem mentions.
    ///
    /// The assumptions hold for the whole enumeration, and the limits for each step.
    pub fn enumerate(&mut self, projection: Option<&[Literal]>) -> Result<Enumeration<'_>> {
        self.start_enumeration(projection)?;
        Ok(Enumeration { solver: self, status: Status::Unknown })
    }

    /// Like [`enumerate`](Self::enumerate), for a caller that uses the solver between the steps. The enumeration is one
    /// of the problem as it is now, whatever is edited later. It replaces any earlier one.
    pub fn start_enumeration(&mut self, projection: Option<&[Literal]>) -> Result<()> {
        self.require_assumptions()?;
        self.enumerator = Some(Box::new(Enumerator::new(self, projection)?));
        (self.pending, self.answer, self.stop_reason) = Default::default();
        self.record(|| Call::StartEnumeration(projection.map(Into::into)));
        Ok(())
    }

    /// The enumeration's next solution. `None` is its end, unless there is a [`stop_reason`](Self::stop_reason).
    pub fn next_solution(&mut self) -> Result<Option<Solution>> {
        self.next_solution_with(&mut ())
    }

    /// Like [`next_solution`](Self::next_solution), with an observer that may stop the step and gets its log.
    pub fn next_solution_with(&mut self, observer: &mut dyn Observer) -> Result<Option<Solution>> {
        Ok(self.step(observer)?.solution)
    }

    /// Frees the enumeration, if there is one.
    pub fn end_enumeration(&mut self) {
        if self.enumerator.take().is_some() {
            self.record(|| Call::EndEnumeration);
        }
    }

    pub(super) fn step(&mut self, observer: &mut dyn Observer) -> Result<Step> {
        let mut enumerator = self.enumerator.take().ok_or(Error::NoEnumeration)?;
        let step = self.ask(Question::NextSolution, observer, |_, inquiry| enumerator.step(inquiry));
        self.enumerator = Some(enumerator);
        step
    }
}
