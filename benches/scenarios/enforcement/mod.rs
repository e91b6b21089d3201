//! Extension enforcement: add or remove the fewest attacks so that a target set is a preferred extension, that is, a
//! maximal complete one. Each round solves, looks for a larger admissible set, and adds one clause against it. Which of the
//! optima the solver returns steers the loop, and no fixed trace can show that.

mod encoding;
mod framework;

use std::path::Path;
use std::time::{Duration, Instant};

use corelax::{Options, Status};
use encoding::Encoding;

use crate::inputs::{Inputs, name_of, seconds, solve_until, text_of};
use crate::{Result, solver_with, verdict};

#[derive(clap::Args)]
pub struct Arguments {
    #[command(flatten)]
    inputs: Inputs,
    /// Seconds for each input, loading and the client's own work included.
    #[arg(long, default_value = "20", value_parser = seconds)]
    limit: Duration,
    /// Refutes a model with a larger complete extension rather than an admissible set, which gives weaker clauses.
    #[arg(long)]
    complete: bool,
    /// Prints the solver's counters after each input.
    #[arg(long)]
    stats: bool,
}

/// Whether the loop finished in time.
fn enforce(path: &Path, arguments: &Arguments, options: &Options) -> Result<bool> {
    let (original, target) = framework::parse(&text_of(path)?)?;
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
    let (total, solving) = (start.elapsed().as_secs_f64(), solving.as_secs_f64());
    let cost = format!("{}{cost}", if finished { "" } else { ">=" });
    let mut row = format!("{total:7.2} {solving:8.2} {rounds:7} {rounds_at_cost:8} {cost:>6}  {}", name_of(path));
    if arguments.stats {
        row.extend(
            solver.statistics().iter().filter(|stat| stat.1 > 0).map(|(name, value)| format!(" {name}={value}")),
        );
    }
    println!("{row}");
    Ok(finished)
}

pub fn run(arguments: &Arguments, options: &Options) -> Result {
    println!("seconds  solving  rounds  at cost   cost  input");
    let results = arguments.inputs.measure(&["apx"], |path| enforce(path, arguments, options))?;
    let (finished, all) = (results.iter().filter(|&&finished| finished).count(), results.len());
    println!("\nfinished {finished} of {all} within {:?} each", arguments.limit);
    println!("target, four fifths: {}", verdict(5 * finished >= 4 * all));
    Ok(())
}
