//! Prints an answer as competition lines or as JSON, and a failure as one line on standard error.

use std::fmt::{self, Display};
use std::io::{self, BufWriter, ErrorKind, Write};
use std::path::Path;
use std::time::Instant;

use corelax::Statistics;

use super::answer::{Answer, Verdict};

pub enum Failure {
    Message(String),
    /// Nobody reads the output any more, so there is nobody to tell.
    ClosedPipe,
}

impl From<corelax::Error> for Failure {
    fn from(error: corelax::Error) -> Self {
        match error {
            corelax::Error::Io { cause, .. } if cause.kind() == ErrorKind::BrokenPipe => Self::ClosedPipe,
            error => Self::Message(error.to_string()),
        }
    }
}

impl From<io::Error> for Failure {
    fn from(error: io::Error) -> Self {
        match error.kind() {
            ErrorKind::BrokenPipe => Self::ClosedPipe,
            _ => Self::Message(format!("cannot write the output: {error}")),
        }
    }
}

pub fn exit_code(outcome: Result<i32, Failure>) -> i32 {
    if let Err(Failure::Message(message)) = &outcome {
        note(message);
    }
    outcome.unwrap_or(1)
}

/// It would be a pity to learn only after the search that a file has nowhere to go.
pub fn require_folder(path: &Path) -> Result<(), Failure> {
    let has_folder = path.parent().is_some_and(|folder| folder.as_os_str().is_empty() || folder.is_dir());
    if has_folder { Ok(()) } else { Err(Failure::Message(format!("{}: there is no such folder", path.display()))) }
}

/// Unlike `eprintln!`, this survives a closed standard error.
pub fn note(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}

pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

/// Prints items with a text between them.
pub struct Separated<'a, T>(pub &'a str, pub &'a [T]);

impl<T: Display> Display for Separated<'_, T> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let before = |index| if index == 0 { "" } else { self.0 };
        self.1.iter().enumerate().try_for_each(|(index, item)| write!(f, "{}{item}", before(index)))
    }
}

/// The solver's counters, and then each strategy's under names such as `oll.ticks`.
fn counters(statistics: &Statistics) -> impl Iterator<Item = (String, u64)> {
    let of_strategies = statistics.strategies.iter().flat_map(|own| {
        let counters = [("ticks", own.ticks), ("turns", own.turns), ("models", own.models), ("bounds", own.bounds)];
        counters.map(|(name, value)| (format!("{}.{name}", own.name), value))
    });
    statistics.iter().map(|(name, value)| (name.into(), value)).chain(of_strategies)
}

#[derive(Clone, Copy)]
pub struct Output {
    pub json: bool,
    pub statistics: bool,
    pub verbose: bool,
    pub quiet: bool,
    pub start: Instant,
}

impl Output {
    /// Returns the exit code.
    pub fn print(self, answer: &Answer) -> Result<i32, Failure> {
        let mut out = BufWriter::with_capacity(1 << 16, io::stdout().lock());
        if self.json { self.json(answer, &mut out) } else { self.lines(answer, &mut out) }?;
        out.flush()?;
        Ok(answer.verdict.exit_code())
    }

    pub fn unsupported(self, reason: &str) -> Result<i32, Failure> {
        self.print(&Answer { verdict: Verdict::Unsupported, reason: Some(reason), ..Answer::default() })
    }

    /// Prints a `c` line, unless the output is to have none.
    pub fn comment(self, text: impl Display) -> io::Result<()> {
        if self.quiet || self.json { Ok(()) } else { writeln!(io::stdout(), "c {text}") }
    }

    fn lines(self, answer: &Answer, out: &mut impl Write) -> io::Result<()> {
        if !answer.costs.is_empty() && !answer.cost_is_printed {
            writeln!(out, "o {}", Separated(" ", &answer.costs))?;
        }
        answer.remarks.iter().try_for_each(|remark| writeln!(out, "c {remark}"))?;
        let reason = answer.reason.filter(|_| !self.quiet || answer.verdict == Verdict::Unsupported);
        reason.iter().flat_map(|reason| reason.lines()).try_for_each(|line| writeln!(out, "c {line}"))?;
        if let Some(original) = answer.original.as_ref().filter(|_| !self.quiet) {
            writeln!(out, "c in the original units, after the file's scale and offset: {original}")?;
        }
        if let Some(bound) = answer.bound.as_ref().filter(|_| answer.verdict != Verdict::Optimum && !self.quiet) {
            writeln!(out, "c bound {bound}")?;
        }
        if let Some(statistics) = answer.statistics.filter(|_| self.statistics) {
            let mut counters =
                counters(statistics).filter(|counter| answer.figures.iter().all(|own| own.0 != counter.0));
            counters.try_for_each(|(name, value)| writeln!(out, "c {name} {value}"))?;
            writeln!(out, "c elapsed {:.3}", self.start.elapsed().as_secs_f64())?;
        }
        if !self.quiet || self.statistics {
            answer.figures.iter().try_for_each(|(name, value)| writeln!(out, "c {name} {value}"))?;
        }
        writeln!(out, "s {}", answer.verdict.text())?;
        answer.values.iter().try_for_each(|values| values.lines(out))
    }

    fn json(self, answer: &Answer, out: &mut impl Write) -> io::Result<()> {
        write!(out, r#"{{"status":"{}","elapsed":{:.3}"#, answer.verdict.text(), self.start.elapsed().as_secs_f64())?;
        if let Some(reason) = answer.reason {
            write!(out, r#","reason":{}"#, serde_json::to_string(reason)?)?;
        }
        let costs =
            [("cost", answer.costs.first()), ("bound", answer.bound.as_ref()), ("original", answer.original.as_ref())];
        for (name, cost) in costs {
            cost.iter().try_for_each(|cost| write!(out, r#","{name}":{cost}"#))?;
        }
        if answer.costs.len() > 1 {
            write!(out, r#","costs":[{}]"#, Separated(",", &answer.costs))?;
        }
        answer.figures.iter().try_for_each(|(name, value)| write!(out, r#","{name}":{value}"#))?;
        for (key, value) in &answer.members {
            write!(out, r#","{key}":"#)?;
            out.write_all(value)?;
        }
        if let Some(violated) = &answer.violated {
            write!(out, r#","violated":{}"#, serde_json::to_string(violated)?)?;
        }
        if let Some(statistics) = answer.statistics.filter(|_| self.statistics) {
            let counters: serde_json::Value = counters(statistics).collect();
            write!(out, r#","statistics":{counters}"#)?;
        }
        if let Some(values) = &answer.values {
            write!(out, r#","model":"#)?;
            values.json(out)?;
        }
        writeln!(out, "}}")
    }
}
