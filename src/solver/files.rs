//! Loads a file's problem into a solver, and writes a solver's problem to a file.

use std::io::{self, BufWriter, Write};
use std::ops::Range;
use std::path::Path;

use super::Solver;
use crate::error::{Error, Result};
use crate::format::{Content, Document, Format, Input, Instance, replace};
use crate::model::{Cost, Literal, SoftId};
use crate::translate::translate;

/// What a file added to a solver.
#[derive(Clone, Debug)]
pub struct Loaded {
    format: Format,
    soft_ids: Range<u64>,
    maximizes: bool,
    has_costs: bool,
    declared_variables: u32,
    warnings: Vec<String>,
}

impl Loaded {
    /// The format that the content was in. A `p cnf` file that was read as MaxSAT counts as WCNF.
    pub fn format(&self) -> Format {
        self.format
    }

    /// The ids of the file's soft constraints, in the file's order. They are consecutive.
    pub fn soft_ids(&self) -> impl ExactSizeIterator<Item = SoftId> + use<> {
        let Range { start, end } = self.soft_ids;
        (0..(end - start) as usize).map(move |index| SoftId::new(start + index as u64))
    }

    /// Whether the file says `max:`. The solver then minimises the negated objective, so its costs are negated too.
    pub fn maximizes(&self) -> bool {
        self.maximizes
    }

    /// False for a file that only asks whether there is a model: CNF, and OPB without an objective.
    pub fn has_costs(&self) -> bool {
        self.has_costs
    }

    /// The number of variables that the header claims, or 0. The file may use fewer or more.
    pub fn declared_variables(&self) -> u32 {
        self.declared_variables
    }

    /// What is legal in the file but looks like a mistake.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }
}

impl Solver {
    /// Adds the problem in a WCNF, OPB, WBO or CNF file: see [`Input`] and [`load_instance`](Self::load_instance).
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<Loaded> {
        match Input::open(&path)?.read()? {
            Content::Instance(instance) => self.load_instance(instance),
            Content::Trace(_) => Err(Error::wrong_content(path.as_ref(), "this is a trace, not a problem")),
        }
    }

    /// Adds the instance's constraints, adds its objective to the present one, and lowers the cost limit to its top.
    ///
    /// `x7` is variable 7. A variable with any other name gets a number above all that are in use, unless an earlier
    /// file had that name; [`variable`](Self::variable) finds it.
    pub fn load_instance(&mut self, mut instance: Instance) -> Result<Loaded> {
        if self.problem.magnitude().saturating_add(instance.magnitude) >= Cost::MAX.unsigned_abs() {
            return Err(Error::CostOverflow);
        }
        self.make_room_for(&instance)?;
        self.name_variables(&mut instance)?;

        let first_id = self.problem.next_id().get();
        let has_costs = instance.objective.is_some() || matches!(instance.format, Format::Wcnf | Format::Wbo);
        instance.clauses.iter().for_each(|clause| self.add_clause(clause));
        instance.constraints.into_iter().for_each(|constraint| self.add(constraint));
        for (constraint, weight) in instance.softs {
            self.add_soft(constraint, weight)?;
        }
        if let Some(added) = instance.objective {
            let mut objective = self.problem.objective();
            objective.terms.extend(added.terms);
            objective.products.extend(added.products);
            objective.offset += added.offset;
            self.set_objective(objective)?;
        }
        if let Some(top) = instance.top {
            self.set_cost_limit(Some(self.cost_limit.map_or(top, |limit| limit.min(top))));
        }
        let Instance { format, maximizes, declared_variables, warnings, .. } = instance;
        self.legend.negated |= maximizes;
        let soft_ids = first_id..self.problem.next_id().get();
        Ok(Loaded { format, soft_ids, maximizes, has_costs, declared_variables, warnings })
    }

    fn name_variables(&mut self, instance: &mut Instance) -> Result<()> {
        let names = std::mem::take(&mut instance.free_names);
        if names.is_empty() {
            return Ok(());
        }
        let highest = self.max_variable().max(instance.highest_numbered);
        let mut unused = (highest + 1..=i32::MAX as u32).flat_map(|number| Literal::new(number as i32));
        let variables = names.iter().map(|name| self.legend.variable(name).or_else(|| unused.next()));
        let Some(variables) = variables.collect::<Option<Vec<Literal>>>() else {
            return Err(Error::Unsupported(format!("no numbers are left above {highest} for the named variables")));
        };
        instance.number_free_names(&variables);
        names.into_iter().zip(variables).for_each(|(name, variable)| self.legend.insert(name, variable));
        Ok(())
    }

    /// The variable that a name stands for in the loaded OPB and WBO files. `x7` is always variable 7.
    pub fn variable(&self, name: &str) -> Option<Literal> {
        self.legend.variable(name)
    }

    /// The name that a loaded file gave the literal's variable, unless it is a numbered one such as `x7`.
    pub fn variable_name(&self, literal: Literal) -> Option<&str> {
        self.legend.name(literal)
    }

    /// Writes the problem, with its cost limit but without assumptions, so that the file has the same optimum up to a
    /// constant. Returns that offset, which a comment in the file states too: the problem's optimum is the file's plus
    /// the offset. Variables keep their numbers, and new ones come after them.
    ///
    /// A path that ends in `.gz`, `.xz` or `.bz2` gets a compressed file. If the call fails, a regular file at the path
    /// stays as it was. CNF cannot hold costs, nor WCNF weights that sum to more than 2^64 - 2.
    pub fn write(&self, path: impl AsRef<Path>, format: Format) -> Result<Cost> {
        let (path, document) = (path.as_ref(), self.document(format)?);
        replace(path, &|out| self.print(&document, format, out)).map_err(|cause| Error::io(path, cause))?;
        Ok(document.offset)
    }

    /// Like [`write`](Self::write), to a stream, which need not be buffered.
    pub fn write_to(&self, mut writer: impl Write, format: Format) -> Result<Cost> {
        let document = self.document(format)?;
        self.print(&document, format, &mut writer).map_err(|cause| Error::io(Path::new("<output>"), cause))?;
        Ok(document.offset)
    }

    fn document(&self, format: Format) -> Result<Document> {
        self.require_whole()?;
        translate(&self.problem, self.cost_limit, format, self.options.encoding)
    }

    fn print(&self, document: &Document, format: Format, out: &mut dyn Write) -> io::Result<()> {
        let mut out = BufWriter::with_capacity(1 << 16, out);
        document.write(format, &self.legend, &mut out)?;
        out.flush()
    }

    /// The cost of any assignment, or `None` if it violates a hard constraint. This reads the whole problem as it was
    /// stated and nothing that a solve derived, so it is an independent check. It ignores the cost limit.
    pub fn evaluate(&self, is_true: impl Fn(Literal) -> bool) -> Option<Cost> {
        self.problem.evaluate(is_true)
    }
}

/// What the crate exports.
pub mod public {
    pub use super::Loaded;
}
