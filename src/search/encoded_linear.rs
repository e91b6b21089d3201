//! Improving search on any oracle: the objective is encoded as clauses, and bounded by assumptions.

use super::{Mirror, Outlook, Strategy, Task};
use crate::encode::WeightedSum;
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::options::Options;
use crate::oracle::{Answer, Oracle};

pub struct EncodedLinear {
    new_oracle: fn(&Options) -> Box<dyn Oracle>,
    mirror: Mirror,
    /// The encoded objective, and the version of the costs that it encodes.
    sum: Option<(WeightedSum, u64)>,
    /// The oracle's memory before it held any objective.
    bare_memory: usize,
}

impl EncodedLinear {
    pub fn new(new_oracle: fn(&Options) -> Box<dyn Oracle>, options: &Options) -> Self {
        Self { new_oracle, mirror: Mirror::new(new_oracle(options)), sum: None, bare_memory: 0 }
    }

    /// Assumptions that exclude every model that is no better than the board's, unless the meter ran out.
    fn bound(&mut self, upper: Cost, task: &Task, meter: &mut Meter) -> Option<Vec<Lit>> {
        let (costs, mirror) = (task.formula.costs(), &mut self.mirror);
        if self.bare_memory == 0 {
            self.bare_memory = mirror.memory();
        }
        let (sum, _) = self.sum.get_or_insert_with(|| {
            let terms: Vec<(Lit, Cost)> = costs.terms().map(|(lit, weight)| (mirror.inward(lit), weight)).collect();
            (WeightedSum::new(&terms, task.options.encoding), costs.version())
        });
        sum.at_most(upper - 1, &mut *mirror.oracle, meter)
    }
}

impl Strategy for EncodedLinear {
    fn begin(&mut self, task: &Task, meter: &mut Meter) {
        let is_outdated = self.sum.take_if(|sum| sum.1 != task.formula.costs().version()).is_some();
        if is_outdated && self.mirror.memory() > 2 * self.bare_memory {
            *self = Self::new(self.new_oracle, task.options);
            meter.stats.rebuilds += 1;
        }
    }

    fn run(&mut self, task: &Task, meter: &mut Meter) -> Outlook {
        while self.mirror.update(task, meter) && !task.board.is_closed() && meter.has_budget() {
            let upper = task.board.upper();
            let mut assumptions: Vec<Lit> = task.assumptions.iter().map(|&lit| self.mirror.inward(lit)).collect();
            let is_bounded = upper <= task.formula.costs().total();
            if is_bounded {
                let Some(bound) = self.bound(upper, task, meter) else { break };
                assumptions.extend(bound);
            }
            match self.mirror.oracle.solve(&assumptions, meter) {
                Answer::Satisfiable => _ = self.mirror.offer(task, meter),
                Answer::Unsatisfiable if is_bounded => task.board.close(),
                Answer::Unsatisfiable => self.mirror.refute(task),
                Answer::Unknown => {}
            }
        }
        Outlook::Open
    }

    fn memory(&self) -> usize {
        self.mirror.memory()
    }
}
