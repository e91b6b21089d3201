//! Records a solver's calls as a trace.

use super::Solver;
use crate::format::trace::Call;
use crate::options::Options;

pub(super) struct Recorder;

impl Solver {
    #[inline]
    pub(super) fn record(&mut self, _call: impl FnOnce() -> Call) {}

    /// Records the options that differ from `old`.
    pub(super) fn record_options(&mut self, _old: &Options) {}
}
