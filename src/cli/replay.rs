//! Replays a trace.

use std::time::Instant;

use corelax::{Solver, Trace};

use super::answer::{Answer, Verdict};
use super::live::LiveLine;
use super::output::{Failure, Output};
use super::stop::Stop;
use super::watcher::Watcher;

/// The answer is that of the last solve, provided that every solve got as far as the trace expects.
pub fn run(solver: &mut Solver, trace: &Trace, stop: &Stop, output: Output) -> Result<i32, Failure> {
    let (live, start) = (LiveLine::new(!output.quiet), Instant::now());
    let show = |solver: &Solver| live.show(|| format!("{} solves done", solver.statistics().solves));
    let mut watcher = Watcher::new(stop, &live, output, None);
    let replayed = solver.replay_with(trace, &mut watcher, show)?;
    let seconds = start.elapsed().as_secs_f64();
    watcher.finish()?;
    let is_complete = !replayed.stopped && replayed.unconfirmed == 0;
    output.print(&Answer {
        verdict: solver.status().filter(|_| is_complete).map(Verdict::from).unwrap_or_default(),
        costs: solver.cost().ok().filter(|_| is_complete).map(Into::into).into_iter().collect(),
        figures: vec![
            ("solves", replayed.solves.to_string()),
            ("unconfirmed", replayed.unconfirmed.to_string()),
            ("seconds", format!("{seconds:.3}")),
        ],
        statistics: Some(solver.statistics()),
        ..Answer::default()
    })
}
