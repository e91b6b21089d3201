//! CaDiCaL as an oracle.

use super::{Answer, Oracle};
use crate::encode::ClauseSink;
use crate::meter::Meter;
use crate::model::{Lit, Row};
use crate::options::Options;

/// What CaDiCaL is tuned for.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Workload {
    /// Plain satisfiability, with CaDiCaL's own defaults.
    Decision,
    /// Many queries under assumptions. A variable is first tried false.
    Optimisation,
}

pub struct Cadical;

impl Cadical {
    pub fn new(_workload: Workload, _options: &Options) -> Self {
        Self
    }
}

impl ClauseSink for Cadical {
    fn new_lit(&mut self) -> Lit {
        todo!()
    }
    fn add_clause(&mut self, _: &[Lit]) {
        todo!()
    }
}

impl Oracle for Cadical {
    fn add_row(&mut self, _: &Row) {
        todo!()
    }
    fn solve(&mut self, _: &[Lit], _: &mut Meter) -> Answer {
        todo!()
    }
    fn core(&self) -> &[Lit] {
        todo!()
    }
    fn value(&self, _: Lit) -> bool {
        todo!()
    }
    fn read_model(&mut self, _: &mut dyn FnMut(Lit)) {
        todo!()
    }
    fn take_units(&mut self, _: &mut dyn FnMut(Lit)) {
        todo!()
    }
    fn memory(&self) -> usize {
        todo!()
    }
}
