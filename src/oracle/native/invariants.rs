//! What the engine's soundness rests on, as checks that read whole data structures.

use super::Engine;
use super::arena::ClauseRef;
use super::trail::Reason;
use crate::invariant::invariant;
use crate::model::Lit;

impl Engine {
    pub(super) fn check_invariants(&self) {
        let tuning = self.pacing.tuning;
        invariant!(costly(tuning), self.trail_is_sound(), "a literal of the trail does not follow from earlier ones");
        invariant!(costly(tuning), self.clauses_are_watched(), "a clause has lost a watch");
        invariant!(costly(tuning), self.rows.slacks_are_exact(&self.trail), "a row's slack is off");
    }

    /// The trail lists the true literals, and each one's reason is false before it.
    fn trail_is_sound(&self) -> bool {
        let trail = &self.trail;
        let follows = |(&lit, position): (&Lit, u32)| {
            let precedes =
                |other: Lit| trail.is_false_before(other, position) && trail.level_of(other) <= trail.level_of(lit);
            trail.is_true(lit)
                && trail.position_of(lit) == position
                && match trail.reason_of(lit) {
                    Reason::None => true,
                    Reason::Binary(other) => precedes(other),
                    Reason::Clause(clause) => {
                        let lits = self.arena.lits(clause);
                        lits[..2].contains(&lit) && lits.iter().all(|&other| other == lit || precedes(other))
                    }
                    Reason::Row(row) => {
                        let others = self.rows[row].terms.iter().filter(|term| term.lit != lit && !precedes(term.lit));
                        others.map(|term| term.coefficient).sum::<i64>() < self.rows[row].degree
                    }
                }
        };
        trail.values.iter().filter(|&&value| value > 0).count() == trail.lits.len()
            && trail.lits.iter().zip(0..).all(follows)
    }

    /// Each long clause is in the watch lists of its first two literals, and in no other.
    fn clauses_are_watched(&self) -> bool {
        let mut count = 0;
        let is_in_place = self.watches.iter().zip((0..).map(Lit)).all(|(list, lit)| {
            list.iter().filter(|watch| watch.clause != ClauseRef::BINARY).all(|watch| {
                count += 1;
                self.arena.lits(watch.clause)[..2].contains(&lit)
            })
        });
        is_in_place && count == 2 * self.arena.clause_count()
    }

    /// Whether the reference assignment satisfies every constraint that is not learned.
    pub(super) fn is_model(&self) -> bool {
        let is_true = |lit: &Lit| self.reference.holds(*lit);
        let mut clauses = self.arena.refs().filter(|&clause| self.arena.tag(clause).glue == 0);
        let mut rows = self.rows.ids().map(|id| &self.rows[id]).filter(|row| row.tag.glue == 0);
        let mut false_lists = self.watches.iter().zip((0..).map(Lit)).filter(|entry| is_true(&!entry.1));
        clauses.all(|clause| self.arena.lits(clause).iter().any(is_true))
            && false_lists
                .all(|(list, _)| list.iter().all(|watch| watch.clause != ClauseRef::BINARY || is_true(&watch.blocker)))
            && rows.all(|row| {
                row.terms.iter().filter(|term| is_true(&term.lit)).map(|term| term.coefficient).sum::<i64>()
                    >= row.degree
            })
    }
}
