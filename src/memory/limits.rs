//! What the process uses, against what it may use.

use std::fs::File;
use std::io::Read;
use std::path::Path;

use super::cgroup::Cgroup;
use super::{RESERVE, heap};

/// The limits on the process. Those of its cgroups take several files to find, so they are remembered for a while.
#[derive(Clone, Debug, Default)]
pub struct Limits {
    cgroups: Vec<Cgroup>,
    uses_left: u32,
}

/// One look at a process that has a limit.
#[derive(Clone, Copy, Debug)]
pub struct Sample {
    /// The bytes of its writable mappings.
    pub data: usize,
    /// The bytes that it may still map.
    mappable: usize,
}

impl Limits {
    /// Whether this many more bytes can be mapped and touched.
    pub fn admit(&mut self, bytes: usize) -> bool {
        let needed = bytes.saturating_add(RESERVE);
        self.spare(needed, needed).is_some()
    }

    /// What is left after mapping and touching so many bytes, or `None` if they do not fit.
    pub fn spare(&mut self, mapped: usize, touched: usize) -> Option<usize> {
        self.sample().map_or(Some(usize::MAX), |sample| self.spare_in(sample, mapped, touched))
    }

    /// `None` if no limit is in force, or if the system does not tell what is in use.
    pub fn sample(&mut self) -> Option<Sample> {
        const USES_OF_CGROUPS: u32 = 256;
        if self.uses_left == 0 {
            (self.cgroups, self.uses_left) = (Cgroup::limiting(), USES_OF_CGROUPS);
        }
        self.uses_left -= 1;
        let [address_limit, data_limit] = heap::resource_limits();
        if address_limit.min(data_limit) == usize::MAX && self.cgroups.is_empty() {
            return None;
        }
        let mut buffer = [0; 256];
        let mut pages = read(Path::new("/proc/self/statm"), &mut buffer)?.split(' ');
        let mut bytes = |skipped| Some(pages.nth(skipped)?.parse::<usize>().ok()?.saturating_mul(heap::page_size()));
        let (address, data) = (bytes(0)?, bytes(4)?);
        Some(Sample { data, mappable: address_limit.saturating_sub(address).min(data_limit.saturating_sub(data)) })
    }

    /// Like [`spare`](Self::spare), by a sample. The slower questions are only asked where the answer would be no.
    pub fn spare_in(&mut self, sample: Sample, mapped: usize, touched: usize) -> Option<usize> {
        // Freed blocks stay mapped, and are used again. Half of them are written off as too small for that.
        let reused = || (sample.mappable + heap::free_bytes() / 2).checked_sub(mapped);
        let touchable =
            || self.cgroups.iter().try_fold(usize::MAX, |least, group| Some(least.min(group.spare(touched)?)));
        let spare = sample.mappable.checked_sub(mapped).or_else(reused).and_then(|mappable| {
            let trimmed = || heap::trim().then(touchable).flatten();
            Some(mappable.min(touchable().or_else(trimmed)?))
        });
        if spare.is_none() {
            // The user may raise a limit and try again.
            self.uses_left = 0;
        }
        spare
    }
}

/// The start of one of the kernel's small files. This must work when nothing can be allocated.
pub fn read<'a>(path: &Path, buffer: &'a mut [u8]) -> Option<&'a str> {
    let length = File::open(path).ok()?.read(buffer).ok()?;
    str::from_utf8(&buffer[..length]).ok()
}
