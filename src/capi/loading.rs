//! Loading a file, and what it held.

use std::ffi::{CString, c_char, c_void};

use super::arguments::{Int128, array, entry, output, string};
use super::failure::*;
use super::files::*;
use super::handle::{Handle, Session, c_string, enter};
use crate::{Input, InputFormat, Literal, Loaded, SoftId};

/// A set of `CORELAX_LOAD_` flags.
pub type LoadFlags = u32;

/// A file with fewer constraints than its header promises is read with a warning, and not refused as cut off.
pub const CORELAX_LOAD_IGNORE_COUNTS: LoadFlags = 1;
/// Every clause of a CNF file is soft, with weight 1.
pub const CORELAX_LOAD_CNF_AS_MAXSAT: LoadFlags = 2;
/// The clauses of an iCNF file are left to `corelax_advance`. Otherwise all are added, and none of its assumptions.
pub const CORELAX_LOAD_STEPWISE: LoadFlags = 4;

/// What a file added to a solver. The solver owns the array and the strings, which are valid until the next load.
#[repr(C)]
pub struct FileInfo {
    /// The format that the content was in.
    pub format: FormatCode,
    /// False for a file that only asks whether there is a model.
    pub has_costs: bool,
    /// Whether the file maximises. The solver's costs are then negated.
    pub maximizes: bool,
    /// The power of ten by which decimal weights and objective coefficients were multiplied. It is 1 for whole ones.
    pub scale: Int128,
    /// The constant that was added to the objective. The solver's costs include it.
    pub offset: Int128,
    /// The id of the file's first soft constraint, or 0. The others follow it, in the file's order.
    pub first_soft: u64,
    /// Their number.
    pub soft_count: usize,
    /// Those whose weight is negative in the file, in ascending order. The solver has the negation of each, with a
    /// positive weight, and the offset makes up the difference.
    pub negated_softs: *const u64,
    /// Their number.
    pub negated_soft_count: usize,
    /// The number of variables of an LP or MPS file.
    pub column_count: usize,
    /// The number of solves that an iCNF file asks for.
    pub solve_count: usize,
    /// What is legal in the file but looks like a mistake. Each ends with a line break.
    pub warnings: *const c_char,
    /// What is worth knowing about how the file was read. Each ends with a line break.
    pub notes: *const c_char,
}

/// The last file that was loaded, with what has been lent out about it.
pub struct LastFile {
    loaded: Loaded,
    negated_softs: Vec<u64>,
    warnings: CString,
    notes: CString,
}

/// cbindgen:ignore
const INPUT_FORMATS: [(FormatCode, InputFormat); 9] = [
    (CORELAX_FORMAT_WCNF, InputFormat::Wcnf),
    (CORELAX_FORMAT_OPB, InputFormat::Opb),
    (CORELAX_FORMAT_WBO, InputFormat::Wbo),
    (CORELAX_FORMAT_CNF, InputFormat::Cnf),
    (CORELAX_FORMAT_KNF, InputFormat::Knf),
    (CORELAX_FORMAT_GCNF, InputFormat::Gcnf),
    (CORELAX_FORMAT_ICNF, InputFormat::Icnf),
    (CORELAX_FORMAT_LP, InputFormat::Lp),
    (CORELAX_FORMAT_MPS, InputFormat::Mps),
];

impl Session {
    fn load(&mut self, mut input: Input, format: FormatCode, flags: LoadFlags) -> Outcome {
        self.stream.require_finished()?;
        match INPUT_FORMATS.iter().find(|known| known.0 == format) {
            Some(known) => input = input.with_format(known.1),
            None if format == CORELAX_FORMAT_AUTO => {}
            None => return Err(Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("{format} is not a format"))),
        }
        for flag in (0..LoadFlags::BITS).map(|bit| flags & 1 << bit) {
            input = match flag {
                0 => input,
                CORELAX_LOAD_IGNORE_COUNTS => input.ignore_counts(),
                CORELAX_LOAD_CNF_AS_MAXSAT => input.cnf_as_maxsat(),
                CORELAX_LOAD_STEPWISE => input.stepwise(),
                _ => {
                    return Err(Failure::new(CORELAX_ERROR_ARGUMENT, format_args!("{flag} is not a flag for loading")));
                }
            };
        }
        let loaded = self.solver.load_input(input)?;
        let lines = |lines: &[String]| c_string(lines.iter().flat_map(|line| [line, "\n"]).collect::<String>());
        self.last_file = Some(LastFile {
            negated_softs: loaded.negated_softs().iter().map(|id| id.get()).collect(),
            warnings: lines(loaded.warnings()),
            notes: lines(loaded.notes()),
            loaded,
        });
        Ok(())
    }

    fn last_file(&self) -> Outcome<&LastFile> {
        self.last_file.as_ref().ok_or_else(no_file)
    }
}

fn no_file() -> Failure {
    Failure::new(CORELAX_ERROR_STATE, "no file has been loaded")
}

/// Adds the problem in a file, all or nothing. The format is told by the content and the name, and any gz, xz or bz2
/// compression by the content. The message for a malformed file reads "file:line: cause".
/// Soft constraints get the next ids in the file's order, the objective (negated if it is `max:`) is added to the
/// present one, and a top lowers the cost limit. Decimal costs are scaled to integers: see `corelax_loaded`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_load(solver: *mut Handle, path: *const c_char) -> ErrorCode {
    corelax_load_as(solver, path, CORELAX_FORMAT_AUTO, 0)
}

/// Like `corelax_load`, with a say in how the file is read.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_load_as(
    solver: *mut Handle,
    path: *const c_char,
    format: FormatCode,
    flags: LoadFlags,
) -> ErrorCode {
    enter(solver, |session| {
        session.stream.require_finished()?;
        session.load(Input::open(path_from(path)?)?, format, flags)
    })
}

/// Like `corelax_load_as`, from memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_load_buffer(
    solver: *mut Handle,
    bytes: *const c_void,
    size: usize,
    format: FormatCode,
    flags: LoadFlags,
) -> ErrorCode {
    enter(solver, |session| {
        session.load(Input::new(array(bytes.cast::<u8>(), size, "bytes")?, "<buffer>"), format, flags)
    })
}

/// Gets what the last file that was loaded has added. A clone and a restored solver have no such file.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_loaded(solver: *mut Handle, info: *mut FileInfo) -> ErrorCode {
    enter(solver, |session| {
        let (info, LastFile { loaded, negated_softs, warnings, notes }) = (output(info, "info")?, session.last_file()?);
        let format = INPUT_FORMATS.iter().find(|known| known.1 == loaded.input_format());
        info.set(FileInfo {
            format: format.map_or(CORELAX_FORMAT_AUTO, |known| known.0),
            has_costs: loaded.has_costs(),
            maximizes: loaded.maximizes(),
            scale: loaded.scale().into(),
            offset: loaded.offset().into(),
            first_soft: loaded.soft_ids().next().map_or(0, SoftId::get),
            soft_count: loaded.soft_ids().len(),
            negated_softs: negated_softs.as_ptr(),
            negated_soft_count: negated_softs.len(),
            column_count: loaded.columns().len(),
            solve_count: loaded.solve_count(),
            warnings: warnings.as_ptr(),
            notes: notes.as_ptr(),
        })
    })
}

/// Gets a cost or a bound in the units and the sign of the last file, in decimal. If `original` is true, it is in those
/// of the model that SCIP wrote the file from, where the file's comments state them.
/// Valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_file_value(
    solver: *mut Handle,
    cost: Int128,
    original: bool,
    text: *mut *const c_char,
) -> ErrorCode {
    enter(solver, |session| {
        let (text, loaded) = (output(text, "text")?, &session.last_file()?.loaded);
        let value = loaded.original_value(cost.into()).filter(|_| original);
        session.texts.file_value = c_string(value.unwrap_or_else(|| loaded.units().value(cost.into())).to_string());
        text.set(session.texts.file_value.as_ptr())
    })
}

/// Gets the name of a variable of the last LP or MPS file, counted from 0. Valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_column_name(solver: *mut Handle, index: usize, name: *mut *const c_char) -> ErrorCode {
    enter(solver, |session| {
        let name = output(name, "name")?;
        session.texts.column_name = c_string(entry(session.last_file()?.loaded.columns(), index, "column")?.name());
        name.set(session.texts.column_name.as_ptr())
    })
}

/// Gets the value of a variable of the last LP or MPS file in the best model.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_column_value(solver: *mut Handle, index: usize, value: *mut Int128) -> ErrorCode {
    enter(solver, |session| {
        let (column, model) = (entry(session.last_file()?.loaded.columns(), index, "column")?, session.values()?);
        output(value, "value")?.set(column.value(|literal| model.value(literal)).into())
    })
}

/// After a load with `CORELAX_LOAD_STEPWISE`, adds the clauses before the file's next solve, and assumes that solve's
/// literals. When no solve is left, this adds the clauses after the last one, and `has_solve` becomes false.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_advance(solver: *mut Handle, has_solve: *mut bool) -> ErrorCode {
    enter(solver, |Session { solver, stream, last_file, .. }| {
        stream.require_finished()?;
        output(has_solve, "has_solve")?.set(solver.advance(&mut last_file.as_mut().ok_or_else(no_file)?.loaded)?)
    })
}

/// Gets the variable that a name stands for. "x7" is always variable 7.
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

/// Gets the name of the literal's variable: the one that it was given, or else "x7" for variable 7.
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

/// Gets whether a load made the literal's variable, as a link of an XOR clause or a bit of an integer.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_is_auxiliary(solver: *mut Handle, literal: i32, is_auxiliary: *mut bool) -> ErrorCode {
    enter(solver, |session| {
        output(is_auxiliary, "is_auxiliary")?.set(session.solver.is_auxiliary(Literal::new(literal)?))
    })
}
