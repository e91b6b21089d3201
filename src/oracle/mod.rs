//! Engines that answer one question: is there a model under these assumptions?

mod cadical;
mod native;
pub mod parameters;
mod tandem;

pub use self::cadical::{Cadical, Workload};
pub use self::native::{Engine, Learning, Node, Order, Pruner, Verdict};
pub use self::tandem::Tandem;
use crate::encode::ClauseSink;
use crate::meter::Meter;
use crate::model::{Cost, Lit, Row};
use crate::tuning::ParameterInfo;

/// The tables of what all strategies stand on, each with the name of its owner.
pub const PARAMETER_TABLES: [(&str, &[ParameterInfo]); 3] = [
    ("engine", native::parameters::PARAMETERS),
    ("oracles", parameters::PARAMETERS),
    ("encodings", crate::encode::parameters::PARAMETERS),
];

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Answer {
    Satisfiable,
    Unsatisfiable,
    /// The meter ran out. Asking again goes on with what was learned.
    Unknown,
}

/// Constraints are only ever added. A model or core can be read until the next constraint or query.
pub trait Oracle: ClauseSink + Send {
    fn add_row(&mut self, row: &Row);

    /// Adds a clause that follows from the constraints, and which the oracle may therefore forget.
    fn add_implied(&mut self, clause: &[Lit]) {
        self.add_clause(clause);
    }

    /// Assumptions may repeat or contradict each other. Those shared with the last query may be free.
    fn solve(&mut self, assumptions: &[Lit], meter: &mut Meter) -> Answer {
        self.solve_and_report(assumptions, 0, &mut |_| {}, meter)
    }

    /// Like [`solve`](Self::solve), and reports learned clauses of up to `longest` literals as they arise.
    fn solve_and_report(
        &mut self,
        assumptions: &[Lit],
        longest: usize,
        on_learned: &mut dyn FnMut(&[Lit]),
        meter: &mut Meter,
    ) -> Answer;

    /// Assumptions that cannot all hold, each once. It is empty if the constraints alone have no model.
    fn core(&self) -> &[Lit];

    /// Whether the literal is true in the model.
    fn value(&self, lit: Lit) -> bool;

    /// Visits true literals of the model: at least those that the last call of this method did not leave true.
    fn read_model(&mut self, visit: &mut dyn FnMut(Lit));

    /// Visits literals that hold in every model, each at most once in the oracle's life.
    fn take_units(&mut self, visit: &mut dyn FnMut(Lit));

    /// Suggests a value for the next query.
    fn prefer(&mut self, _lit: Lit) {}

    /// Finds many cores in one pass of propagation, if the oracle can. Each core takes the least capacity among its
    /// members from all of them, and a spent assumption is in no further core.
    fn sweep(&mut self, _assumptions: &[Lit], _capacity: &dyn Fn(Lit) -> Cost, _meter: &mut Meter) -> Vec<Vec<Lit>> {
        Vec::new()
    }

    /// Literals that this one implies, as far as the oracle can tell cheaply.
    fn implications(&mut self, _lit: Lit, _meter: &mut Meter) -> Vec<Lit> {
        Vec::new()
    }

    /// Estimated bytes in use.
    fn memory(&self) -> usize;
}

/// Translates an oracle's literal by a table of its variables, which lacks the auxiliary ones.
#[inline]
pub fn outward(table: &[Option<Lit>], lit: Lit) -> Option<Lit> {
    Some((*table.get(lit.var().index())?)?.signed(lit.is_positive()))
}
