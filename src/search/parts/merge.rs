//! Joins the parts that a new constraint spans, together with those between them.

use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashSet;

use super::Parts;
use super::part::{INFEASIBLE, PartId};
use crate::meter::Meter;
use crate::model::Assignment;

/// Which parts are in one tree.
#[derive(Default)]
pub struct Trees {
    sets: UnionFind<PartId>,
    /// By representative: how many parts the tree has had.
    sizes: Vec<u32>,
}

impl Trees {
    pub fn add(&mut self, id: PartId, parent: Option<PartId>) {
        self.sets.new_set();
        self.sizes.push(1);
        parent.into_iter().for_each(|parent| _ = self.join(parent, id));
    }

    /// If the parts were in different trees, returns them with the one from the larger tree first.
    fn join(&mut self, a: PartId, b: PartId) -> Option<[PartId; 2]> {
        let sizes = [a, b].map(|id| self.sizes[self.sets.find_mut(id) as usize]);
        self.sets.union(a, b).then_some(())?;
        self.sizes[self.sets.find_mut(a) as usize] = sizes[0] + sizes[1];
        Some(if sizes[0] >= sizes[1] { [a, b] } else { [b, a] })
    }
}

impl Parts {
    /// Returns the part that the two have become.
    pub(super) fn merge(&mut self, mut a: PartId, mut b: PartId, meter: &mut Meter) -> PartId {
        meter.stats.part_merges += 1;
        let mut members = Vec::new();
        let grafted = self.trees.join(a, b);
        if let Some([stock, scion]) = grafted {
            // The smaller tree comes to hang below the merged part, so its way to its root must be inside that.
            members.extend(std::iter::successors(Some(scion), |&id| self.forest[id].parent));
            a = stock;
        } else {
            while a != b {
                let lower = if self.forest[a].rank >= self.forest[b].rank { &mut a } else { &mut b };
                members.push(*lower);
                *lower = self.forest[*lower].parent.expect("the parts have a common ancestor");
            }
        }
        let mut moved: Vec<PartId> = Vec::new();
        if grafted.is_some() {
            moved.extend(members.iter().flat_map(|&id| &self.forest[id].children).filter(|id| !members.contains(id)));
        }
        members.push(a);
        let id = self.fuse(&members, a, meter);
        while let Some(child) = moved.pop() {
            let parent = self.forest[child].parent.expect("it hangs below the merged part");
            self.forest.set_rank(child, self.forest[parent].rank + 1);
            moved.extend(&self.forest[child].children);
            meter.spend(10);
        }
        id
    }

    /// The largest member lives on, with its search, in the place of the `top` one.
    fn fuse(&mut self, members: &[PartId], top: PartId, meter: &mut Meter) -> PartId {
        let id = members.iter().copied().max_by_key(|&id| self.forest[id].size).unwrap_or(top);
        let above = &self.forest[top];
        let (parent, rank, separator, cases) =
            (above.parent, above.rank, above.separator().to_vec(), above.cases.clone());
        let mut new_vars = separator.clone();
        let part = &mut self.forest[id];
        let own = std::mem::replace(&mut part.vars, separator).split_off(part.width);
        (part.parent, part.width, part.cases, part.is_bulky) = (parent, part.vars.len(), cases, false);
        part.written = Assignment::default();
        self.forest.set_rank(id, rank);
        meter.spend(own.len() as u64);
        own.into_iter().for_each(|var| self.forest.give_home(var, id));

        let mut new_constraints = Vec::new();
        for &member in members.iter().filter(|&&member| member != id) {
            self.drop_search(member);
            let old = self.forest.retire(member, id);
            old.vars[old.width..].iter().for_each(|&var| self.forest.give_home(var, id));
            old.children.iter().for_each(|&child| self.forest[child].parent = Some(id));
            new_vars.extend(&old.vars);
            new_constraints.extend(&old.constraints);
            let part = &mut self.forest[id];
            part.children.extend(old.children);
            part.assumed.extend(old.assumed);
            (part.size, part.is_hard) = (part.size + old.size, part.is_hard || old.is_hard);
            meter.spend(20 + (old.vars.len() + old.constraints.len()) as u64);
        }
        let gone: FxHashSet<PartId> = members.iter().copied().collect();
        let part = &mut self.forest[id];
        part.parent = parent;
        part.children.retain(|child| !gone.contains(child));
        part.constraints.extend(&new_constraints);
        if let Some(parent) = parent.filter(|_| id != top) {
            self.forest[parent].children.iter_mut().filter(|child| **child == top).for_each(|child| *child = id);
        }
        self.nested.get_mut(&id).into_iter().for_each(|nested| nested.extend(&new_constraints, &new_vars));
        self.live_parts -= members.len() - 1;
        self.touch(id, INFEASIBLE);
        id
    }
}
