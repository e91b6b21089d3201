//! Which strategies work on a problem.

use super::{Strategy, Task};
use crate::options::{Algorithm, Options};
use crate::oracle::{Cadical, Oracle, Workload};

/// The oracle that the options ask for.
pub fn new_oracle(options: &Options) -> Box<dyn Oracle> {
    Box::new(Cadical::new(Workload::Optimisation, options))
}

pub fn choose(task: &Task) -> Vec<Box<dyn Strategy>> {
    match task.options.algorithm {
        Algorithm::Wmsu1 => todo!(),

        Algorithm::Msu3 => todo!(),

        Algorithm::BranchAndCut => todo!(),

        _ => todo!(),
    }
}
