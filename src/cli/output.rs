//! Prints an answer as competition lines or as JSON, and a failure as one line on standard error.

use std::fmt::Display;
use std::io::{self, BufWriter, ErrorKind, Write};
use std::time::Instant;

use crate::answer::{Answer, Verdict};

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

/// Unlike `eprintln!`, this survives a closed standard error.
pub fn note(message: impl Display) {
    _ = writeln!(io::stderr(), "{message}");
}

pub fn warn(message: impl Display) {
    note(format_args!("warning: {message}"));
}

#[derive(Clone, Copy)]
pub struct Output {
    pub json: bool,
    pub statistics: bool,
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

    fn lines(self, answer: &Answer, out: &mut impl Write) -> io::Result<()> {
        if let Some(cost) = answer.cost.filter(|_| !answer.cost_is_printed) {
            writeln!(out, "o {cost}")?;
        }
        answer.reason.iter().flat_map(|reason| reason.lines()).try_for_each(|line| writeln!(out, "c {line}"))?;
        if let Some(bound) = answer.bound.filter(|_| answer.verdict != Verdict::Optimum) {
            writeln!(out, "c bound {bound}")?;
        }
        if let Some(statistics) = answer.statistics.filter(|_| self.statistics) {
            let mut counters = statistics.iter().filter(|counter| answer.figures.iter().all(|own| own.0 != counter.0));
            counters.try_for_each(|(name, value)| writeln!(out, "c {name} {value}"))?;
            writeln!(out, "c elapsed {:.3}", self.start.elapsed().as_secs_f64())?;
        }
        answer.figures.iter().try_for_each(|(name, value)| writeln!(out, "c {name} {value}"))?;
        writeln!(out, "s {}", answer.verdict.text())?;
        answer.values.iter().try_for_each(|values| values.lines(out))
    }

    fn json(self, answer: &Answer, out: &mut impl Write) -> io::Result<()> {
        write!(out, r#"{{"status":"{}","elapsed":{:.3}"#, answer.verdict.text(), self.start.elapsed().as_secs_f64())?;
        if let Some(reason) = answer.reason {
            write!(out, r#","reason":{}"#, serde_json::to_string(reason)?)?;
        }
        for (name, cost) in [("cost", answer.cost), ("bound", answer.bound)] {
            cost.iter().try_for_each(|cost| write!(out, r#","{name}":{cost}"#))?;
        }
        answer.figures.iter().try_for_each(|(name, value)| write!(out, r#","{name}":{value}"#))?;
        if let Some(violated) = &answer.violated {
            write!(out, r#","violated":{}"#, serde_json::to_string(violated)?)?;
        }
        if let Some(statistics) = answer.statistics.filter(|_| self.statistics) {
            let counters: serde_json::Value = statistics.iter().collect();
            write!(out, r#","statistics":{counters}"#)?;
        }
        if let Some(values) = &answer.values {
            write!(out, r#","model":"#)?;
            values.json(out)?;
        }
        writeln!(out, "}}")
    }
}
