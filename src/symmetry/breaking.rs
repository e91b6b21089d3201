//! Clauses that hold in each model which is lexicographically no less than any of its images (Crawford, Ginsberg, Luks
//! and Roy 1996), in the compact form of Devriendt, Bogaerts, Bruynooghe and Denecker (2016).

use super::automorphisms::{Generator, Group};
use crate::model::{FlatLists, Lit, Var};

pub struct Writer {
    pub clauses: FlatLists<Lit>,
    /// The formula's variables, and those that the clauses have added.
    pub var_count: usize,
    /// By literal of the order: its place there.
    places: Vec<Option<u32>>,
}

impl Writer {
    /// Each generator compares at most `longest` variables.
    pub fn break_group(group: &Group, var_count: usize, longest: usize) -> Self {
        let mut places = vec![None; 2 * var_count];
        (0..).zip(&group.order).for_each(|(place, lit)| places[lit.index()] = Some(place));
        let mut writer = Self { clauses: FlatLists::default(), var_count, places };
        for orbit in &group.orbits {
            orbit[1..].iter().for_each(|&image| writer.require_no_less(orbit[0], image, None));
        }
        group.generators.iter().for_each(|generator| writer.compare(generator, longest));
        writer
    }

    /// It need not hold if `is_tied` is false.
    fn require_no_less(&mut self, lit: Lit, image: Lit, is_tied: Option<Lit>) {
        self.add([lit].into_iter().chain((image != !lit).then_some(!image)), is_tied);
    }

    fn add(&mut self, clause: impl IntoIterator<Item = Lit>, condition: Option<Lit>) {
        self.clauses.push(&clause.into_iter().chain(condition.map(|lit| !lit)).collect::<Vec<_>>());
    }

    fn compare(&mut self, generator: &Generator, longest: usize) {
        let place = |lit: Lit| self.places[lit.index()].or(self.places[(!lit).index()]);
        let image_of = |lit: Lit| generator.binary_search_by_key(&lit, |pair| pair.0).map_or(lit, |at| generator[at].1);
        // The second half of a swap is tied whenever the first is.
        let is_news = |&(lit, image): &(Lit, Lit)| image_of(image) != lit || place(lit) <= place(image);
        let mut pairs: Generator =
            generator.iter().copied().filter(|pair| self.places[pair.0.index()].is_some()).collect();
        pairs.retain(is_news);
        pairs.sort_unstable_by_key(|pair| place(pair.0));
        let untied = pairs.iter().position(|&(lit, image)| image == !lit);
        pairs.truncate(untied.map_or(longest, |place| longest.min(place + 1)));

        let mut is_tied = None;
        for (index, &(lit, image)) in pairs.iter().enumerate() {
            self.require_no_less(lit, image, is_tied);
            if index + 1 < pairs.len() {
                let is_still_tied = Var::from_index(self.var_count).positive();
                self.var_count += 1;
                self.add([lit, is_still_tied], is_tied);
                self.add([!image, is_still_tied], is_tied);
                is_tied = Some(is_still_tied);
            }
        }
    }
}
