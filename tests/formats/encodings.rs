//! The same text in every wrapping gives the same answer, and a damaged wrapping gives none.

use std::io::{self, Read, Write};

use corelax::{Input, Solver};

use crate::{load_into, optimum, refusal, solve};

const TEXTS: [&str; 2] = [
    "c naïve 🦀\np wcnf 2 3 10\n10 1 2 0\n3 -1 0\n12345678901234567890123 -2 0\n",
    "* naïve 🦀\nsoft: 9 ;\n[3] +1 ~x12 ≥ 1 ;\n+12345678901234567890123 x12 +1 größe >= 2 ;\n",
];

fn compressed(bytes: &[u8]) -> [Vec<u8>; 3] {
    let mut gzip = flate2::write::GzEncoder::new(Vec::new(), Default::default());
    let mut bzip2 = bzip2::write::BzEncoder::new(Vec::new(), Default::default());
    let mut xz = lzma_rust2::XzWriter::new(Vec::new(), lzma_rust2::XzOptions::with_preset(0)).unwrap();
    for writer in [&mut gzip as &mut dyn Write, &mut bzip2, &mut xz] {
        writer.write_all(bytes).unwrap();
    }
    [gzip.finish().unwrap(), bzip2.finish().unwrap(), xz.finish().unwrap()]
}

fn wrappings(text: &str) -> Vec<Vec<u8>> {
    let mut all: Vec<Vec<u8>> = vec![text.replace('\n', "\r\n").into(), text.replace('\n', "\r").into()];
    all.push(format!("{}\u{1a}", text.replace(' ', "\t")).into());
    for text in [text.into(), format!("\u{feff}{text}")] {
        all.push(text.encode_utf16().flat_map(u16::to_le_bytes).collect());
        all.push(text.encode_utf16().flat_map(u16::to_be_bytes).collect());
        all.push(text.chars().flat_map(|character| u32::from(character).to_le_bytes()).collect());
        all.push(text.chars().flat_map(|character| u32::from(character).to_be_bytes()).collect());
        all.push(text.into());
    }
    all.extend(compressed(&all[3]));
    all.extend(compressed(text.as_bytes()).map(|bytes| [bytes, vec![0; 512]].concat()));
    let (first, second) = text.as_bytes().split_at(text.len() / 2);
    all.extend(compressed(first).into_iter().zip(compressed(second)).map(|parts| [parts.0, parts.1].concat()));
    all
}

/// Gives one byte at a time, and is interrupted before each.
struct Trickle<'a>(&'a [u8], bool);

impl Read for Trickle<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.1 = !self.1;
        if self.1 { Err(io::ErrorKind::Interrupted.into()) } else { (&mut self.0).take(1).read(buffer) }
    }
}

#[test]
fn wrappings_do_not_change_the_answer() {
    for bytes in TEXTS.into_iter().flat_map(wrappings) {
        assert_eq!(optimum(&bytes), Some(3), "{bytes:?}");
        let mut solver = Solver::new();
        load_into(&mut solver, Input::new(Trickle(&bytes, false), "test")).unwrap();
        assert_eq!(solve(&mut solver), Some(3), "{bytes:?}");
    }
    assert_eq!(optimum(b"c caf\xe9\n3 0\n"), Some(3));
}

#[test]
fn wrappings_do_not_change_the_line() {
    for bytes in wrappings("c first\n\nh 1 0\nh 1 x 0\nh 2 0\n") {
        assert!(refusal(&bytes).starts_with("test:4: "), "{}", refusal(&bytes));
    }
}

#[test]
fn tokens_may_straddle_the_readers_window() {
    for text in TEXTS {
        for padding in (1 << 16) - text.len()..=1 << 16 {
            assert_eq!(optimum(" ".repeat(padding) + &text.replace('\n', "\r\n")), Some(3), "{padding}");
        }
    }
}

#[test]
fn compressed_data_that_is_cut_off_or_damaged_gives_no_answer() {
    for text in ["h 1 0\n3 -1 0\n", "p cnf 1 1\n1 0\n%\n0\n"] {
        for mut bytes in compressed(text.as_bytes()) {
            for length in 1..bytes.len() {
                assert!(refusal(&bytes[..length]).starts_with("test:"));
            }
            assert!(refusal(&bytes[..bytes.len() - 1]).contains("cut off"));
            let middle = bytes.len() / 2;
            bytes[middle] ^= 0x10;
            assert!(refusal(&bytes).starts_with("test:"));
        }
    }
}

#[test]
fn extreme_expansion_is_refused() {
    let [_, member, _] = compressed(&vec![b' '; 1 << 20]);
    assert!(refusal(member.repeat(100_000)).contains("expands more than 500-fold"));
}

#[test]
fn a_failed_read_is_not_the_end_of_the_file() {
    struct Broken;
    impl Read for Broken {
        fn read(&mut self, _: &mut [u8]) -> io::Result<usize> {
            Err(io::Error::other("the disk is gone"))
        }
    }
    let error = Input::new("h 1 0\nh 2 0\n".as_bytes().chain(Broken), "test").read().unwrap_err();
    assert_eq!(error.to_string(), "test: the disk is gone");
}
