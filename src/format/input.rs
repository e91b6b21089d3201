//! Opens a file and hands it to the reader of its format.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::scanner::{Scanner, read_error};
use super::source::{Source, decode};
use super::trace::Trace;
use super::{InputFormat, Instance, detect};
use crate::error::{Error, Result};
use crate::memory::Watched;

/// A file or a stream to be read. It may be compressed with gzip, xz or bzip2, and its content tells its format.
///
/// ```
/// use corelax::{Content, Input, Solver, Status};
///
/// let text = "min: +2 tea +3 coffee ;\n+1 tea +1 coffee >= 1 ;\n";
/// let Content::Instance(instance) = Input::new(text.as_bytes(), "drinks").read()? else { panic!("a trace") };
/// let mut solver = Solver::new();
/// solver.load_instance(instance)?;
/// assert_eq!(solver.solve(), Status::Optimal);
/// assert!(solver.value(solver.variable("tea").unwrap())?);
/// # Ok::<(), corelax::Error>(())
/// ```
pub struct Input<'a> {
    source: Source<'a>,
    name: String,
    settings: Settings,
}

/// What the caller has asked of the readers.
#[derive(Clone, Copy, Default)]
pub struct Settings {
    pub format: Option<InputFormat>,
    /// The format of the name's extension, which counts only where the content leaves a doubt.
    pub named: Option<InputFormat>,
    pub cnf_as_maxsat: bool,
    pub ignores_counts: bool,
    pub stepwise: bool,
    pub several_objectives: bool,
    pub keeps_statements: bool,
}

impl Settings {
    pub fn expected(self) -> Option<InputFormat> {
        self.format.or(self.named)
    }
}

/// What an [`Input`] holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
#[allow(clippy::large_enum_variant, reason = "a file yields one, and callers match on it unboxed")]
pub enum Content {
    /// One problem.
    Instance(Instance),
    /// A sequence of calls.
    Trace(Trace),
}

impl<'a> Input<'a> {
    /// The file at this path.
    pub fn open(path: impl AsRef<Path>) -> Result<Self> {
        let path = path.as_ref();
        Ok(Self::new(File::open(path).map_err(|cause| Error::io(path, cause))?, &path.to_string_lossy()))
    }

    /// A stream, which need not be buffered. `name` stands in messages, and its extension counts as a file's would.
    pub fn new(reader: impl Read + 'a, name: &str) -> Self {
        let settings = Settings { named: InputFormat::from_path(name), ..Settings::default() };
        Self { source: Box::new(reader), name: name.into(), settings }
    }

    /// Reads this format, whatever the name and the content suggest.
    #[must_use]
    pub fn with_format(mut self, format: InputFormat) -> Self {
        self.settings.format = Some(format);
        self
    }

    /// Makes every clause of a CNF file soft, with weight 1, as the extension `.wcnf` does under a `p cnf` header.
    #[must_use]
    pub fn cnf_as_maxsat(mut self) -> Self {
        self.settings.cnf_as_maxsat = true;
        self
    }

    /// Reads a file with fewer constraints than its header promises, with a warning. Otherwise it counts as cut off.
    #[must_use]
    pub fn ignore_counts(mut self) -> Self {
        self.settings.ignores_counts = true;
        self
    }

    /// Leaves the clauses of an iCNF file to [`Solver::advance`](crate::Solver::advance), which goes from one of its
    /// solves to the next. Otherwise loading adds all its clauses and none of its assumptions.
    #[must_use]
    pub fn stepwise(mut self) -> Self {
        self.settings.stepwise = true;
        self
    }

    /// Admits further `min:` and `max:` statements, which become the
    /// [`later_objectives`](crate::Loaded::later_objectives).
    #[must_use]
    pub fn several_objectives(mut self) -> Self {
        self.settings.several_objectives = true;
        self
    }

    /// Keeps the line and the text of each constraint, for [`Instance::check`] and
    /// [`Solver::load_guarded`](crate::Solver::load_guarded). That takes several times the memory.
    #[must_use]
    pub fn keep_statements(mut self) -> Self {
        self.settings.keeps_statements = true;
        self
    }

    /// Reads to the end.
    pub fn read(self) -> Result<Content> {
        self.scan(detect::read)
    }

    /// Reads to the end, and refuses a trace.
    pub fn read_instance(self) -> Result<Instance> {
        let name = self.name.clone();
        match self.read()? {
            Content::Instance(instance) => Ok(instance),
            Content::Trace(_) => Err(Error::wrong_content(Path::new(&name), "this is a trace, not a problem")),
        }
    }

    pub(super) fn scan<T>(self, read: impl FnOnce(&mut Scanner, Settings) -> Result<T>) -> Result<T> {
        let source = decode(self.source).map_err(|error| read_error(self.name.clone(), 1, error))?;
        let mut scanner = Scanner::new(Box::new(Watched::new(source)), self.name);
        let outcome = read(&mut scanner, self.settings);
        scanner.finish(outcome)
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}
