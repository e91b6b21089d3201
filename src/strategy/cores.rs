//! A core-guided relaxation in a form that outlives its strategy, for a copy of the solver.

use crate::model::{Cost, Lit};

/// Something that costs when it is true.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Member<L = Lit> {
    /// This literal is false.
    Unless(L),
    /// At least `count` members of the earlier core with this index are true.
    AtLeast { core: usize, count: usize },
}

/// If the assumptions hold and the silent members are false, at least `least` members are true.
#[derive(Clone, Debug, PartialEq, Eq)]
pub struct CountedCore<L = Lit> {
    pub members: Vec<Member<L>>,
    pub least: usize,
    pub silent: Vec<Member<L>>,
    pub assumptions: Vec<L>,
    /// The weight that it took from each member.
    pub amount: Cost,
}

impl CountedCore {
    pub fn memory(&self) -> usize {
        size_of::<Self>() + size_of::<Member>() * (self.members.len() + self.silent.len())
    }
}

/// The same cores over other literals. Those go that lack a literal, or count what is no counter of a core that stays.
pub fn translate<A: Copy, B>(cores: &[CountedCore<A>], rename: impl Fn(A) -> Option<B>) -> Vec<CountedCore<B>> {
    let (mut kept, mut places) = (Vec::<CountedCore<B>>::new(), Vec::<Option<usize>>::new());
    for CountedCore { members, least, silent, assumptions, amount } in cores {
        let member = |member: &Member<A>| match *member {
            Member::Unless(lit) => rename(lit).map(Member::Unless),
            Member::AtLeast { core, count } => {
                let core = (*places.get(core)?)?;
                (kept[core].least < count && count <= kept[core].members.len())
                    .then_some(Member::AtLeast { core, count })
            }
        };
        let copy = || {
            (1..=members.len()).contains(least).then_some(())?;
            Some(CountedCore {
                members: members.iter().map(member).collect::<Option<_>>()?,
                silent: silent.iter().map(member).collect::<Option<_>>()?,
                assumptions: assumptions.iter().map(|&lit| rename(lit)).collect::<Option<_>>()?,
                least: *least,
                amount: *amount,
            })
        };
        let copy = copy();
        places.push(copy.is_some().then_some(kept.len()));
        kept.extend(copy);
    }
    kept
}
