//! One solver for a whole trace, against a fresh solver for each call.
//!
//! The kept solver runs until the trace or the limit ends, and the comparison covers the calls that it began, so a call
//! on which it got stuck counts against it. Fresh solvers take those calls in random order until the limit has passed,
//! and their mean stands for the calls not reached. A fresh call that is cut off counts only the time it had.

use std::path::PathBuf;
use std::time::{Duration, Instant};

use corelax::{Cost, Literal, Options, Solver};
use serde_json::{Value, json};

use crate::inputs::{seconds, solve_until, text_of};
use crate::{Result, solver_with};

#[derive(clap::Args)]
pub struct Arguments {
    file: PathBuf,
    #[arg(long, value_parser = seconds)]
    limit: Duration,
}

/// A solve, with the IPAMIR calls since the one before.
#[derive(Default)]
struct Round {
    clauses: Vec<Vec<Literal>>,
    costs: Vec<(Literal, Cost)>,
    assumptions: Vec<Literal>,
    expected: (i32, Cost),
}

fn parse(text: &str) -> Result<Vec<Round>> {
    let (mut rounds, mut round) = (Vec::new(), Round::default());
    let literal = |word: &&str| -> Result<Literal> { Ok(Literal::new(word.parse()?)?) };
    for line in text.lines() {
        match line.split_whitespace().collect::<Vec<_>>().as_slice() {
            [] | ["c" | "p", ..] => {}
            ["h", literals @ .., "0"] => round.clauses.push(literals.iter().map(literal).collect::<Result<_>>()?),
            ["w", soft, cost] => round.costs.push((literal(soft)?, cost.parse()?)),
            ["a", assumed] => round.assumptions.push(literal(assumed)?),
            ["s", status, cost] => {
                round.expected = (status.parse()?, cost.parse()?);
                rounds.push(std::mem::take(&mut round));
            }
            _ => return Err(format!("not an IPAMIR call: {line}").into()),
        }
    }
    if rounds.is_empty() { Err("the trace has no solve".into()) } else { Ok(rounds) }
}

/// Whether the solve ended in time.
fn solve(solver: &mut Solver, round: &Round, deadline: Instant) -> Result<bool> {
    round.assumptions.iter().for_each(|&literal| solver.assume(literal));
    let Some(status) = solve_until(solver, deadline) else { return Ok(false) };
    let answer = (status.code(), solver.cost().unwrap_or(0));
    if answer == round.expected { Ok(true) } else { Err(format!("{answer:?} instead of {:?}", round.expected).into()) }
}

/// How many calls ended, and the seconds taken.
fn run_kept(rounds: &[Round], options: &Options, limit: Duration) -> Result<(usize, f64)> {
    let start = Instant::now();
    let (mut solver, mut ended) = (solver_with(options)?, 0);
    for round in rounds {
        round.clauses.iter().for_each(|clause| solver.add_clause(clause));
        round.costs.iter().try_for_each(|&(literal, cost)| solver.set_literal_cost(literal, cost))?;
        if !solve(&mut solver, round, start + limit)? {
            break;
        }
        ended += 1;
    }
    Ok((ended, start.elapsed().as_secs_f64()))
}

/// The seconds of each call that was sampled, and how many were cut off.
fn run_fresh(rounds: &[Round], options: &Options, limit: Duration) -> Result<(Vec<f64>, usize)> {
    let mut order: Vec<usize> = (0..rounds.len()).collect();
    fastrand::Rng::with_seed(0).shuffle(&mut order);
    let (begin, mut times, mut cut_off) = (Instant::now(), Vec::new(), 0);
    for index in order {
        let history = &rounds[..=index];
        let costs: indexmap::IndexMap<Literal, Cost> = history.iter().flat_map(|round| round.costs.clone()).collect();
        let start = Instant::now();
        let mut solver = solver_with(options)?;
        history.iter().flat_map(|round| &round.clauses).for_each(|clause| solver.add_clause(clause));
        costs.iter().try_for_each(|(&literal, &cost)| solver.set_literal_cost(literal, cost))?;
        cut_off += usize::from(!solve(&mut solver, &rounds[index], start + limit)?);
        times.push(start.elapsed().as_secs_f64());
        if begin.elapsed() >= limit {
            break;
        }
    }
    Ok((times, cut_off))
}

pub fn run(Arguments { file, limit }: &Arguments, options: &Options) -> Result<Value> {
    let rounds = parse(&text_of(file)?)?;
    let (ended, kept) = run_kept(&rounds, options, *limit)?;
    let begun = rounds.len().min(ended + 1);
    let (times, cut_off) = run_fresh(&rounds[..begun], options, *limit)?;
    let fresh = times.iter().sum::<f64>() / times.len() as f64 * begun as f64;
    let (calls, sampled) = (rounds.len(), times.len());
    Ok(json!({"calls": calls, "ended": ended, "kept": kept, "fresh": fresh, "sampled": sampled, "cut_off": cut_off}))
}
