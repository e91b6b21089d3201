//! The tuning parameters of Russian doll search.

crate::tuning::parameters! {
    /// Its first share of the work. The first dolls soon show whether it deserves more.
    SHARE: f64 = 0.6;
    /// A larger formula has too many constraints for each variable to make a node cheap.
    LARGEST_FORMULA: usize = 1 << 16;
    /// With fewer clauses for each variable, cores and the LP do better.
    DENSE: usize = 3, tiny 0;
    /// In ordering the variables, a constraint counts so many times less for each of its variables that is still missing.
    INCOMPLETENESS: f64 = 8.0;
    /// The remaining dolls are skipped once the search has taken these ticks for each assignment of their places.
    SKIPPING_TICKS: u64 = 1500, tiny 20;
    /// The work of the smallest dolls says little, so a forecast waits for these ticks.
    TRIAL_TICKS: u64 = 50_000;
    /// The growth of the work is taken over so many dolls, as single ones vary much.
    FORECAST_SPAN: usize = 6;
    /// A forecast that skipping has overrun grows by this power of the overrun. At 1 both orders would share all work.
    OVERRUN_WEIGHT: f64 = 0.25;
    /// The outlook is promising while the search should end within the first of these ticks, and poor beyond the second.
    FORECASTS: (f64, f64) = (1e9, 3e10);
    /// A doll that takes so many times all before it has met a constraint that they did not bound. The forecast for
    /// skipped dolls may be off by as much again.
    LEAP: f64 = 8.0;
}
