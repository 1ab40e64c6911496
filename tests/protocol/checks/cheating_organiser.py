"""An organiser who holds the key and tries everything, before three honest witnesses.

A game has three ages: before any seed, from the first `draw_at`, and from the second. It branches as each seed appears,
so its endings are what the organiser could still choose among with that seed in view.
"""

import copy
from functools import cache
from random import Random
from typing import NamedTuple

from lottery.protocol.values.times import to_time
from scripts.conformance import builder as build
from scripts.conformance.events import THREE, announced
from tests.support import SMALL

EVENT = "council-2023"
AGES = (build.DRAW_SECOND - 60, build.DRAW_SECOND, build.DRAW_SECOND + 60)
BRANCHES = 3


class Style(NamedTuple):
    """How many witnesses are asked at once, the events that are used, and how often the log is cut in each age."""

    asked: tuple
    events: tuple
    forking: tuple


STYLES = [
    Style((2, 3, 3), (EVENT,), (0, 0, 0.1)),
    Style((2, 3, 3), (EVENT,), (0, 0.3, 0.3)),
    Style((1, 1, 2), (EVENT,), (0.5, 0.4, 0.4)),
    Style((3,), (EVENT, "another-name"), (0, 0.1, 0.1)),
]


class Plan(NamedTuple):
    """One ceremony. Its seed appears at the start of the age `due`."""

    due: int
    event: str
    extra_people: int
    title: str


class Showing(NamedTuple):
    """A drawn ceremony, a fork that holds it, and every cosignature that the organiser has."""

    plan: Plan
    fork: tuple
    cosigned: frozenset


@cache
def transcript_of(plan, step):
    table = SMALL | {"Cal": SMALL["Cal"] + plan.extra_people}
    opened = announced(table, event=plan.event, title=plan.title, draw_at=to_time(AGES[plan.due]))
    # Every opening and cancel is backdated to the start.
    if step == "cancel":
        return build.cancelled(opened, time=build.OPENED)
    return build.drawn(opened, time=to_time(AGES[plan.due])) if step == "draw" else opened


def items_of(fork):
    return [(transcript_of(plan, step), "opening" if step == "open" else "closing") for plan, step in fork]


class World:
    def __init__(self, style):
        self.style = style
        self.fork, self.forks = (), [()]
        self.memories = dict.fromkeys(THREE, ())
        self.cosigned = frozenset()
        self.showings = []

    def branch(self):
        other = copy.copy(self)
        other.forks, other.memories, other.showings = list(self.forks), dict(self.memories), list(self.showings)
        return other

    def play(self, age, random):
        for _ in range(random.randint(1, 4)):
            self.move(age, random)
            self.forks.append(self.fork)
            if random.random() < 0.8:
                self.ask(random.sample(THREE, random.choice(self.style.asked)), AGES[age])
            drawn = [plan for plan, step in self.fork if step == "draw"]
            self.showings += [Showing(plan, self.fork, self.cosigned) for plan in drawn]

    def move(self, age, random):
        if random.random() < self.style.forking[age]:
            other = random.choice(self.forks)
            self.fork = random.choice([other, other[: random.randint(0, len(other))]])
        closed = {plan for plan, step in self.fork if step != "open"}
        live = [plan for plan, _ in self.fork if plan not in closed]
        event = random.choice(self.style.events)
        new = Plan(random.randint(1, 2), event, int(random.random() < 0.3), random.choice("AB"))
        if age and live and random.random() < 0.4:
            # Back one ceremony: clear its rivals away, and draw it if its seed is out.
            favourite = random.choice(live)
            self.fork += tuple((plan, "cancel") for plan in live if plan != favourite)
            self.fork += ((favourite, "draw"),) * (favourite.due <= age)
            return
        moves = [(new, "open")] * ((new, "open") not in self.fork) * 2
        moves += [(plan, "cancel") for plan in live] + [(plan, "draw") for plan in live if plan.due <= age] * 3
        self.fork += tuple(random.sample(moves, min(1, len(moves))))

    def ask(self, witnesses, second):
        """An honest witness signs only what extends what it last signed, and gives the true time."""
        for witness in witnesses:
            memory = self.memories[witness]
            if len(self.fork) > len(memory) and self.fork[: len(memory)] == memory:
                self.memories[witness] = self.fork
                self.cosigned |= {(witness, self.fork, second)}


@cache
def game(seed):
    """Return the showings of each ending, grouped by what was done once the first seed had appeared."""
    random, start = Random(seed), World(STYLES[seed % len(STYLES)])
    start.play(0, random)
    middles = [start.branch() for _ in range(BRANCHES)]
    endings = []
    for middle in middles:
        middle.play(1, random)
        ends = [middle.branch() for _ in range(BRANCHES)]
        for end in ends:
            end.play(2, random)
        endings.append(list(dict.fromkeys(showing for end in ends for showing in end.showings)))
    return endings


def files_of(showing):
    """Return the transcript and the log. Cosignatures of longer forks go in as evidence, in case they count."""
    plan, fork, cosigned = showing
    cosigned = sorted(cosigned, key=lambda one: (one[0].name, len(one[1])))
    own = [(witness, len(seen), second) for witness, seen, second in cosigned if fork[: len(seen)] == seen]
    transcript, start = transcript_of(plan, "draw"), fork[: fork.index((plan, "open")) + 1]
    evidence = [
        build.cosigned(transcript, [one[part] for one, part in items_of(seen)], witness, second)
        for witness, seen, second in cosigned
        if len(seen) > len(fork) and seen[: len(start)] == start
    ]
    return build.canonical(transcript | {"evidence": {"cosignatures": evidence}}), build.log_export(items_of(fork), own)
