//! Checks a solver's output against a problem.

use std::io::{self, Write};
use std::path::Path;

use super::arguments::Check;
use super::output::{self, Failure, Separated};

/// Not 1, so that a script can tell a wrong solution from a file that could not be read.
const INVALID: i32 = 2;

pub fn run(arguments: &Check) -> Result<i32, Failure> {
    if [&arguments.file, &arguments.solution].iter().all(|path| *path == Path::new("-")) {
        return Err(Failure::Message("the problem and the solution cannot both be standard input".into()));
    }
    let solution = super::open(&arguments.solution)?;
    let instance = arguments.reading.open(&arguments.file)?.keep_statements().several_objectives().read_instance()?;
    let checked = instance.check(solution)?;
    instance.warnings().iter().chain(&checked.warnings).for_each(output::warn);

    let mut out = io::stdout().lock();
    if let Some(fault) = &checked.fault {
        writeln!(out, "c {fault}")?;
    }
    let is_priced = checked.fault.as_ref().is_none_or(corelax::Fault::has_model);
    if is_priced && !checked.values.is_empty() {
        writeln!(out, "o {}", Separated(" ", &checked.values))?;
    }
    writeln!(out, "s {}", if checked.fault.is_none() { "VALID" } else { "INVALID" })?;
    Ok(checked.fault.map_or(0, |_| INVALID))
}
