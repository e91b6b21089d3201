//! What a file added to a solver.

use std::ops::Range;

use crate::format::{Column, Decimal, Format, InputFormat, Rescaling, Solves, Statement, Units};
use crate::model::{Cost, FlatLists, Literal, Objective, SoftId};

/// What a file added to a solver.
#[derive(Clone, Debug)]
pub struct Loaded {
    pub(super) format: InputFormat,
    pub(super) is_reinterpreted: bool,
    pub(super) soft_ids: Range<u64>,
    pub(super) negated_softs: Vec<SoftId>,
    pub(super) units: Units,
    pub(super) offset: Cost,
    pub(super) rescaling: Option<Rescaling>,
    pub(super) later_objectives: Vec<(Objective, Units)>,
    pub(super) has_costs: bool,
    pub(super) declared_variables: u32,
    pub(super) columns: Vec<Column>,
    pub(super) guards: Vec<(Literal, Statement)>,
    pub(super) solves: Solves,
    /// The clauses of a file that is loaded stepwise, and how many of its solves have been prepared.
    pub(super) held_clauses: FlatLists<Literal>,
    pub(super) prepared: usize,
    pub(super) warnings: Vec<String>,
    pub(super) notes: Vec<String>,
}

impl Loaded {
    /// Of the formats that can be written, the nearest to the [`input_format`](Self::input_format).
    pub fn format(&self) -> Format {
        self.format.written()
    }

    /// The format that the content was in. A CNF file that was read as MaxSAT counts as WCNF.
    pub fn input_format(&self) -> InputFormat {
        self.format
    }

    /// Whether another tool may take the file for another problem: it is CNF that was read as MaxSAT, or its clauses
    /// have neither weights nor a header.
    pub fn is_reinterpreted(&self) -> bool {
        self.is_reinterpreted
    }

    /// The ids of the file's soft constraints, in the file's order. They are consecutive.
    pub fn soft_ids(&self) -> impl ExactSizeIterator<Item = SoftId> + use<> {
        let Range { start, end } = self.soft_ids;
        (0..(end - start) as usize).map(move |index| SoftId::new(start + index as u64))
    }

    /// The soft constraints whose weight is negative in the file, in ascending order. The solver has the negation of
    /// each, with a positive weight, and the [`offset`](Self::offset) makes up the difference.
    pub fn negated_softs(&self) -> &[SoftId] {
        &self.negated_softs
    }

    /// Whether the file says `max:`. The solver then minimises the negated objective, so its costs are negated too.
    pub fn maximizes(&self) -> bool {
        self.units.maximizes
    }

    /// The power of ten by which decimal weights and objective coefficients were multiplied. It is 1 for whole ones.
    pub fn scale(&self) -> Cost {
        self.units.scale()
    }

    /// The scale and the sign, which turn a cost into the file's value.
    pub fn units(&self) -> Units {
        self.units
    }

    /// The constant that was added to the objective. The solver's costs include it.
    pub fn offset(&self) -> Cost {
        self.offset
    }

    /// What a cost is in the model that SCIP wrote the file from, if its comments state a scale or an offset.
    pub fn original_value(&self, cost: Cost) -> Option<Decimal> {
        self.rescaling.as_ref().map(|rescaling| rescaling.original(&self.units.value(cost)))
    }

    /// The objectives after the first, in the file's order and ready to be minimised. The solver does not have them.
    /// See [`Input::several_objectives`](crate::Input::several_objectives).
    pub fn later_objectives(&self) -> &[(Objective, Units)] {
        &self.later_objectives
    }

    /// False for a file that only asks whether there is a model: CNF, and OPB without an objective.
    pub fn has_costs(&self) -> bool {
        self.has_costs
    }

    /// The number of variables that the header claims, or 0. The file may use fewer or more.
    pub fn declared_variables(&self) -> u32 {
        self.declared_variables
    }

    /// The variables of an LP or MPS file, in the file's order.
    pub fn columns(&self) -> &[Column] {
        &self.columns
    }

    /// After [`load_guarded`](crate::Solver::load_guarded), each hard statement with the literal that switches it on,
    /// in ascending order of both.
    pub fn guards(&self) -> &[(Literal, Statement)] {
        &self.guards
    }

    /// How many solves an iCNF file asks for.
    pub fn solve_count(&self) -> usize {
        self.solves.clauses.len()
    }

    /// What is legal in the file but looks like a mistake.
    pub fn warnings(&self) -> &[String] {
        &self.warnings
    }

    /// What is worth knowing about how the file was read.
    pub fn notes(&self) -> &[String] {
        &self.notes
    }
}
