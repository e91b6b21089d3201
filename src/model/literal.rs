//! Literals as the user numbers them.

use std::fmt;
use std::num::NonZeroI32;
use std::ops::Not;

use crate::error::{Error, Result};

/// A variable or its negation, numbered as in DIMACS: `3` is variable 3 and `-3` is its negation.
///
/// Variables need no declaration, and a high number costs no more than a low one.
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[repr(transparent)]
pub struct Literal(NonZeroI32);

impl Literal {
    /// The literal with this DIMACS number, which may be neither 0 nor `i32::MIN`.
    #[inline]
    pub fn new(number: i32) -> Result<Self> {
        match NonZeroI32::new(number) {
            Some(number) if number != NonZeroI32::MIN => Ok(Self(number)),
            _ => Err(Error::InvalidLiteral(number)),
        }
    }

    /// The DIMACS number.
    #[inline]
    pub fn get(self) -> i32 {
        self.0.get()
    }

    /// The variable's number.
    #[inline]
    pub fn variable(self) -> u32 {
        self.get().unsigned_abs()
    }

    /// Whether this is the variable itself rather than its negation.
    #[inline]
    pub fn is_positive(self) -> bool {
        self.0.is_positive()
    }

    /// The positive literal of the same variable.
    #[inline]
    pub fn abs(self) -> Self {
        Self(self.0.abs())
    }
}

impl Not for Literal {
    type Output = Self;

    #[inline]
    fn not(self) -> Self {
        Self(-self.0)
    }
}

impl TryFrom<i32> for Literal {
    type Error = Error;

    fn try_from(number: i32) -> Result<Self> {
        Self::new(number)
    }
}

impl From<Literal> for i32 {
    fn from(literal: Literal) -> Self {
        literal.get()
    }
}

impl fmt::Display for Literal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}

impl fmt::Debug for Literal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        self.0.fmt(f)
    }
}
