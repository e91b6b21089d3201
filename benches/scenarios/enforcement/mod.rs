//! Extension enforcement: add or remove the fewest attacks so that a target set is a preferred extension, that is, a
//! maximal complete one. Each round solves, looks for a larger admissible set, and adds one clause against it. Which of the
//! optima the solver returns steers the loop, and no fixed trace can show that.

mod encoding;
mod framework;

use std::path::PathBuf;
use std::time::{Duration, Instant};

use corelax::{Options, Status};
use encoding::Encoding;
use serde_json::{Value, json};

use crate::inputs::{seconds, solve_until, text_of};
use crate::{Result, solver_with};

#[derive(clap::Args)]
pub struct Arguments {
    file: PathBuf,
    /// Seconds, loading and the client's own work included.
    #[arg(long, value_parser = seconds)]
    limit: Duration,
    /// Refutes a model with a larger complete extension rather than an admissible set, which gives weaker clauses.
    #[arg(long)]
    complete: bool,
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Value> {
    let (original, target) = framework::parse(&text_of(&arguments.file)?)?;
    let start = Instant::now();
    let mut solver = solver_with(options)?;
    let encoding = Encoding::load(&original, &target, &mut solver)?;
    let (mut rounds, mut cost, mut rounds_at_cost, mut solving) = (0, 0, 0, Duration::ZERO);
    let finished = loop {
        let before = Instant::now();
        let status = solve_until(&mut solver, start + arguments.limit);
        solving += before.elapsed();
        match status {
            None => break false,
            Some(Status::Optimal) if solver.cost()? > cost => (cost, rounds_at_cost) = (solver.cost()?, 1),
            Some(Status::Optimal) if solver.cost()? == cost => rounds_at_cost += 1,
            Some(Status::Optimal) => return Err("a new hard clause lowered the cost".into()),
            Some(_) => return Err("no framework has the target as a preferred extension".into()),
        }
        rounds += 1;
        let framework = encoding.decode(&solver)?;
        if !framework.is_complete(&target) {
            return Err("the target is not complete in the solver's model".into());
        }
        let Some(extension) = framework.larger_extension(&target, arguments.complete) else { break true };
        solver.add_clause(&encoding.refinement(&framework, &extension));
    };
    let statistics = solver.statistics();
    let counters = statistics.iter().map(|(name, count)| (name.to_string(), count));
    let shares = statistics.strategies.iter().map(|own| (format!("{}.ticks", own.name), own.ticks));
    Ok(json!({
        "finished": finished,
        "seconds": start.elapsed().as_secs_f64(),
        "solving": solving.as_secs_f64(),
        "rounds": rounds,
        "rounds_at_cost": rounds_at_cost,
        "cost": cost,
        "counters": counters.chain(shares).collect::<Value>(),
    }))
}
