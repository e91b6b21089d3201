//! Reads free and fixed MPS.

mod entries;
mod record;

use indexmap::IndexMap;
use record::{Attempt, Fields, free, is, next_line, number, readings, text, unexpected};

use super::{Bound, Program, Row, Term};
use crate::error::Result;
use crate::format::scanner::Scanner;
use crate::format::{Decimal, InputFormat, Instance, Settings};

#[derive(Clone, Copy, PartialEq, Eq)]
enum Section {
    Name,
    Sense,
    ObjectiveName,
    Rows,
    Columns,
    RightSides,
    Ranges,
    Bounds,
    Indicators,
    /// Products for a row or, without one, for the objective.
    Products {
        row: Option<usize>,
        is_triangle: bool,
    },
    Refused(&'static str),
    End,
}

const HEADINGS: [(&str, Section); 19] = [
    ("OBJSENSE", Section::Sense),
    ("OBJSENS", Section::Sense),
    ("OBJNAME", Section::ObjectiveName),
    ("ROWS", Section::Rows),
    ("LAZYCONS", Section::Rows),
    ("USERCUTS", Section::Rows),
    ("COLUMNS", Section::Columns),
    ("RHS", Section::RightSides),
    ("RANGES", Section::Ranges),
    ("BOUNDS", Section::Bounds),
    ("INDICATORS", Section::Indicators),
    ("QUADOBJ", Section::Products { row: None, is_triangle: true }),
    ("QSECTION", Section::Products { row: None, is_triangle: true }),
    ("QMATRIX", Section::Products { row: None, is_triangle: false }),
    ("QCMATRIX", Section::Products { row: None, is_triangle: false }),
    ("SOS", Section::Refused("special ordered sets")),
    ("GENCONS", Section::Refused("general constraints")),
    ("PWLOBJ", Section::Refused("piecewise linear objectives")),
    ("ENDATA", Section::End),
];

/// A row while its right side and its range are still to come.
struct OpenRow {
    row: Row,
    /// `N`, `E`, `L` or `G`.
    sense: u8,
    right_side: Decimal,
    range: Option<Decimal>,
}

#[derive(Default)]
struct Reader {
    program: Program,
    rows: IndexMap<Box<[u8]>, OpenRow>,
    objective_name: Option<Box<[u8]>>,
    stated_sense: Option<bool>,
    is_integer: bool,
    /// The first set of right sides, of ranges and of bounds. Further ones are alternatives.
    sets: [Option<Box<[u8]>>; 3],
    has_further_set: bool,
}

/// `comments` are those before the first line.
pub fn read_mps(scanner: &mut Scanner, settings: Settings, comments: &[String]) -> Result<Instance> {
    let (mut reader, mut section, mut line) = (Reader::default(), None, Vec::new());
    while section != Some(Section::End) {
        if !next_line(scanner, &mut line) {
            return Err(scanner.expected("'ENDATA'"));
        }
        match (reader.heading(&free(&line), section, scanner)?, section) {
            (Some(next), _) => section = Some(next),
            (None, Some(section)) => reader.record(&line, section, scanner)?,
            (None, None) => return Err(scanner.error(unexpected("'NAME' or 'ROWS'", line.trim_ascii()))),
        }
    }
    if next_line(scanner, &mut line) {
        return Err(scanner.error(unexpected("the end of the file after 'ENDATA'", line.trim_ascii())));
    }
    // PuLP says that it maximises in a comment alone.
    let is_remark = |comment: &String| comment.replace([' ', '\t'], "").to_ascii_lowercase().starts_with("*sense:max");
    let is_remarked = reader.stated_sense.is_none() && comments.iter().any(is_remark);
    let has_further_set = reader.has_further_set;
    let mut instance = reader.finish(is_remarked, scanner)?.encode(InputFormat::Mps, settings, scanner)?;
    if is_remarked {
        instance.warn(scanner, "the objective is maximised as the comment '*SENSE' asks, which other solvers ignore");
    }
    if has_further_set {
        instance.warn(scanner, "only the first set of right sides, of ranges and of bounds counts");
    }
    Ok(instance)
}

impl Reader {
    /// A heading is told by its words, since free MPS need not indent the other lines.
    fn heading(&mut self, fields: &Fields, present: Option<Section>, scanner: &Scanner) -> Result<Option<Section>> {
        if is(fields[0], "NAME") && matches!(present, None | Some(Section::Sense | Section::ObjectiveName)) {
            return Ok(Some(Section::Name));
        }
        let Some(&(_, section)) = HEADINGS.iter().find(|heading| is(fields[0], heading.0)) else { return Ok(None) };
        let fault = |cause| scanner.error(cause);
        Ok(match (section, &fields[1..]) {
            (_, []) => Some(section),
            (Section::Sense | Section::ObjectiveName, rest @ [_]) => {
                self.attempt(rest, section, scanner)?.map_err(fault).map(|()| Some(section))?
            }
            (Section::Products { is_triangle, .. }, [row]) => {
                Some(Section::Products { row: Some(self.row(row).map_err(fault)?), is_triangle })
            }
            _ => None,
        })
    }

    /// If no reading of the line makes sense, the fault is that of the free one.
    fn record(&mut self, line: &[u8], section: Section, scanner: &Scanner) -> Result<()> {
        let mut first_fault = None;
        for fields in readings(line) {
            match self.attempt(&fields, section, scanner)? {
                Ok(()) => return Ok(()),
                Err(fault) => _ = first_fault.get_or_insert(fault),
            }
        }
        Err(scanner.error(first_fault.unwrap_or_default()))
    }

    fn attempt(&mut self, fields: &Fields, section: Section, scanner: &Scanner) -> Result<Attempt> {
        Ok(match (section, fields) {
            (Section::Sense, [word]) => match &word.to_ascii_uppercase()[..] {
                sense @ (b"MAX" | b"MAXIMIZE" | b"MAXIMISE" | b"MIN" | b"MINIMIZE" | b"MINIMISE") => {
                    self.stated_sense = Some(sense.starts_with(b"MAX"));
                    Ok(())
                }
                _ => Err(unexpected("'MIN' or 'MAX'", word)),
            },
            (Section::ObjectiveName, [name]) => {
                self.objective_name = Some((*name).into());
                Ok(())
            }
            (Section::Rows, [sense, name]) => self.add_row(sense, name, scanner.line()),
            (Section::Columns, [.., marker, kind])
                if is(marker, "'MARKER'") || is(marker, "MARKER") && number(kind).is_err() =>
            {
                self.marker(kind)
            }
            (Section::Columns, [name, entries @ ..]) => match self.entries(entries, number) {
                Ok(entries) => Ok(self.add_entries(name, entries, scanner)?),
                Err(fault) => Err(fault),
            },
            (Section::RightSides | Section::Ranges, _) => self.set_sides(fields, section == Section::Ranges),
            (Section::Bounds, [kind, rest @ ..]) => self.set_bound(kind, rest),
            (Section::Indicators, [word, row, variable, value]) if is(word, "IF") => {
                self.indicate(row, variable, value)
            }
            (Section::Products { row, is_triangle }, [a, b, value]) => {
                self.add_product(row, is_triangle, [a, b], value)
            }
            (Section::Refused(what), _) => Err(format!("{what} are not read")),
            (Section::Rows, _) => Err(unexpected("a row's type and name", &fields.join(&b' '))),
            _ => Err(unexpected("an entry of this section, or a heading such as 'ROWS'", &fields.join(&b' '))),
        })
    }

    fn finish(self, is_remarked_to_maximize: bool, scanner: &Scanner) -> Result<Program> {
        let mut program = self.program;
        program.maximizes = self.stated_sense.unwrap_or(is_remarked_to_maximize);
        let objective = match &self.objective_name {
            Some(name) => match self.rows.get_full(name).filter(|found| found.2.sense == b'N') {
                Some(found) => Some(found.0),
                None => return Err(scanner.error(format!("the objective {} is not a row of type N", text(name)))),
            },
            None => self.rows.values().position(|open| open.sense == b'N'),
        };
        for (index, OpenRow { mut row, sense, right_side, range }) in self.rows.into_values().enumerate() {
            let beyond = |range: Decimal| Bound::Finite(&right_side + &range);
            let at = beyond(Decimal::ZERO);
            (row.lower, row.upper) = match (sense, range) {
                (b'N', _) if Some(index) == objective => {
                    program.objective.extend(row.terms.into_iter().chain([Term::constant(-right_side)]));
                    continue;
                }
                (b'N', _) => continue,
                (b'G', range) => (at, range.map_or(Bound::Infinity, |range| beyond(range.abs()))),
                (b'L', range) => (range.map_or(Bound::MinusInfinity, |range| beyond(-range.abs())), at),
                (_, Some(range)) if range.is_negative() => (beyond(range), at),
                (_, range) => (at, beyond(range.unwrap_or(Decimal::ZERO))),
            };
            program.rows.push(row);
        }
        for variable in program.variables.values_mut() {
            match (&variable.lower, &variable.upper) {
                // By the format's custom, a marked column without any bound is binary.
                (None, None) if variable.is_integer => variable.make_binary(),
                // And a negative upper bound alone lifts the lower one.
                (None, Some(Bound::Finite(upper))) if upper.is_negative() => {
                    variable.lower = Some(Bound::MinusInfinity)
                }
                _ => {}
            }
        }
        Ok(program)
    }
}
