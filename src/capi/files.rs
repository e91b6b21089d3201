//! Loading, writing and recording.

use std::ffi::c_char;
use std::path::Path;

use super::arguments::{Int128, optional, output, string};
use super::failure::*;
use super::handle::{Handle, Session, c_string, enter};
use crate::{Format, Literal};

/// A file format: a `CORELAX_FORMAT_` value.
pub type FormatCode = i32;

/// Weighted clauses, as in the MaxSAT Evaluations since 2022.
pub const CORELAX_FORMAT_WCNF: FormatCode = 1;
/// Hard pseudo-Boolean constraints and a linear objective.
pub const CORELAX_FORMAT_OPB: FormatCode = 2;
/// Hard and soft pseudo-Boolean constraints.
pub const CORELAX_FORMAT_WBO: FormatCode = 3;
/// DIMACS CNF, for a problem without costs.
pub const CORELAX_FORMAT_CNF: FormatCode = 4;

fn format_from(code: FormatCode) -> Outcome<Format> {
    match code {
        CORELAX_FORMAT_WCNF => Ok(Format::Wcnf),
        CORELAX_FORMAT_OPB => Ok(Format::Opb),
        CORELAX_FORMAT_WBO => Ok(Format::Wbo),
        CORELAX_FORMAT_CNF => Ok(Format::Cnf),
        _ => Err(Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("{code} is not a format"))),
    }
}

#[cfg(unix)]
pub unsafe fn path_from<'a>(path: *const c_char) -> Outcome<&'a Path> {
    use std::os::unix::ffi::OsStrExt;
    Ok(Path::new(std::ffi::OsStr::from_bytes(string(path, "path")?.to_bytes())))
}

#[cfg(not(unix))]
pub unsafe fn path_from<'a>(path: *const c_char) -> Outcome<&'a Path> {
    let text = string(path, "path")?.to_str();
    text.map(Path::new).map_err(|_| Failure::new(CORELAX_ERROR_ARGUMENT, "the path is not UTF-8"))
}

/// Adds the problem in a WCNF, OPB, WBO or DIMACS CNF file, all or nothing. The format and any gz, xz or bz2
/// compression are told by content. The message for a malformed file reads "file:line: cause".
/// Soft constraints get the next ids in the file's order, the objective (negated if it is `max:`) is added to the
/// present one, and a top lowers the cost limit.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_load(solver: *mut Handle, path: *const c_char) -> ErrorCode {
    enter(solver, |session| {
        session.stream.require_finished()?;
        session.solver.load(path_from(path)?)?;
        Ok(())
    })
}

/// Gets the variable that a name stands for in the loaded OPB and WBO files. "x7" is always variable 7.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_find_variable(
    solver: *mut Handle,
    name: *const c_char,
    variable: *mut i32,
) -> ErrorCode {
    enter(solver, |session| {
        let name = string(name, "name")?.to_string_lossy();
        let unknown = || Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("there is no variable named '{name}'"));
        output(variable, "variable")?.set(session.solver.variable(&name).ok_or_else(unknown)?.get())
    })
}

/// Gets the name of the literal's variable: the one from a loaded file, or else "x7" for variable 7.
/// Valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_variable_name(
    solver: *mut Handle,
    literal: i32,
    name: *mut *const c_char,
) -> ErrorCode {
    enter(solver, |Session { solver, texts, .. }| {
        let (literal, name) = (Literal::new(literal)?, output(name, "name")?);
        let numbered = || c_string(format!("x{}", literal.variable()));
        texts.variable_name = solver.variable_name(literal).map_or_else(numbered, c_string);
        name.set(texts.variable_name.as_ptr())
    })
}

/// Writes the problem in any format, translating what the format lacks. The problem's optimum is the file's plus
/// `offset`, which may be null.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_write(
    solver: *mut Handle,
    path: *const c_char,
    format: FormatCode,
    offset: *mut Int128,
) -> ErrorCode {
    enter(solver, |session| {
        session.stream.require_finished()?;
        optional(offset, session.solver.write(path_from(path)?, format_from(format)?)?.into());
        Ok(())
    })
}

/// Starts to record the solver's calls as a trace, which the `corelax` program replays. The trace opens with the
/// present problem and options. Refused while a scope is open or another recording runs.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_start_recording(solver: *mut Handle, path: *const c_char) -> ErrorCode {
    enter(solver, |session| Ok(session.solver.start_recording(path_from(path)?)?))
}

/// Ends the recording, if there is one, and reports whether all of it could be written.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_stop_recording(solver: *mut Handle) -> ErrorCode {
    enter(solver, |session| Ok(session.solver.stop_recording()?))
}
