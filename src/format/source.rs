//! Turns a file's bytes into UTF-8 text: undoes compression and wide encodings, both told by the first bytes.

use std::cell::Cell;
use std::io::{self, BufRead, BufReader, Cursor, ErrorKind, Read};
use std::rc::Rc;

use bzip2::bufread::BzDecoder;
use flate2::bufread::GzDecoder;
use lzma_rust2::XzReader;

use super::limits::{EXPANDED_SIZE, EXPANSION_RATIO, FREE_EXPANSION, XZ_MEMORY_KIB};
use super::lookalikes::Plain;

pub type Source<'a> = Box<dyn Read + 'a>;

/// Errors of kind `InvalidData` are faults of the content, and those of kind `FileTooLarge` are limits.
pub fn decode(source: Source) -> io::Result<Source> {
    Ok(Box::new(Plain::new(widen(decompress(Box::new(Uninterrupted(source)))?)?)))
}

/// Retries a read that a signal interrupted, which a decoder could not resume.
struct Uninterrupted<'a>(Source<'a>);

impl Read for Uninterrupted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        loop {
            match self.0.read(buffer) {
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                outcome => return outcome,
            }
        }
    }
}

fn invalid(cause: impl Into<String>) -> io::Error {
    io::Error::new(ErrorKind::InvalidData, cause.into())
}

/// The first bytes, and a source that still starts with them.
fn head(mut source: Source) -> io::Result<(Vec<u8>, Source)> {
    let mut head = Vec::new();
    source.by_ref().take(6).read_to_end(&mut head)?;
    Ok((head.clone(), Box::new(Cursor::new(head).chain(source))))
}

fn decompress(source: Source) -> io::Result<Source> {
    let (head, source) = head(source)?;
    let consumed = Rc::new(Cell::new(0));
    let counted = |source| BufReader::new(Counted { source, count: consumed.clone() });
    let (method, decoder): (_, Source) = match head[..] {
        [0x1f, 0x8b, ..] => ("gzip", Box::new(Members::new(counted(source), GzDecoder::new, GzDecoder::into_inner))),
        [b'B', b'Z', b'h', ..] => {
            ("bzip2", Box::new(Members::new(counted(source), BzDecoder::new, BzDecoder::into_inner)))
        }
        [0xfd, b'7', b'z', b'X', b'Z', 0] => {
            ("xz", Box::new(XzReader::new_mem_limit(counted(source), true, XZ_MEMORY_KIB)))
        }
        [b'P', b'K', 3, 4, ..] => return Err(invalid("this is a zip archive: unpack it first")),
        [0x28, 0xb5, 0x2f, 0xfd, ..] => return Err(invalid("this file is compressed with zstd: unpack it first")),
        _ => return Ok(source),
    };
    Ok(Box::new(Expansion { method, decoder, consumed, produced: 0 }))
}

/// Compressed members one after another. Tapes and block devices pad them with zeros.
struct Members<R, D> {
    decoder: Option<D>,
    open: fn(R) -> D,
    close: fn(D) -> R,
}

impl<R, D> Members<R, D> {
    fn new(source: R, open: fn(R) -> D, close: fn(D) -> R) -> Self {
        Self { decoder: Some(open(source)), open, close }
    }
}

impl<R: BufRead, D: Read> Read for Members<R, D> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while let Some(mut decoder) = self.decoder.take() {
            let length = decoder.read(buffer)?;
            if length > 0 || buffer.is_empty() {
                self.decoder = Some(decoder);
                return Ok(length);
            }
            let mut source = (self.close)(decoder);
            while let zeros @ 1.. = source.fill_buf()?.iter().take_while(|&&byte| byte == 0).count() {
                source.consume(zeros);
            }
            self.decoder = (!source.fill_buf()?.is_empty()).then(|| (self.open)(source));
        }
        Ok(0)
    }
}

struct Counted<'a> {
    source: Source<'a>,
    count: Rc<Cell<u64>>,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let length = self.source.read(buffer)?;
        self.count.set(self.count.get() + length as u64);
        Ok(length)
    }
}

/// Holds a decompressor to the limits, and words its errors.
struct Expansion<'a> {
    method: &'static str,
    decoder: Source<'a>,
    consumed: Rc<Cell<u64>>,
    produced: u64,
}

impl Read for Expansion<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let method = self.method;
        let length = self.decoder.read(buffer).map_err(|error| match error.kind() {
            _ if error.raw_os_error().is_some() => error,
            ErrorKind::OutOfMemory => invalid(format!("the {method} dictionary is over 256 MiB, which is the limit")),
            ErrorKind::UnexpectedEof => invalid(format!("the {method} data ends early: the file is cut off")),
            _ => invalid(format!("the {method} data is damaged or cut off: {error}")),
        })?;
        self.produced += length as u64;
        let excess = if self.produced > EXPANDED_SIZE {
            format!("to more than {} GiB", EXPANDED_SIZE >> 30)
        } else if self.produced > FREE_EXPANSION + EXPANSION_RATIO * self.consumed.get() {
            format!("more than {EXPANSION_RATIO}-fold")
        } else {
            return Ok(length);
        };
        let cause =
            format!("the {method} data expands {excess}, which is the limit: if that is meant, unpack it first");
        Err(io::Error::new(ErrorKind::FileTooLarge, cause))
    }
}

/// Every format starts with an ASCII character, so zero bytes tell a wide encoding even without a byte-order mark.
fn widen(source: Source) -> io::Result<Source> {
    let (head, source) = head(source)?;
    let (width, big_endian) = match head[..] {
        [0xff, 0xfe, 0, 0, ..] | [1..=0x7f, 0, 0, 0, ..] => (4, false),
        [0, 0, 0xfe, 0xff, ..] | [0, 0, 0, 1..=0x7f, ..] => (4, true),
        [0xff, 0xfe, ..] | [1..=0x7f, 0, ..] => (2, false),
        [0xfe, 0xff, ..] | [0, 1..=0x7f, ..] => (2, true),
        _ => return Ok(source),
    };
    Ok(Box::new(Wide { source: BufReader::new(source), width, big_endian, text: Cursor::default() }))
}

/// UTF-16 or UTF-32, read as UTF-8.
struct Wide<'a> {
    source: BufReader<Source<'a>>,
    width: usize,
    big_endian: bool,
    text: Cursor<Vec<u8>>,
}

impl Wide<'_> {
    fn unit(&mut self) -> io::Result<u32> {
        let bytes = &mut [0; 4][..self.width];
        self.source.read_exact(bytes).map_err(|error| match error.kind() {
            ErrorKind::UnexpectedEof => invalid("the file is cut off inside a character"),
            _ => error,
        })?;
        if !self.big_endian {
            bytes.reverse();
        }
        Ok(bytes.iter().fold(0, |unit, &byte| unit << 8 | u32::from(byte)))
    }

    fn character(&mut self) -> io::Result<char> {
        let character = match self.unit()? {
            high @ 0xd800..0xdc00 if self.width == 2 => {
                char::decode_utf16([high as u16, self.unit()? as u16]).next().and_then(Result::ok)
            }
            unit => char::from_u32(unit),
        };
        character.ok_or_else(|| invalid(format!("the text is not valid UTF-{}", 8 * self.width)))
    }
}

impl Read for Wide<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        if self.text.fill_buf()?.is_empty() {
            // One line at a time, so that an error is reported with its own line.
            let mut line = String::new();
            while line.len() < 4096 && !line.ends_with('\n') && !self.source.fill_buf()?.is_empty() {
                line.push(self.character()?);
            }
            self.text = Cursor::new(line.into_bytes());
        }
        self.text.read(buffer)
    }
}
