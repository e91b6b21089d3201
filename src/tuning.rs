//! Tuning parameters. Each strategy and engine declares its own in one table, with the reason for each.

use crate::options::Tuning;

/// A budget, interval or threshold that tiny problems would never reach, with a second value that they do.
#[derive(Clone, Copy, Debug)]
pub struct Parameter<T> {
    pub default: T,
    pub tiny: T,
}

impl<T: Copy> Parameter<T> {
    #[inline]
    pub fn get(self, tuning: Tuning) -> T {
        if tuning == Tuning::Tiny { self.tiny } else { self.default }
    }
}

/// One row of a table, as the log shows it.
#[derive(Clone, Copy, Debug)]
pub struct ParameterInfo {
    pub name: &'static str,
    pub default: &'static str,
    pub tiny: Option<&'static str>,
}

/// Declares a module's table, `PARAMETERS`, and a constant for each row. A row with a `tiny` value is a [`Parameter`].
/// A row does not compile without the comment that gives its reason.
macro_rules! parameters {
    ($($(#[doc = $reason:literal])+ $name:ident: $type:ty = $default:expr $(, tiny $tiny:expr)?;)*) => {
        $($crate::tuning::parameters!(@constant $(#[doc = $reason])+ $name: $type = $default $(, $tiny)?);)*

        pub const PARAMETERS: &[$crate::tuning::ParameterInfo] = &[$($crate::tuning::ParameterInfo {
            name: stringify!($name),
            default: stringify!($default),
            tiny: $crate::tuning::parameters!(@text $($tiny)?),
        }),*];
    };
    (@constant $(#[$reason:meta])+ $name:ident: $type:ty = $default:expr) => {
        $(#[$reason])+
        pub const $name: $type = $default;
    };
    (@constant $(#[$reason:meta])+ $name:ident: $type:ty = $default:expr, $tiny:expr) => {
        $(#[$reason])+
        pub const $name: $crate::tuning::Parameter<$type> = $crate::tuning::Parameter { default: $default, tiny: $tiny };
    };
    (@text) => { None };
    (@text $tiny:expr) => { Some(stringify!($tiny)) };
}

pub(crate) use parameters;
