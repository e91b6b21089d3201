//! Decimal numbers, kept exact.

use std::cmp::Ordering;
use std::fmt;
use std::ops::{Add, Mul, Neg};
use std::str::FromStr;

use num_bigint::BigInt;
use num_integer::Integer as _;

use super::integer::{Integer, leading_digits};
use super::limits::{EXPONENT, NUMBER_LENGTH};
use super::scanner::{Scanner, quote};
use crate::error::{Error, Result};

/// An exact decimal number, such as a cost in a file's own units. It prints without an exponent or trailing zeros.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct Decimal {
    /// Not a multiple of ten, unless `places` is 0.
    digits: Integer,
    places: u32,
}

impl Decimal {
    pub(super) const ZERO: Self = Self::whole(0);
    pub(super) const ONE: Self = Self::whole(1);

    pub(super) const fn whole(number: i64) -> Self {
        Self { digits: Integer::Small(number), places: 0 }
    }

    /// `digits` times 10 to the power of `-places`.
    pub(super) fn new(mut digits: Integer, mut places: u32) -> Self {
        while places > 0
            && let Some(tenth) = digits.tenth()
        {
            (digits, places) = (tenth, places - 1);
        }
        Self { digits, places }
    }

    /// The number of digits after the point.
    pub fn places(&self) -> u32 {
        self.places
    }

    /// The nearest double.
    pub fn to_f64(&self) -> f64 {
        self.to_string().parse().unwrap_or(f64::NAN)
    }

    pub(super) fn is_negative(&self) -> bool {
        self.digits.is_negative()
    }

    pub(super) fn abs(self) -> Self {
        if self.is_negative() { -self } else { self }
    }

    pub(super) fn half(&self) -> Self {
        self * &Self::new(Integer::Small(5), 1)
    }

    /// The number times 10 to the power of `places`, rounded down.
    #[inline]
    pub(super) fn floor(&self, places: u32) -> Integer {
        match places.checked_sub(self.places) {
            Some(0) => self.digits.clone(),
            Some(shift) => &self.digits * &Integer::power_of_ten(shift),
            None => self.digits.big().div_floor(&Integer::power_of_ten(self.places - places).big()).into(),
        }
    }

    /// Like `floor`, rounded up.
    pub(super) fn ceiling(&self, places: u32) -> Integer {
        -(-self.clone()).floor(places)
    }

    /// Reads all of a text such as `-12`, `.5` or `1.25e-07`. An error completes the words "the text ...".
    pub(super) fn from_ascii(text: &[u8]) -> Result<Self, String> {
        let malformed = || "is not a number".to_string();
        let (is_negative, text) = without_sign(text);
        // Fortran programs write the exponent of a double with a D.
        let mut parts = text.splitn(2, |byte| b"eEdD".contains(byte));
        let mut sides = parts.next().unwrap_or_default().splitn(2, |&byte| byte == b'.');
        let (whole, fraction) = (sides.next().unwrap_or_default(), sides.next().unwrap_or_default());
        let fraction = &fraction[..fraction.iter().rposition(|&digit| digit != b'0').map_or(0, |last| last + 1)];
        let digits = || whole.iter().chain(fraction);
        if !digits().all(u8::is_ascii_digit) || !matches!(text, [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..]) {
            return Err(malformed());
        }
        let exponent = match parts.next().map(without_sign) {
            None => 0,
            Some((_, digits)) if digits.is_empty() || !digits.iter().all(u8::is_ascii_digit) => return Err(malformed()),
            Some((is_negative, digits)) => {
                let value = digits.iter().fold(0, |value, digit| (10 * value + i64::from(digit - b'0')).min(1 << 40));
                if is_negative { -value } else { value }
            }
        };
        let shift = exponent - fraction.len() as i64;
        if shift.abs() > EXPONENT {
            return Err(format!("has an exponent or decimal places beyond {EXPONENT}, which is the limit"));
        }
        let digits = match whole.len() + fraction.len() {
            ..=18 => Integer::Small(digits().fold(0, |value, digit| 10 * value + i64::from(digit - b'0'))),
            19..=NUMBER_LENGTH => BigInt::parse_bytes(&[whole, fraction].concat(), 10).ok_or_else(malformed)?.into(),
            _ => return Err(format!("has more than {NUMBER_LENGTH} digits, which is the limit")),
        };
        let number = Self::new(&digits * &Integer::power_of_ten(shift.max(0) as u32), (-shift).max(0) as u32);
        Ok(if is_negative { -number } else { number })
    }
}

fn without_sign(text: &[u8]) -> (bool, &[u8]) {
    match text {
        [sign @ (b'+' | b'-'), rest @ ..] => (*sign == b'-', rest),
        _ => (false, text),
    }
}

impl From<i128> for Decimal {
    fn from(number: i128) -> Self {
        Self { digits: number.into(), places: 0 }
    }
}

/// Takes an optional sign, a point and an exponent, as in `-1.25e3`.
impl FromStr for Decimal {
    type Err = Error;

    fn from_str(text: &str) -> Result<Self> {
        Self::from_ascii(text.as_bytes()).map_err(|fault| Error::Unsupported(format!("{} {fault}", quote(text))))
    }
}

impl fmt::Display for Decimal {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        let places = self.places as usize;
        let mut text = format!("{:0>width$}", self.digits.big().magnitude().to_string(), width = places + 1);
        if places > 0 {
            text.insert(text.len() - places, '.');
        }
        f.pad_integral(!self.is_negative(), "", &text)
    }
}

impl Ord for Decimal {
    #[inline]
    fn cmp(&self, other: &Self) -> Ordering {
        let places = self.places.max(other.places);
        self.floor(places).cmp(&other.floor(places))
    }
}

impl PartialOrd for Decimal {
    #[inline]
    fn partial_cmp(&self, other: &Self) -> Option<Ordering> {
        Some(self.cmp(other))
    }
}

impl Neg for Decimal {
    type Output = Self;

    #[inline]
    fn neg(self) -> Self {
        Self { digits: -self.digits, ..self }
    }
}

impl Add for &Decimal {
    type Output = Decimal;

    fn add(self, other: Self) -> Decimal {
        let places = self.places.max(other.places);
        Decimal::new(&self.floor(places) + &other.floor(places), places)
    }
}

impl Mul for &Decimal {
    type Output = Decimal;

    fn mul(self, other: Self) -> Decimal {
        Decimal::new(&self.digits * &other.digits, self.places + other.places)
    }
}

impl Scanner<'_> {
    /// Whether a number without a sign comes next.
    #[inline]
    pub fn at_number(&mut self) -> bool {
        matches!(self.ahead(2), [b'0'..=b'9', ..] | [b'.', b'0'..=b'9', ..])
    }

    /// A number with an optional sign. `what` names it in an error.
    #[inline]
    pub fn decimal(&mut self, what: &str) -> Result<Decimal> {
        let is_negative = self.sign() == Some(true);
        self.skip_blanks();
        self.unsigned_decimal(what).map(|number| if is_negative { -number } else { number })
    }

    #[inline]
    pub fn unsigned_decimal(&mut self, what: &str) -> Result<Decimal> {
        let bytes = self.ahead(20);
        let (value, length) = leading_digits(bytes);
        if length > 0 && matches!(bytes.get(length), Some(b' ' | b'\n' | b';')) {
            self.advance(length);
            return Ok(Decimal::whole(value));
        }
        let (number, length) = self.decimal_ahead(what)?;
        self.end_number(length, what, "a number").map(|()| number)
    }

    /// The number without a sign that comes next, whatever follows it, and its length.
    pub fn decimal_ahead(&mut self, what: &str) -> Result<(Decimal, usize)> {
        if !self.at_number() {
            return Err(self.expected(what));
        }
        let mut length = self.find(0, |byte| !byte.is_ascii_digit() && byte != b'.');
        if let [b'e' | b'E', b'0'..=b'9', ..] | [b'e' | b'E', b'+' | b'-', b'0'..=b'9', ..] =
            self.ahead(length + 3)[length..]
        {
            length = self.find(length + 2, |byte| !byte.is_ascii_digit());
        }
        let text = &self.ahead(length)[..length];
        let number = Decimal::from_ascii(text).map_err(|fault| (quote(&String::from_utf8_lossy(text)), fault));
        let number =
            number.map_err(|(text, fault)| self.error(format!("expected {what}, found {text}, which {fault}")));
        Ok((number?, length))
    }
}

#[cfg(test)]
mod tests {
    use super::Decimal;

    fn number(text: &str) -> Decimal {
        text.parse().unwrap()
    }

    #[test]
    fn every_spelling_prints_in_one_way() {
        for (text, printed) in [
            ("+012.500", "12.5"),
            ("-.5", "-0.5"),
            ("5.", "5"),
            ("-0.0", "0"),
            ("1e-07", "0.0000001"),
            ("1.500000000000E+03", "1500"),
            ("2500D-3", "2.5"),
            ("0.30000000000000000000004", "0.30000000000000000000004"),
            ("1e25", "10000000000000000000000000"),
        ] {
            assert_eq!(number(text).to_string(), printed);
        }
        for text in ["", "-", ".", "e5", "1e", "1e+", "1.2.3", "1,5", "--1", "1_0", "1e1001", "1e-99999999999999999999"]
        {
            assert!(text.parse::<Decimal>().is_err(), "{text}");
        }
    }

    #[test]
    fn arithmetic_is_exact() {
        assert_eq!(&number("0.1") + &number("0.2"), number("0.3"));
        assert_eq!(&number("-0.25") * &number("4e18"), number("-1e18"));
        assert_eq!(&number("9e18") + &number("9e18"), number("1.8e19"));
        assert!(number("-0.11") < number("-0.1") && number("1e30") > number("99.5"));
        assert_eq!((number("-2.5").floor(0).small(), number("-2.5").ceiling(0).small()), (Some(-3), Some(-2)));
    }
}
