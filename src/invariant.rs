//! Assertions of what soundness rests on, graded by what they cost. A failed one ends the solve with an internal error.

/// `invariant!(GRADE, condition, message...)`, where the grade is
///
/// - `cheap`: nothing beside the work that it guards. Every build checks it.
/// - `moderate`: about as much as that work. Debug builds check it.
/// - `costly(tuning)`: a pass over a whole data structure. Debug builds check it on tiny tuning, which the tests use.
macro_rules! invariant {
    (cheap, $($check:tt)+) => { assert!($($check)+) };
    (moderate, $($check:tt)+) => { debug_assert!($($check)+) };
    (costly($tuning:expr), $($check:tt)+) => {
        if cfg!(debug_assertions) && $tuning == $crate::options::Tuning::Tiny {
            assert!($($check)+)
        }
    };
}

pub(crate) use invariant;
