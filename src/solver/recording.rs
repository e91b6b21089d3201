//! Records a solver's calls as a trace.

use std::fmt;
use std::fs::File;
use std::io::{self, BufWriter, Write};
use std::path::{Path, PathBuf};

use super::polls::Polls;
use super::{Observer, Solver, Status};
use crate::error::{Error, Result};
use crate::format::trace::{Call, Ending, VERSION};
use crate::model::{Constraint, SoftId};
use crate::options::Options;

pub(super) struct Recorder {
    path: PathBuf,
    /// The first error ends the trace, and waits here for `stop_recording`.
    file: io::Result<BufWriter<File>>,
    /// A solve has begun whose ending is not yet written. It stays so if the observer panics.
    in_solve: bool,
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
    fn line(&mut self, text: &dyn fmt::Display) {
        let line_break = if std::mem::take(&mut self.in_solve) { "\n" } else { "" };
        self.attempt(|file| writeln!(file, "{line_break}{text}"));
    }

    /// A bare `s` is a solve too, so a trace that ends here still leads to whatever ended it.
    fn begin_solve(&mut self) {
        let line_break = if std::mem::replace(&mut self.in_solve, true) { "\n" } else { "" };
        self.attempt(|file| write!(file, "{line_break}{}", Call::Solve(None)).and_then(|()| file.flush()));
    }

    fn end_solve(&mut self, ending: Ending) {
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
            Recorder { path: path.into(), file: File::create(path).map(BufWriter::new), in_solve: false };
        recorder.line(&format_args!("p trace {VERSION}"));
        self.describe(&mut |call| recorder.line(&call));
        self.recorder = Some(recorder.flush()?);
        Ok(())
    }

    /// Ends the recording, if one runs. An error means that a write failed and the trace is incomplete.
    pub fn stop_recording(&mut self) -> Result<()> {
        self.recorder.take().map_or(Ok(()), |recorder| recorder.flush().map(drop))
    }

    /// The calls that bring a new solver to this one's problem.
    fn describe(&self, emit: &mut dyn FnMut(Call)) {
        let problem = &self.problem;
        option_changes(&Options::default(), &self.options).into_iter().for_each(&mut *emit);
        problem.clauses().iter().for_each(|clause| emit(Call::Add(Constraint::clause(clause.iter().copied()))));
        problem.constraints().iter().for_each(|constraint| emit(Call::Add(constraint.clone())));
        let mut next_id = SoftId::new(0);
        for soft in problem.softs() {
            if soft.id != next_id {
                emit(Call::NextId(soft.id));
            }
            emit(Call::AddSoft(soft.constraint.clone(), soft.weight));
            next_id = SoftId::new(soft.id.get() + 1);
        }
        if problem.next_id() != next_id {
            emit(Call::NextId(problem.next_id()));
        }
        let objective = problem.objective();
        if objective.magnitude() > 0 {
            emit(Call::SetObjective(Box::new(objective)));
        }
        self.cost_limit.into_iter().for_each(|limit| emit(Call::SetCostLimit(Some(limit))));
        self.pending.literals.iter().for_each(|&literal| emit(Call::Assume(literal)));
        let live_softs = self.pending.softs.iter().filter(|&&id| problem.soft_index(id).is_ok());
        live_softs.for_each(|&id| emit(Call::AssumeSoft(id)));
        self.pending.hints.iter().for_each(|&literal| emit(Call::Hint(literal)));
    }

    #[inline]
    pub(super) fn record(&mut self, call: impl FnOnce() -> Call) {
        if let Some(recorder) = &mut self.recorder {
            recorder.line(&call());
        }
    }

    /// Records the options that differ from `old`.
    pub(super) fn record_options(&mut self, old: &Options) {
        if let Some(recorder) = &mut self.recorder
            && let Some(call) = option_changes(old, &self.options)
        {
            recorder.line(&call);
        }
    }

    /// Runs `solve`, and records it if a recording runs.
    pub(super) fn record_solve(
        &mut self,
        observer: &mut dyn Observer,
        solve: fn(&mut Self, &mut dyn Observer) -> Status,
    ) -> Status {
        let Some(recorder) = &mut self.recorder else { return solve(self, observer) };
        recorder.begin_solve();
        let mut polls = Polls::new(observer, None);
        let status = solve(self, &mut polls);
        let polls = matches!(status, Status::Feasible | Status::Unknown).then_some(polls.passed);
        let ending = Ending { code: status.code(), cost: self.cost().unwrap_or(0), polls };
        self.recorder.iter_mut().for_each(|recorder| recorder.end_solve(ending));
        status
    }
}

fn option_changes(old: &Options, new: &Options) -> Option<Call> {
    let settings = Options::ALL.iter().filter_map(|option| {
        let value = new.get(option.name).ok()?;
        (value != old.get(option.name).ok()?).then(|| (option.name.into(), value))
    });
    Some(settings.collect::<Vec<_>>()).filter(|settings| !settings.is_empty()).map(Call::SetOptions)
}
