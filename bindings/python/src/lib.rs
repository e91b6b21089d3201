//! The extension module `corelax._native`. The package in `bindings/python/corelax` builds the public API on it.

mod arguments;
mod bulk;
#[expect(dead_code, reason = "its `main` is for the program that Cargo builds")]
#[path = "../../../src/cli/main.rs"]
mod cli;
mod constraints;
mod edits;
mod errors;
mod files;
mod handle;
mod ids;
mod questions;
mod results;
mod watching;

use pyo3::prelude::*;

#[pymodule]
mod _native {
    use std::ffi::OsString;

    use pyo3::prelude::*;

    #[pymodule_export]
    use crate::{
        constraints::{Constraint, Goal},
        files::{Loaded, check_proof_input, check_solution, format_of},
        handle::Handle,
        ids::{HardId, SoftId},
    };

    #[pymodule_init]
    fn initialize(module: &Bound<PyModule>) -> PyResult<()> {
        corelax::unstable::filter_panic_hook();
        module.add("VERSION", env!("CARGO_PKG_VERSION"))
    }

    /// The name, meaning and values of every option.
    #[pyfunction]
    fn option_table() -> Vec<(&'static str, &'static str, String)> {
        corelax::Options::ALL.iter().map(|option| (option.name, option.help, option.values())).collect()
    }

    /// Runs the `corelax` program, which ends the process.
    #[pyfunction]
    fn run_program(py: Python, words: Vec<OsString>) {
        py.detach(|| crate::cli::main_with(words))
    }
}
