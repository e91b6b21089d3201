//! What the entries of an MPS file's sections mean.

use super::record::{Attempt, Fields, bound, number, text, unexpected};
use super::{OpenRow, Reader};
use crate::error::Result;
use crate::format::Decimal;
use crate::format::mip::{Bound, Row, Term};
use crate::format::scanner::Scanner;

impl Reader {
    pub(super) fn row(&self, name: &[u8]) -> Attempt<usize> {
        self.rows.get_index_of(name).ok_or_else(|| format!("there is no row named {}", text(name)))
    }

    fn variable(&self, name: &[u8]) -> Attempt<u32> {
        self.program.find(name).ok_or_else(|| format!("there is no column named {}", text(name)))
    }

    pub(super) fn add_row(&mut self, sense: &[u8], name: &[u8], line: u64) -> Attempt {
        let [sense @ (b'N' | b'E' | b'L' | b'G')] = sense.to_ascii_uppercase()[..] else {
            return Err(unexpected("a row's type: N, E, L or G", sense));
        };
        if self.rows.contains_key(name) {
            return Err(format!("there is already a row named {}", text(name)));
        }
        self.rows
            .insert(name.into(), OpenRow { row: Row::new(name, line), sense, right_side: Decimal::ZERO, range: None });
        Ok(())
    }

    pub(super) fn marker(&mut self, kind: &[u8]) -> Attempt {
        self.is_integer = match &kind.to_ascii_uppercase()[..] {
            b"'INTORG'" | b"INTORG" => true,
            b"'INTEND'" | b"INTEND" => false,
            _ => return Err(unexpected("'INTORG' or 'INTEND' as the marker", kind)),
        };
        Ok(())
    }

    /// Pairs of a row and a value.
    pub(super) fn entries<T>(&self, fields: &Fields, value: fn(&[u8]) -> Attempt<T>) -> Attempt<Vec<(usize, T)>> {
        if !matches!(fields.len(), 2 | 4) {
            return Err(unexpected("a name, and one or two rows with their numbers", &fields.join(&b' ')));
        }
        fields.chunks(2).map(|pair| Ok((self.row(pair[0])?, value(pair[1])?))).collect()
    }

    pub(super) fn add_entries(&mut self, name: &[u8], entries: Vec<(usize, Decimal)>, scanner: &Scanner) -> Result<()> {
        let index = self.program.variable(name, scanner)?;
        self.program.variables[index as usize].is_integer |= self.is_integer;
        entries.into_iter().for_each(|(row, value)| self.rows[row].row.terms.push(Term::linear(value, index)));
        Ok(())
    }

    /// Whether an entry belongs to the first set of its kind. The set's name may be left out.
    fn counts(&mut self, kind: usize, set: Option<&&[u8]>) -> bool {
        let counts = set.is_none_or(|&set| **self.sets[kind].get_or_insert_with(|| set.into()) == *set);
        self.has_further_set |= !counts;
        counts
    }

    pub(super) fn set_sides(&mut self, fields: &Fields, is_range: bool) -> Attempt {
        let (set, entries) = fields.split_at(fields.len() % 2);
        let entries = self.entries(entries, bound)?;
        if !self.counts(usize::from(is_range), set.first()) {
            return Ok(());
        }
        for (row, value) in entries {
            let value = match value {
                Bound::Finite(value) => value,
                infinity => Decimal::from(if infinity == Bound::Infinity { i128::MAX } else { i128::MIN }),
            };
            if is_range { self.rows[row].range = Some(value) } else { self.rows[row].right_side = value }
        }
        Ok(())
    }

    pub(super) fn set_bound(&mut self, kind: &[u8], fields: &Fields) -> Attempt {
        let kind = kind.to_ascii_uppercase();
        let takes_value = !matches!(&kind[..], b"BV" | b"FR" | b"MI" | b"PL");
        let (set, name, value) = match fields {
            [set, name, value] => (Some(set), name, bound(value)?),
            [set, name] if !takes_value && (self.variable(name).is_ok() || bound(name).is_err()) => {
                (Some(set), name, Bound::Infinity)
            }
            [name, value] => (None, name, bound(value)?),
            [name] if !takes_value => (None, name, Bound::Infinity),
            _ => return Err(unexpected("a bound's type, set, column and value", &fields.join(&b' '))),
        };
        let index = self.variable(name)? as usize;
        let (lower, upper) = match &kind[..] {
            b"LO" | b"LI" => (Some(value), None),
            b"UP" | b"UI" => (None, Some(value)),
            b"FX" => (Some(value.clone()), Some(value)),
            b"BV" => (Some(Bound::Finite(Decimal::ZERO)), Some(Bound::Finite(Decimal::ONE))),
            b"FR" => (Some(Bound::MinusInfinity), Some(Bound::Infinity)),
            b"MI" => (Some(Bound::MinusInfinity), None),
            b"PL" => (None, Some(Bound::Infinity)),
            b"SC" | b"SI" => return Err(format!("semi-continuous variables, such as {}, are not read", text(name))),
            _ => return Err(unexpected("a bound's type such as UP, LO, FX or BV", &kind)),
        };
        if self.counts(2, set) {
            let variable = &mut self.program.variables[index];
            variable.is_integer |= matches!(&kind[..], b"LI" | b"UI" | b"BV");
            (variable.lower, variable.upper) = (lower.or(variable.lower.take()), upper.or(variable.upper.take()));
        }
        Ok(())
    }

    pub(super) fn indicate(&mut self, row: &[u8], variable: &[u8], value: &[u8]) -> Attempt {
        let (row, variable, number) = (self.row(row)?, self.variable(variable)?, number(value)?);
        if number != Decimal::ZERO && number != Decimal::ONE {
            return Err(unexpected("0 or 1 as the indicator's value", value));
        }
        self.rows[row].row.indicator = Some((variable, number == Decimal::ONE));
        Ok(())
    }

    /// A matrix Q stands for x'Qx in a row's `QCMATRIX`, and for half of that elsewhere.
    pub(super) fn add_product(
        &mut self,
        row: Option<usize>,
        is_triangle: bool,
        names: [&[u8]; 2],
        value: &[u8],
    ) -> Attempt {
        let (a, b, value) = (self.variable(names[0])?, self.variable(names[1])?, number(value)?);
        let is_halved = if is_triangle { a == b } else { row.is_none() };
        let term = Term { coefficient: if is_halved { value.half() } else { value }, factors: [Some(a), Some(b)] };
        row.map_or(&mut self.program.objective, |row| &mut self.rows[row].row.terms).push(term);
        Ok(())
    }
}
