//! A model in the notation of its file's format.

use std::io::{self, Write};

use corelax::{Format, Literal, Loaded, Model, Solver};

pub struct Values<'a> {
    solver: &'a Solver,
    format: Format,
    /// The true literal of each variable to print, in ascending order of variables.
    literals: Vec<Literal>,
}

impl<'a> Values<'a> {
    /// Covers every number up to the highest, unless most of them are unused: a file that mentions variable
    /// 2,000,000,000 must not get gigabytes of output.
    pub fn new(solver: &'a Solver, loaded: &Loaded, model: Model) -> Self {
        let mut literals: Vec<Literal> = model.literals().collect();
        let has_names = literals.iter().any(|&literal| solver.variable_name(literal).is_some());
        let counts = [solver.max_variable().max(loaded.declared_variables()), solver.max_variable()];
        match counts.into_iter().find(|&count| count as usize <= 16 * literals.len() + 10_000_000) {
            Some(count) if !has_names => {
                let variables = (1..=count as i32).flat_map(Literal::new);
                literals = variables.map(|variable| if model.value(variable) { variable } else { !variable }).collect();
            }
            _ => literals.sort_unstable_by_key(|literal| literal.variable()),
        }
        Self { solver, format: loaded.format(), literals }
    }

    fn uses_names(&self) -> bool {
        matches!(self.format, Format::Opb | Format::Wbo)
    }

    pub fn lines(&self, out: &mut impl Write) -> io::Result<()> {
        let has_gaps = self.literals.last().is_some_and(|last| last.variable() as usize != self.literals.len());
        if self.format == Format::Wcnf && !has_gaps {
            let bits: String = self.literals.iter().map(|x| if x.is_positive() { '1' } else { '0' }).collect();
            return writeln!(out, "v {bits}");
        }
        out.write_all(b"v")?;
        for (index, &literal) in self.literals.iter().enumerate() {
            if index > 0 && index % 16 == 0 && self.format != Format::Wcnf {
                out.write_all(b"\nv")?;
            }
            out.write_all(if literal.is_positive() { b" " } else { b" -" })?;
            match self.solver.variable_name(literal) {
                Some(name) => out.write_all(name.as_bytes())?,
                None => write!(out, "{}{}", if self.uses_names() { "x" } else { "" }, literal.variable())?,
            }
        }
        out.write_all(if self.format == Format::Cnf { b" 0\n" } else { b"\n" })
    }

    /// An object from each variable's name to its value.
    pub fn json(&self, out: &mut impl Write) -> io::Result<()> {
        out.write_all(b"{")?;
        for (index, &literal) in self.literals.iter().enumerate() {
            out.write_all(if index == 0 { b"" } else { b"," })?;
            match self.solver.variable_name(literal) {
                Some(name) => serde_json::to_writer(&mut *out, name)?,
                None => write!(out, r#""{}{}""#, if self.uses_names() { "x" } else { "" }, literal.variable())?,
            }
            write!(out, ":{}", literal.is_positive())?;
        }
        out.write_all(b"}")
    }
}
