//! Integers of any length, read quickly when they are short.

use std::cmp::Ordering;
use std::ops::{Add, Mul, Neg};

use num_bigint::BigInt;
use num_traits::{Signed, ToPrimitive, Zero};

use super::limits::NUMBER_LENGTH;
use super::scanner::{Scanner, quote};
use crate::error::{Error, Result};
use crate::model::{Cost, Literal};

/// `Big` only for what does not fit `Small`.
#[derive(Clone, Debug, PartialEq, Eq)]
pub enum Integer {
    Small(i64),
    Big(Box<BigInt>),
}

impl Integer {
    pub fn small(&self) -> Option<i64> {
        match self {
            Self::Small(number) => Some(*number),
            Self::Big(_) => None,
        }
    }

    pub fn cost(&self) -> Option<Cost> {
        match self {
            Self::Small(number) => Some(Cost::from(*number)),
            Self::Big(number) => number.to_i128(),
        }
    }

    pub fn big(&self) -> BigInt {
        match self {
            Self::Small(number) => BigInt::from(*number),
            Self::Big(number) => (**number).clone(),
        }
    }

    pub fn is_negative(&self) -> bool {
        match self {
            Self::Small(number) => *number < 0,
            Self::Big(number) => number.is_negative(),
        }
    }

    pub fn power_of_ten(exponent: u32) -> Self {
        10_i64.checked_pow(exponent).map_or_else(|| BigInt::from(10).pow(exponent).into(), Self::Small)
    }

    /// A tenth of the number, if that is whole.
    pub fn tenth(&self) -> Option<Self> {
        match self {
            Self::Small(number) => (number % 10 == 0).then_some(Self::Small(number / 10)),
            Self::Big(number) => (&**number % 10_u8).is_zero().then(|| (&**number / 10_u8).into()),
        }
    }

    /// The result of the first operation if it fits, and otherwise that of the second.
    #[inline]
    fn combine(&self, other: &Self, small: fn(i64, i64) -> Option<i64>, big: fn(BigInt, BigInt) -> BigInt) -> Self {
        let result = self.small().zip(other.small()).and_then(|(a, b)| small(a, b));
        result.map_or_else(|| big(self.big(), other.big()).into(), Self::Small)
    }
}

impl Ord for Integer {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        match (self, other) {
            (Self::Small(a), Self::Small(b)) => a.cmp(b),
            _ => self.big().cmp(&other.big()),
        }
    }
}

impl PartialOrd for Integer {
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Add for &Integer {
    type Output = Integer;

    #[inline]
    fn add(self, other: Self) -> Integer {
        self.combine(other, i64::checked_add, Add::add)
    }
}

impl Mul for &Integer {
    type Output = Integer;

    #[inline]
    fn mul(self, other: Self) -> Integer {
        self.combine(other, i64::checked_mul, Mul::mul)
    }
}

impl From<i128> for Integer {
    fn from(number: i128) -> Self {
        i64::try_from(number).map_or_else(|_| Self::Big(Box::new(number.into())), Self::Small)
    }
}

impl From<BigInt> for Integer {
    fn from(number: BigInt) -> Self {
        number.to_i64().map_or_else(|| Self::Big(Box::new(number)), Self::Small)
    }
}

impl Neg for Integer {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        self.small().and_then(i64::checked_neg).map_or_else(|| (-self.big()).into(), Self::Small)
    }
}

/// The value and the length of the up to eight digits that the bytes start with. All eight are worked on at once,
/// because a loop would mispredict the end of most numbers.
#[inline]
pub fn short_digits(bytes: [u8; 8]) -> (u32, usize) {
    const EACH: u64 = 0x0101_0101_0101_0101;
    let digits = u64::from_le_bytes(bytes) ^ (0x30 * EACH);
    let above_nine = (digits | digits.wrapping_add(0x76 * EACH)) & (0x80 * EACH);
    let length = above_nine.trailing_zeros() / 8;
    let padded = digits.unbounded_shl(64 - 8 * length);
    let pairs = (padded * 10 + (padded >> 8)) & 0x00ff_00ff_00ff_00ff;
    let fours = (pairs.wrapping_mul(100) + (pairs >> 16)) & 0x0000_ffff_0000_ffff;
    (fours as u32 * 10_000 + (fours >> 32) as u32, length as usize)
}

/// The value and the length of the up to 18 digits that the bytes start with.
#[inline]
pub fn leading_digits(bytes: &[u8]) -> (i64, usize) {
    if let Some((value, length @ ..8)) = bytes.first_chunk().copied().map(short_digits) {
        return (value.into(), length);
    }
    let (mut value, mut length) = (0, 0);
    while length < 18
        && let Some(digit @ b'0'..=b'9') = bytes.get(length)
    {
        value = 10 * value + i64::from(digit - b'0');
        length += 1;
    }
    (value, length)
}

impl Scanner<'_> {
    /// Passes a sign, if there is one, and tells whether it is a minus.
    #[inline]
    pub fn sign(&mut self) -> Option<bool> {
        match self.peek()? {
            sign @ (b'+' | b'-') => {
                self.advance(1);
                Some(sign == b'-')
            }
            _ => None,
        }
    }

    /// An integer with an optional sign. `what` names it in an error.
    #[inline]
    pub fn integer(&mut self, what: &str) -> Result<Integer> {
        let negative = self.sign() == Some(true);
        self.digits(what).map(|number| if negative { -number } else { number })
    }

    #[inline]
    pub fn digits(&mut self, what: &str) -> Result<Integer> {
        let bytes = self.ahead(20);
        let (value, length) = leading_digits(bytes);
        if length > 0 && matches!(bytes.get(length), Some(b' ' | b'\n' | b';')) {
            self.advance(length);
            return Ok(Integer::Small(value));
        }
        self.unusual_digits(what)
    }

    fn unusual_digits(&mut self, what: &str) -> Result<Integer> {
        let length = self.find(0, |byte| !byte.is_ascii_digit());
        if length > NUMBER_LENGTH {
            return Err(self.error(format!("a number has more than {NUMBER_LENGTH} digits, which is the limit")));
        }
        let number = match &self.ahead(length)[..length] {
            digits if (1..=18).contains(&length) => Some(Integer::Small(leading_digits(digits).0)),
            digits => BigInt::parse_bytes(digits, 10).map(Integer::from),
        };
        let number = number.ok_or_else(|| self.expected(what))?;
        self.end_number(length, what, "a whole number").map(|()| number)
    }

    /// Passes a number of this length. `2x1` is a term, but `2y`, `1,000` and `3-4` must not be read as their first part.
    pub fn end_number(&mut self, length: usize, what: &str, kind: &str) -> Result<()> {
        let (digits, rest) = self.ahead(length + 2).split_at(length);
        match rest {
            [b'x' | b'X', b'1'..=b'9', ..] if digits != b"0" => {}
            [next, ..] if next.is_ascii_alphabetic() || b".,_'/+-".contains(next) => {
                let word = quote(self.preview().split([' ', '\t', ';', ']']).next().unwrap_or_default());
                return Err(self.error(format!("expected {what}, found {word}, which is not {kind}")));
            }
            _ => {}
        }
        self.advance(length);
        Ok(())
    }

    /// A DIMACS literal, or `None` for 0.
    #[inline]
    pub fn literal(&mut self, what: &str) -> Result<Option<Literal>> {
        let bytes = self.ahead(21);
        let sign = usize::from(bytes.first() == Some(&b'-'));
        let (value, length) = leading_digits(&bytes[sign..]);
        let number = if length > 0 && matches!(bytes.get(sign + length), Some(b' ' | b'\n' | b'\t')) {
            self.advance(sign + length);
            if sign == 1 { -value } else { value }
        } else {
            self.integer(what)?.small().unwrap_or(i64::MAX)
        };
        if number.unsigned_abs() > i32::MAX as u64 {
            return Err(self.error(format!("a variable's number is above {}, which is the limit", i32::MAX)));
        }
        Ok(Literal::new(number as i32).ok())
    }

    /// The number as a cost, if it is in range.
    pub fn cost(&self, number: &Integer) -> Result<Cost> {
        number.cost().ok_or_else(|| self.unsupported(Error::CostOverflow))
    }
}

#[cfg(test)]
mod tests {
    use super::leading_digits;

    #[test]
    fn digits_end_at_any_other_byte() {
        for digits in ["999999999999999999", "102030405060708090", "000000000123456789"] {
            for (length, next) in (0..=18).flat_map(|length| (0..=u8::MAX).map(move |next| (length, next))) {
                let bytes = [&digits.as_bytes()[..length], &[next], b"99999999"].concat();
                let expected = (digits[..length].parse().unwrap_or(0), length);
                assert!(next.is_ascii_digit() || leading_digits(&bytes) == expected, "{bytes:?}");
            }
        }
    }
}
