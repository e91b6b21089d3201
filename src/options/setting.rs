//! The values of options, to and from text.

use std::time::Duration;

/// A value that an option can take, to and from text.
pub trait Setting: Sized {
    fn parse(text: &str) -> Option<Self>;
    fn show(&self) -> String;
    fn expected() -> String;
}

impl Setting for Vec<String> {
    fn parse(text: &str) -> Option<Self> {
        Some(text.split(',').map(str::trim).filter(|&name| name != "none").map(Into::into).collect())
    }

    fn show(&self) -> String {
        if self.is_empty() { "none".into() } else { self.join(",") }
    }

    fn expected() -> String {
        "none, or a comma-separated list of the strategies that the log names".into()
    }
}

macro_rules! whole_number {
    ($($type:ty),*) => {$(
        impl Setting for $type {
            fn parse(text: &str) -> Option<Self> {
                text.parse().ok()
            }

            fn show(&self) -> String {
                self.to_string()
            }

            fn expected() -> String {
                "a whole number".into()
            }
        }
    )*};
}

whole_number!(u64, usize, i128);

impl Setting for Duration {
    fn parse(text: &str) -> Option<Self> {
        let seconds = text.parse().ok().filter(|&seconds: &f64| seconds >= 0.0)?;
        Some(Self::try_from_secs_f64(seconds).unwrap_or(Self::MAX))
    }

    fn show(&self) -> String {
        self.as_secs_f64().to_string()
    }

    fn expected() -> String {
        "a number of seconds".into()
    }
}

impl<T: Setting> Setting for Option<T> {
    fn parse(text: &str) -> Option<Self> {
        if text == "none" { Some(None) } else { T::parse(text).map(Some) }
    }

    fn show(&self) -> String {
        self.as_ref().map_or_else(|| "none".into(), T::show)
    }

    fn expected() -> String {
        format!("{}, or none", T::expected())
    }
}

/// A number that is not negative, to nine decimal places.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub struct Ratio {
    pub(crate) billionths: u64,
}

impl Ratio {
    pub(crate) const ONE: u64 = 1_000_000_000;

    /// The nearest ratio, if the number lies between 0 and a million.
    pub fn new(number: f64) -> Option<Self> {
        (0.0..=1e6).contains(&number).then(|| Self { billionths: (number * Self::ONE as f64).round() as u64 })
    }

    /// Its value.
    pub fn get(self) -> f64 {
        self.billionths as f64 / Self::ONE as f64
    }
}

impl Setting for Ratio {
    fn parse(text: &str) -> Option<Self> {
        Self::new(text.parse().ok()?)
    }

    fn show(&self) -> String {
        self.get().to_string()
    }

    fn expected() -> String {
        "a fraction such as 0.05".into()
    }
}
