//! The tuning parameters of MSU3.

use crate::model::Cost;

crate::tuning::parameters! {
    /// Fewer bytes of outgrown bounds are not worth what an oracle has learned.
    GARBAGE_TOLERATED: usize = 1 << 22, tiny 1 << 10;
    /// Nor are they until they are this multiple of the rest.
    GARBAGE_RATIO: usize = 2;
    /// The first stride is this fraction of the heaviest weight, which saves the doublings from 1.
    FIRST_STRIDE_DIVISOR: Cost = 16;
}
