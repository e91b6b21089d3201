//! Certifies every answer of the random sequences, and has the real checker judge the proof.

#[path = "../proofs/checker.rs"]
#[allow(dead_code, reason = "the tests of proofs use the rest")]
mod checker;

use checker::{Files, StopAfter, compare};
use corelax::Solver;

use crate::call::{Call, Watch};
use crate::campaign::{Campaign, Failure, Tally};
use crate::check::Verdict;
use crate::generator::{Generator, Size};
use crate::judge::Judge;
use crate::session::{Session, perform};

/// The polls after which a solve or a proof is stopped in any case, since a medium problem can be too hard.
const PATIENCE: u64 = 50_000;

/// One proof in five is stopped early.
fn certify(calls: &[Call]) -> Verdict {
    let (mut solver, files) = (Solver::new(), Files::new("opb"));
    for (position, call) in (0..).zip(calls) {
        let Call::Solve(watch) = *call else {
            _ = perform(&mut solver, call);
            continue;
        };
        let polls = match watch {
            Watch::Quiet | Watch::Reports => PATIENCE,
            Watch::InterruptFirst => 0,
            Watch::StopAtPoll(polls) | Watch::StopAtReport(polls) | Watch::PanicAtPoll(polls) => polls,
        };
        _ = solver.try_solve_with(&mut StopAfter(polls)).map_err(|error| error.to_string())?;
        let mut stop = StopAfter(if position % 5 == 0 { position } else { PATIENCE });
        let written = solver.write_proof_with(&files.problem, &files.proof, &mut stop);
        let certified = written.map_err(|error| format!("no proof: {error}"))?;
        files.confirm(certified)?;
        let options = solver.options();
        if stop.0 > 0 && options.conflict_limit.is_none() && options.time_limit.is_none() {
            compare(certified, &solver)?;
        }
    }
    Ok(())
}

/// One sequence in ten is too large to enumerate.
fn try_seed(seed: u64, tally: &Tally) -> Result<(), Failure> {
    let (size, judge) =
        if seed % 10 == 9 { (Size::Medium, Judge::FreshSolver) } else { (Size::Small, Judge::Exhaustive) };
    let mut session = Session::new(judge);
    let verdict = Generator::new(seed, size).play(&mut session).and_then(|()| certify(&session.calls));
    tally.count(&session);
    Failure::unless_passed(&session, verdict)
}

#[test]
#[ignore = "needs the checker: make test-proofs"]
fn certified_sequences_pass_the_checker() {
    let campaign = Campaign {
        name: "certified_sequences",
        judge: Judge::FreshSolver,
        default_sequences: 200,
        must_reach: &["unsatisfiable", "stopped"],
        try_seed,
        retry: |judge, calls| (Session::replay(judge, calls).0, certify(calls)),
    };
    campaign.run();
}
