//! The tuning parameters of fix-and-propagate.

crate::tuning::parameters! {
    /// On a smaller formula the other strategies have a model before it has loaded.
    SMALLEST_FORMULA: usize = 20_000, tiny 0;
    /// It ends with the first model, and after a few passes at the latest, so its share is large.
    SHARE: f64 = 2.0;
    /// A rule takes a few ticks for each term, unless many decisions fail after long propagation. It then ends at this.
    TICKS_PER_TERM: u64 = 20;
}
