//! What a solver has learned, as lines of a saved solver. `docs/state.md` describes them.

use std::str::FromStr;

use super::knowledge::{Knowledge, Premise};
use crate::error::Result;
use crate::format::trace::{Saved, SavedWriter};
use crate::model::{Cost, HardId, Literal, SoftId};
use crate::search::Leader;
use crate::strategy::cores::{CountedCore, Member};

/// It ends the members of a counted core, and then its silent members.
const DIVIDER: &str = "/";

pub fn write(knowledge: &Knowledge, writer: &mut SavedWriter) {
    knowledge.models.iter().for_each(|model| writer.record("model", model.iter().map(|literal| literal.get())));
    for (premises, lower) in &knowledge.bounds {
        let words = lower.iter().map(Cost::to_string).chain(premises.iter().map(premise_word));
        writer.record(if lower.is_some() { "bound" } else { "refuted" }, words);
    }
    knowledge.cores.iter().for_each(|core| writer.record("core", core.iter().map(premise_word)));
    for CountedCore { members, least, silent, assumptions, amount } in &knowledge.counted_cores {
        let lists = [members, silent].into_iter().flat_map(|list| list.iter().map(member_word).chain([DIVIDER.into()]));
        let numbers = [amount.to_string(), least.to_string()].into_iter();
        writer.record("counted", numbers.chain(lists).chain(assumptions.iter().map(premise_word)));
    }
    if let Some(Leader { name, usual, total }) = &knowledge.leader {
        writer.record("leader", [name.clone(), usual.to_string(), total.to_string()]);
    }
    knowledge.last_premises.iter().for_each(|premises| writer.record("solved", premises.iter().map(premise_word)));
}

fn premise_word(premise: &Premise) -> String {
    match premise {
        Premise::Literal(literal) => literal.get().to_string(),
        Premise::Soft(id) => id.as_hard().map_or_else(|| format!("s{}", id.get()), |id| format!("r{}", id.get())),
        Premise::Scope(index) => format!("p{index}"),
    }
}

fn member_word(member: &Member<Premise>) -> String {
    match member {
        Member::Unless(premise) => premise_word(premise),
        Member::AtLeast { core, count } => format!("{core}:{count}"),
    }
}

pub fn read(saved: &Saved) -> Result<Knowledge> {
    let bound = |words: &[String]| Some((premises(words.get(1..)?)?, Some(words.first()?.parse().ok()?)));
    let model = |numbers: &[i32]| numbers.iter().map(|&number| Literal::new(number).ok()).collect();
    let mut bounds = parse_all(saved, "bound", bound)?;
    bounds.extend(parse_all(saved, "refuted", |words| Some((premises(words)?, None)))?);
    Ok(Knowledge {
        models: parse_all(saved, "model", model)?,
        bounds,
        cores: parse_all(saved, "core", premises)?,
        counted_cores: parse_all(saved, "counted", counted_core)?,
        leader: parse_all(saved, "leader", leader)?.pop(),
        last_premises: parse_all(saved, "solved", premises)?.pop(),
    })
}

fn parse_all<F: FromStr, T>(saved: &Saved, word: &str, parse: impl Fn(&[F]) -> Option<T>) -> Result<Vec<T>> {
    saved.records(word)?.iter().map(|fields| parse(fields).ok_or_else(|| saved.malformed(word))).collect()
}

fn premise(word: &str) -> Option<Premise> {
    match word.split_at_checked(1)? {
        ("s", id) => Some(Premise::Soft(SoftId::new(id.parse().ok()?))),
        ("r", id) => Some(Premise::Soft(HardId::new(id.parse().ok()?).as_soft())),
        ("p", index) => Some(Premise::Scope(index.parse().ok()?)),
        _ => Some(Premise::Literal(Literal::new(word.parse().ok()?).ok()?)),
    }
}

fn premises(words: &[String]) -> Option<Vec<Premise>> {
    words.iter().map(|word| premise(word)).collect()
}

fn members(words: &[String]) -> Option<Vec<Member<Premise>>> {
    let member = |word: &String| match word.split_once(':') {
        Some((core, count)) => Some(Member::AtLeast { core: core.parse().ok()?, count: count.parse().ok()? }),
        None => premise(word).map(Member::Unless),
    };
    words.iter().map(member).collect()
}

fn counted_core(words: &[String]) -> Option<CountedCore<Premise>> {
    let [amount, least, lists @ ..] = words else { return None };
    let [counted, silent, assumptions] = lists.split(|word| word == DIVIDER).collect::<Vec<_>>().try_into().ok()?;
    Some(CountedCore {
        members: members(counted)?,
        least: least.parse().ok()?,
        silent: members(silent)?,
        assumptions: premises(assumptions)?,
        amount: amount.parse().ok()?,
    })
}

fn leader(words: &[String]) -> Option<Leader> {
    let [name, usual, total] = words else { return None };
    Some(Leader { name: name.clone(), usual: usual.parse().ok()?, total: total.parse().ok()? })
}
