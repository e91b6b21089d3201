//! The `corelax` program, as a user runs it.

mod answers;
mod check;
#[cfg(unix)]
mod checkpoint;
mod convert;
mod explain;
mod listing;
#[cfg(unix)]
mod proof;
#[cfg(unix)]
mod stopping;
mod usage;

use std::io::Write;
use std::process::{Child, Command, Stdio};

struct Outcome {
    code: i32,
    out: String,
    error: String,
}

impl Outcome {
    fn of(child: Child) -> Self {
        let output = child.wait_with_output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Self { code: output.status.code().unwrap(), out: text(output.stdout), error: text(output.stderr) }
    }

    /// The exit code, and the output from the last `o` line on.
    fn ending(&self) -> (i32, &str) {
        (self.code, &self.out[self.out.rfind("\no ").map_or(0, |index| index + 1)..])
    }

    /// What follows the prefix, in each line that has it.
    fn lines(&self, prefix: &str) -> Vec<&str> {
        self.out.lines().filter_map(|line| line.strip_prefix(prefix)).collect()
    }

    fn json(&self) -> serde_json::Value {
        serde_json::from_str(&self.out).unwrap()
    }
}

/// Standard input stays open.
fn start(arguments: &[&str], input: &str) -> Child {
    let mut command = Command::new(env!("CARGO_BIN_EXE_corelax"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    let mut child = command.spawn().unwrap();
    // A program that refuses its arguments reads nothing.
    _ = child.stdin.as_mut().unwrap().write_all(input.as_bytes());
    child
}

fn run(arguments: &[&str], input: &str) -> Outcome {
    Outcome::of(start(arguments, input))
}

fn assert_mistake(arguments: &[&str], input: &str, message: &str) {
    let outcome = run(arguments, input);
    assert_eq!(outcome.ending(), (1, ""), "{arguments:?}");
    assert!(outcome.error.contains(message), "{}", outcome.error);
}
