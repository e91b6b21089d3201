//! Solves one loaded problem.

use std::io::{self, Write};

use corelax::{Cost, Loaded, Observer, Progress, Solver, Status};

use crate::answer::{Answer, Verdict};
use crate::live::LiveLine;
use crate::output::{Failure, Output};
use crate::stop::Stop;
use crate::values::Values;

/// Prints `o` lines as they come, and keeps the live line current.
struct Reporter<'a> {
    stop: &'a Stop,
    loaded: &'a Loaded,
    live: LiveLine,
    prints_costs: bool,
    printed: Option<Cost>,
    written: io::Result<()>,
}

fn in_file_units(loaded: &Loaded, cost: Cost) -> Cost {
    if loaded.maximizes() { -cost } else { cost }
}

impl Observer for Reporter<'_> {
    fn should_stop(&mut self) -> bool {
        self.stop.is_requested() || self.written.is_err()
    }

    fn wants_progress(&self) -> bool {
        self.loaded.has_costs() && (self.prints_costs || self.live.is_shown())
    }

    fn on_progress(&mut self, progress: &Progress) {
        let cost = progress.cost.map(|cost| in_file_units(self.loaded, cost));
        self.live.show(|| {
            let best = cost.map_or_else(|| "none".into(), |cost| cost.to_string());
            let side = if self.loaded.maximizes() { "upper" } else { "lower" };
            format!("{side} bound {}, best {best}", in_file_units(self.loaded, progress.lower_bound))
        });
        if let Some(cost) = cost.filter(|_| self.prints_costs && progress.is_new_model && self.written.is_ok()) {
            self.written = self.live.around(|| writeln!(io::stdout(), "o {cost}"));
            self.printed = Some(cost);
        }
    }
}

pub fn run(solver: &mut Solver, loaded: &Loaded, stop: &Stop, output: Output) -> Result<i32, Failure> {
    let live = LiveLine::new();
    let mut reporter = Reporter { stop, loaded, live, prints_costs: !output.json, printed: None, written: Ok(()) };
    let status = solver.solve_with(&mut reporter);
    drop(reporter.live);
    reporter.written?;
    verify(solver)?;

    let stated = |cost: Option<Cost>| cost.filter(|_| loaded.has_costs()).map(|cost| in_file_units(loaded, cost));
    let cost = stated(solver.cost().ok());
    let violated = (output.json && loaded.soft_ids().len() > 0).then(|| solver.violated().ok()).flatten();
    output.print(&Answer {
        verdict: if status == Status::Optimal && !loaded.has_costs() { Verdict::Satisfiable } else { status.into() },
        cost,
        cost_is_printed: cost == reporter.printed,
        bound: stated(solver.lower_bound().ok()),
        values: solver.model().ok().map(|model| Values::new(solver, loaded, model)),
        violated: violated.map(|ids| ids.iter().map(|id| id.get()).collect()),
        statistics: Some(solver.statistics()),
        ..Answer::default()
    })
}

/// A wrong model must never be printed, whatever went wrong in the search.
fn verify(solver: &Solver) -> Result<(), Failure> {
    let (Ok(model), Ok(cost)) = (solver.model(), solver.cost()) else { return Ok(()) };
    let fault = match solver.evaluate(|literal| model.value(literal)) {
        None => "violates a hard constraint".into(),
        Some(actual) if actual != cost => format!("costs {actual}, not {cost}"),
        Some(_) if solver.cost_limit().is_some_and(|limit| cost >= limit) => "reaches the top cost".into(),
        Some(_) => return Ok(()),
    };
    Err(Failure::Message(format!("internal error: the model {fault}; please report this with the input")))
}
