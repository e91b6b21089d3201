//! A totalizer (Bailleux and Boufkhad 2003) that grows one output at a time. Each output is defined by the inputs below
//! it, and the clauses follow from the definitions (Vandesande, De Wulf and Bogaerts 2022).

use std::ops::Range;

use crate::certify::engine::Engine;
use crate::model::{Cost, Lit};
use crate::proof::{Definition, Id, Inequality, Proof};

pub struct Counter {
    pub inputs: Vec<Lit>,
    /// What each true input beyond the known ones costs.
    pub weight: Cost,
    /// So many inputs are known to be true or have an output.
    pub reach: usize,
    /// The inputs and the negated outputs sum to at least the reach.
    pub id: Id,
    root: Option<Node>,
}

struct Node {
    inputs: Range<usize>,
    /// The first says that at least one input is true. A single input is its own output, and needs none.
    outputs: Vec<Definition>,
    children: Option<Box<[Node; 2]>>,
}

impl Counter {
    /// `id` says that at least `known` inputs are true: one of them, or all but one.
    pub fn new(inputs: Vec<Lit>, known: usize, id: Id, weight: Cost) -> Self {
        Self { inputs, weight, reach: known, id, root: None }
    }

    /// Adds the next output, if there is one. The engine must be at level 0.
    pub fn extend(&mut self, engine: &mut Engine, proof: &mut Proof) -> Option<Lit> {
        let (count, inputs) = (self.reach + 1, &self.inputs);
        let output = if count > inputs.len() {
            return None;
        } else if count == inputs.len() {
            let output = define(count, inputs, engine, proof);
            let clause: Vec<Lit> = inputs.iter().map(|&input| !input).chain([output.lit]).collect();
            engine.add_clause(&clause, output.if_false, 0);
            output
        } else {
            let root = self.root.get_or_insert_with(|| Node::new(0..inputs.len()));
            root.extend(count, inputs, engine, proof);
            root.outputs[count - 1]
        };
        self.id =
            proof.push(self.id).times(&(self.reach as i64)).push(output.if_true).plus().over(&(count as i64)).derive();
        self.reach = count;
        Some(output.lit)
    }
}

fn define(count: usize, inputs: &[Lit], engine: &mut Engine, proof: &mut Proof) -> Definition {
    let definition = proof.define(&Inequality::<i64>::at_least(count, inputs.iter().copied()));
    engine.grow_to(proof.names.len());
    engine.ticks += 40 + 4 * inputs.len() as u64;
    definition
}

impl Node {
    fn new(inputs: Range<usize>) -> Self {
        let middle = inputs.start.midpoint(inputs.end);
        let children = (inputs.len() > 1).then(|| Box::new([inputs.start..middle, middle..inputs.end].map(Self::new)));
        Self { inputs, outputs: Vec::new(), children }
    }

    fn extend(&mut self, wanted: usize, inputs: &[Lit], engine: &mut Engine, proof: &mut Proof) {
        let Some(children) = &mut self.children else { return };
        children.iter_mut().for_each(|child| child.extend(wanted, inputs, engine, proof));
        for count in self.outputs.len() + 1..=wanted.min(self.inputs.len()) {
            let output = define(count, &inputs[self.inputs.clone()], engine, proof);
            self.outputs.push(output);
            for left in count.saturating_sub(children[1].inputs.len())..=count.min(children[0].inputs.len()) {
                let mut clause = vec![output.lit];
                proof.push(output.if_false);
                for (child, share) in children.iter().zip([left, count - left]).filter(|pair| pair.1 > 0) {
                    let part = child.outputs.get(share - 1);
                    clause.push(!part.map_or(inputs[child.inputs.start], |part| part.lit));
                    part.into_iter().for_each(|part| _ = proof.push(part.if_true).plus());
                }
                let sum = proof.derive();
                engine.add_clause(&clause, proof.clause(&clause, &[sum]), 0);
                engine.discard(sum);
            }
        }
    }
}
