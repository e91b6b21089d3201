//! Measures one scenario on one input, and prints its figures as JSON. `python3 benches` runs this and reports.

mod enforcement;
mod inputs;
mod kept_state;
mod latency;
mod scopes;

use std::process::ExitCode;

use clap::{Parser, Subcommand};
use corelax::{Options, Solver};

type Result<T = ()> = std::result::Result<T, Box<dyn std::error::Error + Send + Sync>>;

/// Measures one scenario for `python3 benches`. The exit code is 1 after a wrong answer or bad input.
#[derive(Parser)]
struct Arguments {
    #[command(subcommand)]
    scenario: Option<Scenario>,
    #[arg(long, global = true, value_name = "NAME=VALUE")]
    option: Vec<String>,
    /// Cargo passes this to every benchmark.
    #[arg(long, global = true, hide = true)]
    bench: bool,
}

#[derive(Subcommand)]
enum Scenario {
    KeptState(kept_state::Arguments),
    Enforcement(enforcement::Arguments),
    Scopes(scopes::Arguments),
    Latency(latency::Arguments),
}

fn solver_with(options: &Options) -> Result<Solver> {
    let mut solver = Solver::new();
    solver.set_options(options.clone())?;
    Ok(solver)
}

fn run(arguments: Arguments) -> Result {
    let mut options = Options::default();
    for option in &arguments.option {
        let (name, value) = option.split_once('=').ok_or("an option is written NAME=VALUE")?;
        options.set(name, value)?;
    }
    let figures = match arguments.scenario {
        Some(Scenario::KeptState(arguments)) => kept_state::run(&arguments, &options)?,
        Some(Scenario::Enforcement(arguments)) => enforcement::run(&arguments, &options)?,
        Some(Scenario::Scopes(arguments)) => scopes::run(&arguments, &options)?,
        Some(Scenario::Latency(arguments)) => latency::run(&arguments, &options)?,
        // A bare `cargo bench` comes here.
        None => "run python3 benches --help".into(),
    };
    println!("{figures}");
    Ok(())
}

fn main() -> ExitCode {
    run(Arguments::parse())
        .inspect_err(|error| eprintln!("error: {error}"))
        .map_or(ExitCode::FAILURE, |()| ExitCode::SUCCESS)
}
