//! The names that a solver gives to constraints.

use std::fmt;

macro_rules! id {
    ($(#[$doc:meta])* $name:ident) => {
        $(#[$doc])*
        /// A solver numbers them 0, 1, 2, ... in the order they are added and never reuses a number.
        #[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord, Hash)]
        pub struct $name(u64);

        impl $name {
            /// The id with this number.
            pub fn new(number: u64) -> Self {
                Self(number)
            }

            /// The id's number.
            pub fn get(self) -> u64 {
                self.0
            }
        }

        impl fmt::Display for $name {
            fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
                self.0.fmt(f)
            }
        }
    };
}

id! {
    /// Names a soft constraint.
    SoftId
}

id! {
    /// Names a hard constraint that can be removed.
    HardId
}

/// Sets the soft ids of removable constraints apart from the user's.
const REMOVABLE: u64 = 1 << 63;

impl SoftId {
    pub(crate) fn as_hard(self) -> Option<HardId> {
        self.0.checked_sub(REMOVABLE).map(HardId)
    }
}

impl HardId {
    pub(crate) fn as_soft(self) -> SoftId {
        SoftId(self.0 | REMOVABLE)
    }
}
