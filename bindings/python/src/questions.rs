//! A solve, and the questions that come after the first optimum.

use std::path::PathBuf;

use corelax::{Conflict, Cost, Solution, Solver};
use pyo3::prelude::*;

use crate::arguments::Literals;
use crate::constraints::Goal;
use crate::handle::Handle;
use crate::ids::{HardId, SoftId};
use crate::results::{Snapshot, numbers, true_variables};
use crate::watching::{Callback, Request, Watcher};

type Members = (Vec<i32>, Vec<SoftId>, Vec<HardId>);

fn members(conflict: &Conflict) -> Members {
    (numbers(&conflict.literals), SoftId::list(&conflict.softs), HardId::list(&conflict.hards))
}

fn snapshot(solver: &Solver, solution: &Solution) -> Snapshot {
    let highest = solution.literals().last().map_or(0, |last| last.variable()).max(solver.max_variable());
    let variables = true_variables(solution.literals());
    (variables, highest, solution.cost(), solution.objective_value(), solution.goal_values().into())
}

#[pymethods]
impl Handle {
    fn _solve(
        &self,
        py: Python,
        request: Request,
        on_progress: Callback,
        on_learned: Callback,
        longest_learned: usize,
    ) -> PyResult<i32> {
        let watcher = Watcher::of_solve(on_progress, on_learned, longest_learned);
        self.search(py, request, watcher, |solver, watcher| Ok(solver.try_solve_with(watcher)?.code()))
    }

    fn _optima(
        &self,
        py: Python,
        request: Request,
        goals: Vec<Goal>,
        is_front: bool,
    ) -> PyResult<(i32, Vec<Snapshot>)> {
        let goals: Vec<_> = goals.into_iter().map(|goal| goal.0).collect();
        let ask = if is_front { Solver::pareto_front_with } else { Solver::lexicographic_with };
        self.search(py, request, Watcher::default(), |solver, watcher| {
            let optima = ask(solver, &goals, watcher)?;
            Ok((optima.status.code(), optima.solutions.iter().map(|solution| snapshot(solver, solution)).collect()))
        })
    }

    fn _cost_goal(&self) -> PyResult<Goal> {
        self.with(|solver| Ok(Goal(solver.cost_goal())))
    }

    fn _start_enumeration(&self, py: Python, request: Request, projection: Option<Literals>) -> PyResult<()> {
        let projection = projection.map(|literals| literals.0);
        self.search(py, request, Watcher::default(), |solver, _| solver.start_enumeration(projection.as_deref()))
    }

    fn _next_model(&self, py: Python, request: Request) -> PyResult<Option<Snapshot>> {
        self.search(py, request, Watcher::default(), |solver, watcher| {
            Ok(solver.next_solution_with(watcher)?.map(|solution| snapshot(solver, &solution)))
        })
    }

    fn _end_enumeration(&self) -> PyResult<()> {
        self.with(|solver| {
            solver.end_enumeration();
            Ok(())
        })
    }

    /// The problem's file is written, unless it is the user's own.
    fn _write_proof(
        &self,
        py: Python,
        request: Request,
        problem: PathBuf,
        is_own: bool,
        proof: PathBuf,
    ) -> PyResult<(i32, Option<Cost>, Option<Cost>)> {
        self.search(py, request, Watcher::default(), |solver, watcher| {
            let proved = if is_own {
                solver.write_proof_for_with(problem, proof, watcher)?
            } else {
                solver.write_proof_with(problem, proof, watcher)?
            };
            Ok((proved.status.code(), proved.lower_bound, proved.cost))
        })
    }

    fn _explain(&self, py: Python, request: Request) -> PyResult<(Members, bool)> {
        self.search(py, request, Watcher::default(), |solver, watcher| {
            solver.explain_with(watcher).map(|explanation| (members(&explanation.conflict), explanation.is_minimal))
        })
    }

    fn _explain_cost(&self, py: Python, request: Request) -> PyResult<(i32, Cost, Vec<Members>)> {
        self.search(py, request, Watcher::default(), |solver, watcher| {
            let explanation = solver.explain_cost_with(watcher)?;
            Ok((explanation.status.code(), explanation.bound, explanation.conflicts.iter().map(members).collect()))
        })
    }
}
