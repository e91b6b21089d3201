//! Cloning, saving and restoring.

use std::ffi::{c_char, c_void};
use std::io::{self, Write};

use super::arguments::{array, output};
use super::failure::*;
use super::files::path_from;
use super::handle::{Handle, Session, enter, new_handle};
use crate::memory::Allowance;
use crate::{Error, Solver};

/// Creates a solver with the same problem, names, ids, scopes, options and assumptions, and with the models, bounds and
/// cores that this one has found. It shares nothing with this one, and must be freed too. It has no results, callbacks,
/// goals, recording or enumeration, and its counters start from 0.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_clone(solver: *mut Handle, clone: *mut *mut Handle) -> ErrorCode {
    enter(solver, |session| {
        let clone = output(clone, "clone")?;
        session.stream.require_finished()?;
        clone.set(new_handle(Session { solver: session.solver.try_clone()?, ..Session::default() }))
    })
}

/// Writes all that `corelax_clone` copies to a file, which every later release restores. If the call fails, a regular
/// file at the path stays as it was.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_save(solver: *mut Handle, path: *const c_char) -> ErrorCode {
    enter(solver, |session| {
        session.stream.require_finished()?;
        Ok(session.solver.save(path_from(path)?)?)
    })
}

#[derive(Default)]
struct Buffer(Vec<u8>, Allowance);

impl Write for Buffer {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        self.1.reserve(&mut self.0, bytes.len()).map_err(|_| io::ErrorKind::OutOfMemory)?;
        self.0.write(bytes)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Like `corelax_save`, to memory. The solver owns the bytes, which are valid until the next call of this function.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_save_buffer(
    solver: *mut Handle,
    bytes: *mut *const c_void,
    size: *mut usize,
) -> ErrorCode {
    enter(solver, |session| {
        let (bytes, size, mut buffer) = (output(bytes, "bytes")?, output(size, "size")?, Buffer::default());
        session.stream.require_finished()?;
        let refusal = |error| if matches!(error, Error::Io { .. }) { Error::OutOfMemory } else { error };
        session.solver.save_to(&mut buffer).map_err(refusal)?;
        session.lists.saved = buffer.0;
        bytes.set(session.lists.saved.as_ptr().cast()).and(size.set(session.lists.saved.len()))
    })
}

/// Turns the solver into the one that was saved at this path. Only its callbacks stay. A damaged file is
/// `CORELAX_ERROR_PARSE`, and a running recording `CORELAX_ERROR_STATE`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_restore(solver: *mut Handle, path: *const c_char) -> ErrorCode {
    enter(solver, |session| session.become_solver(Solver::restore(path_from(path)?)?))
}

/// Like `corelax_restore`, from memory.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_restore_buffer(solver: *mut Handle, bytes: *const c_void, size: usize) -> ErrorCode {
    enter(solver, |session| {
        session.become_solver(Solver::restore_from(array(bytes.cast::<u8>(), size, "bytes")?, "<buffer>")?)
    })
}

impl Session {
    fn become_solver(&mut self, restored: Solver) -> Outcome {
        self.stream.require_finished()?;
        if self.solver.is_recording() {
            return Err(Failure::new(CORELAX_ERROR_STATE, "a trace cannot hold a restore: stop the recording first"));
        }
        self.solver = restored.with_interrupter(self.solver.interrupter());
        (self.questions, self.last_file) = Default::default();
        Ok(())
    }
}
