//! Opens a file and tells its format by its content.

use std::fmt;
use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::scanner::{Scanner, read_error};
use super::source::{Source, decode};
use super::trace::{self, Trace};
use super::{Format, Instance, dimacs, extension, opb, sum};
use crate::error::{Error, Result};
use crate::memory::Watched;
use crate::model::FlatLists;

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
    cnf_as_maxsat: bool,
}

/// What an [`Input`] holds.
#[derive(Clone, Debug)]
#[non_exhaustive]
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
        Self { source: Box::new(reader), name: name.into(), cnf_as_maxsat: extension(name) == "wcnf" }
    }

    /// Makes every clause under a `p cnf` header soft, with weight 1, as the extension `.wcnf` does.
    #[must_use]
    pub fn cnf_as_maxsat(self) -> Self {
        Self { cnf_as_maxsat: true, ..self }
    }

    /// Reads to the end.
    pub fn read(self) -> Result<Content> {
        let source = decode(self.source).map_err(|error| read_error(self.name.clone(), 1, error))?;
        let mut scanner = Scanner::new(Box::new(Watched::new(source)), self.name);
        let outcome = read(&mut scanner, self.cnf_as_maxsat);
        scanner.finish(outcome)
    }
}

impl fmt::Debug for Input<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.debug_struct("Input").field("name", &self.name).finish_non_exhaustive()
    }
}

/// The comments before the first statement.
#[derive(Default)]
struct Preamble {
    first_star_comment: Option<String>,
    first_c_line: Option<u64>,
}

impl Preamble {
    fn read(scanner: &mut Scanner) -> Self {
        let mut preamble = Self::default();
        loop {
            match scanner.skip_space(b'\n') {
                Some(sum::COMMENT) => _ = preamble.first_star_comment.get_or_insert_with(|| scanner.preview()),
                Some(dimacs::COMMENT) => _ = preamble.first_c_line.get_or_insert(scanner.line()),
                _ => return preamble,
            }
            scanner.skip_line();
        }
    }
}

fn read(scanner: &mut Scanner, cnf_as_maxsat: bool) -> Result<Content> {
    let preamble = Preamble::read(scanner);
    let named = Format::from_path(scanner.name());
    if scanner.eat_word("p") {
        scanner.skip_blanks();
        if scanner.eat_word("trace") {
            return trace::read_versioned(scanner).map(Content::Trace);
        }
        return dimacs::read(scanner, cnf_as_maxsat).map(Content::Instance);
    }

    let first_line = scanner.line();
    let mut clauses = FlatLists::default();
    dimacs::hard_clauses(scanner, &mut clauses)?;
    let at_end = scanner.peek().is_none();
    if trace::at_call(scanner) || (at_end && extension(scanner.name()) == "trace") {
        return trace::read(scanner, clauses).map(Content::Trace);
    }
    let expects_opb = preamble.first_star_comment.is_some() || matches!(named, Some(Format::Opb | Format::Wbo));
    let is_empty = at_end && clauses.is_empty();
    let mut instance = if clauses.is_empty() && if at_end { expects_opb } else { !at_weighted_clause(scanner) } {
        let instance = opb::read(scanner, &preamble.first_star_comment.unwrap_or_default())?;
        if let Some(line) = preamble.first_c_line {
            return Err(scanner.error("expected a term such as '+2 x1': comments start with '*' here").at_line(line));
        }
        instance
    } else if named == Some(Format::Cnf) && clauses.is_empty() && !at_end {
        let cause = "the 'p cnf' header is missing: add it, or name the file .wcnf if lines start with weights";
        return Err(scanner.error(cause).at_line(first_line));
    } else {
        dimacs::read_headless(scanner, clauses)?
    };
    if is_empty {
        instance.warnings.push(format!("{}: the file states no constraint and no objective", scanner.name()));
    }
    Ok(Content::Instance(instance))
}

/// Both WCNF and OPB may start with a number, but only in WCNF does another one follow.
fn at_weighted_clause(scanner: &mut Scanner) -> bool {
    let is_numeric = |byte: &u8| byte.is_ascii_digit() || b"+-.,".contains(byte);
    let bytes = scanner.ahead(1024);
    let mut rest = bytes.iter().take(1024).skip_while(|byte| is_numeric(byte));
    bytes.first().is_some_and(is_numeric) && rest.find(|byte| byte.is_ascii_graphic()).is_none_or(is_numeric)
}
