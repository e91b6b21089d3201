//! The `corelax` program: solves a file, replays a trace, converts a problem, or checks a solution.

mod answer;
mod arenas;
mod arguments;
mod check;
mod checkpoint;
mod convert;
mod enumerate;
mod explain;
mod goals;
mod listing;
mod live;
mod output;
mod proof;
mod question;
mod replay;
mod run;
mod session;
mod solve;
mod stop;
mod thresholds;
mod values;
mod watcher;

use std::ffi::OsString;
use std::io;
use std::path::Path;
use std::process;
use std::time::Instant;

use arguments::Task;
use corelax::{Input, Solver};

fn main() {
    main_with(std::env::args_os().collect())
}

/// The whole program. The first word is its name.
pub fn main_with(words: Vec<OsString>) -> ! {
    let start = Instant::now();
    arenas::share_if_limited();
    // The solver outlives the work and is never dropped: the system frees its memory much faster.
    let mut solver = Solver::new();
    let outcome = match arguments::parse(&words) {
        Task::Run(arguments) => run::run(&mut solver, &arguments, start),
        Task::Convert(arguments) => convert::run(&mut solver, &arguments),
        Task::Check(arguments) => check::run(&arguments),
    };
    process::exit(output::exit_code(outcome))
}

fn open(file: &Path) -> corelax::Result<Input<'static>> {
    if file == Path::new("-") { Ok(Input::new(io::stdin().lock(), "<stdin>")) } else { Input::open(file) }
}
