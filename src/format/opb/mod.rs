//! Reads OPB and WBO.

mod endings;

use endings::Endings;

use super::logic::{implication, negation, simplest};
use super::scanner::{Scanner, is_blank};
use super::sum::{COMMENT, OBJECTIVE_END, SumReader, end};
use super::{Decimal, InputFormat, Instance, Rescaling, Settings, Units};
use crate::error::{Error, Result};
use crate::model::{Constraint, Cost, Objective};

/// `comments` are those before the first statement. The first has the counts, if the file has any.
pub fn read(scanner: &mut Scanner, settings: Settings, comments: &[String]) -> Result<Instance> {
    let instance = Instance::new(InputFormat::Opb, settings);
    let (sums, endings) = Default::default();
    let mut reader = Reader { instance, settings, sums, endings, has_objective: false, top: None };
    while let Some(first) = scanner.skip_space(COMMENT) {
        reader.statement(scanner, first)?;
        if reader.instance.units.maximizes && reader.instance.format == InputFormat::Wbo {
            return Err(scanner.error("'max:' cannot be combined with soft constraints, whose cost is minimised"));
        }
    }
    let Reader { mut instance, sums, endings, top, .. } = reader;
    if let Some(Some(top)) = top {
        // A top beyond the range of costs admits every model, or none.
        instance.top = top.ceiling(instance.units.decimals).cost().or(top.is_negative().then_some(Cost::MIN));
    }
    instance.highest_numbered = sums.highest_numbered;
    instance.free_names = sums.free_names.into_iter().collect();

    let count = |key| comments.first().and_then(|line| value_after(line, key)?.parse().ok()).unwrap_or(0_u64);
    if instance.free_names.is_empty() {
        instance.declared_variables = count("#variable=").min(i32::MAX as u64) as u32;
    }
    let (promised, found) = (count("#constraint="), instance.statement_count);
    if matches!(endings, Endings::Lines(_)) {
        // Nothing else shows that such a file is whole.
        instance.require_count(promised, "constraints", settings.ignores_counts, scanner)?;
    } else if found < promised {
        instance.warn(scanner, format!("the first line counts {promised} constraints but there are {found}"));
    }
    note_rescaling(&mut instance, comments);
    Ok(instance)
}

/// The word after a key in a comment. Case and spacing do not matter.
fn value_after(comment: &str, key: &str) -> Option<String> {
    let words = comment.to_ascii_lowercase().split_whitespace().collect::<Vec<_>>().join(" ");
    words.split_once(key)?.1.split([' ', ':']).find(|word| !word.is_empty()).map(String::from)
}

/// SCIP writes an integral objective to minimise, and how to get the original one from it.
fn note_rescaling(instance: &mut Instance, comments: &[String]) {
    let number = |key| comments.iter().find_map(|line| value_after(line, key)?.parse().ok());
    let (scale, offset) =
        (number("obj. scale").unwrap_or(Decimal::ONE), number("obj. offset").unwrap_or(Decimal::ZERO));
    if scale != Decimal::ONE || offset != Decimal::ZERO {
        let formula =
            format!("{scale} * (cost {} {})", if offset.is_negative() { '-' } else { '+' }, offset.clone().abs());
        instance
            .notes
            .push(format!("by the file's 'Obj. scale' and 'Obj. offset', the original objective is {formula}"));
        instance.rescaling = Some(Rescaling { scale, offset });
    }
}

#[derive(Clone, Copy)]
enum Keyword {
    Objective { maximizes: bool },
    Top,
    Preserved,
}

const KEYWORDS: [(&str, Keyword); 9] = [
    ("minimize", Keyword::Objective { maximizes: false }),
    ("minimise", Keyword::Objective { maximizes: false }),
    ("min", Keyword::Objective { maximizes: false }),
    ("maximize", Keyword::Objective { maximizes: true }),
    ("maximise", Keyword::Objective { maximizes: true }),
    ("max", Keyword::Objective { maximizes: true }),
    ("soft", Keyword::Top),
    ("preserved", Keyword::Preserved),
    ("preserve", Keyword::Preserved),
];

struct Reader {
    instance: Instance,
    settings: Settings,
    sums: SumReader,
    endings: Endings,
    has_objective: bool,
    /// The `soft:` line, and its number.
    top: Option<Option<Decimal>>,
}

impl Reader {
    fn statement(&mut self, scanner: &mut Scanner, first: u8) -> Result<()> {
        if first == b';' {
            scanner.advance(1);
            return Ok(());
        }
        let start = self.instance.start_statement(scanner);
        if first > b'9' {
            skip_labels(scanner)?;
            if let Some(keyword) = keyword(scanner)? {
                return self.declaration(scanner, keyword);
            }
        }
        let line = scanner.line();
        if scanner.eat("[") {
            self.soft_constraint(scanner)?;
        } else {
            self.constraint(scanner, |instance, constraint| instance.add(constraint))?;
        }
        if self.endings != Endings::Semicolons {
            self.instance.warn_of_open_end(scanner);
        }
        self.instance.end_statement(start, scanner);
        self.endings.end_constraint(scanner, line)
    }

    /// Reads a constraint up to its bound. One with an arrow may take several to state.
    #[inline]
    fn constraint(&mut self, scanner: &mut Scanner, mut emit: impl FnMut(&mut Instance, Constraint)) -> Result<()> {
        self.sums.sum(scanner, false)?;
        let arrows = [("<==>", true, true), ("<=>", true, true), ("==>", true, false), ("<==", false, true)];
        let is_arrow = |arrow: &(&str, bool, bool)| scanner.peek() != Some(b'>') && scanner.eat(arrow.0);
        let Some((arrow, is_forward, is_backward)) = arrows.into_iter().find(is_arrow) else {
            return self.sums.right_side(scanner).map(|constraint| emit(&mut self.instance, constraint));
        };
        let conditions = match self.sums.terms.as_product() {
            Some(literals) if literals.len() == 1 || !is_backward => literals.to_vec(),
            _ if is_backward => return Err(scanner.error(format!("expected one literal before '{arrow}'"))),
            _ => return Err(scanner.error(format!("expected only literals before '{arrow}'"))),
        };
        self.sums.sum(scanner, false)?;
        let constraint = simplest(self.sums.right_side(scanner)?);
        let forward = is_forward.then(|| implication(&conditions, &constraint));
        let backward = is_backward.then(|| implication(&[!conditions[0]], &negation(&constraint)));
        forward.into_iter().chain(backward).flatten().for_each(|part| emit(&mut self.instance, part));
        Ok(())
    }

    fn soft_constraint(&mut self, scanner: &mut Scanner) -> Result<()> {
        scanner.skip_space(COMMENT);
        let weight = scanner.decimal("a weight")?;
        scanner.skip_space(COMMENT);
        if !scanner.eat("]") {
            return Err(scanner.expected("']' after the weight"));
        }
        skip_labels(scanner)?;
        let (mut parts, mut last) = (0, None);
        self.constraint(scanner, |_, part| (parts, last) = (parts + 1, Some(part)))?;
        let Some(constraint) = last.filter(|_| parts == 1) else {
            return Err(scanner.error("a soft constraint with an arrow must have '==>' or '<==' and an inequality"));
        };
        self.instance.format = InputFormat::Wbo;
        self.instance.add_soft(simplest(constraint), &weight, scanner)
    }

    /// Reads what follows a keyword's colon.
    fn declaration(&mut self, scanner: &mut Scanner, keyword: Keyword) -> Result<()> {
        let is_one_line = self.endings.is_one_line(scanner);
        self.sums.stays_in_line = is_one_line;
        let what = match keyword {
            Keyword::Objective { maximizes } => self.objective(scanner, maximizes).map(|()| OBJECTIVE_END)?,
            Keyword::Top => self.top(scanner).map(|()| "';' after the top cost")?,
            // These are the variables that a proof must keep, which is nothing to the answer.
            Keyword::Preserved => {
                self.sums.sum(scanner, false)?;
                if !self.sums.terms.is_empty() && self.sums.terms.as_product().is_none() {
                    return Err(scanner.error("expected only variables after 'preserved:'"));
                }
                "a variable, or the ';' that ends 'preserved:'"
            }
        };
        self.sums.stays_in_line = false;
        if !is_one_line {
            return end(scanner, what);
        }
        if !matches!(keyword, Keyword::Preserved) {
            self.endings.use_lines(scanner.line());
        }
        self.instance.warn_of_open_end(scanner);
        if matches!(scanner.skip_blanks(), None | Some(b'\n')) { Ok(()) } else { Err(scanner.expected(what)) }
    }

    fn objective(&mut self, scanner: &mut Scanner, maximizes: bool) -> Result<()> {
        let is_later = std::mem::replace(&mut self.has_objective, true);
        if is_later && !self.settings.several_objectives {
            return Err(
                scanner.error("this is a second objective: give --lexicographic or --pareto to solve for several")
            );
        }
        self.sums.sum(scanner, true)?;
        let is_in_range = |(objective, decimals): &(Objective, u32)| {
            objective.magnitude() < Cost::MAX.unsigned_abs() && Cost::checked_pow(10, *decimals).is_some()
        };
        let Some((objective, decimals)) = self.sums.terms.objective(maximizes).filter(is_in_range) else {
            return Err(scanner.unsupported(Error::CostOverflow));
        };
        let units = Units { decimals, maximizes };
        if !is_later {
            return self.instance.set_objective(objective, units, scanner);
        }
        self.instance.later_objectives.push((objective, units));
        Ok(())
    }

    fn top(&mut self, scanner: &mut Scanner) -> Result<()> {
        if self.top.is_some() {
            return Err(scanner.error("this is a second 'soft:' line: a file can have only one"));
        }
        self.instance.format = InputFormat::Wbo;
        let next = if self.sums.stays_in_line { scanner.skip_blanks() } else { scanner.skip_space(COMMENT) };
        let has_number = !matches!(next, Some(b';' | b'\n'));
        self.top = Some(has_number.then(|| scanner.decimal("the top cost or ';' after 'soft:'")).transpose()?);
        Ok(())
    }
}

/// Passes labels such as `@row1`, by which a proof refers to a constraint.
fn skip_labels(scanner: &mut Scanner) -> Result<()> {
    while scanner.skip_space(COMMENT) == Some(b'@') {
        match scanner.find(1, |byte| byte == b'\n' || byte == b';' || is_blank(byte)) {
            1 => return Err(scanner.error("expected a label's name after '@'")),
            length => scanner.advance(length),
        }
    }
    Ok(())
}

/// Passes a keyword and its colon. Without one it is a variable's name, unless the statement has no relation.
fn keyword(scanner: &mut Scanner) -> Result<Option<Keyword>> {
    let length = scanner.find(0, |byte| !byte.is_ascii_alphanumeric());
    let word = &scanner.ahead(length)[..length];
    let Some(&(word, keyword)) = KEYWORDS.iter().find(|known| word.eq_ignore_ascii_case(known.0.as_bytes())) else {
        return Ok(None);
    };
    let next = scanner.find(length, |byte| !is_blank(byte));
    if scanner.ahead(next + 1).get(next) == Some(&b':') {
        scanner.advance(next + 1);
        return Ok(Some(keyword));
    }
    let end = scanner.find(next, |byte| b";<>=".contains(&byte));
    if matches!(scanner.ahead(end + 1).get(end), Some(b'<' | b'>' | b'=')) {
        return Ok(None);
    }
    scanner.advance(next);
    Err(scanner.expected(&format!("':' after '{word}'")))
}
