//! The MaxSAT side of the loop: the fewest changed attacks that make the target set complete.

use corelax::{Constraint, Literal, Solver};

use super::framework::{Framework, those};
use crate::Result;

pub struct Encoding<'a> {
    original: &'a Framework,
    target: &'a [bool],
    /// The attack that each soft constraint keeps as it was. Its variable is one more than its index.
    pairs: Vec<(usize, usize)>,
    /// The variable of each ordered pair that is not wholly inside the target.
    variables: Vec<Option<Literal>>,
}

impl<'a> Encoding<'a> {
    pub fn load(original: &'a Framework, target: &'a [bool], solver: &mut Solver) -> Result<Self> {
        let count = target.len();
        let mut encoding = Self { original, target, pairs: Vec::new(), variables: vec![None; count * count] };
        for (from, to) in (0..count).flat_map(|from| (0..count).map(move |to| (from, to))) {
            if !(target[from] && target[to]) {
                encoding.pairs.push((from, to));
                let attack = Literal::new(encoding.pairs.len().try_into()?)?;
                encoding.variables[from * count + to] = Some(attack);
                solver.add_soft(Constraint::clause([if original.attacks(from, to) { attack } else { !attack }]), 1)?;
            }
        }
        encoding.require_completeness(solver)?;
        Ok(encoding)
    }

    fn attack(&self, from: usize, to: usize) -> Option<Literal> {
        self.variables[from * self.target.len() + to]
    }

    fn require_completeness(&self, solver: &mut Solver) -> Result {
        let (members, outsiders) = (those(self.target, true), those(self.target, false));
        let from_target = |to: usize| members.iter().filter_map(move |&member| self.attack(member, to));
        let mut last_variable = i32::try_from(self.pairs.len())?;
        for &outsider in &outsiders {
            for attack in members.iter().filter_map(|&member| self.attack(outsider, member)) {
                solver.add_clause(&from_target(outsider).chain([!attack]).collect::<Vec<_>>());
            }
            let mut undefended: Vec<Literal> = from_target(outsider).collect();
            for (other, attack) in outsiders.iter().filter_map(|&other| Some((other, self.attack(other, outsider)?))) {
                last_variable += 1;
                let unanswered = Literal::new(last_variable)?;
                solver.add_clause(&[!unanswered, attack]);
                from_target(other).for_each(|answer| solver.add_clause(&[!unanswered, !answer]));
                solver.add_clause(&from_target(other).chain([!attack, unanswered]).collect::<Vec<_>>());
                undefended.push(unanswered);
            }
            solver.add_clause(&undefended);
        }
        Ok(())
    }

    /// The framework that the solver's model stands for.
    pub fn decode(&self, solver: &Solver) -> Result<Framework> {
        let mut framework = self.original.clone();
        for member in those(self.target, true) {
            framework.attackers[member].retain(|&attacker| !self.target[attacker]);
        }
        for id in solver.violated()? {
            let (from, to) = self.pairs[usize::try_from(id.get())?];
            framework.toggle(from, to);
        }
        Ok(framework)
    }

    /// The changes of which one is needed to keep `extension` from being admissible.
    pub fn refinement(&self, framework: &Framework, extension: &[bool]) -> Vec<Literal> {
        let mut clause = Vec::new();
        let unanswered = those(&framework.attacked_by(extension), false);
        for (to, attackers) in framework.attackers.iter().enumerate() {
            let present = attackers.iter().filter(|&&from| extension[from]);
            clause.extend(present.filter_map(|&from| Some(!self.attack(from, to)?)));
            if extension[to] {
                // An admissible set answers all its attackers, so each of these attacks is absent.
                clause.extend(unanswered.iter().filter_map(|&from| self.attack(from, to)));
            }
        }
        clause
    }
}
