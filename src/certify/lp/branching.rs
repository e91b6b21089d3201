//! Reliability branching (Achterberg, Koch and Martin 2005).

use super::relaxation::{Relaxation, TOLERANCE};
use crate::certify::engine::Engine;
use crate::certify::parameters::*;
use crate::lp::Status;
use crate::meter::Meter;
use crate::model::Lit;

pub struct Branching {
    /// By literal: the sum of the gains for each unit that it was moved, and how many there were. The last entry has all.
    gains: Vec<(f64, f64)>,
    /// By level: the decision that was taken there, with its value and the gap, and which of its sides have been measured.
    path: Vec<(Lit, f64, f64, [bool; 2])>,
}

impl Branching {
    pub fn new(var_count: usize) -> Self {
        Self { gains: vec![(0.0, 0.0); 2 * var_count + 1], path: Vec::new() }
    }

    fn note(&mut self, lit: Lit, value: f64, gain: f64) {
        for index in [lit.index(), self.gains.len() - 1] {
            self.gains[index] = (self.gains[index].0 + gain.max(0.0) / (1.0 - value), self.gains[index].1 + 1.0);
        }
    }

    fn estimate(&self, lit: Lit, value: f64) -> f64 {
        let own = Some(self.gains[lit.index()]).filter(|own| own.1 > 0.0).unwrap_or(self.gains[self.gains.len() - 1]);
        (1.0 - value) * if own.1 > 0.0 { own.0 / own.1 } else { 1.0 }
    }

    /// Measures the branch that has just been solved: a decision, or its negation after a backjump.
    pub fn record(&mut self, engine: &Engine, relaxation: &Relaxation) {
        let level = engine.trail.level() as usize;
        self.path.truncate(level + 1);
        let is_flipped = self.path.len() > level;
        if let Some((lit, value, gap, measured)) = self.path.last_mut()
            && engine.trail.value(*lit) == Some(!is_flipped)
            && !std::mem::replace(&mut measured[usize::from(is_flipped)], true)
        {
            let (lit, value, gain) =
                (lit.signed(!is_flipped), if is_flipped { 1.0 - *value } else { *value }, *gap - relaxation.gap());
            self.note(lit, value, gain);
        }
    }

    /// A literal of fractional value, on the side that promises to fail sooner. The LP is at its optimum.
    pub fn choose(&mut self, engine: &Engine, relaxation: &mut Relaxation, meter: &mut Meter) -> Option<Lit> {
        let (gap, least) = (relaxation.gap(), 1e-6 * relaxation.gap().abs().max(TOLERANCE));
        let score = |gains: [f64; 2]| gains[0].clamp(least, gap.max(least)) * gains[1].clamp(least, gap.max(least));
        let mut candidates = Vec::new();
        for (column, (var, &value)) in relaxation.vars.iter().zip(relaxation.lp.values()).enumerate() {
            if value > TOLERANCE && value < 1.0 - TOLERANCE && engine.trail.is_open(var.positive()) {
                let gains = [self.estimate(var.lit(false), 1.0 - value), self.estimate(var.lit(true), value)];
                candidates.push((column, value, gains));
            }
        }
        candidates.sort_by(|a, b| score(b.2).total_cmp(&score(a.2)));
        meter.spend(relaxation.vars.len() as u64 / 2 + 20 * candidates.len() as u64);
        let (mut best, mut misses, mut is_saved) = (None::<(f64, Lit, f64)>, 0, false);
        for (column, value, mut gains) in candidates {
            let var = relaxation.vars[column];
            let sides = [(var.lit(false), 1.0 - value), (var.lit(true), value)];
            if sides.iter().any(|side| self.gains[side.0.index()].1 < RELIABILITY) {
                if !std::mem::replace(&mut is_saved, true) {
                    relaxation.lp.save(true);
                }
                for (gain, (lit, value)) in gains.iter_mut().zip(sides) {
                    *gain = try_side(column, lit.is_positive(), relaxation, meter);
                    self.note(lit, value, gain.min(gap));
                }
            }
            let (lit, value) = sides[usize::from(gains[1] >= gains[0])];
            let score = if gains.contains(&f64::INFINITY) { f64::INFINITY } else { score(gains) };
            misses += 1;
            if best.is_none_or(|best| score > best.0) {
                (best, misses) = (Some((score, lit, value)), 0);
            }
            if misses >= STRONG_BRANCHING.0 || score == f64::INFINITY || meter.is_stopped() {
                break;
            }
        }
        relaxation.lp.release();
        let (_, lit, value) = best?;
        self.path.truncate(engine.trail.level() as usize);
        self.path.resize(engine.trail.level() as usize + 1, (lit, value, gap, [false; 2]));
        Some(lit)
    }
}

/// How much the bound rises in a few iterations, which is infinitely if the side fails.
fn try_side(column: usize, value: bool, relaxation: &mut Relaxation, meter: &mut Meter) -> f64 {
    let (before, cutoff) = (relaxation.lp.objective(), relaxation.safe_cutoff());
    relaxation.lp.fix(column, Some(value));
    let status = meter.with_budget(u64::MAX, |meter| relaxation.lp.solve(cutoff, &mut { STRONG_BRANCHING.1 }, meter));
    let gain = if matches!(status, Status::Infeasible | Status::Cutoff) {
        f64::INFINITY
    } else {
        relaxation.lp.objective() - before
    };
    relaxation.lp.restore();
    gain.max(0.0)
}
