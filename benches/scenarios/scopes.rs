//! A long life: cycles of push, add, solve and pop on a problem of steady size must not get slower or larger.

use std::time::Instant;

use corelax::{Constraint, Literal, Options, Relation, Solver, Status};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::{Result, solver_with};

#[derive(clap::Args)]
pub struct Arguments {
    /// How many cycles to run.
    #[arg(long, value_parser = clap::value_parser!(i32).range(10..1_000_000_000))]
    cycles: i32,
    /// The size of the problem.
    #[arg(long, value_parser = clap::value_parser!(i32).range(10..1_000_000_000))]
    variables: i32,
}

fn literal(number: i32) -> Literal {
    Literal::new(number).expect("the arguments keep numbers in range")
}

/// A weighted cover of a ring: of any three neighbours, and of some distant pairs, one must be chosen.
fn load_ring(solver: &mut Solver, variables: i32, rng: &mut Rng) -> Result {
    for first in 0..variables {
        solver.add_clause(&[0, 1, 2].map(|step| literal((first + step) % variables + 1)));
        solver.set_literal_cost(literal(first + 1), rng.i128(1..=9))?;
        if first % 10 == 0 {
            solver.add_clause(&[literal(first + 1), literal(rng.i32(1..=variables))]);
        }
    }
    Ok(())
}

/// Adds a clause, a linear constraint, a soft constraint and a variable that no earlier cycle used.
fn cycle(solver: &mut Solver, variables: i32, new: Literal, rng: &mut Rng) -> Result {
    let mut random = || literal(rng.i32(1..=variables));
    solver.push();
    solver.add_clause(&[random(), random(), new]);
    solver.add(Constraint::linear([1, 2, 2, 3].map(|coefficient| (coefficient, random())), Relation::AtLeast, 3));
    solver.add_soft(Constraint::linear([(1, random()), (1, random()), (1, !new)], Relation::AtLeast, 2), 5)?;
    let status = solver.solve();
    solver.pop()?;
    if status == Status::Optimal { Ok(()) } else { Err(format!("a solve ended with {status:?}").into()) }
}

/// The resident memory of this process.
fn mebibytes() -> Result<f64> {
    let status = std::fs::read_to_string("/proc/self/status").map_err(|_| "memory can be measured only on Linux")?;
    let kibibytes = status.lines().find_map(|line| line.strip_prefix("VmRSS:")?.strip_suffix("kB"));
    Ok(kibibytes.ok_or("the kernel does not report resident memory")?.trim().parse::<f64>()? / 1024.0)
}

pub fn run(&Arguments { cycles, variables }: &Arguments, options: &Options) -> Result<Value> {
    let (mut solver, mut rng) = (solver_with(options)?, Rng::with_seed(0));
    load_ring(&mut solver, variables, &mut rng)?;
    let (length, mut tenths) = (cycles / 10, Vec::new());
    for tenth in 0..10 {
        let (start, mut memory) = (Instant::now(), 0.0_f64);
        for step in 0..length {
            cycle(&mut solver, variables, literal(variables + 1 + tenth * length + step), &mut rng)?;
            if step % 100 == 0 {
                memory = memory.max(mebibytes()?);
            }
        }
        let time = start.elapsed().as_secs_f64() / f64::from(length);
        tenths.push(json!({"time": time, "memory": memory, "rebuilds": solver.statistics().rebuilds}));
    }
    Ok(tenths.into())
}
