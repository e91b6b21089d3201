//! Watches the solves of a run: prints `o` lines and the log as they come, and keeps the live line current.

use std::fmt::Arguments;
use std::io::{self, Write};

use corelax::{Cost, Observer, Progress, Units};

use super::live::LiveLine;
use super::output::Output;
use super::stop::Stop;

pub struct Watcher<'a> {
    stop: &'a Stop,
    live: &'a LiveLine,
    output: Output,
    /// Set if costs and bounds are to be shown as they improve.
    units: Option<Units>,
    printed: Option<Cost>,
    written: io::Result<()>,
}

impl<'a> Watcher<'a> {
    pub fn new(stop: &'a Stop, live: &'a LiveLine, output: Output, units: Option<Units>) -> Self {
        Self { stop, live, output, units: units.filter(|_| !output.quiet), printed: None, written: Ok(()) }
    }

    /// The cost in the last `o` line, unless something could not be written.
    pub fn finish(self) -> io::Result<Option<Cost>> {
        self.live.clear();
        self.written.map(|()| self.printed)
    }

    fn print(&mut self, line: Arguments) {
        self.live.clear();
        if self.output.json {
            // Standard output holds nothing but JSON.
            super::output::note(line);
        } else if self.written.is_ok() {
            self.written = writeln!(io::stdout(), "{line}");
        }
    }
}

impl Observer for Watcher<'_> {
    fn should_stop(&mut self) -> bool {
        self.live.tick();
        self.stop.is_requested() || self.written.is_err()
    }

    fn wants_progress(&self) -> bool {
        self.units.is_some() && (!self.output.json || self.live.is_shown())
    }

    fn on_progress(&mut self, progress: &Progress) {
        let Some(units) = self.units else { return };
        self.live.show(|| {
            let best = progress.cost.map_or_else(|| "none".into(), |cost| units.value(cost).to_string());
            let side = if units.maximizes() { "upper" } else { "lower" };
            format!("{side} bound {}, best {best}", units.value(progress.lower_bound))
        });
        if let Some(cost) = progress.cost.filter(|_| progress.is_new_model && !self.output.json) {
            self.print(format_args!("o {}", units.value(cost)));
            self.printed = Some(cost);
        }
    }

    fn wants_log(&self) -> bool {
        self.output.verbose
    }

    fn on_log(&mut self, line: &str) {
        self.print(format_args!("c{}{line}", if line.is_empty() { "" } else { " " }));
    }
}
