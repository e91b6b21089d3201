//! Several goals: in order of priority, or their Pareto front.
//!
//! Priorities become weights, so that one solve settles them all: a bound that fixes a goal at its optimum is a
//! constraint that every later proof must reason through again. A front is walked in the same order, one solve for
//! each point, which then has to be beaten in one of the later goals. [Two goals](super::two_goals) have a faster way.

use super::Solution;
use super::inquiry::{Inquiry, Summary};
use super::two_goals::TwoGoals;
use super::workspace::{Sum, Workspace};
use crate::error::{Error, Result};
use crate::format::trace::{Call, Question};
use crate::model::{Constraint, Cost, Goal, Objective, Problem, Shape};
use crate::solver::{Model, Observer, Solver, Status};

/// Goals share a solve while their combined weights stay below this, which keeps them within machine words.
const WIDEST_SPAN: Cost = 1 << 60;

/// The answer to a question about several goals.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Optima {
    /// `Optimal` if the answer is whole, and `Unsatisfiable` if there is no model. After a stop it is `Feasible` with
    /// solutions and `Unknown` without.
    pub status: Status,
    /// For priorities, the best solution. For a front, one for each point, from the best in the first goal to the worst.
    pub solutions: Vec<Solution>,
}

impl Optima {
    pub(super) fn new(solutions: Vec<Solution>, is_whole: bool) -> Self {
        let status = match (is_whole, solutions.is_empty()) {
            (true, false) => Status::Optimal,
            (true, true) => Status::Unsatisfiable,
            (false, false) => Status::Feasible,
            (false, true) => Status::Unknown,
        };
        Self { status, solutions }
    }
}

impl Summary for Optima {
    fn summary(&self) -> Option<(Status, Vec<Cost>)> {
        let values = self.solutions.iter().flat_map(|solution| solution.goal_values()).copied();
        matches!(self.status, Status::Optimal | Status::Unsatisfiable).then(|| (self.status, values.collect()))
    }
}

impl Solver {
    /// Optimises the first goal, then the second among the optima of the first, and so on. After a stop, the solution
    /// is the best one so far.
    ///
    /// The solver's own objective and soft constraints count only where a goal names them, and towards the cost limit.
    /// Like a solve, this respects the assumptions and then drops them, and the limits hold for the whole question.
    pub fn lexicographic(&mut self, goals: &[Goal]) -> Result<Optima> {
        self.lexicographic_with(goals, &mut ())
    }

    /// Like [`lexicographic`](Self::lexicographic), with an observer that may stop the question and gets its log.
    pub fn lexicographic_with(&mut self, goals: &[Goal], observer: &mut dyn Observer) -> Result<Optima> {
        self.ask_about(goals, Question::Lexicographic, observer, |ranking, inquiry| ranking.best(true, inquiry))
    }

    /// Finds one solution for each combination of goal values that no model improves in one goal without worsening
    /// another. After a stop, the solutions are a part of the front. Otherwise as [`lexicographic`](Self::lexicographic).
    pub fn pareto_front(&mut self, goals: &[Goal]) -> Result<Optima> {
        self.pareto_front_with(goals, &mut ())
    }

    /// Like [`pareto_front`](Self::pareto_front), with an observer that may stop the question and gets its log.
    pub fn pareto_front_with(&mut self, goals: &[Goal], observer: &mut dyn Observer) -> Result<Optima> {
        self.ask_about(goals, Question::Pareto, observer, |ranking, inquiry| ranking.front(inquiry))
    }

    /// The solver's own cost as a goal: its objective, and all of its soft constraints.
    pub fn cost_goal(&self) -> Goal {
        self.problem.cost_goal()
    }

    /// Fails if the goal has an unknown soft constraint, or values past 127 bits.
    pub(crate) fn check_goal(&self, goal: &Goal) -> Result<()> {
        let add = |sum: u128, &id| Ok::<_, Error>(sum.saturating_add(self.weight(id)?.unsigned_abs()));
        let magnitude = goal.softs.iter().try_fold(goal.objective.magnitude(), add)?;
        if magnitude < Cost::MAX.unsigned_abs() { Ok(()) } else { Err(Error::CostOverflow) }
    }

    fn ask_about(
        &mut self,
        goals: &[Goal],
        question: Question,
        observer: &mut dyn Observer,
        work: fn(&mut Ranking, &mut Inquiry) -> Result<Optima>,
    ) -> Result<Optima> {
        if goals.is_empty() {
            return Err(Error::NoGoal);
        }
        goals.iter().try_for_each(|goal| self.check_goal(goal))?;
        self.require_assumptions()?;
        goals.iter().for_each(|goal| self.record(|| Call::Goal(Box::new(goal.clone()))));
        let optima = self.ask(question, observer, |this, inquiry| work(&mut Ranking::new(this, goals)?, inquiry));
        (self.pending, self.answer) = Default::default();
        optima
    }
}

pub struct Ranking<'a> {
    pub workspace: Workspace<'a>,
    goals: &'a [Goal],
    pub sums: Vec<Sum>,
    /// The objectives of the solves that it takes to settle all goals.
    stages: Vec<Sum>,
}

impl<'a> Ranking<'a> {
    fn new(owner: &'a Solver, goals: &'a [Goal]) -> Result<Self> {
        let mut workspace = Workspace::assuming(owner, goals.iter().flat_map(|goal| goal.objective.literals()))?;
        workspace.respect_cost_limit(owner.cost_limit)?;
        let sums = goals.iter().map(|goal| workspace.sum_of(goal)).collect::<Result<Vec<_>>>()?;
        Ok(Self { workspace, goals, stages: stages(&sums), sums })
    }

    fn front(&mut self, inquiry: &mut Inquiry) -> Result<Optima> {
        if self.goals.len() == 2 && self.stages.len() == 1 {
            return TwoGoals::front(self, inquiry);
        }
        let mut points = Vec::new();
        loop {
            let Optima { status, mut solutions } = self.best(false, inquiry)?;
            let Some(point) = solutions.pop().filter(|_| status == Status::Optimal) else {
                return Ok(Optima::new(points, status == Status::Unsatisfiable));
            };
            let later = self.goals.iter().zip(&self.sums).skip(1);
            let better = later.map(|(goal, sum)| sum.below(cost_of(goal, self.workspace.problem, &point)));
            self.workspace.solver.try_add(match <[Constraint; 1]>::try_from(better.collect::<Vec<_>>()) {
                Ok([only]) => only,
                Err(parts) => Constraint(Shape::Any(parts.into())),
            })?;
            points.push(point);
        }
    }

    /// With `is_last`, the private solver has no other work after this.
    fn best(&mut self, is_last: bool, inquiry: &mut Inquiry) -> Result<Optima> {
        let is_staged = self.stages.len() > 1;
        if is_staged {
            self.workspace.solver.try_push()?;
        }
        let (mut best, mut is_whole) = (None, true);
        for (stage, number) in self.stages.iter().zip(1..) {
            let solver = &mut self.workspace.solver;
            solver.is_last_solve = is_last && number == self.stages.len();
            if is_staged || solver.status().is_none() {
                solver.set_objective(Objective::new(stage.terms.iter().copied()))?;
            }
            let status = inquiry.solve(solver)?;
            if let Ok(cost) = solver.cost() {
                if is_staged {
                    solver.try_add(stage.below(cost + 1))?;
                }
                best = Some(self.solution(self.workspace.solver.model()?)?);
            }
            if status != Status::Optimal {
                is_whole = status == Status::Unsatisfiable;
                break;
            }
        }
        if is_staged {
            self.workspace.solver.pop()?;
        }
        Ok(Optima::new(best.into_iter().collect(), is_whole))
    }

    /// Checks the model against the user's own constraints, since the private solver has only a copy.
    pub fn solution(&self, model: Model) -> Result<Solution> {
        let Workspace { problem, variables, .. } = &self.workspace;
        let bits = variables.read(model);
        let cost = problem.evaluate(|literal| variables.value(&bits, literal));
        let cost = cost.ok_or_else(|| Error::Internal("a solution violates a hard constraint".into()))?;
        let (variables, maximizes) = (variables.clone(), problem.maximizes());
        let solution = Solution { variables, bits, cost, maximizes, goal_values: Vec::new() };
        let value = |goal: &Goal| cost_of(goal, problem, &solution) * if goal.objective.maximizes { -1 } else { 1 };
        Ok(Solution { goal_values: self.goals.iter().map(value).collect(), ..solution })
    }
}

/// What is minimised for the goal.
fn cost_of(goal: &Goal, problem: &Problem, solution: &Solution) -> Cost {
    let is_true = |literal| solution.value(literal);
    let softs = goal.softs.iter().filter_map(|&id| Some(&problem.softs()[problem.soft_index(id).ok()?]));
    let violated = softs.filter(|soft| !soft.constraint.holds(is_true));
    goal.objective.evaluate(is_true) + violated.map(|soft| soft.weight).sum::<Cost>()
}

/// Merges runs of sums into one each, in which a step of an earlier sum outweighs all of the later ones.
fn stages(sums: &[Sum]) -> Vec<Sum> {
    let mut stages: Vec<Sum> = Vec::new();
    for sum in sums {
        let own = sum.in_steps();
        let factor = own.span() + 1;
        let fits = |last: &mut Sum| (last.span() + 1).checked_mul(factor).is_some_and(|span| span < WIDEST_SPAN);
        let earlier = stages.pop_if(fits).unwrap_or_default().terms.into_iter();
        let merged = Sum::new(earlier.map(|(cost, literal)| (cost * factor, literal)).chain(own.terms), 0);
        stages.push(Sum { least: 0, ..merged });
    }
    stages
}
