//! Solves one loaded problem.

use corelax::{Cost, Literal, Loaded, Solver};

use super::answer::Answer;
use super::live::LiveLine;
use super::output::Failure;
use super::session::Session;
use super::values::Values;
use super::watcher::Watcher;

/// What a solve found, which later questions do not change.
pub struct Solved {
    pub answer: Answer<'static>,
    /// The model's true literals.
    model: Option<Vec<Literal>>,
}

impl Solved {
    /// Returns the exit code.
    pub fn print(self, session: &Session) -> Result<i32, Failure> {
        let values = self.model.map(|model| Values::complete(session.solver, &session.loaded, model));
        session.print(Answer { values, ..self.answer })
    }
}

pub fn search(session: &mut Session) -> Result<Solved, Failure> {
    let (output, units) = (session.output, session.loaded.has_costs().then(|| session.loaded.units()));
    let live = LiveLine::new(!output.quiet);
    let mut watcher = Watcher::new(session.stop, &live, output, units);
    let status = session.solver.try_solve_with(&mut watcher);
    let (printed, status) = (watcher.finish()?, status?);
    let (solver, loaded) = (&*session.solver, &session.loaded);
    verify(solver)?;

    let stated = |cost: Option<Cost>| units.zip(cost).map(|(units, cost)| units.value(cost));
    let cost = solver.cost().ok();
    let answer = Answer {
        costs: stated(cost).into_iter().collect(),
        cost_is_printed: cost == printed,
        bound: stated(solver.lower_bound().ok()),
        original: units.and(cost).and_then(|cost| loaded.original_value(cost)),
        violated: (output.json && loaded.soft_ids().len() > 0).then(|| violated(solver, loaded)).flatten(),
        ..session.answer(status)
    };
    Ok(Solved { answer, model: solver.model().ok().map(|model| model.literals().collect()) })
}

pub fn run(session: &mut Session) -> Result<i32, Failure> {
    search(session)?.print(session)
}

/// Prints an answer for each solve of an iCNF file. The exit code is that of the last.
pub fn run_steps(session: &mut Session) -> Result<i32, Failure> {
    let mut code = 0;
    for _ in 0..session.loaded.solve_count() {
        code = if session.stop.is_requested() {
            session.output.print(&Answer::default())?
        } else {
            session.solver.advance(&mut session.loaded)?;
            run(session)?
        };
    }
    Ok(code)
}

/// The soft constraints that are violated as the file states them. The solver has the negation of some.
fn violated(solver: &Solver, loaded: &Loaded) -> Option<Vec<u64>> {
    let (paid, negated) = (solver.violated().ok()?, loaded.negated_softs());
    let is_violated = |id: &_| paid.binary_search(id).is_ok() != negated.binary_search(id).is_ok();
    Some(loaded.soft_ids().filter(is_violated).map(|id| id.get()).collect())
}

/// A wrong model must never be printed, whatever went wrong in the search.
fn verify(solver: &Solver) -> Result<(), Failure> {
    let (Ok(model), Ok(cost)) = (solver.model(), solver.cost()) else { return Ok(()) };
    let fault = match solver.evaluate(|literal| model.value(literal)) {
        None => "violates a hard constraint".into(),
        Some(actual) if actual != cost => format!("costs {actual}, not {cost}"),
        Some(_) if solver.cost_limit().is_some_and(|limit| cost >= limit) => "reaches the top cost".into(),
        Some(_) => return Ok(()),
    };
    Err(Failure::Message(format!("internal error: the model {fault}; please report this with the input")))
}
