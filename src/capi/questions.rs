//! Priorities, Pareto fronts and enumeration.

use super::arguments::{Int128, array, entry, literal_array, objective, output};
use super::callbacks::{StatusCode, status_code};
use super::explanations::Lent;
use super::failure::*;
use super::handle::{Handle, Session, enter, guard};
use crate::{Error, Goal, Literal, Observer, Optima, SoftId, Solution, Solver, Status};

/// Which way a goal is optimised: `CORELAX_MINIMIZE` or `CORELAX_MAXIMIZE`.
pub type Sense = i32;

/// The goal's objective plus the weights of its violated soft constraints should be small.
pub const CORELAX_MINIMIZE: Sense = 1;
/// The goal's objective less the weights of its violated soft constraints should be large.
pub const CORELAX_MAXIMIZE: Sense = 2;

#[derive(Default)]
pub struct Questions {
    goals: Vec<Goal>,
    /// What the calls for results read in place of a solve's model, and which of them.
    shown: Option<(Vec<Solution>, usize)>,
    pub conflicts: Vec<Lent>,
}

impl Questions {
    /// `None` if the results are a solve's.
    #[inline]
    pub fn solution(&self) -> Option<Result<&Solution, Error>> {
        self.shown.as_ref().map(|(solutions, index)| solutions.get(*index).ok_or(Error::NoModel))
    }

    pub fn hide(&mut self) {
        self.shown = None;
    }

    fn solutions(&self) -> &[Solution] {
        self.shown.as_ref().map_or(&[], |shown| &shown.0)
    }
}

/// Appends a goal for the next `corelax_lexicographic` or `corelax_pareto_front`: an objective, as for
/// `corelax_set_objective`, and a group of soft constraints. Either may be empty.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_add_goal(
    solver: *mut Handle,
    sense: Sense,
    coefficients: *const i64,
    literals: *const i32,
    count: usize,
    offset: i64,
    softs: *const u64,
    soft_count: usize,
) -> ErrorCode {
    enter(solver, |session| {
        let objective = objective(coefficients, literals, count, offset)?;
        let goal = match sense {
            CORELAX_MINIMIZE => Goal::minimize(objective),
            CORELAX_MAXIMIZE => Goal::maximize(objective),
            _ => return Err(Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("{sense} is not a sense"))),
        };
        let goal = goal.with_softs(array(softs, soft_count, "softs")?.iter().copied().map(SoftId::new));
        session.solver.check_goal(&goal)?;
        session.questions.goals.push(goal);
        Ok(())
    })
}

/// Appends the solver's own cost, as it is now, as a goal: its objective and all of its soft constraints.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_add_cost_goal(solver: *mut Handle) -> ErrorCode {
    enter(solver, |session| {
        session.questions.goals.push(session.solver.cost_goal());
        Ok(())
    })
}

/// Drops the goals, as a question that has used them does.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_clear_goals(solver: *mut Handle) -> ErrorCode {
    enter(solver, |session| {
        session.questions.goals.clear();
        Ok(())
    })
}

/// Optimises the first goal, then the second among the optima of the first, and so on. After a stop, the solution is
/// the best one so far. The solver's own objective and soft constraints count only where a goal names them, and towards
/// the cost limit.
///
/// Like all questions, this respects the limits, interrupts and the terminate and log callbacks, and leaves the problem
/// as it was. It drops the assumptions and the goals. The calls for a model and its cost then read the solution.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_lexicographic(solver: *mut Handle, status: *mut StatusCode) -> ErrorCode {
    ask_about_goals(solver, status, Solver::lexicographic_with)
}

/// Finds one solution for each combination of goal values that no model improves in one goal without worsening another,
/// from the best in the first goal to the worst. After a stop, they are a part of the front. Otherwise as
/// `corelax_lexicographic`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_pareto_front(solver: *mut Handle, status: *mut StatusCode) -> ErrorCode {
    ask_about_goals(solver, status, Solver::pareto_front_with)
}

unsafe fn ask_about_goals(
    solver: *mut Handle,
    status: *mut StatusCode,
    question: fn(&mut Solver, &[Goal], &mut dyn Observer) -> crate::Result<Optima>,
) -> ErrorCode {
    guard(solver, |handle| {
        output(status, "status")?.set(handle.search(|Session { solver, questions, .. }, observer| {
            let optima = question(solver, &questions.goals, observer)?;
            questions.goals.clear();
            questions.shown = Some((optima.solutions, 0));
            Ok(status_code(optima.status))
        })?)
    })
}

/// Gets the number of solutions that the last question left to read. It is 0 after a solve.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_solution_count(solver: *mut Handle, count: *mut usize) -> ErrorCode {
    enter(solver, |session| output(count, "count")?.set(session.questions.solutions().len()))
}

/// Chooses the solution that the calls for a model, its cost and its goal values read. A question chooses the first.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_select_solution(solver: *mut Handle, index: usize) -> ErrorCode {
    enter(solver, |session| {
        entry(session.questions.solutions(), index, "solution")?;
        session.questions.shown.iter_mut().for_each(|shown| shown.1 = index);
        Ok(())
    })
}

/// Gets the chosen solution's value for one of the question's goals, counted from 0. A maximised one is not negated.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_goal_value(solver: *mut Handle, goal: usize, value: *mut Int128) -> ErrorCode {
    enter(solver, |session| {
        let solution = session.questions.solution().unwrap_or(Err(Error::NoModel))?;
        output(value, "value")?.set((*entry(solution.goal_values(), goal, "goal")?).into())
    })
}

/// Starts to list the models in order of cost, over all variables that the problem mentions. The enumeration is one of
/// the problem and the assumptions as they are now, whatever is edited later. It replaces any earlier one, and drops
/// the assumptions.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_enumerate(solver: *mut Handle) -> ErrorCode {
    enter(solver, |session| session.start_enumeration(None))
}

/// Like `corelax_enumerate`, where each combination of values of these variables comes once, in its cheapest model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_enumerate_projected(
    solver: *mut Handle,
    literals: *const i32,
    count: usize,
) -> ErrorCode {
    enter(solver, |session| session.start_enumeration(Some(literal_array(literals, count)?)))
}

impl Session {
    fn start_enumeration(&mut self, projection: Option<&[Literal]>) -> Outcome {
        self.stream.require_finished()?;
        self.solver.start_enumeration(projection)?;
        self.questions.hide();
        Ok(())
    }
}

/// Finds the enumeration's next solution, which the calls for a model and its cost then read. The status is
/// `CORELAX_STATUS_OPTIMAL` with one, `CORELAX_STATUS_UNSATISFIABLE` at the end, and `CORELAX_STATUS_UNKNOWN` after a
/// stop, when it can be asked again. The limits hold for each step.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_next_solution(solver: *mut Handle, status: *mut StatusCode) -> ErrorCode {
    guard(solver, |handle| {
        output(status, "status")?.set(handle.search(|Session { solver, questions, .. }, observer| {
            let solution = solver.next_solution_with(observer)?;
            let without = if solver.stop_reason().is_some() { Status::Unknown } else { Status::Unsatisfiable };
            let status = if solution.is_some() { Status::Optimal } else { without };
            questions.shown = Some((solution.into_iter().collect(), 0));
            Ok(status_code(status))
        })?)
    })
}

/// Frees the enumeration, if there is one. Its last solution stays readable.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_end_enumeration(solver: *mut Handle) -> ErrorCode {
    enter(solver, |session| {
        session.solver.end_enumeration();
        Ok(())
    })
}
