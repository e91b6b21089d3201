//! Files: readers and writers.

pub mod trace;
