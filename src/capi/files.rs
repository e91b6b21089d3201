//! Formats, writing and recording.

use std::ffi::c_char;
use std::path::Path;

use super::arguments::{Int128, optional, string};
use super::failure::*;
use super::handle::{Handle, enter};
use crate::Format;

/// A file format: a `CORELAX_FORMAT_` value.
pub type FormatCode = i32;

/// For reading: whichever the content and the name tell.
pub const CORELAX_FORMAT_AUTO: FormatCode = 0;
/// Weighted clauses, as in the MaxSAT Evaluations since 2022.
pub const CORELAX_FORMAT_WCNF: FormatCode = 1;
/// Hard pseudo-Boolean constraints and a linear objective.
pub const CORELAX_FORMAT_OPB: FormatCode = 2;
/// Hard and soft pseudo-Boolean constraints.
pub const CORELAX_FORMAT_WBO: FormatCode = 3;
/// DIMACS CNF, for a problem without costs.
pub const CORELAX_FORMAT_CNF: FormatCode = 4;
/// For reading: clauses and at-least-k constraints.
pub const CORELAX_FORMAT_KNF: FormatCode = 5;
/// For reading: clauses in groups.
pub const CORELAX_FORMAT_GCNF: FormatCode = 6;
/// For reading: clauses, and solves under assumptions.
pub const CORELAX_FORMAT_ICNF: FormatCode = 7;
/// For reading: an integer program in the LP format of CPLEX.
pub const CORELAX_FORMAT_LP: FormatCode = 8;
/// For reading: an integer program in free or fixed MPS.
pub const CORELAX_FORMAT_MPS: FormatCode = 9;

fn format_from(code: FormatCode) -> Outcome<Format> {
    match code {
        CORELAX_FORMAT_WCNF => Ok(Format::Wcnf),
        CORELAX_FORMAT_OPB => Ok(Format::Opb),
        CORELAX_FORMAT_WBO => Ok(Format::Wbo),
        CORELAX_FORMAT_CNF => Ok(Format::Cnf),
        _ => Err(Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("{code} is not a format that can be written"))),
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

/// Writes the problem as WCNF, OPB, WBO or CNF, translating what the format lacks. The problem's optimum is the file's plus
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
