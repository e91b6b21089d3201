//! Benchmarks that run a whole scenario and hold it against a target. `docs/benchmarks.md` describes them.

mod enforcement;
mod inputs;
mod kept_state;
mod latency;
mod scopes;

use std::process::ExitCode;

use clap::{CommandFactory, Parser, Subcommand};
use corelax::{Options, Solver};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Runs one scenario. The exit code is 1 after a wrong answer or bad input; a missed target is only reported.
#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    scenario: Option<Scenario>,
    /// Sets a solver option.
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    option: Vec<String>,
    /// Cargo passes this to every benchmark.
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Scenario {
    /// One solver for a whole trace, against a fresh solver for each call.
    KeptState(kept_state::Arguments),
    /// The refinement loop that enforces a preferred extension.
    Enforcement(enforcement::Arguments),
    /// Time and memory over many cycles of push, add, solve and pop.
    Scopes(scopes::Arguments),
    /// How soon a solve returns after an interrupt or a time limit.
    Latency(latency::Arguments),
}

fn solver_with(options: &Options) -> Result<Solver> {
    let mut solver = Solver::new();
    solver.set_options(options.clone())?;
    Ok(solver)
}

fn verdict(is_met: bool) -> &'static str {
    if is_met { "met" } else { "MISSED" }
}

fn run(arguments: Arguments) -> Result {
    let mut options = Options::default();
    for option in &arguments.option {
        let (name, value) = option.split_once('=').ok_or("an option is written NAME=VALUE")?;
        options.set(name, value)?;
    }
    match arguments.scenario {
        Some(Scenario::KeptState(arguments)) => kept_state::run(&arguments, &options),
        Some(Scenario::Enforcement(arguments)) => enforcement::run(&arguments, &options),
        Some(Scenario::Scopes(arguments)) => scopes::run(&arguments, &options),
        Some(Scenario::Latency(arguments)) => latency::run(&arguments, &options),
        None => Ok(Arguments::command().print_help()?),
    }
}

fn main() -> ExitCode {
    run(Arguments::parse())
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
