//! Files: readers and writers.

mod check;
mod decimal;
mod detect;
mod dimacs;
mod document;
mod input;
mod input_format;
mod instance;
mod integer;
mod legend;
mod limits;
mod linear;
pub mod logic;
mod lookalikes;
mod mip;
mod names;
mod opb;
mod replace;
mod scanner;
mod solution;
mod source;
mod statement;
mod sum;
mod terms;
mod text;
pub mod trace;
mod units;

use std::fmt;
use std::path::Path;

pub use check::{Checked, Fault};
pub use decimal::Decimal;
pub use document::Document;
use input::Settings;
pub use input::{Content, Input};
pub use input_format::InputFormat;
pub use instance::{Instance, Solves};
pub use legend::Legend;
pub use linear::Linear;
pub use mip::Column;
pub use replace::{compress, replace};
pub use source::decode;
pub use statement::Statement;
pub use units::{Rescaling, Units};

/// A file format for problems.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Format {
    /// Weighted partial MaxSAT. Both spellings are read, and that of 2022 is written.
    Wcnf,
    /// Pseudo-Boolean constraints, with or without an objective.
    Opb,
    /// Hard and soft pseudo-Boolean constraints.
    Wbo,
    /// DIMACS CNF, which has no costs.
    Cnf,
}

impl Format {
    /// The format that a file's extension names, in either case and before any `.gz`, `.xz` or `.bz2`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        match extension(&path.as_ref().to_string_lossy()).as_str() {
            "wcnf" => Some(Self::Wcnf),
            "opb" | "pb" => Some(Self::Opb),
            "wbo" => Some(Self::Wbo),
            "cnf" => Some(Self::Cnf),
            _ => None,
        }
    }
}

/// The format's usual extension.
impl fmt::Display for Format {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(match self {
            Self::Wcnf => "wcnf",
            Self::Opb => "opb",
            Self::Wbo => "wbo",
            Self::Cnf => "cnf",
        })
    }
}

/// In lower case, and not counting that of a compressor.
fn extension(name: &str) -> String {
    let name = name.to_ascii_lowercase();
    let name = [".gz", ".xz", ".bz2"].iter().find_map(|suffix| name.strip_suffix(suffix)).unwrap_or(&name);
    name.rsplit_once('.').map_or_else(String::new, |parts| parts.1.into())
}
