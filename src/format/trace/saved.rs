//! A saved solver: a line with the version, what no call can say, a trace of edits, and a line with a checksum of all
//! before it. `docs/state.md` describes the format.

use std::fmt::Display;
use std::io::{self, BufWriter, Read, Write};
use std::str::FromStr;

use flate2::{Crc, CrcWriter};

use super::{Call, Trace};
use crate::error::{Error, Result};
use crate::format::scanner::read_error;
use crate::format::source::decode;
use crate::format::{Content, Input};
use crate::memory::Allowance;

const MAGIC: &str = "corelax state ";
/// The version that is written, and the newest that is read.
const VERSION: u32 = 1;
const TRACE: &str = "p trace ";

/// Writes lines, and keeps the first error.
pub struct SavedWriter<'a> {
    out: BufWriter<CrcWriter<&'a mut dyn Write>>,
    outcome: io::Result<()>,
}

impl<'a> SavedWriter<'a> {
    pub fn new(out: &'a mut dyn Write) -> Self {
        let mut writer = Self { out: BufWriter::with_capacity(1 << 16, CrcWriter::new(out)), outcome: Ok(()) };
        writer.write(format_args!("{MAGIC}{VERSION}\n"));
        writer
    }

    pub fn record<T: Display>(&mut self, word: &str, fields: impl IntoIterator<Item = T>) {
        self.write(word);
        fields.into_iter().for_each(|field| self.write(format_args!(" {field}")));
        self.write("\n");
    }

    /// After all records.
    pub fn begin_calls(&mut self) {
        self.write(format_args!("{TRACE}{}\n", super::VERSION));
    }

    pub fn call(&mut self, call: &Call) {
        self.write(format_args!("{call}\n"));
    }

    pub fn finish(mut self) -> io::Result<()> {
        self.outcome.and_then(|()| self.out.flush())?;
        let line = checksum_line(self.out.get_ref().crc());
        self.out.write_all(line.as_bytes()).and_then(|()| self.out.flush())
    }

    fn write(&mut self, text: impl Display) {
        if self.outcome.is_ok() {
            self.outcome = write!(self.out, "{text}");
        }
    }
}

fn checksum_line(crc: &Crc) -> String {
    format!("checksum {:08x}\n", crc.sum())
}

/// A file whose checksum is right.
pub struct Saved {
    records: String,
    pub calls: Trace,
}

impl Saved {
    pub fn read(reader: impl Read, name: &str) -> Result<Self> {
        let refusal = |cause: &str| Error::Parse { file: name.into(), line: 1, cause: cause.into() };
        let bytes = read_all(reader, name)?;
        let Some(rest) = bytes.strip_prefix(MAGIC.as_bytes()) else {
            return Err(refusal("this is not a saved solver"));
        };
        let (body, last_line) = bytes.split_at(bytes.len().saturating_sub(checksum_line(&Crc::new()).len()));
        let mut crc = Crc::new();
        crc.update(body);
        let Some(text) = str::from_utf8(body).ok().filter(|_| last_line == checksum_line(&crc).as_bytes()) else {
            return Err(refusal("the saved solver is damaged or cut off: its checksum does not match"));
        };
        if !rest.starts_with(format!("{VERSION}\n").as_bytes()) {
            return Err(Error::Unsupported(format!("{name}: this release restores solvers of version {VERSION} only")));
        }
        let start = text.find(&format!("\n{TRACE}")).ok_or_else(|| refusal("the saved solver has no problem"))?;
        match Input::new(&body[start + 1..], "the calls of the saved solver").read()? {
            Content::Trace(calls) => {
                Ok(Self { records: text[..start].into(), calls: Trace { name: name.into(), ..calls } })
            }
            Content::Instance(_) => Err(refusal("the saved solver has no problem")),
        }
    }

    /// The fields of each record that starts with this word.
    pub fn records<T: FromStr>(&self, word: &str) -> Result<Vec<Vec<T>>> {
        let lines = self.records.lines().map(|line| line.split(' '));
        let fields = lines.filter_map(|mut words| (words.next()? == word).then_some(words));
        let parsed = fields.map(|words| words.map(|field| field.parse().ok()).collect::<Option<Vec<T>>>());
        parsed.collect::<Option<_>>().ok_or_else(|| self.malformed(word))
    }

    pub fn malformed(&self, word: &str) -> Error {
        Error::Parse { file: self.calls.name.clone(), line: 1, cause: format!("a '{word}' line is malformed") }
    }
}

fn read_all(reader: impl Read, name: &str) -> Result<Vec<u8>> {
    const CHUNK: usize = 1 << 16;
    let failure = |error| read_error(name.into(), 1, error);
    let mut source = decode(Box::new(reader)).map_err(failure)?;
    let (mut bytes, mut allowance) = (Vec::new(), Allowance::default());
    // Another kind of file may be endless.
    while bytes.is_empty() || bytes.starts_with(MAGIC.as_bytes()) {
        allowance.reserve(&mut bytes, CHUNK)?;
        if source.by_ref().take(CHUNK as u64).read_to_end(&mut bytes).map_err(failure)? == 0 {
            break;
        }
    }
    Ok(bytes)
}
