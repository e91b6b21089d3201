//! Reads what a solver printed: its last model and its last cost.

use rustc_hash::FxHashMap;

use super::names::{numbered_name, placeholder};
use super::scanner::{Scanner, is_blank, quote};
use super::{Column, Decimal, Instance};
use crate::error::Result;
use crate::model::Literal;

#[derive(Default)]
pub struct Solution {
    /// By variable.
    pub values: FxHashMap<u32, bool>,
    /// The values of integer columns, by their index.
    pub integers: FxHashMap<usize, i128>,
    /// The numbers of the last `o` line.
    pub claimed: Vec<Decimal>,
    /// The first name that the instance does not have.
    pub unknown: Option<String>,
}

/// A word of a `v` line, and that line's number.
type Word = (Box<str>, u64);

impl Solution {
    pub fn read(scanner: &mut Scanner, instance: &Instance) -> Result<Self> {
        let (mut solution, mut model, mut is_open, mut are_bits) = (Self::default(), None::<Vec<Word>>, false, true);
        while scanner.skip_space(b'\n').is_some() {
            if scanner.eat_word("v") {
                // Some solvers print each better model.
                if !std::mem::replace(&mut is_open, true) {
                    (model, are_bits) = (None, true);
                }
                let words = words(scanner);
                are_bits &= words.len() <= 1 && words.iter().all(|word| word.0.bytes().all(|bit| bit | 1 == b'1'));
                model.get_or_insert_default().extend(words);
            } else if scanner.eat_word("o") {
                solution.claimed = words(scanner).iter().map_while(|word| word.0.parse().ok()).collect();
                is_open = false;
            } else if scanner.eat_word("s") {
                is_open = false;
            }
            scanner.skip_line();
        }
        let model = model.ok_or_else(|| scanner.error("there is no 'v' line, so there is no model to check"))?;
        if are_bits {
            let bits = model.iter().flat_map(|word| word.0.bytes());
            solution.values = (1..=last_number(instance)).zip(bits.map(|bit| bit == b'1')).collect();
            return Ok(solution);
        }
        let names = Names::new(instance);
        for (word, line) in model.iter().filter(|word| &*word.0 != "0") {
            let fault = |cause| scanner.error(format!("{} {cause}", quote(word))).at_line(*line);
            solution.assign(word, &names, instance).map_err(fault)?;
        }
        Ok(solution)
    }

    /// Takes `3`, `-3`, `x3`, `-x3`, `~x3`, a name, or `name=5`. An error completes the words "the word ...".
    fn assign(&mut self, word: &str, names: &Names, instance: &Instance) -> Result<(), &'static str> {
        let unquoted =
            |name: &'_ str| name.strip_prefix('"').and_then(|name| name.strip_suffix('"')).unwrap_or(name).to_owned();
        let (name, value) = match word.rsplit_once('=').filter(|_| !word.ends_with('"')) {
            Some((name, value)) => {
                let value = value.parse::<Decimal>().ok().filter(|value| value.places() == 0);
                (
                    unquoted(name),
                    value.and_then(|value| value.floor(0).cost()).ok_or("has no whole number for a value")?,
                )
            }
            None => match word.strip_prefix(['-', '~']) {
                Some(name) => (unquoted(name), 0),
                None => (unquoted(word.strip_prefix('+').unwrap_or(word)), 1),
            },
        };
        let earlier = match (names.columns.get(&*name), names.variable(&name, instance)) {
            (Some(&index), _) => self.integers.insert(index, value),
            (_, Some(_)) if !(0..=1).contains(&value) => {
                return Err("gives a Boolean variable another value than 0 or 1");
            }
            (_, Some(variable)) => self.values.insert(variable, value == 1).map(i128::from),
            (None, None) if instance.format.is_dimacs() => return Err("is not a literal"),
            (None, None) => return Ok(_ = self.unknown.get_or_insert(name)),
        };
        if earlier.is_some_and(|earlier| earlier != value) { Err("contradicts an earlier value") } else { Ok(()) }
    }

    /// Sets a column's bits to a value within its bounds.
    pub fn set_bits(&mut self, column: &Column, value: i128) {
        let bits = column.digits().map(|(weight, bit)| (bit.variable(), (value - column.base()) & weight != 0));
        self.values.extend(bits);
    }

    /// A variable without a value is false.
    pub fn is_true(&self, literal: Literal) -> bool {
        self.values.get(&literal.variable()).is_some_and(|&value| value) == literal.is_positive()
    }
}

/// The highest number that is not a placeholder.
fn last_number(instance: &Instance) -> u32 {
    (i32::MAX as usize - instance.free_names.len() - instance.unnamed) as u32
}

struct Names<'a> {
    free: FxHashMap<&'a str, usize>,
    columns: FxHashMap<&'a str, usize>,
}

impl<'a> Names<'a> {
    fn new(instance: &'a Instance) -> Self {
        let free = instance.free_names.iter().map(|name| &**name).zip(0..).collect();
        Self { free, columns: instance.columns.iter().map(Column::name).zip(0..).collect() }
    }

    fn variable(&self, name: &str, instance: &Instance) -> Option<u32> {
        if let Some(&index) = self.free.get(name) {
            return placeholder(index).map(Literal::variable);
        }
        let number = numbered_name(name.as_bytes()).map(Literal::variable).or_else(|| name.parse().ok());
        number.filter(|number| (1..=last_number(instance)).contains(number) && instance.columns.is_empty())
    }
}

/// The rest of the line's words. Blanks between quotes do not part them.
fn words(scanner: &mut Scanner) -> Vec<Word> {
    let mut words = Vec::new();
    while scanner.skip_blanks().is_some_and(|byte| byte != b'\n') {
        let is_quoted = matches!(scanner.ahead(2), [b'"', ..] | [b'-' | b'~', b'"', ..]);
        let mut in_quotes = false;
        let length = scanner.find(0, |byte| {
            in_quotes ^= is_quoted && byte == b'"';
            byte == b'\n' || is_blank(byte) && !in_quotes
        });
        words.push((String::from_utf8_lossy(&scanner.ahead(length)[..length]).into(), scanner.line()));
        scanner.advance(length);
    }
    words
}
