//! Proofs of the last solve's answer.

use std::ffi::c_char;
use std::path::Path;

use super::arguments::{Int128, output};
use super::callbacks::{StatusCode, status_code};
use super::failure::*;
use super::files::path_from;
use super::handle::{Handle, guard};
use crate::{Certified, Observer, Solver};

/// What a proof concludes. It is less than the solve's answer if the call that wrote it was stopped.
#[repr(C)]
pub struct CertifiedParts {
    /// `CORELAX_STATUS_OPTIMAL` or `CORELAX_STATUS_UNSATISFIABLE` if the proof settles the problem.
    pub status: StatusCode,
    /// What every model costs at least. It is 0 if there is no model.
    pub lower_bound: Int128,
    /// The cost of the model that the proof shows, if the status is optimal or feasible, and else 0.
    pub cost: Int128,
}

/// Writes the problem with the last solve's assumptions as linear OPB, and a proof of that solve's answer, for
/// `veripb PROBLEM PROOF`. The call searches again. Limits, interrupts and the terminate callback apply to it as to a
/// solve; if they stop it, the proof is whole but concludes less. The solve's results stay. It is
/// `CORELAX_ERROR_UNSUPPORTED` if no solve has run, or if edits have since made its answer wrong.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_write_proof(
    solver: *mut Handle,
    problem_path: *const c_char,
    proof_path: *const c_char,
    certified: *mut CertifiedParts,
) -> ErrorCode {
    prove(solver, [problem_path, proof_path], certified, |solver, [problem, proof], observer| {
        solver.write_proof_with(problem, proof, observer)
    })
}

/// Like `corelax_write_proof`, but writes only a proof, about the file that was loaded. A file that the checker cannot
/// read is `CORELAX_ERROR_UNSUPPORTED`.
#[unsafe(no_mangle)]
pub unsafe extern "C" fn corelax_write_proof_for(
    solver: *mut Handle,
    file_path: *const c_char,
    proof_path: *const c_char,
    certified: *mut CertifiedParts,
) -> ErrorCode {
    prove(solver, [file_path, proof_path], certified, |solver, [file, proof], observer| {
        solver.write_proof_for_with(file, proof, observer)
    })
}

unsafe fn prove(
    solver: *mut Handle,
    [problem, proof]: [*const c_char; 2],
    certified: *mut CertifiedParts,
    write: fn(&mut Solver, [&Path; 2], &mut dyn Observer) -> crate::Result<Certified>,
) -> ErrorCode {
    guard(solver, |handle| {
        let (paths, certified) = ([path_from(problem)?, path_from(proof)?], output(certified, "certified")?);
        let found = handle.search(|session, observer| write(&mut session.solver, paths, observer))?;
        let [lower_bound, cost] = [found.lower_bound, found.cost].map(|cost| cost.unwrap_or(0).into());
        certified.set(CertifiedParts { status: status_code(found.status), lower_bound, cost })
    })
}
