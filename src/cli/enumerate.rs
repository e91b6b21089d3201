//! Lists a file's models, best first.

use corelax::Status;

use super::answer::Answer;
use super::listing::Listing;
use super::live::LiveLine;
use super::output::Failure;
use super::session::Session;
use super::values::Values;
use super::watcher::Watcher;

pub fn run(session: &mut Session, most: u64, only_optimal: bool) -> Result<i32, Failure> {
    let Session { solver, loaded, stop, output } = session;
    let variables = solver.file_variables(loaded)?;
    solver.start_enumeration(Some(&variables))?;
    let (live, mut listing, mut optimum) = (LiveLine::new(!output.quiet), Listing::new(*output), None);
    while listing.count() < most {
        let mut watcher = Watcher::new(stop, &live, *output, None);
        let next = solver.next_solution_with(&mut watcher);
        watcher.finish()?;
        let Some(solution) = next? else { break };
        if *optimum.get_or_insert(solution.cost()) < solution.cost() && only_optimal {
            break;
        }
        let values = Values::new(solver, loaded, solution.literals().collect());
        listing.add(&[loaded.units().value(solution.cost())], values)?;
        live.show(|| format!("{} models listed", listing.count()));
    }
    let status = match (solver.stop_reason(), optimum) {
        (None, Some(_)) => Status::Optimal,
        (None, None) => Status::Unsatisfiable,
        (Some(_), Some(_)) => Status::Feasible,
        (Some(_), None) => Status::Unknown,
    };
    session.print(Answer { members: listing.finish(), ..session.answer(status) })
}
