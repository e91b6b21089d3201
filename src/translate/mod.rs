//! Restates a problem in what one file format can say, with the same optimum up to a constant. These are the
//! translations of Manquinho, Marques-Silva and Planes (2009), section 2.3, extended to everything a problem can hold.
//!
//! The problem's variables keep their numbers, and new ones are numbered after them.

mod builder;

use builder::Builder;

use crate::error::{Error, Result};
use crate::format::{Document, Format, Linear};
use crate::model::{Cost, Literal, Objective, Problem, Shape, Soft};
use crate::options::Encoding;

/// The MaxSAT Evaluation's limits on one weight and on their sum.
const WCNF_WEIGHT: Cost = i64::MAX as Cost;
const WCNF_WEIGHT_SUM: Cost = u64::MAX as Cost - 1;

pub fn translate(problem: &Problem, limit: Option<Cost>, format: Format, encoding: Encoding) -> Result<Document> {
    let is_clausal = matches!(format, Format::Wcnf | Format::Cnf);
    let mut builder = Builder::new(problem, is_clausal.then_some(encoding));
    for constraint in problem.constraints().iter().chain(problem.held().map(|soft| &soft.constraint)) {
        builder.linearise(constraint).into_iter().for_each(|linear| builder.require(linear));
    }
    let mut costs: Vec<(Cost, Literal)> = problem.literal_costs().collect();
    let products = problem.product_costs().iter().filter(|term| term.0 != 0);
    costs.extend(products.map(|(cost, factors)| (*cost, builder.product(factors))));

    let greatest = problem.least_cost() + (problem.magnitude() - problem.offset().unsigned_abs()) as Cost;
    let limit = limit.filter(|&limit| format == Format::Wbo || limit <= greatest);
    for soft in problem.softs().iter().filter(|soft| soft.weight > 0) {
        let charged = state_soft(&mut builder, soft, format, limit.is_some());
        costs.extend(charged.map(|literal| (soft.weight, literal)));
    }
    if let Some(limit) = limit.filter(|_| format != Format::Wbo) {
        let terms = costs.iter().map(|&(cost, literal)| ((-cost).into(), literal));
        builder.require(Linear::at_least(terms, num_bigint::BigInt::from(problem.offset()) + 1 - limit));
    }

    let mut document = builder.finish()?;
    document.offset = if format == Format::Opb { problem.offset() } else { problem.least_cost() };
    // A negative cost is a constant, and a positive cost on the negation.
    let wishes = costs.iter().map(|&(cost, literal)| (cost.abs(), if cost > 0 { !literal } else { literal }));
    match format {
        Format::Opb => {
            let has_costs = !costs.is_empty() || !problem.softs().is_empty() || document.offset != 0;
            document.objective = has_costs.then(|| Objective::new(costs));
        }
        Format::Wbo => {
            document.soft_constraints.extend(wishes.map(|(weight, literal)| (weight, Linear::clause(&[literal]))));
            match limit.and_then(|limit| limit.checked_sub(document.offset).or((limit < 0).then_some(0))) {
                // A top has to be positive.
                Some(..=0) => document.clauses.push(&[]),
                top => document.top = top,
            }
        }
        Format::Wcnf | Format::Cnf => {
            document.soft_clauses.extend(wishes.map(|(weight, literal)| (weight, [literal].into())));
            fit_weights(&mut document, format)?;
        }
    }
    Ok(document)
}

/// Writes a soft constraint as such where the format allows. Otherwise returns the literal to charge for it, which a
/// cost limit outside WBO needs in any case.
fn state_soft(builder: &mut Builder, soft: &Soft, format: Format, is_limited: bool) -> Option<Literal> {
    match (&soft.constraint.0, format) {
        (Shape::Clause(clause), Format::Wcnf | Format::Cnf) if !is_limited => {
            builder.document.soft_clauses.push((soft.weight, clause.clone()));
            return None;
        }
        (Shape::Clause(unit), Format::Wcnf | Format::Cnf) if unit.len() == 1 => return Some(!unit[0]),
        _ => {}
    }
    let mut parts = builder.linearise(&soft.constraint);
    if format == Format::Wbo && parts.len() == 1 {
        builder.document.soft_constraints.push((soft.weight, parts.remove(0)));
        return None;
    }
    let selector = builder.new_variable();
    parts.into_iter().flat_map(Linear::inequalities).for_each(|part| builder.require(part.unless(selector)));
    Some(selector)
}

/// Spreads a weight that is too large for one clause over copies of it.
fn fit_weights(document: &mut Document, format: Format) -> Result<()> {
    let sum: Cost = document.soft_clauses.iter().map(|soft| soft.0).sum();
    if format == Format::Cnf && sum > 0 {
        return Err(Error::Unsupported("CNF cannot state costs: write WCNF, OPB or WBO".into()));
    }
    if sum > WCNF_WEIGHT_SUM {
        let reason = format!("the weights sum to {sum}, but WCNF allows at most 2^64 - 2: write OPB or WBO");
        return Err(Error::Unsupported(reason));
    }
    if let Some((weight, clause)) = document.soft_clauses.iter_mut().find(|soft| soft.0 > WCNF_WEIGHT) {
        *weight -= WCNF_WEIGHT;
        let copy = clause.clone();
        document.soft_clauses.push((WCNF_WEIGHT, copy));
    }
    Ok(())
}
