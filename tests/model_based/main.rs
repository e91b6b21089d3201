//! Runs seeded random call sequences on the solver and judges every answer. `docs/testing.md` tells how to aim the
//! suites and how to run them long.

mod call;
mod campaign;
mod certified;
mod check;
mod exhaustive;
mod generator;
mod judge;
mod limits;
mod reference;
mod regressions;
mod reuse;
mod session;
mod shrink;
mod suites;
mod symmetry;
mod trace;
mod watcher;
