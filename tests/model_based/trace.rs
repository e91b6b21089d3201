//! Sequences as traces that `corelax` replays. Comments hold what a trace cannot say: rejected calls, and how each
//! solve was watched.

use std::fmt::{self, Display, Formatter};
use std::str::FromStr;

use corelax::{Cost, Relation};

use crate::call::{Call, Rule, Watch};
use crate::reference::Reference;
use crate::session::{Session, Solve};

const RELATIONS: [(&str, Relation); 4] =
    [(">=", Relation::AtLeast), ("<=", Relation::AtMost), ("=", Relation::Equal), ("!=", Relation::NotEqual)];

fn write_terms(f: &mut Formatter, terms: &[(impl Display, i32)]) -> fmt::Result {
    terms.iter().try_for_each(|(coefficient, literal)| {
        write!(f, "{coefficient:+} {}x{} ", if *literal < 0 { "~" } else { "" }, literal.abs())
    })
}

impl Display for Rule {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        if self.is_clause {
            self.literals().try_for_each(|literal| write!(f, "{literal} "))?;
            return f.write_str("0");
        }
        write_terms(f, &self.terms)?;
        write!(f, "{} {} ;", RELATIONS.iter().find(|pair| pair.1 == self.relation).unwrap().0, self.bound)
    }
}

impl Display for Call {
    fn fmt(&self, f: &mut Formatter) -> fmt::Result {
        match self {
            Self::Add(rule) => write!(f, "{} {rule}", if rule.is_clause { "h" } else { "hard-pb" }),
            Self::AddSoft(rule, weight) => {
                write!(f, "{} {weight} {rule}", if rule.is_clause { "soft-clause" } else { "soft-pb" })
            }
            Self::SetWeight(id, weight) => write!(f, "weight {id} {weight}"),
            Self::SetLiteralCost(literal, cost) => write!(f, "w {literal} {cost}"),
            Self::SetObjective(terms, offset) => {
                f.write_str("objective ")?;
                write_terms(f, terms)?;
                write!(f, "{offset:+} ;")
            }
            Self::Push => f.write_str("push"),
            Self::Pop => f.write_str("pop"),
            Self::Assume(literal) => write!(f, "a {literal}"),
            Self::AssumeSoft(id) => write!(f, "assume-soft {id}"),
            Self::Hint(literal) => write!(f, "hint {literal}"),
            Self::SetCostLimit(Some(limit)) => write!(f, "limit {limit}"),
            Self::SetCostLimit(None) => f.write_str("limit none"),
            Self::SetOption(name, value) => write!(f, "option {name}={value}"),
            Self::Solve(_) => f.write_str("s"),
        }
    }
}

/// What a replay should expect of a solve: the judge's answer, never the solver's.
fn expectation(solve: &Solve, watch: Watch) -> String {
    let stop = match watch {
        Watch::Quiet | Watch::Reports => None,
        Watch::StopAtPoll(poll) | Watch::PanicAtPoll(poll) => Some(poll),
        Watch::InterruptFirst | Watch::StopAtReport(_) => Some(solve.polls),
    };
    match (solve.finding.cost, stop) {
        (Some(cost), Some(poll)) => format!("10 {cost} {poll}"),
        (None, Some(poll)) => format!("0 0 {poll}"),
        (Some(cost), None) => format!("{} {cost}", if solve.finding.is_exact() { 30 } else { 10 }),
        (None, None) => format!("{} 0", if solve.finding.is_exact() { 20 } else { 0 }),
    }
}

pub fn write(session: &Session) -> String {
    let (mut reference, mut solves) = (Reference::default(), session.solves.iter());
    let lines = session.calls.iter().map(|call| match (reference.apply(call), call) {
        (false, _) => format!("c rejected {call}\n"),
        (true, Call::Solve(watch)) => {
            let expected = solves.next().map(|solve| expectation(solve, *watch)).unwrap_or_default();
            let comment = if *watch == Watch::Quiet { String::new() } else { format!("c watch {watch:?}\n") };
            format!("{comment}s {expected}\n")
        }
        (true, _) => format!("{call}\n"),
    });
    format!("p trace 1\n{}", lines.collect::<String>())
}

fn number<T: FromStr>(word: &str) -> T {
    word.parse().unwrap_or_else(|_| panic!("'{word}' is not a number in range"))
}

fn read_terms<T: FromStr>(words: &[&str]) -> Vec<(T, i32)> {
    words.chunks(2).map(|term| (number(term[0]), number(&term[1].replace('~', "-").replace('x', "")))).collect()
}

fn read_rule(words: &[&str]) -> Rule {
    match words {
        [terms @ .., symbol, bound, ";"] => {
            let relation = RELATIONS.iter().find(|pair| pair.0 == *symbol).unwrap().1;
            Rule::linear(read_terms(terms), relation, number(bound))
        }
        _ => Rule::clause(words.iter().map(|word| number(word)).take_while(|&literal| literal != 0)),
    }
}

fn read_watch(text: &str) -> Watch {
    let count = text.trim_matches(|character: char| !character.is_ascii_digit()).parse().unwrap_or(0);
    let counted = [Watch::StopAtPoll, Watch::StopAtReport, Watch::PanicAtPoll].map(|watch| watch(count));
    counted
        .into_iter()
        .chain([Watch::Reports, Watch::InterruptFirst])
        .find(|watch| format!("{watch:?}") == text)
        .unwrap()
}

/// Reads what [`write`] wrote.
pub fn read(text: &str) -> Vec<Call> {
    let (mut calls, mut watch) = (Vec::new(), Watch::Quiet);
    for line in text.lines() {
        let words: Vec<&str> = line.trim_start_matches("c rejected").split_whitespace().collect();
        calls.push(match words[..] {
            ["c", "watch", text] => {
                watch = read_watch(text);
                continue;
            }
            [] | ["c" | "p", ..] => continue,
            ["h" | "hard-pb", ref rule @ ..] => Call::Add(read_rule(rule)),
            ["soft-clause" | "soft-pb", weight, ref rule @ ..] => Call::AddSoft(read_rule(rule), number(weight)),
            ["weight", id, weight] => Call::SetWeight(number(id), number(weight)),
            ["w", literal, cost] => Call::SetLiteralCost(number(literal), number(cost)),
            ["objective", ref terms @ .., offset, ";"] => Call::SetObjective(read_terms(terms), number(offset)),
            ["push"] => Call::Push,
            ["pop"] => Call::Pop,
            ["a", literal] => Call::Assume(number(literal)),
            ["assume-soft", id] => Call::AssumeSoft(number(id)),
            ["hint", literal] => Call::Hint(number(literal)),
            ["limit", limit] => Call::SetCostLimit((limit != "none").then(|| number::<Cost>(limit))),
            ["option", setting] => setting.split_once('=').map(|(name, value)| Call::option(name, value)).unwrap(),
            ["s", ..] => Call::Solve(std::mem::replace(&mut watch, Watch::Quiet)),
            _ => panic!("not a call: {line}"),
        });
    }
    calls
}
