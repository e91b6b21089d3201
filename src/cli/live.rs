//! The line on a terminal that shows how a run is going.

use std::cell::{Cell, RefCell};
use std::io::{self, IsTerminal, Write};
use std::time::{Duration, Instant};

const FRAME: Duration = Duration::from_millis(100);
const SPINNER: [char; 4] = ['|', '/', '-', '\\'];

/// Does nothing unless standard error is a terminal. Dropping it clears the line.
///
/// Progress-bar crates pad their line to the margin. The `^C` that a terminal echoes then moves the cursor to the next
/// line, and the old one is never cleared. This line is not padded, and is cut at the margin rather than wrapped.
pub struct LiveLine {
    start: Option<Instant>,
    message: RefCell<String>,
    /// The frame on the screen.
    drawn: Cell<Option<u128>>,
}

impl LiveLine {
    pub fn new(is_wanted: bool) -> Self {
        let is_shown =
            is_wanted && io::stderr().is_terminal() && std::env::var_os("TERM").is_none_or(|name| name != "dumb");
        Self { start: is_shown.then(Instant::now), message: RefCell::new("solving".into()), drawn: Cell::new(None) }
    }

    pub fn is_shown(&self) -> bool {
        self.start.is_some()
    }

    pub fn show(&self, message: impl FnOnce() -> String) {
        if self.is_shown() {
            self.message.replace(message());
        }
    }

    /// Draws the line if a new frame is due. A run that ends within the first shows nothing.
    pub fn tick(&self) {
        let Some(elapsed) = self.start.map(|start| start.elapsed()) else { return };
        let frame = elapsed.as_nanos() / FRAME.as_nanos();
        if frame > 0 && self.drawn.replace(Some(frame)) != Some(frame) {
            let (spinner, seconds) = (SPINNER[frame as usize % SPINNER.len()], elapsed.as_secs());
            let line = format!("\r\x1b[?7l{spinner} {seconds}s {}\x1b[K\x1b[?7h\r", self.message.borrow());
            _ = io::stderr().write_all(line.as_bytes());
        }
    }

    /// Makes way for other output, until the next tick.
    pub fn clear(&self) {
        if self.drawn.take().is_some() {
            _ = io::stderr().write_all(b"\r\x1b[K");
        }
    }
}

impl Drop for LiveLine {
    fn drop(&mut self) {
        self.clear();
    }
}
