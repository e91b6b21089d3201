//! Improving search on any oracle: the objective is encoded as clauses, and bounded by assumptions.

mod parameters;

use parameters::{MOST_GROWTH, PARAMETERS, SHARE};

use crate::encode::WeightedSum;
use crate::meter::Meter;
use crate::model::{Cost, Lit};
use crate::options::Options;
use crate::options::{Algorithm, OracleKind};
use crate::oracle::Answer;
use crate::strategy::new_oracle;
use crate::strategy::{Descriptor, Mirror, Outlook, Strategy, Task};

pub const STRATEGY: Descriptor = Descriptor {
    is_chosen: |options| options.algorithm == Algorithm::Linear && options.oracle == OracleKind::Cadical,
    parameters: PARAMETERS,
    ..Descriptor::new(
        "encoded-linear",
        |call| (call.has_costs && !call.allows_native).then_some(SHARE),
        |options| Box::new(EncodedLinear::new(options)),
    )
};

pub struct EncodedLinear {
    mirror: Mirror,
    /// The encoded objective, and the version of the costs that it encodes.
    sum: Option<(WeightedSum, u64)>,
    /// The oracle's memory before it held any objective.
    bare_memory: usize,
}

impl EncodedLinear {
    pub fn new(options: &Options) -> Self {
        Self { mirror: Mirror::new(new_oracle(options)), sum: None, bare_memory: 0 }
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
        if is_outdated && self.mirror.memory() > MOST_GROWTH * self.bare_memory {
            *self = Self::new(task.options);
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
            match self.mirror.solve(&assumptions, task, meter) {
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
