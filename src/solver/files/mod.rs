//! Loads a file's problem into a solver, and writes a solver's problem to a file.

mod loaded;
mod lookup;
mod numbering;

use std::io::{self, BufWriter, Write};
use std::path::Path;

pub use loaded::Loaded;
use numbering::Numbering;

use super::Solver;
use crate::error::{Error, Result};
use crate::format::{Document, Format, Input, Instance, compress, replace};
use crate::model::{Cost, FlatLists, Growth, Literal, SoftId};
use crate::translate::translate;

impl Solver {
    /// Adds the problem in a file of any [format](crate::InputFormat): see [`Input`] and
    /// [`load_instance`](Self::load_instance).
    pub fn load(&mut self, path: impl AsRef<Path>) -> Result<Loaded> {
        self.load_input(Input::open(path)?)
    }

    /// Like [`load`](Self::load), from memory or a stream, or with a say in how the file is read.
    pub fn load_input(&mut self, input: Input) -> Result<Loaded> {
        self.load_instance(input.read_instance()?)
    }

    /// Adds the instance's constraints, adds its objective to the present one, and lowers the cost limit to its top.
    /// Decimal costs are multiplied by the [`scale`](Loaded::scale).
    ///
    /// `x7` is variable 7. A variable with any other name gets a number above all that are in use, unless an earlier
    /// file had that name; [`variable`](Self::variable) finds it. So do [auxiliary](Self::is_auxiliary) variables.
    pub fn load_instance(&mut self, instance: Instance) -> Result<Loaded> {
        self.add_instance(instance, false)
    }

    /// Like [`load_instance`](Self::load_instance), but each hard clause or constraint of the file counts only while a
    /// new literal is true. Assuming these [`guards`](Loaded::guards) asks which statements are in conflict. The
    /// instance must have been read with [`Input::keep_statements`].
    pub fn load_guarded(&mut self, instance: Instance) -> Result<Loaded> {
        if instance.statements.is_none() || instance.solves.are_wanted {
            return Err(Error::Unsupported(
                "guards need an instance with its statements, and not a stepwise one".into(),
            ));
        }
        self.add_instance(instance, true)
    }

    fn add_instance(&mut self, mut instance: Instance, is_guarded: bool) -> Result<Loaded> {
        if self.problem.magnitude().saturating_add(instance.magnitude) >= Cost::MAX.unsigned_abs() {
            return Err(Error::CostOverflow);
        }
        let numbering = Numbering::new(self, &instance, is_guarded)?;
        let guards = numbering.expand(&mut instance, is_guarded)?;
        let is_held = instance.solves.are_wanted && !instance.solves.clauses.is_empty();
        let held_clauses = if is_held { std::mem::take(&mut instance.clauses) } else { FlatLists::default() };
        self.make_room_for(&instance)?;
        if !numbering.placeholders.is_empty() {
            instance.number_placeholders(&numbering.placeholders);
        }
        self.extend_legend(&mut instance, numbering);

        let first_id = self.problem.next_id().get();
        let loaded = Loaded {
            has_costs: instance.has_costs(),
            format: instance.format,
            is_reinterpreted: instance.is_reinterpreted,
            soft_ids: first_id..first_id + instance.softs.len() as u64,
            negated_softs: instance.negated_softs.iter().map(|&index| SoftId::new(first_id + index as u64)).collect(),
            units: instance.units,
            offset: instance.objective.as_ref().map_or(0, |objective| objective.offset),
            rescaling: instance.rescaling,
            later_objectives: instance.later_objectives,
            declared_variables: instance.declared_variables,
            columns: instance.columns,
            guards,
            solves: instance.solves,
            held_clauses,
            prepared: 0,
            warnings: instance.warnings,
            notes: instance.notes,
        };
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
        Ok(loaded)
    }

    fn extend_legend(&mut self, instance: &mut Instance, numbering: Numbering) {
        // No constraint may have these yet, and later variables must still come after them.
        let later = instance.later_objectives.iter().map(|later| &later.0);
        let factors = later.clone().flat_map(|objective| &objective.products).flat_map(|term| &term.1);
        let terms = later.flat_map(|objective| &objective.terms).map(|term| &term.1);
        let bits = instance.columns.iter().flat_map(|column| column.literals());
        let mentioned = terms.chain(factors).chain(bits).chain(&numbering.placeholders);
        mentioned.for_each(|&literal| self.problem.mention(literal));

        let names = std::mem::take(&mut instance.free_names).into_iter().zip(numbering.placeholders);
        names.for_each(|(name, variable)| self.legend.insert(name, variable));
        self.legend.auxiliaries.extend(Some(numbering.auxiliaries).filter(|numbers| !numbers.is_empty()));
        self.legend.negated |= instance.units.maximizes;
        if instance.magnitude > 0 {
            if self.problem.magnitude() > 0 && self.legend.decimals != instance.units.decimals {
                let (new, old) = (instance.units.scale(), Cost::pow(10, self.legend.decimals));
                instance.warnings.push(format!("the file's costs are scaled by {new}, but the present ones by {old}"));
            }
            self.legend.decimals = instance.units.decimals;
        }
    }

    /// For an iCNF file that was read [stepwise](Input::stepwise): adds the clauses before its next solve, and assumes
    /// that solve's literals. When no solve is left, this adds the clauses after the last one and returns false.
    pub fn advance(&mut self, loaded: &mut Loaded) -> Result<bool> {
        let Loaded { solves, held_clauses, prepared, .. } = loaded;
        if !solves.are_wanted || *prepared > solves.clauses.len() {
            return Ok(false);
        }
        let start = prepared.checked_sub(1).map_or(0, |last| solves.clauses[last]);
        let end = solves.clauses.get(*prepared).copied();
        let clauses = start..end.unwrap_or(held_clauses.len());
        let literals = held_clauses.items(clauses.clone()).len();
        self.make_room(Growth { clauses: clauses.len(), literals, ..Growth::default() })?;
        held_clauses.range(clauses).for_each(|clause| self.add_clause(clause));
        end.iter().flat_map(|_| &solves.assumptions[*prepared]).for_each(|&literal| self.assume(literal));
        *prepared += 1;
        Ok(end.is_some())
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
    pub fn write_to(&self, writer: impl Write, format: Format) -> Result<Cost> {
        self.write_named(writer, "<output>", format)
    }

    /// Like [`write_to`](Self::write_to). `name` stands in messages, and asks for compression as a path would.
    pub fn write_named(&self, writer: impl Write, name: &str, format: Format) -> Result<Cost> {
        let (name, document) = (Path::new(name), self.document(format)?);
        compress(writer, name, &|out| self.print(&document, format, out)).map_err(|cause| Error::io(name, cause))?;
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
