//! Records a solver's calls as a trace.

use std::fmt;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::polls::Polls;
use super::{Observer, Solver, Status};
use crate::error::{Error, Result};
use crate::format::trace::{Call, Ending, Question, Reply};
use crate::options::Options;

pub(super) struct Recorder {
    path: PathBuf,
    /// The first error ends the trace, and waits here for `stop_recording`.
    file: io::Result<BufWriter<File>>,
    /// A solve has begun whose ending is not yet written. It stays so if the observer panics.
    in_solve: bool,
    /// The version that the trace has announced: the lowest that has all of its calls so far.
    version: i64,
}

impl Recorder {
    fn attempt(&mut self, step: impl FnOnce(&mut BufWriter<File>) -> io::Result<()>) {
        if let Ok(file) = &mut self.file
            && let Err(error) = step(file)
        {
            self.file = Err(error);
        }
    }

    #[inline(never)]
    fn call(&mut self, call: &Call) {
        self.require_version(call.version());
        self.line(call);
    }

    fn require_version(&mut self, version: i64) {
        if self.version < version {
            self.version = version;
            self.line(&format_args!("p trace {version}"));
        }
    }

    fn line(&mut self, text: &dyn fmt::Display) {
        let line_break = if std::mem::take(&mut self.in_solve) { "\n" } else { "" };
        self.attempt(|file| writeln!(file, "{line_break}{text}"));
    }

    /// A bare `s` is a solve too, so a trace that ends here still leads to whatever ended it.
    fn begin_solve(&mut self, call: &Call) {
        self.require_version(call.version());
        let line_break = if std::mem::replace(&mut self.in_solve, true) { "\n" } else { "" };
        self.attempt(|file| write!(file, "{line_break}{call}").and_then(|()| file.flush()));
    }

    fn end_solve(&mut self, ending: &dyn fmt::Display) {
        self.in_solve = false;
        self.attempt(|file| writeln!(file, " {ending}").and_then(|()| file.flush()));
    }

    fn flush(self) -> Result<Self> {
        let flushed = self.file.and_then(|mut file| file.flush().map(|()| file));
        let file = flushed.map_err(|cause| Error::io(&self.path, cause))?;
        Ok(Self { file: Ok(file), ..self })
    }
}

impl Solver {
    /// Writes every later call that is accepted to a trace at this path, which [`replay`](Self::replay) and the
    /// `corelax` program run again. The trace starts with the present problem, options and assumptions, and is flushed
    /// before and after each solve.
    ///
    /// Refused while a scope is open or another recording runs.
    pub fn start_recording(&mut self, path: impl AsRef<Path>) -> Result<()> {
        if self.recorder.is_some() {
            return Err(Error::CannotRecord("a recording is already running"));
        }
        if self.scope_depth() > 0 {
            return Err(Error::CannotRecord("a scope is open: start before the first push, or after the last pop"));
        }
        self.require_whole()?;
        let path = path.as_ref();
        let mut recorder =
            Recorder { path: path.into(), file: File::create(path).map(BufWriter::new), in_solve: false, version: 0 };
        recorder.require_version(1);
        self.describe(&mut |call| recorder.call(&call));
        self.recorder = Some(recorder.flush()?);
        Ok(())
    }

    pub(crate) fn is_recording(&self) -> bool {
        self.recorder.is_some()
    }

    /// Ends the recording, if one runs. An error means that a write failed and the trace is incomplete.
    pub fn stop_recording(&mut self) -> Result<()> {
        self.recorder.take().map_or(Ok(()), |recorder| recorder.flush().map(drop))
    }

    #[inline]
    pub(super) fn record(&mut self, call: impl FnOnce() -> Call) {
        if let Some(recorder) = &mut self.recorder {
            recorder.call(&call());
        }
    }

    /// Records the options that differ from `old`.
    pub(super) fn record_options(&mut self, old: &Options) {
        if let Some(recorder) = &mut self.recorder
            && let Some(call) = option_changes(old, &self.options)
        {
            recorder.call(&call);
        }
    }

    /// Runs `solve`, and records it if a recording runs.
    pub(super) fn trace_solve(
        &mut self,
        observer: &mut dyn Observer,
        solve: fn(&mut Self, &mut dyn Observer) -> Status,
    ) -> Status {
        let Some(recorder) = &mut self.recorder else { return solve(self, observer) };
        recorder.begin_solve(&Call::Solve(None));
        let mut polls = Polls::new(observer, None);
        let status = solve(self, &mut polls);
        let polls = matches!(status, Status::Feasible | Status::Unknown).then_some(polls.passed);
        let ending = Ending { code: status.code(), cost: self.cost().unwrap_or(0), polls };
        self.recorder.iter_mut().for_each(|recorder| recorder.end_solve(&ending));
        status
    }

    pub(super) fn record_question(&mut self, question: Question) {
        self.recorder.iter_mut().for_each(|recorder| recorder.begin_solve(&Call::Ask(question, None)));
    }

    pub(super) fn record_reply(&mut self, reply: impl FnOnce() -> Reply) {
        if let Some(recorder) = &mut self.recorder {
            recorder.end_solve(&reply());
        }
    }
}

pub(super) fn option_changes(old: &Options, new: &Options) -> Option<Call> {
    let settings = Options::ALL.iter().filter_map(|option| {
        let value = new.get(option.name).ok()?;
        (value != old.get(option.name).ok()?).then(|| (option.name.into(), value))
    });
    Some(settings.collect::<Vec<_>>()).filter(|settings| !settings.is_empty()).map(Call::SetOptions)
}
