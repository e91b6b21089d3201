//! A model in the notation of its file's format.

use std::borrow::Cow;
use std::fmt;
use std::io::{self, Write};

use corelax::{Column, Format, InputFormat, Literal, Loaded, Solver};

const PER_LINE: usize = 16;

pub struct Values<'a> {
    solver: &'a Solver,
    format: Format,
    /// The true literal of each variable to print, in ascending order of variables.
    literals: Vec<Literal>,
    /// What an LP or MPS file has in place of those.
    columns: Vec<(&'a Column, i128)>,
    is_wrapped: bool,
}

/// A variable's name, or its number with the format's prefix.
pub enum Name<'a> {
    Free(&'a str),
    Numbered(&'static str, u32),
}

enum Value {
    Boolean(bool),
    Integer(i128),
}

impl<'a> Name<'a> {
    pub fn of(literal: Literal, solver: &'a Solver, format: Format) -> Self {
        let prefix = if matches!(format, Format::Opb | Format::Wbo) { "x" } else { "" };
        solver.variable_name(literal).map_or(Self::Numbered(prefix, literal.variable()), Self::Free)
    }
}

impl fmt::Display for Name<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match *self {
            Self::Free(name) => f.write_str(&one_word(name)),
            Self::Numbered(prefix, number) => write!(f, "{prefix}{number}"),
        }
    }
}

impl<'a> Values<'a> {
    /// Just the variables of these true literals.
    pub fn new(solver: &'a Solver, loaded: &'a Loaded, mut literals: Vec<Literal>) -> Self {
        literals.sort_unstable_by_key(|literal| literal.variable());
        let is_true = |bit: Literal| {
            let found = literals.binary_search_by_key(&bit.variable(), |literal| literal.variable());
            found.map_or(!bit.is_positive(), |index| literals[index] == bit)
        };
        let columns = loaded.columns().iter().map(|column| (column, column.value(is_true))).collect();
        let has_columns = matches!(loaded.input_format(), InputFormat::Lp | InputFormat::Mps);
        literals.retain(|&literal| !has_columns && !solver.is_auxiliary(literal));
        let format = loaded.format();
        Self { solver, format, literals, columns, is_wrapped: format != Format::Wcnf }
    }

    /// Also every number up to the highest, as the competitions ask, unless most of them are unused: a file that
    /// mentions variable 2,000,000,000 must not get gigabytes of output.
    pub fn complete(solver: &'a Solver, loaded: &'a Loaded, literals: Vec<Literal>) -> Self {
        let mut values = Self::new(solver, loaded, literals);
        let has_names = values.literals.iter().any(|&literal| solver.variable_name(literal).is_some());
        let counts = [solver.max_variable().max(loaded.declared_variables()), solver.max_variable()];
        let count = counts.into_iter().find(|&count| count as usize <= 16 * values.literals.len() + 10_000_000);
        if let Some(count) = count.filter(|_| !has_names && values.columns.is_empty()) {
            let mut known = values.literals.into_iter().peekable();
            let variables = (1..=count as i32).flat_map(Literal::new).filter(|&x| !solver.is_auxiliary(x));
            values.literals =
                variables.map(|x| known.next_if(|y| y.variable() == x.variable()).unwrap_or(!x)).collect();
        }
        values
    }

    /// One `v` line, however long.
    pub fn unwrapped(self) -> Self {
        Self { is_wrapped: false, ..self }
    }

    fn entries(&self) -> impl Iterator<Item = (Name<'a>, Value)> {
        let literals = self.literals.iter();
        let literals = literals.map(|&x| (Name::of(x, self.solver, self.format), Value::Boolean(x.is_positive())));
        literals.chain(self.columns.iter().map(|&(column, value)| {
            let value = if column.is_binary() { Value::Boolean(value == 1) } else { Value::Integer(value) };
            (Name::Free(column.name()), value)
        }))
    }

    pub fn lines(&self, out: &mut impl Write) -> io::Result<()> {
        let has_gaps = self.literals.last().is_some_and(|last| last.variable() as usize != self.literals.len());
        if self.format == Format::Wcnf && !has_gaps {
            let bits: String = self.literals.iter().map(|x| if x.is_positive() { '1' } else { '0' }).collect();
            return writeln!(out, "v {bits}");
        }
        out.write_all(b"v")?;
        for (index, (name, value)) in self.entries().enumerate() {
            if index > 0 && index % PER_LINE == 0 && self.is_wrapped {
                out.write_all(b"\nv")?;
            }
            match value {
                Value::Boolean(true) => write!(out, " {name}"),
                Value::Boolean(false) => write!(out, " -{name}"),
                Value::Integer(value) => write!(out, " {name}={value}"),
            }?;
        }
        out.write_all(if self.format == Format::Cnf { b" 0\n" } else { b"\n" })
    }

    /// An object from each variable's name to its value.
    pub fn json(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(b"{")?;
        for (index, (name, value)) in self.entries().enumerate() {
            out.write_all(if index == 0 { b"" } else { b"," })?;
            match name {
                Name::Free(name) => serde_json::to_writer(&mut *out, name)?,
                Name::Numbered(..) => write!(out, r#""{name}""#)?,
            }
            match value {
                Value::Boolean(value) => write!(out, ":{value}")?,
                Value::Integer(value) => write!(out, ":{value}")?,
            }
        }
        out.write_all(b"}")
    }
}

/// A name gets quotes if it could be misread without them.
fn one_word(name: &str) -> Cow<'_, str> {
    let is_plain = !name.contains([' ', '=']) && !name.starts_with(['-', '+', '~', '"']) && name != "0";
    if is_plain { name.into() } else { format!("\"{name}\"").into() }
}
