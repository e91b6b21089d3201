//! Which of the user's variables differ between one solve's model and the next.

use rustc_hash::FxHashSet;

use crate::model::{Assignment, Lit, Literal, Var, VariableMap};

#[derive(Debug, Default)]
pub struct Changes {
    /// The model of the last solve that had one.
    answered: Assignment,
    /// At least the variables on which the checked model differs from it, unless `are_many`.
    touched: Vec<Var>,
    are_many: bool,
    /// What was true in it, if that was under another numbering of the variables.
    inherited: Option<FxHashSet<Literal>>,
    literals: Vec<Literal>,
}

impl Changes {
    /// The same starting point, for a new lowering.
    pub fn inherit(self, variables: &VariableMap) -> Self {
        let true_variables = || {
            let literals = self.answered.lits().filter_map(|lit| variables.original(lit));
            literals.filter(|literal| literal.is_positive()).collect()
        };
        Self { inherited: Some(self.inherited.unwrap_or_else(true_variables)), ..Self::default() }
    }

    /// The next model is compared with one in which every variable is false.
    pub fn forget_answer(&mut self) {
        *self = Self { are_many: true, ..Self::default() };
    }

    pub fn touch(&mut self, changes: &[Lit], var_count: usize) {
        self.are_many |= self.touched.len() + changes.len() > var_count / 8;
        if !self.are_many {
            self.touched.extend(changes.iter().map(|lit| lit.var()));
        }
    }

    /// Makes this model the solve's answer.
    pub fn conclude(&mut self, model: &Assignment, variables: &VariableMap) {
        self.answered.grow(model.len());
        if std::mem::take(&mut self.are_many) {
            self.touched = model.differences(&self.answered).collect();
        }
        self.literals.clear();
        for lit in self.touched.drain(..).map(|var| model.lit(var)) {
            if !self.answered.holds(lit) {
                self.answered.set(lit);
                self.literals.extend(variables.original(lit));
            }
        }
        if let Some(mut were_true) = self.inherited.take() {
            self.literals.retain(|literal| !were_true.remove(literal));
            self.literals.extend(were_true.into_iter().map(|literal| !literal));
        }
    }

    pub fn literals(&self) -> &[Literal] {
        &self.literals
    }
}
