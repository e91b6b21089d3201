//! What a strategy implements, what it is given, and the tools that several strategies share.

mod board;
pub mod cliques;
pub mod constraints;
pub mod cores;
mod descriptor;
#[cfg(test)]
pub mod harness;
mod mirror;
mod odd_cycles;
mod parallel;
mod task;

pub use board::{Board, Event, Signed};
pub use descriptor::{Descriptor, Features, Needs};
pub use mirror::{Mirror, default_learning, new_oracle};
pub use parallel::{alongside, in_parallel};
pub use task::{Outlook, Strategy, Task};
