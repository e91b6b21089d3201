//! The formats that are read.

use std::fmt;
use std::path::Path;

use super::{Format, extension};

/// A format that can be read. Those of [`Format`] can be written too.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum InputFormat {
    /// DIMACS CNF, which may have XOR clauses and the cardinality constraints of CNF+.
    Cnf,
    /// Weighted partial MaxSAT, which may have the cardinality constraints of WCNF+.
    Wcnf,
    /// Pseudo-Boolean constraints, with or without an objective.
    Opb,
    /// Hard and soft pseudo-Boolean constraints.
    Wbo,
    /// Clauses and at-least-k constraints.
    Knf,
    /// Clauses in groups.
    Gcnf,
    /// Clauses, and solves under assumptions.
    Icnf,
    /// An integer program in the LP format of CPLEX.
    Lp,
    /// An integer program in free or fixed MPS.
    Mps,
}

impl InputFormat {
    /// Every format.
    pub const ALL: &[Self] =
        &[Self::Cnf, Self::Wcnf, Self::Opb, Self::Wbo, Self::Knf, Self::Gcnf, Self::Icnf, Self::Lp, Self::Mps];

    /// The format's usual extension.
    pub fn name(self) -> &'static str {
        match self {
            Self::Cnf => "cnf",
            Self::Wcnf => "wcnf",
            Self::Opb => "opb",
            Self::Wbo => "wbo",
            Self::Knf => "knf",
            Self::Gcnf => "gcnf",
            Self::Icnf => "icnf",
            Self::Lp => "lp",
            Self::Mps => "mps",
        }
    }

    /// The format with this name or another common one, such as `dimacs`, in either case.
    pub fn from_name(name: &str) -> Option<Self> {
        match name.to_ascii_lowercase().as_str() {
            "dimacs" | "cnf+" | "cnfp" | "xcnf" | "xnf" => Some(Self::Cnf),
            "wcnf+" | "wcnfp" | "wknf" => Some(Self::Wcnf),
            "pb" => Some(Self::Opb),
            "inccnf" => Some(Self::Icnf),
            name => Self::ALL.iter().copied().find(|format| format.name() == name),
        }
    }

    /// The format that a file's extension names, before any `.gz`, `.xz` or `.bz2`.
    pub fn from_path(path: impl AsRef<Path>) -> Option<Self> {
        Self::from_name(&extension(&path.as_ref().to_string_lossy()))
    }

    pub(super) fn is_dimacs(self) -> bool {
        matches!(self.written(), Format::Cnf | Format::Wcnf)
    }

    /// The nearest format that can be written.
    pub(crate) fn written(self) -> Format {
        match self {
            Self::Cnf | Self::Knf | Self::Gcnf | Self::Icnf => Format::Cnf,
            Self::Wcnf => Format::Wcnf,
            Self::Opb | Self::Lp | Self::Mps => Format::Opb,
            Self::Wbo => Format::Wbo,
        }
    }
}

impl fmt::Display for InputFormat {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.pad(self.name())
    }
}
