//! An argumentation framework, and the client's side of the loop: the search for a larger complete extension.

use indexmap::IndexSet;

use crate::Result;

/// Who attacks whom.
#[derive(Clone)]
pub struct Framework {
    pub attackers: Vec<Vec<usize>>,
}

/// Reads `arg(a).`, `att(a,b).` and `enf(a).` lines. Also returns, for each argument, whether it is in the target set.
pub fn parse(text: &str) -> Result<(Framework, Vec<bool>)> {
    let (mut names, mut attacks, mut enforced) = (IndexSet::new(), IndexSet::new(), Vec::new());
    for line in text.lines().map(str::trim).filter(|line| !line.is_empty()) {
        let malformed = || format!("not an arg, att or enf line: {line}");
        let (kind, inside) = line.strip_suffix(").").and_then(|fact| fact.split_once('(')).ok_or_else(malformed)?;
        match (kind, &inside.split(',').map(|name| names.insert_full(name.trim()).0).collect::<Vec<_>>()[..]) {
            ("arg", [_]) => {}
            ("att", &[from, to]) => _ = attacks.insert((from, to)),
            ("enf", &[argument]) => enforced.push(argument),
            _ => return Err(malformed().into()),
        }
    }
    let mut attackers = vec![Vec::new(); names.len()];
    attacks.into_iter().for_each(|(from, to)| attackers[to].push(from));
    Ok((Framework { attackers }, (0..names.len()).map(|argument| enforced.contains(&argument)).collect()))
}

/// The arguments for which `set` is `value`.
pub fn those(set: &[bool], value: bool) -> Vec<usize> {
    (0..set.len()).filter(|&argument| set[argument] == value).collect()
}

impl Framework {
    pub fn attacks(&self, from: usize, to: usize) -> bool {
        self.attackers[to].contains(&from)
    }

    /// Adds the attack if it is absent, and removes it if it is present.
    pub fn toggle(&mut self, from: usize, to: usize) {
        match self.attackers[to].iter().position(|&attacker| attacker == from) {
            Some(position) => _ = self.attackers[to].swap_remove(position),
            None => self.attackers[to].push(from),
        }
    }

    pub fn attacked_by(&self, set: &[bool]) -> Vec<bool> {
        self.attackers.iter().map(|attackers| attackers.iter().any(|&attacker| set[attacker])).collect()
    }

    /// Whether the set does not attack itself, and holds exactly the arguments that it defends.
    pub fn is_complete(&self, set: &[bool]) -> bool {
        let attacked = self.attacked_by(set);
        let is_defended = |argument: usize| self.attackers[argument].iter().all(|&attacker| attacked[attacker]);
        (0..set.len()).all(|argument| set[argument] == is_defended(argument) && !(set[argument] && attacked[argument]))
    }

    /// An admissible set that strictly contains this one. If `complete`, it also holds all that it defends.
    pub fn larger_extension(&self, set: &[bool], complete: bool) -> Option<Vec<bool>> {
        // Negated, so that CaDiCaL first tries leaving an argument out: a small extension gives a short clause.
        let accepted = |argument: usize| -1 - argument as i32;
        let attacked = |argument: usize| -1 - (set.len() + argument) as i32;
        let mut sat: cadical::Solver = cadical::Solver::new();
        sat.add_clause(those(set, false).into_iter().map(accepted));
        for (argument, attackers) in self.attackers.iter().enumerate() {
            sat.add_clause([-accepted(argument), -attacked(argument)]);
            sat.add_clause(attackers.iter().map(|&attacker| accepted(attacker)).chain([-attacked(argument)]));
            if complete {
                sat.add_clause(attackers.iter().map(|&attacker| -attacked(attacker)).chain([accepted(argument)]));
            }
            for &attacker in attackers {
                sat.add_clause([-accepted(attacker), attacked(argument)]);
                sat.add_clause([-accepted(argument), attacked(attacker)]);
            }
        }
        // As assumptions, the members also switch off the lucky phases, which would accept all that they can.
        let exists = sat.solve_with(those(set, true).into_iter().map(accepted)) == Some(true);
        exists.then(|| (0..set.len()).map(|argument| sat.value(accepted(argument)) == Some(true)).collect())
    }
}
