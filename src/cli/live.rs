//! The line on a terminal that shows how a run is going.

use std::io::{self, IsTerminal};
use std::time::Duration;

use indicatif::{ProgressBar, ProgressStyle};

/// Does nothing unless standard error is a terminal. Dropping it clears the line.
pub struct LiveLine(Option<ProgressBar>);

impl LiveLine {
    pub fn new() -> Self {
        let style = io::stderr().is_terminal().then(|| ProgressStyle::with_template("{spinner} {elapsed} {wide_msg}"));
        Self(style.and_then(Result::ok).map(|style| {
            let bar = ProgressBar::new_spinner().with_style(style).with_message("solving");
            bar.enable_steady_tick(Duration::from_millis(100));
            bar
        }))
    }

    pub fn is_shown(&self) -> bool {
        self.0.is_some()
    }

    pub fn show(&self, message: impl FnOnce() -> String) {
        if let Some(bar) = &self.0 {
            bar.set_message(message());
        }
    }

    /// Keeps the line out of the way of other output.
    pub fn around<T>(&self, print: impl FnOnce() -> T) -> T {
        match &self.0 {
            Some(bar) => bar.suspend(print),
            None => print(),
        }
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        self.0.iter().for_each(ProgressBar::finish_and_clear);
    }
}
