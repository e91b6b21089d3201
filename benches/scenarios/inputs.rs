//! Reads inputs and limits.

use std::fs::File;
use std::io::{self, BufReader};
use std::path::Path;
use std::time::{Duration, Instant};

use corelax::{Observer, Solver, Status};

use crate::Result;

pub fn text_of(path: &Path) -> io::Result<String> {
    let file = BufReader::new(File::open(path)?);
    if path.extension().is_some_and(|extension| extension == "xz") {
        io::read_to_string(lzma_rust2::XzReader::new(file, true))
    } else {
        io::read_to_string(file)
    }
}

pub fn seconds(text: &str) -> Result<Duration> {
    Ok(Duration::try_from_secs_f64(text.parse()?)?)
}

struct Deadline(Instant);

impl Observer for Deadline {
    fn should_stop(&mut self) -> bool {
        Instant::now() >= self.0
    }

    fn wants_progress(&self) -> bool {
        false
    }
}

/// The status, if the solve came to its end in time.
pub fn solve_until(solver: &mut Solver, deadline: Instant) -> Option<Status> {
    let status = solver.solve_with(&mut Deadline(deadline));
    (matches!(status, Status::Optimal | Status::Unsatisfiable) && Instant::now() < deadline).then_some(status)
}
