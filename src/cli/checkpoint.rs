//! Saves a solve that was stopped, and resumes it in a later run.

use std::path::Path;

use corelax::Solver;

use super::output::{self, Failure};
use super::session::Session;
use super::solve;

/// Puts the saved solver, if there is one, in the place of one that has just loaded its file. Tells whether it did.
pub fn resume(solver: &mut Solver, path: &Path) -> Result<bool, Failure> {
    // An empty file is what `mktemp` leaves.
    if path.metadata().map_or(true, |file| file.is_file() && file.len() == 0) {
        return output::require_folder(path).map(|()| false);
    }
    let mut saved = Solver::restore(path)?;
    if !saved.has_same_problem(solver) {
        let cause = "this is a checkpoint of another problem: remove it, or name another file";
        return Err(Failure::Message(format!("{}: {cause}", path.display())));
    }
    saved.set_options(solver.options().clone())?;
    *solver = saved;
    Ok(true)
}

/// Neither the answer nor the checkpoint is lost if the other cannot be written.
pub fn run(session: &mut Session, path: &Path) -> Result<i32, Failure> {
    let code = solve::run(session);
    if session.solver.stop_reason().is_some() {
        session.solver.save(path)?;
    }
    code
}
