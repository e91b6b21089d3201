//! Proofs in the VeriPB format, version 3 (Bogaerts, Gocht, McCreesh and Nordström 2023): the [`Statement`] that a proof
//! is about, and the [`Proof`] that is written about it. Nothing here searches.

mod database;
mod inequality;
mod names;
mod reading;
mod statement;
mod steps;
mod translation;
mod writer;

pub use database::Database;
pub use inequality::{Inequality, Number};
pub use names::Names;
pub use reading::read;
pub use statement::Statement;
pub use translation::{Query, translate};
pub use writer::{Definition, Proof};

/// The checker's number for a constraint. It counts from 1, first through the problem and then through the proof.
pub type Id = u64;
