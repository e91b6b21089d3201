//! How soon a solve returns after an interrupt or a time limit.
//!
//! Each solver is stopped several times in a row, at moments spread evenly on a logarithmic scale. So the early stops
//! fall into lowering and encoding, and the later ones into whatever a resumed search is doing.

use std::path::PathBuf;
use std::sync::mpsc;
use std::thread;
use std::time::{Duration, Instant};

use corelax::{Cost, Literal, Options, Solver, Status};
use fastrand::Rng;
use serde_json::{Value, json};

use crate::inputs::{seconds, solve_until};
use crate::{Result, solver_with};

/// The earliest moment, as a share of the latest.
const EARLIEST: f64 = 0.002;

#[derive(clap::Args)]
pub struct Arguments {
    file: PathBuf,
    /// The latest moment of a stop, in seconds after the solve began.
    #[arg(long, value_parser = seconds)]
    latest: Duration,
    /// How often the solver of each file is stopped, by each of the two causes.
    #[arg(long)]
    stops: u32,
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Cause {
    Interrupt,
    TimeLimit,
}

/// How long the solve went on after the stop, unless it ended before.
fn stop_at(solver: &mut Solver, moment: Duration, cause: Cause) -> Result<Option<Duration>> {
    if cause == Cause::TimeLimit {
        solver.set_option("time-limit", &moment.as_secs_f64().to_string())?;
        let start = Instant::now();
        let _ = solver.solve();
        let latency = start.elapsed().checked_sub(moment);
        solver.set_option("time-limit", "none")?;
        return Ok(latency);
    }
    let (interrupter, (solving, ended)) = (solver.interrupter(), mpsc::channel::<()>());
    let timer = thread::spawn(move || {
        (ended.recv_timeout(moment) == Err(mpsc::RecvTimeoutError::Timeout)).then(|| {
            let now = Instant::now();
            interrupter.interrupt();
            now
        })
    });
    let _ = solver.solve();
    let end = Instant::now();
    drop(solving);
    let interrupted = timer.join().map_err(|_| "the timer thread panicked")?;
    solver.interrupter().clear();
    Ok(interrupted.and_then(|interrupted| end.checked_duration_since(interrupted)))
}

/// The highest bound and the lowest cost over the solves of one problem.
struct Bounds {
    lower: Cost,
    upper: Cost,
}

impl Bounds {
    fn absorb(&mut self, solver: &Solver) -> Result {
        self.lower = self.lower.max(solver.lower_bound().unwrap_or(Cost::MAX));
        if let Ok(model) = solver.model() {
            if solver.evaluate(|literal| model.value(literal)) != Some(solver.cost()?) {
                return Err("a stopped solve gave a model that does not match its cost".into());
            }
            self.upper = self.upper.min(solver.cost()?);
        }
        if self.lower <= self.upper { Ok(()) } else { Err("a lower bound is above the cost of a model".into()) }
    }
}

/// Asks something whose answer is known: for the last model itself, or else for a contradiction.
fn check_still_works(solver: &mut Solver) -> Result {
    let first = Literal::new(1)?;
    let assumptions = solver.model().map_or_else(|_| vec![first, !first], |model| model.literals().collect());
    let cost = solver.cost().ok();
    assumptions.into_iter().for_each(|literal| solver.assume(literal));
    let status = solve_until(solver, Instant::now() + Duration::from_secs(30));
    let works = status.is_some() && solver.cost().ok() == cost;
    if works { Ok(()) } else { Err(format!("after the stops, a query of cost {cost:?} gave {status:?}").into()) }
}

pub fn run(arguments: &Arguments, options: &Options) -> Result<Value> {
    let (path, mut samples) = (&arguments.file, Vec::new());
    let mut rng = Rng::with_seed(path.metadata()?.len());
    let mut bounds = Bounds { lower: Cost::MIN, upper: Cost::MAX };
    for (cause, name) in [(Cause::Interrupt, "interrupt"), (Cause::TimeLimit, "time limit")] {
        let mut solver = solver_with(options)?;
        solver.load(path)?;
        for stop in (0..arguments.stops).rev() {
            let moment =
                arguments.latest.mul_f64(EARLIEST.powf((f64::from(stop) + rng.f64()) / f64::from(arguments.stops)));
            let latency = stop_at(&mut solver, moment, cause)?;
            let (latency, moment) = (latency.map(|latency| latency.as_secs_f64()), moment.as_secs_f64());
            samples.extend(latency.map(|latency| json!({"latency": latency, "cause": name, "moment": moment})));
            bounds.absorb(&solver)?;
            if matches!(solver.status(), Some(Status::Optimal | Status::Unsatisfiable)) {
                break;
            }
        }
        check_still_works(&mut solver)?;
    }
    Ok(samples.into())
}
