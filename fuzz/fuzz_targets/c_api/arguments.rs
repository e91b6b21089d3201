//! Turns bytes into arguments: mostly small and valid, sometimes extreme.

use std::ffi::CStr;

#[derive(Clone)]
pub struct Arguments<'a>(&'a [u8]);

const SETTINGS: [(&CStr, &[&CStr]); 9] = [
    (c"algorithm", &[c"auto", c"oll", c"wmsu1", c"msu3", c"linear", c"branch-and-bound", c"branch-and-cut"]),
    (c"oracle", &[c"auto", c"cadical", c"native", c""]),
    (c"encoding", &[c"totalizer", c"bdd", c"adder"]),
    (c"sharing", &[c"none", c"greedy", c"maximum"]),
    (c"threads", &[c"0", c"1", c"2", c"65", c"-1"]),
    (c"memory-limit", &[c"0", c"none", c"18446744073709551615"]),
    (c"time-limit", &[c"nan", c"inf", c"none", c"1e400"]),
    (c"seed", &[c"1", c"18446744073709551616"]),
    (c"\xff", &[c"\xff"]),
];

impl<'a> Arguments<'a> {
    pub fn new(bytes: &'a [u8]) -> Self {
        Self(bytes)
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    pub fn byte(&mut self) -> u8 {
        self.0.split_off_first().copied().unwrap_or(0)
    }

    /// Takes a few bytes for other calls.
    pub fn split(&mut self) -> Self {
        let length = usize::from(self.byte().saturating_sub(192)).min(self.0.len());
        Self(self.0.split_off(..length).unwrap_or_default())
    }

    pub fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[usize::from(self.byte()) % choices.len()]
    }

    pub fn literal(&mut self) -> i32 {
        match self.byte() {
            240.. => self.pick(&[0, 0, i32::MIN, i32::MAX, -i32::MAX, 70_000]),
            byte => i32::from(byte / 2 % 12 + 1) * if byte % 2 == 0 { 1 } else { -1 },
        }
    }

    pub fn signed(&mut self) -> i64 {
        match self.byte() {
            224.. => self.pick(&[i64::MIN, i64::MAX, -i64::MAX, 1 << 62, (1 << 53) + 1, 1 << 31, -(1 << 32)]),
            byte => i64::from(byte % 32) - 10,
        }
    }

    pub fn unsigned(&mut self) -> u64 {
        match self.byte() {
            224.. => self.pick(&[u64::MAX, 1 << 63, (1 << 53) + 1, 1 << 32]),
            byte => u64::from(byte % 12),
        }
    }

    /// A value of an enumeration, or one just outside it.
    pub fn code(&mut self) -> i32 {
        self.pick(&[1, 2, 3, 4, 1, 2, 0, 5, -1, i32::MAX])
    }

    pub fn setting(&mut self) -> (&'static CStr, &'static CStr) {
        let (name, values) = self.pick(&SETTINGS);
        (name, self.pick(values))
    }
}
