//! The C ABI: `corelax.h`, IPAMIR and IPASIR, as three faces of one [`handle::Handle`].
//!
//! Every function trusts its caller for the same things and no more: a pointer is null or valid for the stated length,
//! and a solver is used by one thread at a time. Everything else is checked before anything changes. The doc comments
//! of the `corelax_` functions become the header, so they speak C.

#![allow(unsafe_code, reason = "C hands us raw pointers")]
#![allow(unsafe_op_in_unsafe_fn, reason = "all functions here share the one safety contract stated above")]

// The header follows this order.
mod handle;

mod failure;
mod version;

mod arguments;
mod constraints;
mod modelling;
mod stream;

mod changes;

mod callbacks;
mod results;
mod settings;
mod techniques;

mod files;
mod loading;
mod state;

mod questions;

mod explanations;
mod proofs;

/// cbindgen:ignore
mod standards;

/// cbindgen:ignore
#[cfg(test)]
mod tests;
