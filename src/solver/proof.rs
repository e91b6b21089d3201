//! Certifies the last solve's answer with a proof that an independent checker accepts.

use std::cell::{Cell, RefCell};
use std::fs::File;
use std::io::{self, Read};
use std::path::Path;
use std::time::Instant;

use super::{Observer, Solver, Status};
use crate::certify::{Claim, Verdict, certify};
use crate::error::{Error, Result};
use crate::format::{decode, replace};
use crate::memory::Watch;
use crate::meter::Meter;
use crate::model::{Constraint, Cost, Literal};
use crate::proof::{self, Query, Statement};

/// What a proof concludes. It is less than the solve's answer if the call that wrote it was stopped.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Certified {
    /// [`Status::Optimal`] or [`Status::Unsatisfiable`] if the proof settles the problem.
    pub status: Status,
    /// What every model costs at least, unless there is none.
    pub lower_bound: Option<Cost>,
    /// The cost of the model that the proof shows, if it shows one.
    pub cost: Option<Cost>,
}

impl Solver {
    /// Writes the problem with the last solve's assumptions as linear OPB, and a proof of that solve's answer, for
    /// `veripb PROBLEM PROOF`. After a solve that was stopped, the proof is of the bounds that it had reached.
    ///
    /// The call searches again, from the known answer. The interrupter and the limits on time and conflicts apply to it
    /// as to a solve; if they stop it, the proof is whole but concludes less. The solver's results and what it has learned
    /// stay as they are.
    ///
    /// The call fails if no solve has run, or if edits have since made its answer wrong. A regular file at the proof's
    /// path then stays as it was.
    pub fn write_proof(&mut self, problem: impl AsRef<Path>, proof: impl AsRef<Path>) -> Result<Certified> {
        self.write_proof_with(problem, proof, &mut ())
    }

    /// Like [`write_proof`](Self::write_proof), with an observer that may stop the call.
    pub fn write_proof_with(
        &mut self,
        problem: impl AsRef<Path>,
        proof: impl AsRef<Path>,
        observer: &mut dyn Observer,
    ) -> Result<Certified> {
        let (path, claim) = (problem.as_ref(), self.claim(problem.as_ref(), proof.as_ref())?);
        let softs = self.assumed.softs.iter().filter_map(|&id| self.problem.stated_soft_index(id).ok());
        let literals = self.assumed.literals.iter().map(|&literal| literal.into());
        let assumed: Vec<Constraint> =
            literals.chain(softs.map(|index| self.problem.softs()[index].constraint.clone())).collect();
        let query = Query { problem: &self.problem, assumed: &assumed, cost_limit: self.cost_limit };
        let statement = Cell::default();
        let is_true = |literal: Literal| self.value(literal).unwrap_or(!literal.is_positive());
        replace(path, &|out| proof::translate(&query, &is_true, out).map(|written| statement.set(written)))
            .map_err(|cause| Error::io(path, cause))?;
        self.prove(&statement.into_inner(), claim, proof.as_ref(), observer)
    }

    /// Like [`write_proof`](Self::write_proof), but the proof is about a file that is there: the one that was loaded. It
    /// must pass [`check_proof_input`](Self::check_proof_input), and the last solve's answer must be right for it.
    pub fn write_proof_for(&mut self, file: impl AsRef<Path>, proof: impl AsRef<Path>) -> Result<Certified> {
        self.write_proof_for_with(file, proof, &mut ())
    }

    /// Like [`write_proof_for`](Self::write_proof_for), with an observer that may stop the call.
    pub fn write_proof_for_with(
        &mut self,
        file: impl AsRef<Path>,
        proof: impl AsRef<Path>,
        observer: &mut dyn Observer,
    ) -> Result<Certified> {
        let claim = self.claim(file.as_ref(), proof.as_ref())?;
        let value_of = |name: &str| self.variable(name).is_some_and(|variable| self.value(variable).unwrap_or(false));
        self.prove(&read(file.as_ref(), &value_of)?, claim, proof.as_ref(), observer)
    }

    /// Whether the checker can read this file, once it is unpacked: linear OPB, CNF, or WCNF in the spelling of 2022.
    /// Otherwise [`Error::Unsupported`] names the first line that it cannot.
    pub fn check_proof_input(file: impl AsRef<Path>) -> Result<()> {
        read(file.as_ref(), &|_| false).map(drop)
    }

    fn claim(&self, problem: &Path, proof: &Path) -> Result<Claim> {
        self.require_whole()?;
        if problem == proof || problem.canonicalize().is_ok_and(|own| proof.canonicalize().is_ok_and(|it| it == own)) {
            return Err(Error::Unsupported(format!("{}: the proof would overwrite its problem", proof.display())));
        }
        match self.status() {
            None => Err(Error::Unsupported("there is nothing to prove: no solve has run".into())),
            Some(Status::Unsatisfiable) => Ok(Claim::Unsatisfiable),
            Some(_) => Ok(Claim::Bounds { lower: self.lower_bound()?, cost: self.cost().ok() }),
        }
    }

    fn prove(
        &self,
        statement: &Statement,
        claim: Claim,
        path: &Path,
        observer: &mut dyn Observer,
    ) -> Result<Certified> {
        let deadline = self.options.time_limit.and_then(|limit| Instant::now().checked_add(limit));
        let mut watch = Watch::default();
        watch.begin(self.problem.largest_step());
        let should_stop = RefCell::new(|| {
            let is_late = deadline.is_some_and(|deadline| Instant::now() >= deadline);
            is_late || self.interrupter.is_set() || observer.should_stop() || watch.poll()
        });
        let verdict = Cell::new(None);
        let written = replace(path, &|out| {
            let mut should_stop = should_stop.borrow_mut();
            let meter = Meter::new(&mut *should_stop).with_tuning(self.options.tuning);
            let mut meter = meter.with_conflict_limit(self.options.conflict_limit);
            verdict.set(Some(certify(statement, claim, &self.statistics.strategies, out, &mut meter)?));
            // Only an error keeps the unfinished proof from replacing a file.
            if verdict.get() == Some(Verdict::Wrong) { Err(io::ErrorKind::InvalidInput.into()) } else { Ok(()) }
        });
        self.interrupter.clear();
        self.interrupter.take_seen();
        match (verdict.get(), written) {
            (Some(Verdict::Proved(claim)), Ok(())) => Ok(claim.into()),
            (None | Some(Verdict::Proved(_)), Err(cause)) => Err(Error::io(path, cause)),
            _ => Err(Error::Unsupported(
                "the last solve's answer is wrong for the problem of the proof: is that another one than was solved?"
                    .into(),
            )),
        }
    }
}

impl From<Claim> for Certified {
    fn from(claim: Claim) -> Self {
        let Claim::Bounds { lower, cost } = claim else {
            return Self { status: Status::Unsatisfiable, lower_bound: None, cost: None };
        };
        let status =
            cost.map_or(Status::Unknown, |cost| if cost == lower { Status::Optimal } else { Status::Feasible });
        Self { status, lower_bound: Some(lower), cost }
    }
}

fn read(path: &Path, value_of: &dyn Fn(&str) -> bool) -> Result<Statement> {
    let mut bytes = Vec::new();
    let source = File::open(path).and_then(|file| decode(Box::new(file)));
    source.and_then(|mut source| source.read_to_end(&mut bytes)).map_err(|cause| Error::io(path, cause))?;
    let refuse =
        |(line, what)| Error::Unsupported(format!("{}:{line}: the checker cannot read {what}", path.display()));
    // The checker takes a line that is not UTF-8 for the end of the file.
    let text = str::from_utf8(&bytes).map_err(|error| {
        let line = 1 + bytes[..error.valid_up_to()].iter().filter(|&&byte| byte == b'\n').count();
        refuse((line as u64, "text that is not UTF-8"))
    })?;
    proof::read(text, value_of).map_err(refuse)
}
