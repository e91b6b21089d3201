//! Watches a reader's memory through the text that it takes in.

use std::io::{self, ErrorKind, Read};

use super::{Limits, MIB, RESERVE};

/// The text between two looks. What is built from it may be some thirty times as large.
const INTERVAL: usize = MIB / 8;

/// A source that fails with [`ErrorKind::OutOfMemory`] once the process could not hold what has been built from it
/// another one and a half times. That leaves room for every vector to double, and for a last pass over the whole.
pub struct Watched<R> {
    source: R,
    limits: Limits,
    unwatched: usize,
    first_size: Option<usize>,
}

impl<R> Watched<R> {
    pub fn new(source: R) -> Self {
        Self { source, limits: Limits::default(), unwatched: 0, first_size: None }
    }

    fn has_room(&mut self) -> bool {
        let Some(sample) = self.limits.sample() else { return true };
        let growth = sample.data.saturating_sub(*self.first_size.get_or_insert(sample.data));
        let needed = RESERVE + 32 * INTERVAL + growth + growth / 2;
        self.limits.spare_in(sample, needed, needed).is_some()
    }
}

impl<R: Read> Read for Watched<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        // The first look comes early, since a process may be near its limit already.
        if self.unwatched >= if self.first_size.is_some() { INTERVAL } else { INTERVAL / 16 } {
            if !self.has_room() {
                return Err(ErrorKind::OutOfMemory.into());
            }
            self.unwatched = 0;
        }
        let length = self.source.read(buffer)?;
        self.unwatched += length;
        Ok(length)
    }
}
