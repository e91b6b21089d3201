//! Weights and coefficients, from all alike to the edge of their types.

use corelax::Cost;
use fastrand::Rng;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Scale {
    Unit,
    /// Many ties, and cores that use weights up in part.
    Small,
    Wide,
    /// Levels that outweigh all below them, or nearly do.
    Levels(Cost),
    /// Just around one power of two, where floating point and narrow integers fail.
    Around(u32),
    /// Of any length up to so many bits.
    Ragged(u32),
}

impl Scale {
    /// A scale whose numbers have at most about this many bits.
    pub fn random(rng: &mut Rng, bits: u32) -> Self {
        let edges = [15, 30, 31, 32, 52, 53, 61, 62, 63, 64, 100, 120].map(|edge| bits.min(edge));
        match rng.u32(..16) {
            0..=2 => Self::Unit,
            3..=8 => Self::Small,
            9..=10 => Self::Wide,
            11..=12 => Self::Levels(rng.choice([3, 8, 20, 1000]).unwrap()),
            13..=14 => Self::Around(rng.choice(edges).unwrap()),
            _ => Self::Ragged(bits),
        }
    }

    /// A positive number.
    pub fn draw(self, rng: &mut Rng) -> Cost {
        match self {
            Self::Unit => 1,
            Self::Small => rng.i128(1..=6),
            Self::Wide => rng.i128(1..=200),
            Self::Levels(base) => base.pow(rng.u32(..4)) * rng.i128(1..=2),
            Self::Around(_) if rng.u32(..5) == 0 => rng.i128(1..=3),
            Self::Around(bits) => (1 << bits) + rng.i128(-3..=3),
            Self::Ragged(bits) => {
                let length = rng.u32(..=bits);
                rng.i128(1..=1 << length)
            }
        }
    }
}

pub fn clamped(number: i128) -> i64 {
    number.clamp(i64::MIN.into(), i64::MAX.into()) as i64
}
