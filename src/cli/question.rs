//! The flags that choose what is asked about a file.

use std::path::{Path, PathBuf};

use clap::Args;

#[derive(Args)]
#[command(next_help_heading = "Questions")]
pub struct Questions {
    /// Optimise the file's min: and max: statements in their order
    #[arg(long, group = "question")]
    lexicographic: bool,
    /// Print a model for each point of the Pareto front of the file's objectives
    #[arg(long, group = "question")]
    pareto: bool,
    /// Print the K best models
    #[arg(long, group = "question", value_name = "K", value_parser = count)]
    enumerate: Option<u64>,
    /// Print all optimal models, or at most K with --enumerate
    #[arg(long, conflicts_with_all = ["lexicographic", "pareto", "explain", "checkpoint", "proof"])]
    all_optimal: bool,
    /// Name the constraints that leave no model, or the conflicts that force the cost
    #[arg(long, group = "question")]
    explain: bool,
    /// Save the search to FILE if it is stopped, and resume from FILE if it exists
    #[arg(long, group = "question", value_name = "FILE")]
    checkpoint: Option<PathBuf>,
    /// Write a proof of the answer, for the checker VeriPB
    #[arg(long, group = "question", value_name = "PROOF")]
    proof: Option<PathBuf>,
    /// Also write the problem that the proof is about, for input that the checker cannot read
    #[arg(long, requires = "proof", value_name = "OUT")]
    proof_problem: Option<PathBuf>,
}

#[derive(Clone, Copy, PartialEq, Eq)]
pub enum Question<'a> {
    Optimum,
    /// The optimum, with a checkpoint.
    Resumable(&'a Path),
    /// The optimum, with a proof.
    Certified {
        proof: &'a Path,
        problem: Option<&'a Path>,
    },
    Lexicographic,
    Pareto,
    Enumerate {
        most: u64,
        only_optimal: bool,
    },
    Explain,
}

impl Questions {
    pub fn chosen(&self) -> Question<'_> {
        match *self {
            Self { lexicographic: true, .. } => Question::Lexicographic,
            Self { pareto: true, .. } => Question::Pareto,
            Self { explain: true, .. } => Question::Explain,
            Self { checkpoint: Some(ref path), .. } => Question::Resumable(path),
            Self { proof: Some(ref proof), .. } => {
                Question::Certified { proof, problem: self.proof_problem.as_deref() }
            }
            Self { enumerate: None, all_optimal: false, .. } => Question::Optimum,
            _ => Question::Enumerate { most: self.enumerate.unwrap_or(u64::MAX), only_optimal: self.all_optimal },
        }
    }
}

fn count(text: &str) -> Result<u64, &'static str> {
    text.parse().ok().filter(|&count| count > 0).ok_or("expected a whole number of models, at least 1")
}
