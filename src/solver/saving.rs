//! Saves a solver, and restores it in another process.

use std::fs::File;
use std::io::{self, Read, Write};
use std::path::Path;

use super::Solver;
use super::records;
use super::replay::Context;
use crate::error::{Error, Result};
use crate::format::trace::{Call, Saved, SavedWriter, Step};
use crate::format::{Legend, replace};
use crate::model::{Cost, Literal};

impl Solver {
    /// Writes all that [`try_clone`](Self::try_clone) copies to a file, for [`restore`](Self::restore). Every later
    /// release restores it.
    ///
    /// A path that ends in `.gz`, `.xz` or `.bz2` gets a compressed file. If the call fails, a regular file at the path
    /// stays as it was.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<()> {
        self.prepare_save()?;
        replace(path.as_ref(), &|out| self.write_state(out)).map_err(|cause| Error::io(path.as_ref(), cause))
    }

    /// Like [`save`](Self::save), to a stream, which need not be buffered.
    pub fn save_to(&self, mut writer: impl Write) -> Result<()> {
        self.prepare_save()?;
        self.write_state(&mut writer).map_err(|cause| Error::io(Path::new("<output>"), cause))
    }

    /// The solver that was saved at this path. A damaged file is refused.
    ///
    /// It goes through the saved solver's last solve again, for a bounded time, so that the next one finds it ready.
    pub fn restore(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Self::restore_from(File::open(path).map_err(|cause| Error::io(path, cause))?, &path.to_string_lossy())
    }

    /// Like [`restore`](Self::restore), from a stream that ends with the solver. `name` stands in messages.
    pub fn restore_from(reader: impl Read, name: &str) -> Result<Self> {
        let saved = Saved::read(reader, name)?;
        let (mut solver, mut context) = (Self::new(), Context::default());
        for step in &saved.calls.steps {
            match *step {
                Step::Clauses(ref run) => {
                    saved.calls.clauses.range(run.clone()).try_for_each(|clause| solver.try_add_clause(clause))?;
                }
                Step::Call { line, ref call } => {
                    solver.edit(call, &mut context).map_err(|error| error.in_line(name, line))?;
                    match *call {
                        Call::NextId(id) => solver.problem.skip_to(id),
                        Call::NextHardId(id) => solver.problem.skip_to_hard(id),
                        _ => {}
                    }
                }
            }
        }
        read_legend(&saved, &mut solver.legend)?;
        solver.learn_and_rehearse(records::read(&saved)?);
        Ok(solver)
    }

    fn prepare_save(&self) -> Result<()> {
        self.require_all_edits()?;
        if self.scope_depth() > 0 {
            self.problem.admits_copy()?;
        }
        Ok(())
    }

    fn write_state(&self, out: &mut dyn Write) -> io::Result<()> {
        let mut writer = SavedWriter::new(out);
        write_legend(&self.legend, &mut writer);
        records::write(&self.knowledge(), &mut writer);
        writer.begin_calls();
        self.describe(&mut |call| writer.call(&call));
        Literal::new(self.max_variable().cast_signed())
            .into_iter()
            .for_each(|last| writer.call(&Call::Declare(last, None)));
        writer.finish()
    }
}

/// The names are among the calls.
fn write_legend(legend: &Legend, writer: &mut SavedWriter) {
    if legend.negated {
        writer.record("negated", [0; 0]);
    }
    if legend.decimals > 0 {
        writer.record("decimals", [legend.decimals]);
    }
    legend.auxiliaries.iter().for_each(|numbers| writer.record("auxiliaries", [numbers.start(), numbers.end()]));
}

fn read_legend(saved: &Saved, legend: &mut Legend) -> Result<()> {
    legend.negated = !saved.records::<u32>("negated")?.is_empty();
    legend.decimals = saved.records("decimals")?.concat().pop().unwrap_or(0);
    Cost::checked_pow(10, legend.decimals).ok_or_else(|| saved.malformed("decimals"))?;
    for ends in saved.records("auxiliaries")? {
        let [first, last] = ends[..] else { return Err(saved.malformed("auxiliaries")) };
        legend.auxiliaries.push(first..=last);
    }
    Ok(())
}
