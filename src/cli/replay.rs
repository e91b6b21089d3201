//! Replays a trace.

use std::time::Instant;

use corelax::{Observer, Solver, Trace};

use crate::answer::{Answer, Verdict};
use crate::live::LiveLine;
use crate::output::{Failure, Output};
use crate::stop::Stop;

impl Observer for &Stop {
    fn should_stop(&mut self) -> bool {
        self.is_requested()
    }

    fn wants_progress(&self) -> bool {
        false
    }
}

/// The answer is that of the last solve, provided that every solve got as far as the trace expects.
pub fn run(solver: &mut Solver, trace: &Trace, mut stop: &Stop, output: Output) -> Result<i32, Failure> {
    let (live, start) = (LiveLine::new(), Instant::now());
    let show = |solver: &Solver| live.show(|| format!("{} solves done", solver.statistics().solves));
    let replayed = solver.replay_with(trace, &mut stop, show)?;
    let seconds = start.elapsed().as_secs_f64();
    drop(live);
    let is_complete = !replayed.stopped && replayed.unconfirmed == 0;
    output.print(&Answer {
        verdict: solver.status().filter(|_| is_complete).map(Verdict::from).unwrap_or_default(),
        cost: solver.cost().ok().filter(|_| is_complete),
        figures: vec![
            ("solves", replayed.solves.to_string()),
            ("unconfirmed", replayed.unconfirmed.to_string()),
            ("seconds", format!("{seconds:.3}")),
        ],
        statistics: Some(solver.statistics()),
        ..Answer::default()
    })
}
