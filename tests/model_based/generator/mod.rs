//! Random call sequences. Each draws its own profile and its own few kinds of edit, because a fault in kept state needs
//! the same kinds to meet many times, which a uniform mix of everything rarely gives.

mod edits;
mod numbers;
mod options;
mod rules;
mod structures;
mod symmetric;

use std::collections::BTreeSet;

use edits::{EDITS, Edit};
use fastrand::Rng;
use numbers::Scale;
use rules::Theme;

use crate::call::{Call, Watch};
use crate::campaign::pinned_options;
use crate::check::Verdict;
use crate::session::Session;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Size {
    /// Few and short solves, for suites that run a sequence many times.
    Tiny,
    Small,
    /// Too large to enumerate.
    Medium,
}

pub struct Generator {
    rng: Rng,
    size: Size,
    /// For each variable in use, the literal that tends to cost.
    costly: Vec<i32>,
    /// The same for variables that may arrive later.
    spare: Vec<i32>,
    /// The true literals of an assignment that most hard rules keep.
    hidden_model: BTreeSet<i32>,
    /// How many independent components the variables fall into.
    groups: usize,
    /// If there are any, the places in `costly` that one rule may draw on. They overlap a little.
    blocks: Vec<Vec<usize>>,
    /// The starting problem is symmetric under rotating each run of so many places in `costly`.
    rotation: usize,
    theme: Theme,
    /// One rule in so many is off the theme.
    purity: u32,
    width: usize,
    weights: Scale,
    coefficients: Scale,
    edits: Vec<Edit>,
    /// One solve in so many is stopped.
    calm: u32,
    uses_threads: bool,
    pinned: Vec<(String, String)>,
}

/// Distinct variables: dense, with gaps, anywhere, or at the very top.
fn variable_numbers(rng: &mut Rng, count: usize) -> Vec<i32> {
    let count = count as i32;
    let (first, gap) = rng.choice([(1, 1), (1, 1), (1, 50), (1, i32::MAX / count), (i32::MAX - count + 1, 1)]).unwrap();
    let mut numbers: Vec<i32> = (0..count).map(|index| first + index * gap + rng.i32(0..gap)).collect();
    rng.shuffle(&mut numbers);
    numbers
}

impl Generator {
    pub fn new(seed: u64, size: Size) -> Self {
        let mut rng = Rng::with_seed(seed ^ (size as u64) << 60);
        let groups = rng.choice([1, 1, 1, 2, 3]).unwrap();
        let count = match size {
            Size::Tiny => rng.usize(4..=7) + groups,
            Size::Small if rng.u32(..4) == 0 => rng.usize(11..=15),
            Size::Small => rng.usize(2..=10) + 2 * groups - 1,
            Size::Medium => rng.usize(30..=150),
        };
        let mut costly = variable_numbers(&mut rng, count + 3);
        costly.iter_mut().filter(|_| rng.u32(..4) == 0).for_each(|literal| *literal = -*literal);
        let hidden_model = costly.iter().map(|&literal| if rng.u32(..4) == 0 { -literal } else { literal }).collect();
        Self {
            size,
            spare: costly.split_off(count),
            costly,
            hidden_model,
            groups,
            blocks: Vec::new(),
            rotation: 1,
            theme: Theme::random(&mut rng),
            purity: rng.choice([2, 5, 1000]).unwrap(),
            width: rng.usize(2..=(count * 2 / 3).clamp(4, 12)),
            weights: Scale::random(&mut rng, 120),
            coefficients: Scale::random(&mut rng, 63),
            edits: (0..rng.usize(1..=8)).map(|_| EDITS[rng.usize(..EDITS.len())]).collect(),
            calm: rng.choice([2, 6, 1000, 1000]).unwrap(),
            uses_threads: rng.u32(..10) == 0,
            pinned: pinned_options(),
            rng,
        }
    }

    /// Builds the problem to split: blocks that stand apart, or share a few variables as a chain, a tree or a ring.
    pub fn in_blocks(mut self) -> Self {
        let (width, widest) =
            if self.size == Size::Medium { (self.rng.usize(3..14), 5) } else { (self.rng.usize(2..5), 2) };
        let places: Vec<usize> = (0..self.costly.len()).collect();
        let own: Vec<&[usize]> = places.chunks(width).collect();
        let (shape, most_shared) = (self.rng.u8(..3), self.rng.usize(1..=widest));
        for (index, block) in own.iter().enumerate() {
            let neighbour = match shape {
                0 => index.saturating_sub(1),
                1 => self.rng.usize(..=index),
                _ => (index + 1) % own.len(),
            };
            let count = if self.one_in(6) || neighbour == index { 0 } else { self.rng.usize(1..=most_shared) };
            self.blocks.push([block, &self.rng.choose_multiple(own[neighbour].iter().copied(), count)[..]].concat());
        }
        self.width = self.width.min(width + 1);
        self.with_option("algorithm", corelax::Algorithm::Auto).with_option("disable", "none")
    }

    pub fn on_one_thread(mut self) -> Self {
        self.pinned.retain(|pinned| pinned.0 != "threads");
        Self { uses_threads: false, ..self }
    }

    /// Fixes an option, unless the environment already has.
    pub fn with_option(mut self, name: &str, value: impl ToString) -> Self {
        if self.pinned.iter().all(|pinned| pinned.0 != name) {
            self.pinned.push((name.into(), value.to_string()));
        }
        self
    }

    /// Feeds the session a whole sequence, up to its first fault.
    pub fn play(&mut self, session: &mut Session) -> Verdict {
        session.run(self.first_options())?;
        session.run(self.first_problem())?;
        let is_long = self.one_in(30);
        let rounds = match self.size {
            Size::Tiny => 3,
            Size::Small if is_long => 30,
            Size::Small | Size::Medium => self.rng.usize(2..=7),
        };
        for round in 0..rounds {
            let edits = if round == 0 { self.rng.usize(..2) } else { self.pick(&[0, 1, 1, 1, 1, 2, 2, 3, 4]) };
            for _ in 0..edits {
                let edit = self.edits[self.rng.usize(..self.edits.len())];
                session.run(edit(self, session))?;
            }
            self.solve(session)?;
            if self.is_dead_end(session) {
                break;
            }
        }
        Ok(())
    }

    fn first_problem(&mut self) -> Vec<Call> {
        let count = self.costly.len();
        let hard = match self.size {
            Size::Medium if self.blocks.is_empty() => self.structure(),
            _ => {
                let most = match self.theme {
                    Theme::Cover | Theme::Clauses => count * (1 + count / 4),
                    Theme::Conflicts => count * (1 + count / 6),
                    Theme::Quotas | Theme::Knapsack | Theme::Anything => count * 2 / 3 + 1,
                };
                (0..self.rng.usize(most / 3..=most)).map(|_| self.hard_rule()).collect()
            }
        };
        let mut calls: Vec<Call> = hard.into_iter().map(Call::Add).collect();
        // In tenths: how many variables cost, and how many soft rules there are for each variable.
        let (charged, soft) = self.pick(&[(10, 0), (10, 0), (10, 0), (8, 3), (8, 3), (5, 8), (0, 15), (0, 0)]);
        for index in 0..self.costly.len() {
            if self.rng.usize(..10) < charged {
                calls.push(self.charge(self.costly[index]));
            }
        }
        let softs = self.costly.len().min(40) * soft / 10;
        calls.extend((0..softs).map(|_| Call::AddSoft(self.rule(), self.weight())));
        if self.rng.bool() {
            self.rng.shuffle(&mut calls);
        }
        self.with_images(calls)
    }

    /// One solve, or several that are stopped and resumed.
    fn solve(&mut self, session: &mut Session) -> Verdict {
        let round = session.calls.rsplit(|call| matches!(call, Call::Solve(_))).next().unwrap_or_default();
        let assumptions: Vec<Call> = round.iter().filter(|call| call.lasts_one_solve()).cloned().collect();
        while self.size != Size::Tiny && self.one_in(self.calm) {
            let longest = self.rng.u32(1..if self.size == Size::Medium { 13 } else { 8 });
            let poll = self.rng.u64(..1 << longest);
            let watch = match self.rng.u32(..16) {
                0 => Watch::InterruptFirst,
                1 => Watch::PanicAtPoll(poll),
                2..=5 => Watch::StopAtReport(self.rng.u64(..4)),
                _ => Watch::StopAtPoll(poll),
            };
            session.run([Call::Solve(watch)])?;
            if self.one_in(3) {
                return Ok(());
            }
            session.run(assumptions.iter().cloned())?;
        }
        session.run([Call::Solve(self.pick(&[Watch::Quiet, Watch::Reports]))])
    }

    /// Whether the last two solves ran out of polls, or were refuted by hard constraints that nothing can take back.
    fn is_dead_end(&self, session: &Session) -> bool {
        if session.solves.iter().rev().take_while(|solve| solve.ran_out).count() >= 2 {
            return true;
        }
        let refuted = session.solves.iter().rev().take_while(|solve| {
            let answer = &solve.answer;
            answer.failed_literals == Some(Vec::new()) && answer.failed_softs == Some(Vec::new())
        });
        refuted.count() >= 2 && session.reference.scopes.is_empty() && session.reference.query.cost_limit.is_none()
    }

    fn one_in(&mut self, count: u32) -> bool {
        self.rng.u32(..count) == 0
    }

    fn pick<T: Copy>(&mut self, choices: &[T]) -> T {
        choices[self.rng.usize(..choices.len())]
    }
}
