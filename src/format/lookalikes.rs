//! Reads the characters that typesetting puts for ASCII ones as what they look like.

use std::io::{self, BufRead, Cursor, Read};

use super::source::Source;

/// The ASCII text that a character stands for, unless it belongs to one of the alphabets of `letter`.
fn symbol(character: char) -> Option<&'static str> {
    Some(match character {
        '\u{a0}' | '\u{1680}' | '\u{2000}'..='\u{200a}' | '\u{202f}' | '\u{205f}' | '\u{3000}' => " ",
        '\u{200b}' | '\u{200e}' | '\u{200f}' | '\u{2060}' | '\u{feff}' => "",
        '\u{2dc}' | '\u{2f7}' | '\u{1fc0}' | '\u{2053}' | '\u{223c}' | '\u{301c}' => "~",
        '\u{2d7}' | '\u{2010}'..='\u{2015}' | '\u{2043}' | '\u{2212}' | '\u{2796}' | '\u{fe58}' | '\u{fe63}' => "-",
        '\u{2d6}' | '\u{2795}' | '\u{fe62}' => "+",
        '\u{204e}' | '\u{2217}' | '\u{fe61}' => "*",
        '\u{201c}'..='\u{201f}' | '\u{2033}' => "\"",
        '\u{2018}' | '\u{2019}' | '\u{2032}' => "'",
        '\u{37e}' | '\u{fe54}' => ";",
        '\u{2236}' | '\u{a789}' | '\u{fe55}' => ":",
        '\u{2c6}' => "^",
        '\u{2c2}' | '\u{fe64}' => "<",
        '\u{2c3}' | '\u{fe65}' => ">",
        '\u{a78a}' | '\u{fe66}' => "=",
        '≥' | '≧' | '⩾' => ">=",
        '≤' | '≦' | '⩽' => "<=",
        '≠' => "!=",
        '⇒' | '⟹' => "==>",
        '⇐' | '⟸' => "<==",
        '⇔' | '⟺' => "<==>",
        '→' => "->",
        '\u{fb00}'..='\u{fb04}' => ["ff", "fi", "fl", "ffi", "ffl"][character as usize - 0xfb00],
        _ => return None,
    })
}

/// Full-width forms, subscripts, and the bold and italic alphabets of formulas.
fn letter(character: char) -> Option<u8> {
    const LETTERS: &[u8] = b"ABCDEFGHIJKLMNOPQRSTUVWXYZabcdefghijklmnopqrstuvwxyz";
    Some(match character as usize {
        code @ 0xff01..=0xff5e => (code - 0xfee0) as u8,
        code @ 0x2080..=0x2089 => b'0' + (code - 0x2080) as u8,
        code @ 0x1d400..=0x1d6a3 => LETTERS[(code - 0x1d400) % LETTERS.len()],
        code @ 0x1d7ce..=0x1d7ff => b'0' + ((code - 0x1d7ce) % 10) as u8,
        0x210e => b'h',
        _ => return None,
    })
}

/// UTF-8 text without look-alikes. Bytes that are not UTF-8 pass unchanged, since comments may hold anything,
/// and so do quoted names.
pub struct Plain<'a> {
    source: Source<'a>,
    /// The start of a character that the last read cut.
    unfinished: Vec<u8>,
    after_blank: bool,
    in_quotes: bool,
    text: Cursor<Vec<u8>>,
}

impl<'a> Plain<'a> {
    pub fn new(source: Source<'a>) -> Self {
        Self { source, unfinished: Vec::new(), after_blank: true, in_quotes: false, text: Cursor::default() }
    }

    /// Notes where the text that has been put out ends.
    fn pass(&mut self, text: &[u8]) {
        let line = text.rsplit(|byte| matches!(byte, b'\n' | b'\r')).next().unwrap_or_default();
        let is_odd = line.iter().filter(|&&byte| byte == b'"').count() % 2 == 1;
        self.in_quotes = (self.in_quotes && line.len() == text.len()) != is_odd;
        self.after_blank = text.last().map_or(self.after_blank, u8::is_ascii_whitespace);
    }

    fn translate(&mut self, fresh: &[u8]) {
        let bytes = [&std::mem::take(&mut self.unfinished), fresh].concat();
        let (mut text, mut chunks) = (Vec::with_capacity(bytes.len()), bytes.utf8_chunks().peekable());
        while let Some(chunk) = chunks.next() {
            for character in chunk.valid().chars() {
                let start = text.len();
                // A combining tilde with no letter to sit on looks like a plain one.
                let loose_tilde = (character == '\u{303}' && self.after_blank).then_some("~");
                match (letter(character), symbol(character).or(loose_tilde)) {
                    (_, Some("\"")) => text.push(b'"'),
                    (Some(letter), _) if !self.in_quotes => text.push(letter),
                    (_, Some(symbol)) if !self.in_quotes => text.extend(symbol.as_bytes()),
                    _ => text.extend(character.encode_utf8(&mut [0; 4]).as_bytes()),
                }
                self.pass(&text[start..]);
            }
            let may_go_on = chunks.peek().is_none() && !fresh.is_empty();
            if may_go_on { &mut self.unfinished } else { &mut text }.extend(chunk.invalid());
        }
        self.text = Cursor::new(text);
    }
}

impl Read for Plain<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        while self.text.fill_buf()?.is_empty() {
            let length = self.source.read(buffer)?;
            if self.unfinished.is_empty() && buffer[..length].is_ascii() {
                self.pass(&buffer[..length]);
                return Ok(length);
            }
            self.translate(&buffer[..length]);
        }
        self.text.read(buffer)
    }
}
