//! The suites of random sequences.

use corelax::{Algorithm, Encoding, OracleKind, Sharing};

use crate::call::{Call, Watch};
use crate::campaign::{Campaign, Failure, Tally};
use crate::check::{Verdict, ensure};
use crate::generator::{Generator, Size};
use crate::judge::Judge;
use crate::session::Session;

/// Generates a sequence while running it, since its edits aim at the solver's last answer.
fn play(mut generator: Generator, judge: Judge, tally: &Tally) -> Result<Session, Failure> {
    let mut session = Session::new(judge);
    let verdict = generator.play(&mut session);
    tally.count(&session);
    Failure::unless_passed(&session, verdict).map(|()| session)
}

#[test]
fn small_sequences_agree_with_enumeration() {
    let campaign = Campaign {
        name: "small_sequences",
        judge: Judge::Exhaustive,
        default_sequences: 8000,
        must_reach: &[
            "unsatisfiable",
            "stopped",
            "cores_kept",
            "cores_undone",
            "cores_replayed",
            "rebuilds",
            "hardened",
            "components_kept",
            "lp_cuts",
            "solves_from_tree",
            "symmetric",
        ],
        try_seed: |seed, tally| play(Generator::new(seed, Size::Small), Judge::Exhaustive, tally).map(drop),
        retry: Session::replay,
    };
    campaign.run();
}

#[test]
fn small_problems_in_parts_agree_with_enumeration() {
    let campaign = Campaign {
        name: "small_parts",
        judge: Judge::Exhaustive,
        default_sequences: 4000,
        must_reach: &["unsatisfiable", "stopped", "components_kept", "part_solves", "part_merges", "presolves"],
        try_seed: |seed, tally| {
            play(Generator::new(!seed, Size::Small).in_blocks(), Judge::Exhaustive, tally).map(drop)
        },
        retry: Session::replay,
    };
    campaign.run();
}

#[test]
fn symmetric_problems_agree_with_enumeration() {
    let campaign = Campaign {
        name: "symmetric_problems",
        judge: Judge::Exhaustive,
        default_sequences: 1500,
        must_reach: &["symmetric", "unsatisfiable", "stopped"],
        try_seed: |seed, tally| {
            play(Generator::new(!seed, Size::Small).symmetric(), Judge::Exhaustive, tally).map(drop)
        },
        retry: Session::replay,
    };
    campaign.run();
}

#[test]
fn medium_problems_in_parts_agree_with_a_fresh_solver() {
    let campaign = Campaign {
        name: "medium_parts",
        judge: Judge::FreshSolver,
        default_sequences: 150,
        must_reach: &["confirmed", "components_kept", "part_merges"],
        try_seed: |seed, tally| {
            play(Generator::new(!seed, Size::Medium).in_blocks(), Judge::FreshSolver, tally).map(drop)
        },
        retry: Session::replay,
    };
    campaign.run();
}

const CONFIGURATIONS: usize = Algorithm::ALL.len() * OracleKind::ALL.len() * Encoding::ALL.len() * Sharing::ALL.len();

/// Consecutive seeds count through all combinations of the options that choose an implementation.
fn try_configuration(seed: u64, tally: &Tally) -> Result<(), Failure> {
    let mut rest = seed as usize;
    let mut digit = |base: usize| {
        let digit = rest % base;
        rest /= base;
        digit
    };
    let generator = Generator::new(!seed, Size::Small)
        .with_option("algorithm", Algorithm::ALL[digit(Algorithm::ALL.len())])
        .with_option("oracle", OracleKind::ALL[digit(OracleKind::ALL.len())])
        .with_option("encoding", Encoding::ALL[digit(Encoding::ALL.len())])
        .with_option("sharing", Sharing::ALL[digit(Sharing::ALL.len())]);
    play(generator, Judge::Exhaustive, tally).map(drop)
}

#[test]
fn every_configuration_agrees_with_enumeration() {
    let campaign = Campaign {
        name: "every_configuration",
        judge: Judge::Exhaustive,
        default_sequences: 4 * CONFIGURATIONS as u64,
        must_reach: &["relaxation_variables"],
        try_seed: try_configuration,
        retry: Session::replay,
    };
    campaign.run();
}

/// A stop that one thread has seen and another has not is rare, so this takes many sequences.
#[test]
fn several_threads_agree_with_enumeration() {
    let campaign = Campaign {
        name: "several_threads",
        judge: Judge::Exhaustive,
        default_sequences: 3000,
        must_reach: &["stopped"],
        try_seed: |seed, tally| {
            let generator = Generator::new(seed, Size::Small).with_option("algorithm", Algorithm::Auto);
            play(generator.with_option("threads", 3), Judge::Exhaustive, tally).map(drop)
        },
        retry: Session::replay,
    };
    campaign.run();
}

#[test]
fn medium_sequences_agree_with_a_fresh_solver() {
    let campaign = Campaign {
        name: "medium_sequences",
        judge: Judge::FreshSolver,
        default_sequences: 30,
        must_reach: &["confirmed", "conflicts", "cores_kept"],
        try_seed: |seed, tally| play(Generator::new(seed, Size::Medium), Judge::FreshSolver, tally).map(drop),
        retry: Session::replay,
    };
    campaign.run();
}

/// Runs the sequence again for each poll of each solve, stopped there and then resumed.
fn interrupt_everywhere(seed: u64, tally: &Tally) -> Result<(), Failure> {
    let plain = play(Generator::new(seed, Size::Tiny).on_one_thread(), Judge::Exhaustive, tally)?;
    let mut round_start = 0;
    for solve in plain.solves.iter().take_while(|solve| !solve.ran_out) {
        let (before, after) = plain.calls.split_at(solve.position);
        let assumptions: Vec<_> = before[round_start..].iter().filter(|call| call.lasts_one_solve()).cloned().collect();
        for poll in 0..solve.polls {
            let calls = [before, &[Call::Solve(Watch::StopAtPoll(poll))], &assumptions, after].concat();
            let (session, verdict) = Session::replay(Judge::Exhaustive, &calls);
            tally.count(&session);
            Failure::unless_passed(&session, verdict)?;
        }
        round_start = solve.position;
    }
    Ok(())
}

#[test]
fn every_poll_can_stop_a_solve_that_then_resumes() {
    let campaign = Campaign {
        name: "every_poll",
        judge: Judge::Exhaustive,
        default_sequences: 80,
        must_reach: &["stopped"],
        try_seed: interrupt_everywhere,
        retry: Session::replay,
    };
    campaign.run();
}

/// Runs the calls again, which must give the same models and the same counters.
fn compare_with_rerun(first: &Session) -> Verdict {
    let (second, verdict) = Session::replay(first.judge, &first.calls);
    verdict?;
    for (one, other) in first.solves.iter().zip(&second.solves) {
        ensure!(one.answer == other.answer, "one run gives {:?}, another {:?}", one.answer, other.answer);
    }
    let (one, other) = (first.statistics(), second.statistics());
    ensure!(one == other, "one run counts {one:?}, another {other:?}");
    Ok(())
}

#[test]
fn one_thread_gives_the_same_answers_on_every_run() {
    let campaign = Campaign {
        name: "one_thread",
        judge: Judge::Exhaustive,
        default_sequences: 300,
        must_reach: &["cores_found"],
        try_seed: |seed, tally| {
            let session = play(Generator::new(seed, Size::Small).on_one_thread(), Judge::Exhaustive, tally)?;
            Failure::unless_passed(&session, compare_with_rerun(&session))
        },
        retry: |judge, calls| {
            let (session, verdict) = Session::replay(judge, calls);
            let verdict = verdict.and_then(|()| compare_with_rerun(&session));
            (session, verdict)
        },
    };
    campaign.run();
}
