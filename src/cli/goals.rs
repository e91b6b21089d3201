//! A file's several objectives: in order of priority, or their Pareto front.

use corelax::{Decimal, Goal, Loaded, Solution};

use super::answer::Answer;
use super::listing::Listing;
use super::output::Failure;
use super::session::Session;
use super::solve;
use super::values::Values;

pub fn lexicographic(session: &mut Session) -> Result<i32, Failure> {
    if session.loaded.later_objectives().is_empty() {
        return solve::run(session);
    }
    let goals = goals(session);
    let optima = session.ask("solving", |solver, observer| solver.lexicographic_with(&goals, observer))?;
    let best = optima.solutions.first();
    session.print(Answer {
        costs: best.map(|best| costs(best, &session.loaded)).unwrap_or_default(),
        values: best.map(|best| Values::complete(session.solver, &session.loaded, best.literals().collect())),
        ..session.answer(optima.status)
    })
}

pub fn pareto_front(session: &mut Session) -> Result<i32, Failure> {
    let goals = goals(session);
    let front = session.ask("walking the front", |solver, observer| solver.pareto_front_with(&goals, observer))?;
    let mut listing = Listing::new(session.output);
    for point in &front.solutions {
        let values = Values::complete(session.solver, &session.loaded, point.literals().collect());
        listing.add(&costs(point, &session.loaded), values)?;
    }
    session.print(Answer { members: listing.finish(), ..session.answer(front.status) })
}

/// Soft constraints count towards the first. The reader has negated what the file maximises.
fn goals(session: &Session) -> Vec<Goal> {
    let later = session.loaded.later_objectives().iter().map(|later| Goal::minimize(later.0.clone()));
    [session.solver.cost_goal()].into_iter().chain(later).collect()
}

fn costs(solution: &Solution, loaded: &Loaded) -> Vec<Decimal> {
    let units = [loaded.units()].into_iter().chain(loaded.later_objectives().iter().map(|later| later.1));
    units.zip(solution.goal_values()).map(|(units, &cost)| units.value(cost)).collect()
}
