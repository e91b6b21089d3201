//! Prints several solutions: each as an `o` and a `v` line when it comes, or all as one JSON array.

use std::io::{self, BufWriter, Write};

use corelax::Decimal;

use super::output::{Output, Separated};
use super::values::Values;

pub struct Listing {
    /// The array so far. It is held back so that an error leaves no half of an object.
    json: Option<Vec<u8>>,
    count: u64,
}

impl Listing {
    pub fn new(output: Output) -> Self {
        Self { json: output.json.then(|| b"[".into()), count: 0 }
    }

    pub fn count(&self) -> u64 {
        self.count
    }

    pub fn add(&mut self, costs: &[Decimal], values: Values) -> io::Result<()> {
        self.count += 1;
        let Some(out) = &mut self.json else {
            let mut out = BufWriter::new(io::stdout().lock());
            writeln!(out, "o {}", Separated(" ", costs))?;
            values.unwrapped().lines(&mut out)?;
            return out.flush();
        };
        let mut entry = Vec::from(if self.count > 1 { "," } else { "" });
        write!(entry, r#"{{"costs":[{}],"model":"#, Separated(",", costs))?;
        values.json(&mut entry)?;
        entry.push(b'}');
        out.try_reserve(entry.len() + 1).map_err(|_| io::ErrorKind::OutOfMemory)?;
        out.write_all(&entry)
    }

    /// The answer's JSON member, if there is to be one.
    pub fn finish(self) -> Vec<(&'static str, Vec<u8>)> {
        let close = |mut array: Vec<u8>| {
            array.push(b']');
            ("solutions", array)
        };
        self.json.map(close).into_iter().collect()
    }
}
