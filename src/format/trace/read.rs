//! Reads traces.

use super::{Call, Ending, Question, Reply, Step, Trace, VERSION};
use crate::error::Result;
use crate::format::dimacs::{self, COMMENT};
use crate::format::limits::NAME_LENGTH;
use crate::format::scanner::{Scanner, quote};
use crate::format::sum::SumReader;
use crate::model::{Constraint, Cost, FlatLists, Goal, HardId, Literal, Objective, Shape, SoftId};

type ReadCall = fn(&mut Line) -> Result<Call>;

/// Every call but `h`, by its first word.
const CALLS: [(&str, ReadCall); 27] = [
    ("w", |line| Ok(Call::SetLiteralCost(line.literal()?, line.cost("a cost")?))),
    ("a", |line| line.literal().map(Call::Assume)),
    ("s", |line| line.ending().map(Call::Solve)),
    ("hard-pb", |line| line.constraint(0).map(Call::Add)),
    ("soft-clause", |line| line.cost("a weight").and_then(|weight| Ok(Call::AddSoft(line.clause()?, weight)))),
    ("soft-pb", |line| {
        let weight = line.cost("a weight")?;
        Ok(Call::AddSoft(line.constraint(0)?, weight))
    }),
    ("weight", |line| Ok(Call::SetWeight(line.id()?, line.cost("a weight")?))),
    ("objective", |line| Ok(Call::SetObjective(Box::new(line.objective()?)))),
    ("push", |_| Ok(Call::Push)),
    ("pop", |_| Ok(Call::Pop)),
    ("assume-soft", |line| line.id().map(Call::AssumeSoft)),
    ("hint", |line| line.literal().map(Call::Hint)),
    ("limit", |line| line.limit().map(Call::SetCostLimit)),
    ("option", |line| line.settings().map(Call::SetOptions)),
    ("next-id", |line| line.id().map(Call::NextId)),
    ("variable", |line| Ok(Call::Declare(line.literal()?, line.name()?))),
    ("removable", |line| line.name().and_then(|name| Ok(Call::AddRemovable(line.constraint(0)?, name)))),
    ("remove", |line| line.hard_id().map(Call::Remove)),
    ("next-hard-id", |line| line.hard_id().map(Call::NextHardId)),
    ("goal", |line| line.goal()),
    ("enumerate", |line| line.projection().map(Call::StartEnumeration)),
    ("end-enumeration", |_| Ok(Call::EndEnumeration)),
    ("lexicographic", |line| line.question(Question::Lexicographic)),
    ("pareto", |line| line.question(Question::Pareto)),
    ("explain-cost", |line| line.question(Question::ExplainCost)),
    ("explain", |line| line.question(Question::Explain)),
    ("next", |line| line.question(Question::NextSolution)),
];

/// Only the calls of version 1 tell a trace that lacks its version line.
const FIRST_VERSION_CALLS: usize = 15;

/// How deep `all` and `any` may be nested.
const DEEPEST: usize = 64;

/// Whether a call comes next that only a trace can have.
pub fn at_call(scanner: &mut Scanner) -> bool {
    let preview = scanner.preview();
    preview
        .split_whitespace()
        .next()
        .is_some_and(|word| CALLS[..FIRST_VERSION_CALLS].iter().any(|call| call.0.eq_ignore_ascii_case(word)))
}

/// Reads from after `p trace`.
pub fn read_versioned(scanner: &mut Scanner) -> Result<Trace> {
    version(scanner).and_then(|()| read(scanner, FlatLists::default()))
}

fn version(scanner: &mut Scanner) -> Result<()> {
    scanner.skip_blanks();
    let version = scanner.digits("the trace format's version")?;
    if !version.small().is_some_and(|version| (1..=VERSION).contains(&version)) {
        return Err(scanner.unsupported(format!("this release reads traces up to version {VERSION} only")));
    }
    Ok(())
}

/// Reads the rest of a trace that began with these clauses.
pub fn read(scanner: &mut Scanner, mut clauses: FlatLists<Literal>) -> Result<Trace> {
    let (mut steps, mut stepped) = (Vec::new(), 0);
    let mut line = Line { scanner, sums: SumReader::default() };
    loop {
        dimacs::hard_clauses(line.scanner, &mut clauses)?;
        if stepped < clauses.len() {
            steps.push(Step::Clauses(stepped..clauses.len()));
            stepped = clauses.len();
        }
        if line.scanner.peek().is_none() {
            return Ok(Trace { name: scanner.name().into(), clauses, steps });
        }
        // A recording raises its version when it first needs to.
        if line.eat("p") {
            line.eat("trace").then_some(()).ok_or_else(|| line.scanner.expected("'trace'"))?;
            version(line.scanner)?;
            continue;
        }
        steps.push(Step::Call { line: line.scanner.line(), call: line.call()? });
    }
}

struct Line<'a, 'b> {
    scanner: &'a mut Scanner<'b>,
    sums: SumReader,
}

impl Line<'_, '_> {
    fn call(&mut self) -> Result<Call> {
        let Some((_, read)) = CALLS.iter().find(|call| self.scanner.eat_word(call.0)) else {
            return Err(self.scanner.expected("a call such as 'h', 'w', 'a' or 's'"));
        };
        let call = read(self)?;
        if let Some(name) = self.sums.free_names.first() {
            return Err(self.scanner.error(format!("a trace's variables are x1, x2 and so on, not {}", quote(name))));
        }
        if self.has_more() && self.scanner.peek() != Some(COMMENT) {
            return Err(self.scanner.expected("the end of the line"));
        }
        Ok(call)
    }

    fn has_more(&mut self) -> bool {
        self.scanner.skip_blanks().is_some_and(|byte| byte != b'\n')
    }

    fn has_number(&mut self) -> bool {
        self.has_more() && self.scanner.peek() != Some(COMMENT)
    }

    fn literal(&mut self) -> Result<Literal> {
        self.scanner.skip_blanks();
        self.scanner.literal("a literal")?.ok_or_else(|| self.scanner.error("0 is not a literal"))
    }

    fn clause(&mut self) -> Result<Constraint> {
        let mut literals = Vec::new();
        dimacs::clause(self.scanner, &mut literals).map(|()| Constraint::clause(literals))
    }

    fn cost(&mut self, what: &str) -> Result<Cost> {
        self.scanner.skip_blanks();
        let number = self.scanner.integer(what)?;
        self.scanner.cost(&number)
    }

    fn count(&mut self, what: &str) -> Result<u64> {
        self.scanner.skip_blanks();
        let count = self.scanner.digits(what)?.small().map(i64::unsigned_abs);
        count.ok_or_else(|| self.scanner.error(format!("{what} must be less than 2^63")))
    }

    fn id(&mut self) -> Result<SoftId> {
        self.count("a soft constraint's id").map(SoftId::new)
    }

    fn hard_id(&mut self) -> Result<HardId> {
        self.count("a removable constraint's id").map(HardId::new)
    }

    fn eat(&mut self, word: &str) -> bool {
        self.has_more() && self.scanner.eat_word(word)
    }

    fn constraint(&mut self, depth: usize) -> Result<Constraint> {
        let shape = match () {
            () if self.eat("clause") => return self.clause(),
            () if self.eat("all") => Shape::All,
            () if self.eat("any") => Shape::Any,
            () => return self.sums.constraint(self.scanner),
        };
        if depth == DEEPEST {
            return Err(self
                .scanner
                .error(format!("constraints are nested more than {DEEPEST} deep, which is the limit")));
        }
        let parts = (0..self.count("a number of parts")?).map(|_| self.constraint(depth + 1));
        Ok(Constraint(shape(parts.collect::<Result<_>>()?)))
    }

    fn objective(&mut self) -> Result<Objective> {
        let maximizes = self.eat("max");
        let objective = self.sums.objective(self.scanner, false)?;
        Ok(if maximizes { objective.reversed() } else { objective })
    }

    fn goal(&mut self) -> Result<Call> {
        let goal = Goal::minimize(self.objective()?);
        let softs = std::iter::from_fn(|| self.has_number().then(|| self.id()));
        Ok(Call::Goal(Box::new(goal.with_softs(softs.collect::<Result<Vec<_>>>()?))))
    }

    fn projection(&mut self) -> Result<Option<Box<[Literal]>>> {
        let mut literals = Vec::new();
        self.has_number().then(|| dimacs::clause(self.scanner, &mut literals).map(|()| literals.into())).transpose()
    }

    fn question(&mut self, question: Question) -> Result<Call> {
        if !self.has_number() {
            return Ok(Call::Ask(question, None));
        }
        let reply = match (!self.eat("failed")).then(|| self.count("a status")).transpose()? {
            None => Reply::Failed,
            Some(0) => Reply::Stopped(self.count("a number of polls")?),
            Some(code @ (20 | 30)) => {
                let numbers = std::iter::from_fn(|| self.has_number().then(|| self.cost("an expected value")));
                Reply::Whole(code as i32, numbers.collect::<Result<_>>()?)
            }
            Some(code) => return Err(self.scanner.error(format!("{code} is not a status: expected 30, 20 or 0"))),
        };
        Ok(Call::Ask(question, Some(Box::new(reply))))
    }

    fn name(&mut self) -> Result<Option<Box<str>>> {
        if !(self.has_more() && self.scanner.eat("\"")) {
            return Ok(None);
        }
        let digit = |byte: u8| char::from(byte).to_digit(16).map(|digit| digit as u8);
        let mut name = Vec::new();
        while !self.scanner.eat("\"") {
            let next = match *self.scanner.ahead(3) {
                [b'%', high, low, ..] => digit(high).zip(digit(low)).map(|(high, low)| (16 * high + low, 3)),
                [byte, ..] if byte != b'\n' => Some((byte, 1)),
                _ => None,
            };
            let Some((byte, length)) = next.filter(|_| name.len() <= NAME_LENGTH) else {
                return Err(self.scanner.expected("the rest of a quoted name"));
            };
            name.push(byte);
            self.scanner.advance(length);
        }
        String::from_utf8(name).map(|name| Some(name.into())).map_err(|_| self.scanner.error("the name is not UTF-8"))
    }

    fn limit(&mut self) -> Result<Option<Cost>> {
        self.scanner.skip_blanks();
        if self.scanner.eat_word("none") { Ok(None) } else { self.cost("a cost or 'none'").map(Some) }
    }

    fn ending(&mut self) -> Result<Option<Ending>> {
        if !self.has_number() {
            return Ok(None);
        }
        let code = match self.count("a status")? {
            code @ (0 | 10 | 20 | 30) => code as i32,
            code => return Err(self.scanner.error(format!("{code} is not a status: expected 30, 20, 10 or 0"))),
        };
        let cost = self.cost("the expected cost")?;
        let polls = (code < 20 && self.has_number()).then(|| self.count("a number of polls")).transpose()?;
        Ok(Some(Ending { code, cost, polls }))
    }

    fn settings(&mut self) -> Result<Vec<(String, String)>> {
        let mut settings = Vec::new();
        while settings.is_empty() || self.has_more() {
            self.scanner.skip_blanks();
            let bytes = self.scanner.ahead(NAME_LENGTH).iter().take(NAME_LENGTH);
            let word: String = bytes.take_while(|byte| byte.is_ascii_graphic()).map(|&byte| char::from(byte)).collect();
            let Some((name, value)) = word.split_once('=') else { return Err(self.scanner.expected("NAME=VALUE")) };
            settings.push((name.into(), value.into()));
            self.scanner.advance(word.len());
        }
        Ok(settings)
    }
}
