//! Checks every question against brute force, on seeded random sequences of edits, stops, clones and restores.

mod answers;
mod enumeration;
mod examples;
mod reference;
mod saving;
mod session;

use std::env;

use session::Session;

/// `CORELAX_SEQUENCES` multiplies the number of sequences.
fn run(first_seed: u64, count: u64, options: &[(&str, &str)]) {
    let factor = env::var("CORELAX_SEQUENCES").map_or(1, |factor| factor.parse().unwrap());
    (0..count * factor).for_each(|index| Session::run(first_seed + 10 * index, options));
}

#[test]
fn with_the_default_options() {
    run(0, 400, &[]);
}

#[test]
fn with_tiny_budgets() {
    run(1, 400, &[("tuning", "tiny")]);
}

#[test]
fn with_single_algorithms() {
    for (seed, algorithm) in (2..).zip(["oll", "linear", "msu3", "branch-and-cut"]) {
        run(seed, 60, &[("tuning", "tiny"), ("algorithm", algorithm)]);
    }
}
