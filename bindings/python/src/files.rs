//! Loading, writing, saving, recording and replaying.

use std::path::PathBuf;
use std::sync::Mutex;

use corelax::{Content, Cost, Error, Format, Input, InputFormat, Solver, Statement, Units};
use pyo3::exceptions::PyValueError;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use pyo3::types::PyDict;

use crate::arguments::Amount;
use crate::constraints::Goal;
use crate::errors::{BusyError, detached};
use crate::handle::Handle;
use crate::ids::SoftId;
use crate::results::numbers;
use crate::watching::{Request, Watcher};

#[derive(FromPyObject)]
pub enum Source {
    /// Content, and a name for messages.
    Memory(PyBackedBytes, String),
    File(PathBuf),
}

impl Source {
    fn open(&self) -> corelax::Result<Input<'_>> {
        match self {
            Self::Memory(content, name) => Ok(Input::new(&content[..], name)),
            Self::File(path) => Input::open(path),
        }
    }
}

/// How a file is read.
#[derive(FromPyObject)]
#[pyo3(from_item_all)]
pub struct Reading {
    format: Option<String>,
    maxsat: bool,
    ignore_counts: bool,
    several_objectives: bool,
    stepwise: bool,
    guarded: bool,
}

fn input_format(name: &str) -> corelax::Result<InputFormat> {
    let names: Vec<_> = InputFormat::ALL.iter().map(|format| format.name()).collect();
    let unknown = || Error::Unsupported(format!("'{name}' is not one of the formats {}", names.join(", ")));
    InputFormat::from_name(name).ok_or_else(unknown)
}

impl Reading {
    fn of<'a>(&self, source: &'a Source) -> corelax::Result<Input<'a>> {
        type Setting<'a> = fn(Input<'a>) -> Input<'a>;
        let settings: [(bool, Setting); 5] = [
            (self.maxsat, Input::cnf_as_maxsat),
            (self.ignore_counts, Input::ignore_counts),
            (self.several_objectives, Input::several_objectives),
            (self.stepwise, Input::stepwise),
            (self.guarded, Input::keep_statements),
        ];
        let format = self.format.as_deref().map(input_format).transpose()?;
        let input = format.into_iter().fold(source.open()?, Input::with_format);
        Ok(settings.into_iter().filter(|setting| setting.0).fold(input, |input, setting| setting.1(input)))
    }
}

fn statement(statement: &Statement) -> (usize, u64, String) {
    (statement.position(), statement.line(), statement.to_string())
}

fn units(units: Units) -> (u32, bool) {
    (units.decimals(), units.maximizes())
}

#[pyclass(frozen, module = "corelax._native")]
pub struct Loaded(Mutex<corelax::Loaded>);

impl Loaded {
    fn lock(&self) -> PyResult<std::sync::MutexGuard<'_, corelax::Loaded>> {
        self.0.try_lock().map_err(|_| BusyError::new_err("another thread is using this file"))
    }
}

#[pymethods]
impl Loaded {
    fn describe<'py>(&self, py: Python<'py>) -> PyResult<Bound<'py, PyDict>> {
        let (loaded, facts) = (self.lock()?, PyDict::new(py));
        let mut ids = loaded.soft_ids();
        facts.set_item("soft_count", ids.len())?;
        facts.set_item("first_soft", ids.next().map_or(0, |id| id.get()))?;
        facts.set_item("format", loaded.input_format().name())?;
        facts.set_item("negated_softs", SoftId::list(loaded.negated_softs()))?;
        facts.set_item("units", units(loaded.units()))?;
        facts.set_item("offset", loaded.offset())?;
        facts.set_item("has_costs", loaded.has_costs())?;
        facts.set_item("declared_variables", loaded.declared_variables())?;
        facts.set_item("solve_count", loaded.solve_count())?;
        facts.set_item("warnings", loaded.warnings())?;
        facts.set_item("notes", loaded.notes())?;
        let later = loaded.later_objectives().iter();
        let later = later.map(|(objective, own)| (Goal(corelax::Goal::minimize(objective.clone())), units(*own)));
        facts.set_item("later_objectives", later.collect::<Vec<_>>())?;
        let columns = loaded.columns().iter();
        let columns = columns.map(|column| (column.name(), column.value(|_| false), numbers(column.literals())));
        facts.set_item("columns", columns.collect::<Vec<_>>())?;
        let guards = loaded.guards().iter().map(|(guard, own)| (guard.get(), statement(own)));
        facts.set_item("guards", guards.collect::<Vec<_>>())?;
        Ok(facts)
    }

    fn original_value(&self, cost: Amount) -> PyResult<Option<String>> {
        Ok(self.lock()?.original_value(cost.0).map(|value| value.to_string()))
    }
}

/// The format that a path's extension names, among those that can be written.
#[pyfunction]
pub fn format_of(path: PathBuf) -> Option<String> {
    Format::from_path(path).map(|format| format.to_string())
}

fn output_format(name: &str) -> PyResult<Format> {
    let unknown = || PyValueError::new_err(format!("'{name}' is not one of the formats wcnf, opb, wbo, cnf"));
    Format::from_path(format!(".{name}")).ok_or_else(unknown)
}

/// The fault, the values and the warnings.
type Checked = (Option<String>, Vec<String>, Vec<String>);

#[pyfunction]
pub fn check_solution(py: Python, problem: Source, solution: Source, reading: Reading) -> PyResult<Checked> {
    let checked = detached(py, || reading.of(&problem)?.keep_statements().read_instance()?.check(solution.open()?))?;
    let values = checked.values.iter().map(ToString::to_string).collect();
    Ok((checked.fault.map(|fault| fault.to_string()), values, checked.warnings))
}

/// Raises UnsupportedError unless the proof checker can read this file: linear OPB, CNF, or WCNF as of 2022.
#[pyfunction]
pub fn check_proof_input(py: Python, file: PathBuf) -> PyResult<()> {
    detached(py, || Solver::check_proof_input(file))
}

pub fn saved(solver: &Solver) -> corelax::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    solver.save_to(&mut bytes).map(|()| bytes)
}

#[pymethods]
impl Handle {
    fn _load(&self, py: Python, source: Source, reading: Reading) -> PyResult<Loaded> {
        let load = if reading.guarded { Solver::load_guarded } else { Solver::load_instance };
        self.detached(py, |solver| load(solver, reading.of(&source)?.read_instance()?)).map(Mutex::new).map(Loaded)
    }

    fn _advance(&self, loaded: &Loaded) -> PyResult<bool> {
        let mut loaded = loaded.lock()?;
        self.with(|solver| solver.advance(&mut loaded))
    }

    fn _file_variables(&self, loaded: &Loaded) -> PyResult<Vec<i32>> {
        let loaded = loaded.lock()?;
        self.with(|solver| Ok(numbers(&solver.file_variables(&loaded)?)))
    }

    /// Whether both have the same constraints in the same order, with the same ids, costs, cost limit and names.
    fn has_same_problem(&self, other: &Self) -> PyResult<bool> {
        if std::ptr::eq(self, other) {
            return self.with(|_| Ok(true));
        }
        self.with(|solver| Ok(other.with(|other| Ok(solver.has_same_problem(other)))))?
    }

    fn _write(&self, py: Python, path: PathBuf, format: &str) -> PyResult<Cost> {
        let format = output_format(format)?;
        self.detached(py, |solver| solver.write(path, format))
    }

    fn _write_bytes(&self, py: Python, format: &str) -> PyResult<(Vec<u8>, Cost)> {
        let (format, mut bytes) = (output_format(format)?, Vec::new());
        let offset = self.detached(py, |solver| solver.write_to(&mut bytes, format))?;
        Ok((bytes, offset))
    }

    /// Writes all that a copy has to a file, which every later release restores.
    fn save(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.detached(py, |solver| solver.save(path))
    }

    fn _saved(&self, py: Python) -> PyResult<Vec<u8>> {
        self.detached(py, |solver| saved(solver))
    }

    fn _restore(&self, py: Python, source: Source) -> PyResult<()> {
        self.replace(detached(py, || match &source {
            Source::Memory(content, name) => Solver::restore_from(&content[..], name),
            Source::File(path) => Solver::restore(path),
        })?)
    }

    /// Writes the present problem and every later call to a trace, which the `corelax` command replays.
    fn start_recording(&self, py: Python, path: PathBuf) -> PyResult<()> {
        self.detached(py, |solver| solver.start_recording(path))
    }

    /// Ends the recording, if one runs. Raises OSError if the trace is incomplete.
    fn stop_recording(&self) -> PyResult<()> {
        self.with(Solver::stop_recording)
    }

    fn _replay(&self, py: Python, request: Request, source: Source) -> PyResult<(u64, u64, bool)> {
        self.search(py, request, Watcher::default(), |solver, watcher| {
            let Content::Trace(trace) = source.open()?.read()? else {
                return Err(Error::Unsupported("this is a problem, not a trace".into()));
            };
            let replayed = solver.replay_with(&trace, watcher, |_| {})?;
            Ok((replayed.solves, replayed.unconfirmed, replayed.stopped))
        })
    }
}
