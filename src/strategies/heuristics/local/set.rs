//! A set of small numbers that can be sampled.

const ABSENT: u32 = u32::MAX;

#[derive(Default)]
pub struct SampleSet {
    members: Vec<u32>,
    positions: Vec<u32>,
}

impl SampleSet {
    pub fn members(&self) -> &[u32] {
        &self.members
    }

    /// Makes room for numbers below `end`.
    pub fn grow(&mut self, end: usize) {
        self.positions.resize(end.max(self.positions.len()), ABSENT);
    }

    /// Adds a number that is absent, or removes one that is present.
    #[inline]
    pub fn toggle(&mut self, number: u32) {
        let position = self.positions[number as usize];
        if position == ABSENT {
            self.positions[number as usize] = self.members.len() as u32;
            self.members.push(number);
        } else {
            self.positions[self.members[self.members.len() - 1] as usize] = position;
            self.members.swap_remove(position as usize);
            self.positions[number as usize] = ABSENT;
        }
    }
}
