//! One round of cuts at the root: cliques, single rows rounded (Marchand and Wolsey 2001), and Gomory's cuts. Only the
//! cuts that are chosen are proved.

use rustc_hash::{FxHashMap, FxHashSet};

use super::relaxation::{Constraint, Relaxation, TOLERANCE};
use super::rounding::{Rounded, round};
use crate::certify::engine::Engine;
use crate::certify::parameters::*;
use crate::meter::Meter;
use crate::model::Lit;
use crate::proof::Proof;

/// Multipliers are rounded to this denominator. It has all small factors, so simple fractions stay exact.
const DENOMINATOR: i128 = 720_720 << 14;

/// Returns whether any cut was added.
pub fn separate(relaxation: &mut Relaxation, engine: &mut Engine, proof: &mut Proof, meter: &mut Meter) -> bool {
    let mut candidates = Vec::new();
    of_tableau(relaxation, &mut candidates, meter);
    of_rows(relaxation, &mut candidates, meter);
    candidates.sort_by(|a, b| b.0.total_cmp(&a.0));
    let known = relaxation.active.len();
    let (mut chosen, mut direction) = (Vec::<Rounded>::new(), vec![0.0; relaxation.point.len()]);
    let mut terms_left = 2000 + relaxation.lp.cell_count() / 5;
    for (_, candidate) in candidates {
        let length = norm(&candidate);
        let set = |share: f64, direction: &mut Vec<f64>| {
            for &(coefficient, lit) in &candidate.cut.terms {
                direction[lit.index()] = share * coefficient as f64 / length;
                direction[(!lit).index()] = -direction[lit.index()];
            }
        };
        set(1.0, &mut direction);
        let is_new = chosen.iter().all(|other| {
            meter.spend(other.cut.terms.len() as u64);
            let product: f64 = other.cut.terms.iter().map(|term| term.0 as f64 * direction[term.1.index()]).sum();
            product < MOST_PARALLEL * norm(other)
        });
        set(0.0, &mut direction);
        if is_new && chosen.len() < CUTS_PER_ROUND.1 && terms_left > 0 {
            terms_left = terms_left.saturating_sub(candidate.cut.terms.len());
            chosen.push(candidate);
        }
    }
    chosen.into_iter().for_each(|cut| add(cut, relaxation, engine, proof, meter));
    add_cliques(relaxation, engine, proof, meter);
    engine.backjump(0);
    meter.stats.lp_cuts += (relaxation.active.len() - known) as u64;
    relaxation.active.len() > known
}

fn norm(rounded: &Rounded) -> f64 {
    rounded.cut.terms.iter().map(|term| (term.0.min(rounded.cut.degree) as f64).powi(2)).sum::<f64>().sqrt().max(1.0)
}

/// The cut with how far it is from the point, if that is far enough.
fn rate(rounded: Option<Rounded>, relaxation: &Relaxation, meter: &mut Meter) -> Option<(f64, Rounded)> {
    let rounded = rounded?;
    meter.spend(30 + 10 * rounded.cut.terms.len() as u64);
    let efficacy = -relaxation.activity(&rounded.cut) / norm(&rounded);
    let is_sparse = rounded.cut.terms.len() <= 500 + relaxation.vars.len() / 4;
    (efficacy > LEAST_EFFICACY && is_sparse && rounded.cut.degree > 0).then_some((efficacy, rounded))
}

fn is_fractional(value: f64) -> bool {
    (0.01..0.99).contains(&value)
}

fn of_tableau(relaxation: &mut Relaxation, candidates: &mut Vec<(f64, Rounded)>, meter: &mut Meter) {
    let values = relaxation.lp.values()[..relaxation.vars.len()].iter().zip(0..).filter(|pair| is_fractional(*pair.0));
    let mut columns: Vec<(f64, usize)> =
        values.map(|(value, column)| (value * (1.0 - value) / relaxation.lp.weight(column), column)).collect();
    columns.sort_by(|a, b| b.0.total_cmp(&a.0));
    let mut entries = Vec::new();
    for &(_, column) in columns.iter().take(CUTS_PER_ROUND.0) {
        relaxation.lp.multipliers(column, &mut entries);
        let row = |index: usize| &relaxation.active[index];
        let scaled = entries.iter().map(|entry| (entry.at(), entry.value * row(entry.at()).scale * DENOMINATOR as f64));
        let size: f64 = scaled.clone().map(|part| (part.1.abs() + DENOMINATOR as f64) * row(part.0).sum).sum();
        let parts: Vec<(usize, i128)> =
            scaled.map(|part| (part.0, part.1.round() as i128)).filter(|part| part.1 != 0).collect();
        meter.spend(parts.iter().map(|part| 10 + 3 * row(part.0).row.terms.len() as u64).sum());
        relaxation.lp.charge(meter);
        if size < 2f64.powi(110) && !meter.is_stopped() {
            candidates.extend(rate(round(relaxation, &parts, DENOMINATOR, 0.5), relaxation, meter));
        }
    }
}

fn of_rows(relaxation: &mut Relaxation, candidates: &mut Vec<(f64, Rounded)>, meter: &mut Meter) {
    for index in 0..relaxation.active.len() {
        let Constraint { row, scale, opposite, is_cut, .. } = &relaxation.active[index];
        meter.spend(2 + row.terms.len() as u64 / 2);
        if *is_cut || *scale == 1.0 || relaxation.activity(row) * scale > 0.5 || meter.is_stopped() {
            continue;
        }
        let fractional = row.terms.iter().filter(|term| is_fractional(relaxation.point[term.1.index()]));
        let mut divisors: Vec<i128> = fractional.map(|term| term.0.into()).chain([row.largest().into()]).collect();
        divisors.sort_unstable();
        divisors.dedup();
        let signs = if opposite.is_some() { &[1, -1][..] } else { &[1] };
        let mut best: Option<(f64, Rounded)> = None;
        for (&divisor, &sign) in
            divisors.iter().rev().take(6).flat_map(|divisor| signs.iter().map(move |sign| (divisor, sign)))
        {
            for (factor, threshold) in [(1, 0.5), (2, 0.5), (4, 0.5), (1, TOLERANCE), (1, 1.0 - TOLERANCE)] {
                let rated = rate(round(relaxation, &[(index, sign * factor)], divisor, threshold), relaxation, meter);
                best = best.into_iter().chain(rated).max_by(|a, b| a.0.total_cmp(&b.0));
            }
        }
        candidates.extend(best);
    }
}

/// Proves the cut, and adds it with small coefficients.
fn add(rounded: Rounded, relaxation: &mut Relaxation, engine: &mut Engine, proof: &mut Proof, meter: &Meter) {
    let exact = rounded.prove(proof);
    let mut cut = rounded.cut;
    engine.ticks += 100 + 30 * cut.terms.len() as u64;
    engine.discard(exact);
    proof.push(exact).tighten(&mut cut);
    let divisor = 1 + cut.largest() / LARGEST_CUT_COEFFICIENT.get(meter.tuning);
    let is_lowered = |term: &(i128, Lit)| relaxation.point[term.1.index()] > 0.5 || 100 * (term.0 % divisor) < divisor;
    let loss: i128 = cut.terms.iter().filter(|term| is_lowered(term)).map(|term| term.0 % divisor).sum();
    if loss < cut.degree {
        proof.divide(&mut cut, &divisor, is_lowered);
        proof.tighten(&mut cut);
        if let Some(cut) = cut.narrow().filter(|cut| relaxation.activity(cut) < 0.0 && !cut.terms.is_empty()) {
            return relaxation.activate(Constraint::new(cut, proof.derive(), true));
        }
    }
    proof.abandon();
}

/// Grows a clique from each fractional literal, by what propagation shows to exclude each other.
fn add_cliques(relaxation: &mut Relaxation, engine: &mut Engine, proof: &mut Proof, meter: &mut Meter) {
    let value = |relaxation: &Relaxation, lit: Lit| relaxation.point[lit.index()];
    let mut seeds: Vec<Lit> = relaxation.vars.iter().flat_map(|var| [var.lit(true), var.lit(false)]).collect();
    seeds.retain(|&lit| is_fractional(value(relaxation, lit)));
    seeds.sort_by(|&a, &b| value(relaxation, b).total_cmp(&value(relaxation, a)));
    let (mut rivals, mut used) = (FxHashMap::<Lit, Vec<Lit>>::default(), FxHashSet::default());
    let end = meter.ticks() + CLIQUE_EFFORT.1 + 10 * relaxation.lp.cell_count() as u64;
    for seed in seeds {
        if used.contains(&seed) {
            continue;
        }
        let (mut clique, mut candidates, mut weight) = (Vec::new(), vec![seed], 0.0);
        // Literals of value 0 only strengthen a clique that is violated already.
        while let Some(lit) = candidates.pop().filter(|&lit| value(relaxation, lit) > TOLERANCE || weight > 1.02) {
            let own = rivals.entry(lit).or_insert_with(|| {
                let mut own: Vec<Lit> = engine.implications(lit, proof).iter().map(|&other| !other).collect();
                own.sort_unstable();
                own
            });
            if clique.is_empty() {
                candidates.clone_from(own);
                candidates.sort_by(|&a, &b| value(relaxation, a).total_cmp(&value(relaxation, b)));
            }
            engine.ticks += 10 + 4 * candidates.len() as u64;
            candidates.retain(|other| own.binary_search(other).is_ok());
            clique.push(lit);
            weight += value(relaxation, lit);
            engine.charge(meter);
            if meter.ticks() > end || meter.is_stopped() {
                return;
            }
        }
        if let Some((row, id)) = (weight > 1.02).then(|| engine.prove_clique(&clique, proof)).flatten() {
            used.extend(clique);
            relaxation.activate(Constraint::new(row, id, true));
        }
    }
}
