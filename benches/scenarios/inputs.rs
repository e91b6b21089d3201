//! Finds input files and works through them a few at a time.

use std::fs::{self, File};
use std::io::{self, BufReader};
use std::path::{Path, PathBuf};
use std::sync::Mutex;
use std::thread;
use std::time::{Duration, Instant};

use corelax::{Observer, Solver, Status};

use crate::Result;

#[derive(clap::Args)]
pub struct Inputs {
    /// Files, or folders to search. Each file may be compressed with xz.
    #[arg(required = true)]
    paths: Vec<PathBuf>,
    /// Takes every Nth file.
    #[arg(long, value_name = "N", default_value = "1")]
    every: std::num::NonZeroUsize,
    /// How many files are worked on at once.
    #[arg(long, default_value = "2")]
    jobs: std::num::NonZeroUsize,
}

impl Inputs {
    /// Measures each file that has one of the extensions. The results come in no particular order.
    pub fn measure<T: Send>(&self, extensions: &[&str], measure: impl Fn(&Path) -> Result<T> + Sync) -> Result<Vec<T>> {
        let files = self.find(extensions)?;
        let (queue, results) = (Mutex::new(files.iter().step_by(self.every.get())), Mutex::new(Vec::new()));
        let next = || queue.lock().unwrap().next();
        let work = || {
            while let Some(file) = next() {
                let result = measure(file).map_err(|error| format!("{}: {error}", file.display()).into());
                results.lock().unwrap().push(result);
            }
        };
        thread::scope(|scope| (0..self.jobs.get()).for_each(|_| _ = scope.spawn(work)));
        results.into_inner().unwrap().into_iter().collect()
    }

    fn find(&self, extensions: &[&str]) -> Result<Vec<PathBuf>> {
        let (mut files, mut pending) = (Vec::new(), self.paths.clone());
        while let Some(path) = pending.pop() {
            let named = |error: io::Error| format!("{}: {error}", path.display());
            if fs::metadata(&path).map_err(named)?.is_dir() {
                for entry in fs::read_dir(&path).map_err(named)? {
                    pending.push(entry?.path());
                }
            } else if name_of(&path).rsplit_once('.').is_some_and(|(_, extension)| extensions.contains(&extension)) {
                files.push(path);
            }
        }
        if files.is_empty() {
            return Err(format!("found no file that ends in .{}", extensions.join(" or .")).into());
        }
        files.sort();
        Ok(files)
    }
}

/// The file's name without `.xz`.
pub fn name_of(path: &Path) -> String {
    path.file_name().unwrap_or_default().to_string_lossy().trim_end_matches(".xz").into()
}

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
