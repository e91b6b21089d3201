//! A window on the text that counts lines and words errors. It grows only where a reader looks far ahead.

use std::fmt::Display;
use std::io::{self, ErrorKind};

use super::limits::LINE_LENGTH;
use super::source::Source;
use crate::error::{Error, Result};

const WINDOW: usize = 1 << 16;

pub struct Scanner<'a> {
    source: Source<'a>,
    name: String,
    window: Vec<u8>,
    /// The bytes before the window.
    passed: u64,
    position: usize,
    end: usize,
    line: u64,
    after_return: bool,
    /// The bytes fetched since the last line break.
    line_length: u64,
    exhausted: bool,
    /// A failed read looks like the end of the text, until `finish` reports it.
    failure: Option<io::Error>,
}

impl<'a> Scanner<'a> {
    pub fn new(source: Source<'a>, name: String) -> Self {
        Self {
            source,
            name,
            window: vec![0; WINDOW],
            passed: 0,
            position: 0,
            end: 0,
            line: 1,
            after_return: false,
            line_length: 0,
            exhausted: false,
            failure: None,
        }
    }

    pub fn name(&self) -> &str {
        &self.name
    }

    pub fn line(&self) -> u64 {
        self.line
    }

    /// How many bytes have been passed.
    pub fn offset(&self) -> u64 {
        self.passed + self.position as u64
    }

    #[inline]
    pub fn peek(&mut self) -> Option<u8> {
        self.ahead(1).first().copied()
    }

    /// At least `count` bytes, unless the text ends sooner. Every line ends in `\n` alone.
    #[inline]
    pub fn ahead(&mut self, count: usize) -> &[u8] {
        if self.end - self.position < count {
            self.fetch(count);
        }
        &self.window[self.position..self.end]
    }

    /// How far ahead the first byte from `start` on is that `ends` accepts, or else the end of the text.
    #[inline]
    pub fn find(&mut self, mut start: usize, mut ends: impl FnMut(u8) -> bool) -> usize {
        loop {
            let bytes = self.ahead(start + 1);
            if bytes.len() <= start {
                return bytes.len();
            }
            match bytes[start..].iter().position(|&byte| ends(byte)) {
                Some(length) => return start + length,
                None => start = bytes.len(),
            }
        }
    }

    /// Passes bytes that `ahead` has shown and that include no line break.
    #[inline]
    pub fn advance(&mut self, count: usize) {
        self.position += count;
    }

    /// Passes the text if it comes next, in either case.
    #[inline]
    pub fn eat(&mut self, text: &str) -> bool {
        let next = self.ahead(text.len()).get(..text.len());
        let found = next.is_some_and(|next| next.eq_ignore_ascii_case(text.as_bytes()));
        self.advance(if found { text.len() } else { 0 });
        found
    }

    /// Like `eat`, for a whole word.
    pub fn eat_word(&mut self, word: &str) -> bool {
        self.ahead(word.len() + 1).get(word.len()).is_none_or(|next| !next.is_ascii_graphic()) && self.eat(word)
    }

    /// Passes spaces within the line, and returns the next byte.
    #[inline]
    pub fn skip_blanks(&mut self) -> Option<u8> {
        loop {
            match self.peek()? {
                byte if is_blank(byte) => self.advance(1),
                byte => return Some(byte),
            }
        }
    }

    /// Passes spaces, line breaks and comments, which start with `comment` in either case, and returns the next byte.
    #[inline]
    pub fn skip_space(&mut self, comment: u8) -> Option<u8> {
        loop {
            match self.skip_blanks()? {
                b'\n' => self.skip_line_break(),
                byte if byte.to_ascii_lowercase() == comment => self.skip_line(),
                byte => return Some(byte),
            }
        }
    }

    /// Passes the line break that comes next.
    #[inline]
    pub fn skip_line_break(&mut self) {
        self.advance(1);
        // A fault at the end of the file belongs to its last line.
        self.line += u64::from(self.peek().is_some());
    }

    /// Goes to the line's break.
    pub fn skip_line(&mut self) {
        while self.peek().is_some_and(|byte| byte != b'\n') {
            let rest = self.ahead(1);
            let length = rest.iter().position(|&byte| byte == b'\n').unwrap_or(rest.len());
            self.advance(length);
        }
    }

    /// The start of the rest of the line, which stays unread.
    pub fn preview(&mut self) -> String {
        let line = self.ahead(256).iter().take(256).take_while(|&&byte| byte != b'\n');
        String::from_utf8_lossy(&line.copied().collect::<Vec<u8>>()).into_owned()
    }

    pub fn error(&self, cause: impl Display) -> Error {
        Error::Parse { file: self.name.clone(), line: self.line, cause: cause.to_string() }
    }

    pub fn unsupported(&self, cause: impl Display) -> Error {
        Error::Unsupported(format!("{}:{}: {cause}", self.name, self.line))
    }

    /// The error for finding what comes next in place of `what`.
    #[cold]
    pub fn expected(&mut self, what: &str) -> Error {
        let found = match self.peek() {
            None => "the end of the file: it may be cut off".into(),
            Some(b'\n') => "the end of the line".into(),
            Some(0) => "a zero byte: this is not a text file, or it is damaged".into(),
            Some(_) => {
                let preview = self.preview();
                let word = preview.split(' ').next().unwrap_or_default();
                match word.chars().find(|&symbol| !symbol.is_ascii() && symbol != char::REPLACEMENT_CHARACTER) {
                    Some(symbol) => format!("{}, which has U+{:04X}", quote(word), u32::from(symbol)),
                    None => quote(word),
                }
            }
        };
        self.error(format!("expected {what}, found {found}"))
    }

    /// The outcome of reading. A failed read comes first, because the parser took it for the end of the text.
    pub fn finish<T>(mut self, outcome: Result<T>) -> Result<T> {
        // A checksum comes last, so text after an end mark has to be read too.
        while outcome.is_ok() && self.skip_space(b'\n').is_some() {
            self.skip_line();
        }
        self.failure.map_or(outcome, |failure| Err(read_error(self.name, self.line, failure)))
    }

    #[cold]
    fn fetch(&mut self, count: usize) {
        if self.exhausted {
            return;
        }
        if self.position > 0 {
            self.window.copy_within(self.position..self.end, 0);
            self.passed += self.position as u64;
            (self.position, self.end) = (0, self.end - self.position);
        }
        while self.end < count && !self.exhausted {
            if let Err(error) = self.read() {
                (self.exhausted, self.failure) = (true, Some(error));
            }
        }
    }

    fn read(&mut self) -> io::Result<()> {
        if self.end == self.window.len() {
            self.window.try_reserve(WINDOW)?;
            self.window.resize(self.end + WINDOW, 0);
        }
        let room = (self.window.len() - self.end).min(WINDOW);
        let length = self.source.read(&mut self.window[self.end..][..room])?;
        self.accept(length)
    }

    fn accept(&mut self, length: usize) -> io::Result<()> {
        self.exhausted = length == 0;
        let mut fresh = &mut self.window[self.end..self.end + length];
        if self.after_return || fresh.contains(&b'\r') {
            let mut kept = 0;
            for index in 0..length {
                let byte = fresh[index];
                let after_return = std::mem::replace(&mut self.after_return, byte == b'\r');
                fresh[kept] = if byte == b'\r' { b'\n' } else { byte };
                kept += usize::from(byte != b'\n' || !after_return);
            }
            fresh = &mut fresh[..kept];
        }
        let length = fresh.len();
        self.line_length = if fresh.contains(&b'\n') { 0 } else { self.line_length + length as u64 };
        if self.line_length > LINE_LENGTH {
            let cause = format!("the line is longer than {} GiB, which is the limit", LINE_LENGTH >> 30);
            return Err(io::Error::new(ErrorKind::FileTooLarge, cause));
        }
        self.end += length;
        Ok(())
    }
}

#[inline]
pub fn is_blank(byte: u8) -> bool {
    matches!(byte, b' ' | b'\t' | 0x0b | 0x0c | 0x1a)
}

pub fn read_error(file: String, line: u64, error: io::Error) -> Error {
    match error.kind() {
        ErrorKind::InvalidData | ErrorKind::FileTooLarge => Error::Parse { file, line, cause: error.to_string() },
        ErrorKind::OutOfMemory => Error::OutOfMemory,
        _ => Error::Io { file, cause: error },
    }
}

/// Text from a file, made short and safe for a message.
pub fn quote(text: &str) -> String {
    let shown: String = text.chars().take(40).map(|c| if c.is_control() { '\u{fffd}' } else { c }).collect();
    format!("'{shown}{}'", if text.chars().nth(40).is_some() { "..." } else { "" })
}
