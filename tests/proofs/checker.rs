//! Runs the real checker, which `make test-proofs` installs.

use std::path::{Path, PathBuf};
use std::process::Command;

use corelax::{Certified, Solver, Status};
use tempfile::TempDir;

/// A folder with the two files of a proof.
pub struct Files {
    pub folder: TempDir,
    pub problem: PathBuf,
    pub proof: PathBuf,
}

impl Files {
    pub fn new(extension: &str) -> Self {
        let folder = tempfile::tempdir().unwrap();
        Self {
            problem: folder.path().join(format!("problem.{extension}")),
            proof: folder.path().join("proof.pbp"),
            folder,
        }
    }

    /// What the checker says it has verified, or why it rejects the proof.
    pub fn check(&self) -> Result<String, String> {
        let installed = Path::new(env!("CARGO_TARGET_TMPDIR")).join("../checker/bin/veripb");
        let program = std::env::var_os("VERIPB").map_or(installed, PathBuf::from);
        let output = Command::new(&program).env("RUST_BACKTRACE", "0").args([&self.problem, &self.proof]).output();
        let output = output.unwrap_or_else(|error| panic!("{}: {error}: run `make test-proofs`", program.display()));
        let text = String::from_utf8_lossy(&output.stdout);
        let verdict =
            text.lines().find_map(|line| line.strip_prefix("s VERIFIED ")).filter(|_| output.status.success());
        verdict.map(Into::into).ok_or_else(|| format!("rejected: {text}{}", String::from_utf8_lossy(&output.stderr)))
    }

    /// Whether the checker verifies exactly what the call that wrote the proof said.
    pub fn confirm(&self, certified: Certified) -> Result<(), String> {
        let expected = match (certified.lower_bound, certified.cost) {
            (None, _) => ["UNSATISFIABLE".into(), "BOUNDS INF <= obj <= INF".into()],
            (Some(0), Some(0)) => ["SATISFIABLE".into(), "BOUNDS 0 <= obj <= 0".into()],
            (Some(0), None) => ["NO CONCLUSION".into(), "BOUNDS 0 <= obj <= INF".into()],
            (Some(lower), cost) => {
                let bounds = format!("BOUNDS {lower} <= obj <= {}", cost.map_or("INF".into(), |cost| cost.to_string()));
                [bounds.clone(), bounds]
            }
        };
        let verdict = self.check()?;
        if expected.contains(&verdict) {
            Ok(())
        } else {
            Err(format!("the checker verified {verdict}, not {certified:?}"))
        }
    }
}

/// Whether a proof that was not stopped says all that the solve did.
pub fn compare(certified: Certified, solver: &Solver) -> Result<(), String> {
    let lower = solver.lower_bound().ok().map(|lower| solver.cost_limit().map_or(lower, |limit| limit.min(lower)));
    let answer = (solver.status().unwrap_or(Status::Unknown), lower, solver.cost().ok());
    let is_same = (certified.status, certified.lower_bound, certified.cost) == answer;
    if is_same { Ok(()) } else { Err(format!("the answer is {answer:?}, and the proof has {certified:?}")) }
}

/// Stops a call once it has asked so often.
pub struct StopAfter(pub u64);

impl corelax::Observer for StopAfter {
    fn should_stop(&mut self) -> bool {
        self.0 = self.0.saturating_sub(1);
        self.0 == 0
    }
}
