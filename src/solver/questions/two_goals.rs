//! The Pareto front of two goals, in two phases (Ulungu and Teghem, 1995).
//!
//! Each point of the convex hull is the optimum of a weighted sum with no bound on either goal, which costs far less
//! than a solve under such a bound and keeps every core. The gaps between them are searched under bounds, but for those
//! that have no room for a point. Between the solves, a [`Rival`] may find the whole front at once.

use num_integer::Integer;

use super::Solution;
use super::goals::{Optima, Ranking};
use super::inquiry::Inquiry;
use super::rival::Rival;
use super::workspace::Sum;
use crate::error::Result;
use crate::model::{Cost, Objective};
use crate::solver::{Model, Status};

/// If a gap's diagonal has weights up to this, it passes through many pairs of values. A point there meets the bound
/// that the hull has proved, so the weighted sum finds it at once.
const SMALL_WEIGHT: Cost = 8;
/// A gap that is no wider in one goal holds so few points that splitting it wastes few solves.
const NARROW: Cost = 3;

/// The costs of both goals, in their steps and above their least.
type Place = [Cost; 2];

fn place_of(sums: &[Sum; 2], model: Model) -> Place {
    sums.each_ref().map(|sum| sum.terms.iter().filter(|term| model.value(term.1)).map(|term| term.0).sum())
}

/// Two neighbouring points, of which `left` is better in the first goal.
#[derive(Clone, Copy)]
struct Gap {
    left: Place,
    right: Place,
    is_right_on_hull: bool,
    /// The weights that found `left`, if it was the next point from the left. Keeping them keeps the solver's state.
    walk: Option<Place>,
}

impl Gap {
    fn sides(&self) -> Place {
        [self.right[0] - self.left[0], self.left[1] - self.right[1]]
    }

    fn has_room(&self) -> bool {
        self.sides().iter().all(|&side| side > 1)
    }

    /// The least weights under which both ends cost the same.
    fn diagonal(&self) -> Place {
        let [width, height] = self.sides();
        [height, width].map(|weight| weight / width.gcd(&height))
    }

    fn holds(&self, place: Place) -> bool {
        self.left[0] < place[0] && place[0] < self.right[0]
    }
}

#[derive(Clone, Copy, PartialEq, Eq)]
enum Progress {
    Searching,
    /// The rival has found the whole front.
    Overtaken,
    Stopped,
}

pub struct TwoGoals<'a, 'b> {
    ranking: &'b mut Ranking<'a>,
    sums: [Sum; 2],
    weights: Place,
    points: Vec<(Place, Solution)>,
    rival: Option<Rival>,
    progress: Progress,
}

impl<'a, 'b> TwoGoals<'a, 'b> {
    /// The product of the sums' spans must be far within the range of costs.
    pub fn front(ranking: &'b mut Ranking<'a>, inquiry: &mut Inquiry) -> Result<Optima> {
        let sums = [0, 1].map(|goal| ranking.sums[goal].in_steps());
        let (points, progress) = (Vec::new(), Progress::Searching);
        let mut this = Self { ranking, sums, weights: [0, 0], points, rival: None, progress };
        this.hull(inquiry)?;
        this.points.sort_unstable_by_key(|point| point.0);
        Ok(Optima::new(this.points.into_iter().map(|point| point.1).collect(), this.progress != Progress::Stopped))
    }

    /// Fills each edge as soon as it is known, while the solver still has the bound that proves it.
    fn hull(&mut self, inquiry: &mut Inquiry) -> Result<()> {
        self.weigh([self.sums[1].span() + 1, 1])?;
        let Some(left) = self.probe(inquiry, |_| true)?.filter(|left| left[1] > 0) else { return Ok(()) };
        self.weigh([1, self.sums[0].span() + 1 - left[0]])?;
        let Some(right) = self.probe(inquiry, |place| place != left)? else { return Ok(()) };
        let whole = Gap { left, right, is_right_on_hull: true, walk: None };
        self.rival = whole.has_room().then(|| Rival::new(&self.ranking.workspace.solver, left, right)).flatten();
        let mut open = vec![whole];
        while let Some(gap) = self.next_of(&mut open, inquiry)? {
            self.weigh(gap.diagonal())?;
            match self.probe(inquiry, |place| gap.holds(place))? {
                Some(place) => open.extend([Gap { right: place, ..gap }, Gap { left: place, ..gap }]),
                None => self.fill(gap, inquiry)?,
            }
        }
        Ok(())
    }

    /// The next gap with room for a point, unless the rival's turn leaves nothing to do.
    fn next_of(&mut self, gaps: &mut Vec<Gap>, inquiry: &mut Inquiry) -> Result<Option<Gap>> {
        let gap =
            std::iter::from_fn(|| gaps.pop()).find(Gap::has_room).filter(|_| self.progress == Progress::Searching);
        let Some(rival) = self.rival.as_mut().filter(|_| gap.is_some()) else { return Ok(gap) };
        let (ranking, sums) = (&*self.ranking, &self.sums);
        let read = |model: Model| Ok((place_of(sums, model), ranking.solution(model)?));
        let Some(front) = rival.run(&ranking.workspace, sums, self.points.len(), inquiry, read)? else {
            return Ok(gap);
        };
        (self.points, self.progress) = (front, Progress::Overtaken);
        Ok(None)
    }

    /// A gap is either split at the optimum of its diagonal, which takes two solves a point, or walked from the left.
    fn fill(&mut self, edge: Gap, inquiry: &mut Inquiry) -> Result<()> {
        let mut gaps = vec![edge];
        while let Some(gap) = self.next_of(&mut gaps, inquiry)? {
            let (diagonal, [width, height]) = (gap.diagonal(), gap.sides());
            let splits = width.min(height) <= NARROW || diagonal.iter().all(|&weight| weight <= SMALL_WEIGHT);
            let weights = if splits { diagonal } else { gap.walk.unwrap_or([height, 1]) };
            self.weigh(weights)?;
            let solver = &mut self.ranking.workspace.solver;
            solver.try_push()?;
            solver.try_add(self.sums[1].below(gap.left[1]))?;
            // Beyond a point of the hull, nothing is cheap enough for a walk.
            if splits || !gap.is_right_on_hull {
                solver.try_add(self.sums[0].below(gap.right[0]))?;
            }
            solver.set_cost_limit(Some(weights[0] * (gap.right[0] - 1) + weights[1] * (gap.left[1] - 1) + 1));
            let found = self.probe(inquiry, |place| gap.holds(place))?;
            self.ranking.workspace.solver.pop()?;
            if let Some(place) = found {
                gaps.push(Gap { left: place, walk: (!splits).then_some(weights), ..gap });
                gaps.extend(splits.then_some(Gap { right: place, is_right_on_hull: false, walk: None, ..gap }));
            }
        }
        self.ranking.workspace.solver.set_cost_limit(None);
        Ok(())
    }

    fn weigh(&mut self, weights: Place) -> Result<()> {
        if std::mem::replace(&mut self.weights, weights) == weights {
            return Ok(());
        }
        let terms = self
            .sums
            .iter()
            .zip(weights)
            .flat_map(|(sum, weight)| sum.terms.iter().map(move |&(cost, literal)| (cost * weight, literal)));
        self.ranking.workspace.solver.set_objective(Objective::new(terms))
    }

    /// Solves, and keeps the optimum if it is a new point. Otherwise the result is `None`.
    fn probe(&mut self, inquiry: &mut Inquiry, is_new: impl Fn(Place) -> bool) -> Result<Option<Place>> {
        let status = inquiry.solve(&mut self.ranking.workspace.solver)?;
        if status != Status::Optimal {
            if status != Status::Unsatisfiable {
                self.progress = Progress::Stopped;
            }
            return Ok(None);
        }
        let model = self.ranking.workspace.solver.model()?;
        let place = place_of(&self.sums, model);
        if !is_new(place) {
            return Ok(None);
        }
        self.points.push((place, self.ranking.solution(model)?));
        Ok(Some(place))
    }
}
