//! The names of variables, and the text of literals and numbers.

use std::io::Write;

use super::Number;
use crate::model::{FlatLists, Lit, Var};

/// By variable.
#[derive(Clone, Default)]
pub struct Names(FlatLists<u8>);

impl Names {
    pub fn add(&mut self, name: &[u8]) -> Var {
        self.0.push(name);
        Var::from_index(self.0.len() - 1)
    }

    /// Adds a name such as `x7`.
    pub fn add_numbered(&mut self, prefix: &[u8], number: u64) -> Var {
        let mut name = Vec::with_capacity(prefix.len() + 20);
        name.extend_from_slice(prefix);
        write_digits(number, &mut name);
        self.add(&name)
    }

    pub fn len(&self) -> usize {
        self.0.len()
    }

    pub fn of(&self, var: Var) -> &[u8] {
        &self.0[var.index()]
    }

    /// What no name starts with.
    pub fn unused_prefix(&self) -> Vec<u8> {
        let run = |name: &[u8]| name.iter().take_while(|&&byte| byte == b'z').count();
        vec![b'z'; 1 + self.0.iter().map(run).max().unwrap_or(0)]
    }

    /// Writes a space and the literal.
    #[inline]
    pub fn write(&self, lit: Lit, text: &mut Vec<u8>) {
        text.extend_from_slice(if lit.is_positive() { b" " } else { b" ~" });
        text.extend_from_slice(self.of(lit.var()));
    }

    pub fn write_terms<N: Number>(&self, terms: &[(N, Lit)], text: &mut Vec<u8>) {
        for (coefficient, lit) in terms {
            write_number(coefficient, text);
            self.write(*lit, text);
        }
    }
}

/// Writes a space and the number.
#[inline]
pub fn write_number<N: Number>(number: &N, text: &mut Vec<u8>) {
    match number.to_u64() {
        Some(number) => write_id(number, text),
        None => _ = write!(text, " {number}"),
    }
}

#[inline]
pub fn write_id(id: u64, text: &mut Vec<u8>) {
    text.push(b' ');
    write_digits(id, text);
}

/// Most of a proof is numbers, and this is several times faster than `write!`.
#[inline]
fn write_digits(mut number: u64, text: &mut Vec<u8>) {
    let (mut digits, mut start) = ([0; 20], 20);
    loop {
        start -= 1;
        digits[start] = b'0' + (number % 10) as u8;
        number /= 10;
        if number == 0 {
            return text.extend_from_slice(&digits[start..]);
        }
    }
}
