//! Reads traces.

use super::{Call, Ending, Step, Trace, VERSION};
use crate::error::Result;
use crate::format::dimacs::{self, COMMENT};
use crate::format::limits::NAME_LENGTH;
use crate::format::scanner::{Scanner, quote};
use crate::format::sum::SumReader;
use crate::model::{Constraint, Cost, FlatLists, Literal, SoftId};

type ReadCall = fn(&mut Line) -> Result<Call>;

/// Every call but `h`, by its first word.
const CALLS: [(&str, ReadCall); 15] = [
    ("w", |line| Ok(Call::SetLiteralCost(line.literal()?, line.cost("a cost")?))),
    ("a", |line| line.literal().map(Call::Assume)),
    ("s", |line| line.ending().map(Call::Solve)),
    ("hard-pb", |line| line.sums.constraint(line.scanner).map(Call::Add)),
    ("soft-clause", |line| line.cost("a weight").and_then(|weight| Ok(Call::AddSoft(line.clause()?, weight)))),
    ("soft-pb", |line| {
        let weight = line.cost("a weight")?;
        Ok(Call::AddSoft(line.sums.constraint(line.scanner)?, weight))
    }),
    ("weight", |line| Ok(Call::SetWeight(line.id()?, line.cost("a weight")?))),
    ("objective", |line| Ok(Call::SetObjective(Box::new(line.sums.objective(line.scanner, false)?)))),
    ("push", |_| Ok(Call::Push)),
    ("pop", |_| Ok(Call::Pop)),
    ("assume-soft", |line| line.id().map(Call::AssumeSoft)),
    ("hint", |line| line.literal().map(Call::Hint)),
    ("limit", |line| line.limit().map(Call::SetCostLimit)),
    ("option", |line| line.settings().map(Call::SetOptions)),
    ("next-id", |line| line.id().map(Call::NextId)),
];

/// Whether a call comes next that only a trace can have.
pub fn at_call(scanner: &mut Scanner) -> bool {
    let preview = scanner.preview();
    preview.split_whitespace().next().is_some_and(|word| CALLS.iter().any(|call| call.0.eq_ignore_ascii_case(word)))
}

/// Reads from after `p trace`.
pub fn read_versioned(scanner: &mut Scanner) -> Result<Trace> {
    scanner.skip_blanks();
    let version = scanner.digits("the trace format's version")?;
    if !version.small().is_some_and(|version| (1..=VERSION).contains(&version)) {
        return Err(scanner.unsupported(format!("this release reads traces of version {VERSION} only")));
    }
    read(scanner, FlatLists::default())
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
