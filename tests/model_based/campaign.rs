//! Runs a suite over a range of seeds, and reports the first failure as a minimal trace.

use std::collections::BTreeMap;
use std::io::Write;
use std::path::Path;
use std::sync::Mutex;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::thread;
use std::time::{Duration, Instant};

use crate::call::Call;
use crate::check::Verdict;
use crate::judge::Judge;
use crate::session::Session;
use crate::shrink::shrink;
use crate::trace;

/// The smallest stack that a solve is promised to work on.
const STACK_SIZE: usize = 256 * 1024;
/// A seed that takes this long is in a loop that hardly polls.
const SILENCE_LIMIT: Duration = Duration::from_secs(300);

fn number_from(variable: &str) -> Option<u64> {
    let text = std::env::var(variable).ok()?;
    Some(text.parse().unwrap_or_else(|_| panic!("{variable} must be a whole number, not '{text}'")))
}

/// The options that the environment fixes for every sequence.
pub fn pinned_options() -> Vec<(String, String)> {
    let text = std::env::var("CORELAX_TEST_OPTIONS").unwrap_or_default();
    let pairs = text.split_whitespace().map(|pair| pair.split_once('=').expect("options are written NAME=VALUE"));
    pairs.map(|(name, value)| (name.into(), value.into())).collect()
}

/// What a campaign has done: the solvers' counters and its own, summed.
#[derive(Debug, Default)]
pub struct Tally(Mutex<BTreeMap<&'static str, u64>>);

impl Tally {
    pub fn count(&self, session: &Session) {
        let solves = session.solves.iter();
        let own = [
            ("runs", 1),
            ("calls", session.calls.len()),
            ("stopped", solves.clone().filter(|solve| !solve.answer.is_final()).count()),
            ("ran_out", solves.clone().filter(|solve| solve.ran_out).count()),
            ("unsatisfiable", solves.clone().filter(|solve| solve.answer.failed_literals.is_some()).count()),
            ("confirmed", solves.filter(|solve| solve.answer.is_final() && solve.finding.is_exact()).count()),
            ("symmetric", session.statistics().get("symmetry.turns").unwrap_or(0).min(1) as usize),
        ];
        let mut sums = self.0.lock().unwrap();
        for (name, value) in session.statistics().iter().chain(own.map(|(name, count)| (name, count as u64))) {
            *sums.entry(name).or_default() += value;
        }
    }
}

/// A sequence on which the solver went wrong.
pub struct Failure {
    pub calls: Vec<Call>,
    pub fault: String,
}

impl Failure {
    pub fn unless_passed(session: &Session, verdict: Verdict) -> Result<(), Self> {
        verdict.map_err(|fault| Self { calls: session.calls.clone(), fault })
    }
}

pub struct Campaign {
    pub name: &'static str,
    pub judge: Judge,
    pub default_sequences: u64,
    /// Counters that a default run must move, or it would prove nothing about the code behind them.
    pub must_reach: &'static [&'static str],
    /// Generates and runs the sequence of one seed.
    pub try_seed: fn(u64, &Tally) -> Result<(), Failure>,
    /// Runs a given sequence again.
    pub retry: fn(Judge, &[Call]) -> (Session, Verdict),
}

impl Campaign {
    pub fn run(&self) {
        let first = number_from("CORELAX_TEST_SEED").unwrap_or(0);
        let sequences = number_from("CORELAX_TEST_SEQUENCES").unwrap_or(self.default_sequences);
        let (tally, start) = (Tally::default(), Instant::now());
        let (started, watchdog) = mpsc::channel();
        let failure = thread::scope(|scope| {
            let tally = &tally;
            let work = move || {
                (first..first + sequences).find_map(|seed| {
                    started.send(seed).unwrap();
                    (self.try_seed)(seed, tally).err().map(|failure| self.report(seed, failure))
                })
            };
            let worker = thread::Builder::new().stack_size(STACK_SIZE).spawn_scoped(scope, work).unwrap();
            self.watch(&watchdog);
            worker.join().unwrap()
        });
        if let Some(report) = failure {
            panic!("{report}");
        }
        let sums = tally.0.into_inner().unwrap();
        println!("{}: {sequences} sequences from seed {first} in {:.1?}: {sums:?}", self.name, start.elapsed());
        if self.judge == Judge::Exhaustive {
            assert!(sums["ran_out"] <= 5 + sums["solves"] / 30, "too many solves ran out of polls");
        }
        if sequences >= self.default_sequences && pinned_options().is_empty() {
            let missed: Vec<_> = self.must_reach.iter().filter(|&name| sums[name] == 0).collect();
            assert!(missed.is_empty(), "no sequence reached {missed:?}");
        }
    }

    /// Waits for the worker. It writes past the test harness, which would lose its output if the process ended.
    fn watch(&self, started: &mpsc::Receiver<u64>) {
        let (is_verbose, mut seed) = (std::env::var_os("CORELAX_TEST_VERBOSE").is_some(), 0);
        let mut terminal = std::io::stderr();
        loop {
            match started.recv_timeout(SILENCE_LIMIT) {
                Ok(next) => seed = next,
                Err(RecvTimeoutError::Disconnected) => return,
                Err(RecvTimeoutError::Timeout) => {
                    writeln!(terminal, "{}: seed {seed} has run for {SILENCE_LIMIT:?}", self.name).unwrap();
                    std::process::exit(1);
                }
            }
            if is_verbose {
                writeln!(terminal, "{}: seed {seed}", self.name).unwrap();
            }
        }
    }

    fn report(&self, seed: u64, failure: Failure) -> String {
        let calls = shrink(failure.calls, |calls| (self.retry)(self.judge, calls).1.is_err());
        let (session, verdict) = (self.retry)(self.judge, &calls);
        let fault = verdict.err().unwrap_or_else(|| format!("{} (not on every run)", failure.fault));
        let (name, text) = (self.name, trace::write(&session));
        let path = Path::new(env!("CARGO_TARGET_TMPDIR")).join(format!("{name}-{seed}.trace"));
        std::fs::write(&path, &text).unwrap();
        format!(
            "seed {seed}: {fault}\n\n{text}\nsaved as {}\nrepeat with CORELAX_TEST_SEED={seed} \
             CORELAX_TEST_SEQUENCES=1 cargo test --test model_based {name}, and the same CORELAX_TEST_OPTIONS",
            path.display()
        )
    }
}
