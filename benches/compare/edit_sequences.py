"""Seeded sequences of pseudo-Boolean edits. No edit looks at a model, so every solver gets the same problems."""

from __future__ import annotations

from collections.abc import Callable, Iterable
from dataclasses import dataclass, field
from itertools import product
from random import Random

from .instance import Constraint, Instance


@dataclass
class Edit:
    """What changes before one solve. Soft constraints are numbered in the order they arrive."""

    hard: list[Constraint] = field(default_factory=list)
    soft: list[tuple[int, Constraint]] = field(default_factory=list)
    weights: dict[int, int] = field(default_factory=dict)
    assumed: list[int] = field(default_factory=list)
    assumed_softs: list[int] = field(default_factory=list)


def count(literals: Iterable[int], relation: str, bound: int) -> Constraint:
    return [(1, (literal,)) for literal in literals], relation, bound


def sequence(first: Edit, kinds: list[Callable[[], Edit]], random: Random, length: int) -> list[Edit]:
    """The first problem, then edits of the given kinds and of two that suit any problem."""
    weights = [weight for weight, _ in first.soft]

    def reweight() -> Edit:
        chosen = random.sample(range(len(weights)), min(len(weights), random.randint(1, 5)))
        for soft in chosen:
            weights[soft] = max(1, weights[soft] * random.choice([1, 2, 3, 5, 6, 8]) // 4)
        return Edit(weights={soft: weights[soft] for soft in chosen})

    def insist() -> Edit:
        return Edit(assumed_softs=[random.randrange(len(weights))])

    edits = [first]
    for _ in range(length):
        edits.append(random.choice([*kinds, reweight, insist])())
        weights += [weight for weight, _ in edits[-1].soft]
    return edits


def of_instance(instance: Instance, length: int) -> list[Edit] | None:
    """Edits of a WBO instance, without its top. None if it has products, an objective or nothing soft."""
    terms = [term for terms in instance.sums() for term in terms]
    if instance.objective or not instance.soft or any(len(term[1]) != 1 or abs(term[0]) >> 62 for term in terms):
        return None
    random, variables = Random(0), sorted({abs(term[1][0]) for term in terms})

    def literals(width: int) -> list[int]:
        return [random.choice([1, -1]) * variable for variable in random.sample(variables, min(width, len(variables)))]

    def weighted(width: int, percent: int) -> Constraint:
        terms = [(random.randint(1, 9), (literal,)) for literal in literals(width)]
        return [*terms], ">=", max(1, sum(term[0] for term in terms) * percent // 100)

    kinds: list[Callable[[], Edit]] = [
        lambda: Edit(hard=[weighted(12, 20)]),  # loose, since one that leaves no model makes the rest trivial
        lambda: Edit(soft=[(random.choice(instance.soft)[0], weighted(6, 50))]),
        lambda: Edit(assumed=literals(random.randint(1, 2))),
    ]
    return sequence(Edit(instance.hard, instance.soft), kinds, random, length)


HOURS = (8, 8, 10)  # of the early, late and night shift
EARLY, NIGHT = 0, 2


def of_roster(staff: int, weeks: int, length: int) -> list[Edit]:
    """A roster with soft rules on hours, nights, seniors and wishes, re-planned after sick calls and new wishes."""
    random, first = Random(staff * weeks), Edit()
    people, days, shifts = range(staff), range(7 * weeks), range(len(HOURS))

    def works(person: int, day: int, shift: int) -> int:
        return 1 + (person * len(days) + day) * len(shifts) + shift

    def day_off(person: int, day: int) -> Constraint:
        return count((works(person, day, shift) for shift in shifts), "<=", 0)

    def demand(day: int, shift: int, extra: int) -> Constraint:
        needed = extra + staff // (6 if shift == NIGHT else 4)
        return count((works(person, day, shift) for person in people), ">=", needed)

    def wish() -> tuple[int, Constraint]:
        return random.randint(1, 5), day_off(random.choice(people), random.choice(days))

    for day, shift in product(days, shifts):
        first.hard.append(demand(day, shift, 0))
        first.soft.append((6, count((works(senior, day, shift) for senior in people[::3]), ">=", 1)))
    for person, day in product(people, days):
        first.hard.append(count((works(person, day, shift) for shift in shifts), "<=", 1))
        if day:
            first.hard.append(count([works(person, day - 1, NIGHT), works(person, day, EARLY)], "<=", 1))
    for person, monday in product(people, days[::7]):
        week = days[monday : monday + 7]
        hours = [(HOURS[shift], (works(person, day, shift),)) for day, shift in product(week, shifts)]
        first.soft += [(10, ([*hours], "<=", 44)), (4, ([*hours], ">=", 32))]
        first.soft.append((3, count((works(person, day, NIGHT) for day in week), "<=", 2)))
    first.soft += [wish() for _ in range(staff * weeks)]

    def sick_call() -> Edit:
        """Heavy rather than hard, so that many of them cannot leave the roster without a model."""
        return Edit(soft=[(100, day_off(random.choice(people), random.choice(days)))])

    def keep_apart() -> Edit:
        pair, day = random.sample(people, 2), random.choice(days)
        return Edit(hard=[count((works(person, day, shift) for person in pair), "<=", 1) for shift in shifts])

    kinds: list[Callable[[], Edit]] = [
        sick_call,
        keep_apart,
        lambda: Edit(soft=[wish()]),
        lambda: Edit(soft=[(random.randint(2, 8), demand(random.choice(days), random.choice(shifts), 1))]),
        lambda: Edit(assumed=[works(random.choice(people), random.choice(days), random.choice(shifts))]),
    ]
    return sequence(first, kinds, random, length)
