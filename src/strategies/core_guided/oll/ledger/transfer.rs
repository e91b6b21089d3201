//! Hands a ledger's cores to another ledger for the same formula.

use super::{Fact, Ledger, Meaning, NodeId};
use crate::statistics::Statistics;
use crate::strategy::cores::{CountedCore, Member};

impl Ledger {
    pub fn export(&self) -> Vec<CountedCore> {
        let member = |&node: &NodeId| match self.nodes[node].meaning {
            Meaning::Literal(lit) => Member::Unless(!lit),
            Meaning::Output(core, count) => Member::AtLeast { core, count },
        };
        let export = |core: &super::Core| CountedCore {
            members: core.fact.members.iter().map(member).collect(),
            least: core.fact.least,
            silent: core.fact.silent.iter().map(member).collect(),
            assumptions: core.fact.assumptions.clone(),
            amount: core.amount,
        };
        self.cores.iter().map(export).collect()
    }

    /// The ledger must have its weights and assumptions, and no core. Each takes its old amount, as far as it still can.
    pub fn import(&mut self, cores: &[CountedCore], stats: &mut Statistics) {
        for CountedCore { members, least, silent, assumptions, amount } in cores {
            let [members, silent] =
                [members, silent].map(|list| list.iter().map(|&own| self.node_named(own)).collect());
            let core = self.store(Fact { members, least: *least, silent, assumptions: assumptions.clone() });
            if assumptions.iter().all(|lit| self.assumed.contains(lit)) {
                self.apply_up_to(core, *amount, stats);
            }
        }
    }

    fn node_named(&mut self, member: Member) -> NodeId {
        match member {
            Member::Unless(lit) => self.node_for(!lit),
            Member::AtLeast { core, count } => {
                let place = count - self.cores[core].fact.least - 1;
                (self.cores[core].outputs.len()..=place).for_each(|_| self.add_output(core));
                self.cores[core].outputs[place]
            }
        }
    }
}
