//! Sparse vectors and matrices.

/// Smaller values are rounding noise.
pub const TINY: f64 = 1e-13;

#[derive(Clone, Copy, Debug, Default)]
pub struct Entry<T = f64> {
    pub index: u32,
    pub value: T,
}

impl<T> Entry<T> {
    #[inline]
    pub fn new(index: usize, value: T) -> Self {
        Self { index: index as u32, value }
    }

    #[inline]
    pub fn at(self) -> usize {
        self.index as usize
    }
}

#[derive(Clone, Copy)]
pub struct Triple {
    pub row: u32,
    pub column: u32,
    pub value: f64,
}

/// The rows or the columns of a matrix, in one allocation.
#[derive(Clone, Default)]
pub struct Lines<T = f64> {
    starts: Vec<u32>,
    entries: Vec<Entry<T>>,
}

impl<T: Copy + Default> Lines<T> {
    #[inline]
    pub fn line(&self, index: usize) -> &[Entry<T>] {
        &self.entries[self.starts[index] as usize..self.starts[index + 1] as usize]
    }

    #[inline]
    pub fn iter(&self) -> impl ExactSizeIterator<Item = &[Entry<T>]> + Clone {
        self.starts.windows(2).map(|ends| &self.entries[ends[0] as usize..ends[1] as usize])
    }

    pub fn entry_count(&self) -> usize {
        self.entries.len()
    }

    pub fn clear(&mut self) {
        self.entries.clear();
        self.starts.clear();
        self.starts.push(0);
    }

    pub fn push(&mut self, line: impl IntoIterator<Item = Entry<T>>) {
        self.entries.extend(line);
        self.starts.push(self.entries.len() as u32);
    }

    pub fn truncate(&mut self, lines: usize) {
        self.starts.truncate(lines + 1);
        self.entries.truncate(self.starts[lines] as usize);
    }

    /// Replaces the contents by entries that each name their line.
    pub fn fill(&mut self, lines: usize, entries: impl Iterator<Item = (u32, Entry<T>)> + Clone) {
        self.starts.clear();
        self.starts.resize(lines + 2, 0);
        entries.clone().for_each(|(line, _)| self.starts[line as usize + 2] += 1);
        for line in 2..lines + 2 {
            self.starts[line] += self.starts[line - 1];
        }
        self.entries.resize(self.starts[lines + 1] as usize, Entry::default());
        entries.for_each(|(line, entry)| {
            let next = &mut self.starts[line as usize + 1];
            self.entries[*next as usize] = entry;
            *next += 1;
        });
        self.starts.pop();
    }
}

impl Lines {
    pub fn fill_rows(&mut self, lines: usize, triples: &[Triple]) {
        self.fill(
            lines,
            triples.iter().map(|triple| (triple.row, Entry { index: triple.column, value: triple.value })),
        );
    }

    pub fn fill_columns(&mut self, lines: usize, triples: &[Triple]) {
        self.fill(
            lines,
            triples.iter().map(|triple| (triple.column, Entry { index: triple.row, value: triple.value })),
        );
    }
}

/// Appends the items whose flag is set. It has no branch, for flags that a processor cannot predict.
#[inline(always)]
pub fn extend_if<T: Copy + Default>(list: &mut Vec<T>, items: impl ExactSizeIterator<Item = (T, bool)>) {
    let mut len = list.len();
    list.resize(len + items.len(), T::default());
    let places = &mut list[..];
    for (item, is_wanted) in items {
        places[len] = item;
        len += usize::from(is_wanted);
    }
    list.truncate(len);
}
