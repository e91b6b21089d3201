//! Tells a file's format by its first statement, and by its name where that leaves a doubt.

use super::scanner::{Scanner, is_blank};
use super::terms::Comparison;
use super::{Content, InputFormat, Settings, dimacs, mip, opb, sum, trace};
use crate::error::Result;

/// How much of a line is looked at.
const GLANCE: usize = 1024;

/// The comments before the first statement.
#[derive(Default)]
struct Preamble {
    /// The first few that start with `*`. Tools put facts about the problem there.
    star_comments: Vec<String>,
    first_c_line: Option<u64>,
}

impl Preamble {
    fn read(scanner: &mut Scanner, settings: Settings) -> Self {
        let mut preamble = Self::default();
        loop {
            match scanner.skip_space(b'\n').map(|byte| byte.to_ascii_lowercase()) {
                Some(sum::COMMENT) if preamble.star_comments.len() < 64 => {
                    preamble.star_comments.push(scanner.preview())
                }
                Some(sum::COMMENT) => {}
                Some(dimacs::COMMENT) if !preamble.is_term(&glance(scanner), settings) => {
                    preamble.first_c_line.get_or_insert(scanner.line());
                }
                _ => return preamble,
            }
            scanner.skip_line();
        }
    }

    fn expects_opb(&self, settings: Settings) -> bool {
        !self.star_comments.is_empty() || matches!(settings.expected(), Some(InputFormat::Opb | InputFormat::Wbo))
    }

    /// Whether a line that starts with `c` is a constraint such as `c1 + c2 >= 1 ;`.
    fn is_term(&self, line: &[u8], settings: Settings) -> bool {
        if settings.format.is_some() || self.first_c_line.is_some() {
            return matches!(settings.format, Some(InputFormat::Opb | InputFormat::Wbo));
        }
        let is_statement = line.trim_ascii_end().ends_with(b";") && first_word(line).0.len() > 1;
        (self.expects_opb(settings) || is_statement)
            && is_bare_term(line)
            && (line.len() == GLANCE || line.iter().copied().any(Comparison::starts_with))
    }
}

pub fn read(scanner: &mut Scanner, settings: Settings) -> Result<Content> {
    let preamble = Preamble::read(scanner, settings);
    let line = glance(scanner);
    let is_empty = line.is_empty();
    let is_bare_term = is_bare_term(&line);
    let format = settings.format.unwrap_or_else(|| match guess(&line, is_bare_term, scanner) {
        _ if is_empty => settings
            .named
            .filter(|named| !named.is_dimacs())
            .unwrap_or_else(|| if preamble.expects_opb(settings) { InputFormat::Opb } else { InputFormat::Wcnf }),
        InputFormat::Opb if settings.named == Some(InputFormat::Mps) && !is_bare_term && line[0] >= b'A' => {
            if line.contains(&b':') { InputFormat::Opb } else { InputFormat::Mps }
        }
        format => format,
    });
    let mut content = match format {
        InputFormat::Opb | InputFormat::Wbo => {
            Content::Instance(opb::read(scanner, settings, &preamble.star_comments)?)
        }
        InputFormat::Lp => Content::Instance(mip::read_lp(scanner, settings)?),
        InputFormat::Mps => Content::Instance(mip::read_mps(scanner, settings, &preamble.star_comments)?),
        _ if !scanner.eat_word("p") => dimacs::read_headless(scanner, settings)?,
        _ if scanner.skip_blanks().is_some() && settings.format.is_none() && scanner.eat_word("trace") => {
            Content::Trace(trace::read_versioned(scanner)?)
        }
        _ => Content::Instance(dimacs::read(scanner, settings)?),
    };
    if let Some(line) = preamble.first_c_line.filter(|_| !format.is_dimacs()) {
        let mark = if format == InputFormat::Lp { '\\' } else { '*' };
        return Err(scanner.error(format!("expected a statement: comments start with '{mark}' here")).at_line(line));
    }
    if let Content::Instance(instance) = &mut content {
        if is_empty {
            instance.warn(scanner, "the file states no constraint and no objective");
        } else if format == InputFormat::Opb && settings.format.is_none() && settings.named == Some(InputFormat::Lp) {
            instance
                .warn(scanner, "this is not CPLEX's LP format, so it is read as OPB, where all variables are 0 or 1");
        }
    }
    Ok(content)
}

/// The start of the line, with single spaces for its blanks.
fn glance(scanner: &mut Scanner) -> Vec<u8> {
    let bytes = scanner.ahead(4 * GLANCE).iter().take(4 * GLANCE).take_while(|&&byte| byte != b'\n');
    let mut line: Vec<u8> = bytes.map(|&byte| if is_blank(byte) { b' ' } else { byte }).collect();
    line.dedup_by(|a, b| *a == b' ' && *b == b' ');
    line.truncate(GLANCE);
    line
}

/// `Wcnf` stands for all of DIMACS and for traces.
fn guess(line: &[u8], is_bare_term: bool, scanner: &mut Scanner) -> InputFormat {
    let (word, rest) = first_word(line);
    let is_one_of = |words: &[&str]| words.iter().any(|other| word.eq_ignore_ascii_case(other.as_bytes()));
    let has_semicolon = line.contains(&b';');
    match line {
        [b'\\', ..] | [b'/', b'*', ..] => InputFormat::Lp,
        [b'{' | b'%', ..] => InputFormat::Wcnf,
        // Both WCNF and OPB may start with a number, but only in OPB does a name follow.
        [first, ..] if is_numeric(first) => {
            let mut rest = without_number(line).trim_ascii_start();
            while rest.first().is_some_and(is_numeric) {
                rest = &rest[1..];
            }
            let is_weighted_sum = matches!(rest, [b'w' | b'k', b' ', b'0'..=b'9', ..]) && !has_semicolon;
            match rest {
                [] if line.trim_ascii() != b"0" && !is_number_next(scanner) => InputFormat::Opb,
                [] | [b' ', ..] => InputFormat::Wcnf,
                [relation, ..] if Comparison::starts_with(*relation) && !has_semicolon => InputFormat::Wcnf,
                _ if is_weighted_sum && !rest[2..].iter().any(u8::is_ascii_alphabetic) => InputFormat::Wcnf,
                _ => InputFormat::Opb,
            }
        }
        _ if is_one_of(&["hard-pb"]) => InputFormat::Wcnf,
        _ if is_one_of(&["objective"]) && !line.iter().copied().any(Comparison::starts_with) => InputFormat::Wcnf,
        _ if mip::starts_lp(word) && !rest.starts_with(b":") && !has_semicolon => InputFormat::Lp,
        _ if is_bare_term => InputFormat::Opb,
        _ if is_one_of(&["name", "rows", "objsense", "objname"]) => InputFormat::Mps,
        _ if is_one_of(&["p", "h", "k"]) || trace::at_call(scanner) => InputFormat::Wcnf,
        [b'x' | b'X', rest @ ..] if !rest.is_empty() && rest.iter().all(|byte| is_numeric(byte) || *byte == b' ') => {
            InputFormat::Wcnf
        }
        _ => InputFormat::Opb,
    }
}

fn is_numeric(byte: &u8) -> bool {
    byte.is_ascii_digit() || b"+-.,".contains(byte)
}

/// Whether the word after the number ahead, which may be on a later line, is a number, a comment of DIMACS, or missing.
fn is_number_next(scanner: &mut Scanner) -> bool {
    let bytes = scanner.ahead(GLANCE);
    match without_number(&bytes[..bytes.len().min(GLANCE)]).trim_ascii_start() {
        [] | [b'c' | b'C', ..=b' ', ..] => true,
        [next, ..] => is_numeric(next),
    }
}

/// The first word, and what follows its blank. A name such as `hard-pb` keeps its dash.
fn first_word(line: &[u8]) -> (&[u8], &[u8]) {
    let length = line.iter().position(|&byte| b" +:;".contains(&byte) || Comparison::starts_with(byte));
    let (word, rest) = line.split_at(length.unwrap_or(line.len()));
    (word, rest.trim_ascii_start())
}

/// What follows a number such as `-1.5e-07`.
fn without_number(text: &[u8]) -> &[u8] {
    let text = if matches!(text, [b'+' | b'-', ..]) { text[1..].trim_ascii_start() } else { text };
    let rest = &text[text.iter().take_while(|byte| byte.is_ascii_digit() || b".,".contains(byte)).count()..];
    match rest {
        [b'e' | b'E', b'+' | b'-' | b'0'..=b'9', exponent @ ..] if rest.len() < text.len() => {
            &exponent[exponent.iter().take_while(|byte| byte.is_ascii_digit()).count()..]
        }
        _ => rest,
    }
}

/// Whether the line starts with a name and goes on as a sum, unlike `a -1` or `h -1 2 0`.
fn is_bare_term(line: &[u8]) -> bool {
    let (word, rest) = first_word(line);
    let goes_on = match rest {
        [b'+' | b'-', ..] => match without_number(rest).trim_ascii_start() {
            [b'c' | b'C'] | [b'c' | b'C', b' ', ..] => line.iter().copied().any(Comparison::starts_with),
            [next, ..] => next.is_ascii_alphabetic() || b"_~\"*".contains(next) || !next.is_ascii(),
            [] => false,
        },
        [relation, ..] => {
            Comparison::starts_with(*relation) && (!word.eq_ignore_ascii_case(b"h") || line.contains(&b';'))
        }
        [] => false,
    };
    goes_on && word.first().is_some_and(u8::is_ascii_alphabetic)
}
