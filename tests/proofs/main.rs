//! Proofs, judged by the real checker. The tests that need it are ignored unless `make test-proofs` runs them.

mod checker;
mod failures;
mod files;
mod random;
mod structured;

use corelax::Literal;

fn literal(number: i32) -> Literal {
    Literal::new(number).unwrap()
}

/// The seeds of a random test. The environment moves and widens them as it does for the model-based suites.
fn seeds(default_count: u64) -> std::ops::Range<u64> {
    let number = |name: &str| std::env::var(name).ok().map(|text| text.parse::<u64>().unwrap());
    let first = number("CORELAX_TEST_SEED").unwrap_or(0);
    first..first + number("CORELAX_TEST_SEQUENCES").unwrap_or(default_count)
}
