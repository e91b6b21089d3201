//! The `corelax` program: solves a file, replays a trace, or converts a problem.

mod answer;
mod arguments;
mod convert;
mod live;
mod output;
mod replay;
mod solve;
mod stop;
mod values;

use std::io;
use std::path::Path;
use std::process;
use std::time::Instant;

use arguments::{Run, Task};
use corelax::{Content, Error, Input, Solver};
use output::{Failure, Output};
use stop::Stop;

fn main() {
    let start = Instant::now();
    // The solver outlives the work and is never dropped: the system frees its memory much faster.
    let mut solver = Solver::new();
    let outcome = match arguments::parse() {
        Task::Run(arguments) => run(&mut solver, &arguments, start),
        Task::Convert(arguments) => convert::run(&mut solver, &arguments),
    };
    process::exit(output::exit_code(outcome))
}

fn read(file: &Path, maxsat: bool) -> corelax::Result<Content> {
    let input = if file == Path::new("-") { Input::new(io::stdin().lock(), "<stdin>") } else { Input::open(file)? };
    if maxsat { input.cnf_as_maxsat() } else { input }.read()
}

fn run(solver: &mut Solver, arguments: &Run, start: Instant) -> Result<i32, Failure> {
    let mut options = solver.options().clone();
    arguments.settings.iter().try_for_each(|(name, value)| options.set(name, value))?;
    // The program's limit counts from its start, and covers reading and every solve of a trace.
    let deadline = options.time_limit.take().and_then(|limit| start.checked_add(limit));
    solver.set_options(options)?;
    let output = Output { json: arguments.json, statistics: arguments.stats, start };
    let stop = Stop::watch(deadline, output)?;
    match read(&arguments.file, arguments.maxsat) {
        Ok(Content::Instance(instance)) => {
            let loaded = solver.load_instance(instance)?;
            stop.end_reading();
            loaded.warnings().iter().for_each(output::warn);
            solve::run(solver, &loaded, &stop, output)
        }
        Ok(Content::Trace(trace)) => {
            stop.end_reading();
            replay::run(solver, &trace, &stop, output)
        }
        Ok(_) => Err(Failure::Message("the input is neither a problem nor a trace".into())),
        Err(error) => {
            stop.end_reading();
            if let Error::Unsupported(reason) = &error { output.unsupported(reason) } else { Err(error.into()) }
        }
    }
}
