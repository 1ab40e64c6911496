"""Check 9: the organiser could neither choose the seed nor try them all in advance."""

from collections.abc import Sequence
from itertools import combinations
from math import prod

from lottery.errors import quoted
from lottery.protocol.checks.consistency import NO_DRAW
from lottery.protocol.checks.ground import Ground
from lottery.protocol.seeds.matching import label
from lottery.protocol.seeds.sources import Drand, Secret, Source, Text
from lottery.protocol.transcript.records import Draw, Opening
from lottery.protocol.values.finding import Finding

LEAST_OUTCOMES = 2**32


def check_seed_origin(opening: Opening, drawn: Draw | None, seeds_check: Finding, ground: Ground) -> Finding:
    if not drawn:
        return NO_DRAW
    seeded = list(zip(opening.sources, drawn.seeds, strict=False))
    bound: list[int] = []
    for typed in ground.seeds:
        fits = [place for place, (source, seed) in enumerate(seeded) if _is_pin_of(typed, source, seed)]
        if not fits:
            return "fail", f"The seed you gave, {quoted(typed)}, is not one that this draw used."
        bound += [place for place in fits if place not in bound][:1]
    for typed in ground.own_secrets:
        if not any(isinstance(source, Secret) and source.tidy(typed) == seed for source, seed in seeded):
            return "fail", "The secret that you gave as your own is not one that this draw used."
    if seeds_check[0] != "pass":
        return "unproven", "The seeds themselves did not pass check 5."

    sources = opening.sources
    others = [source for place, source in enumerate(sources) if place not in bound]
    if unbound := [source for source in others if not isinstance(source, Drand | Secret)]:
        return "unproven", (
            f"The organiser could have chosen the seed for {' and '.join(map(label, unbound))}. "
            "To prove otherwise: --seed with what you saw in public."
        )
    if any(first > second and _could_swap(seeded[first], seeded[second]) for first, second in combinations(bound, 2)):
        return "unproven", (
            "The draw used your seeds in another order, and a choice of orders is a choice of outcomes. "
            "Give them in the order of the sources, each as it appeared for its own source."
        )
    if not any(map(ground.trusts, sources)) and not has_own_secret(opening, drawn, ground):
        outcomes = prod(sources[place].outcomes() for place in bound)
        if outcomes < LEAST_OUTCOMES:
            has_secret = any(isinstance(source, Secret) for source in sources)
            way_on = " If a secret is your own: --own-secret with it." * has_secret
            return "unproven", why_weak(sources, outcomes) + way_on
    return "pass", "Every seed is drand's, a committed secret, or one that you gave."


def has_own_secret(opening: Opening, drawn: Draw, ground: Ground) -> bool:
    # Before there were events, pinning a secret as a seed was the way to call it one's own.
    claimed = [*ground.own_secrets, *(ground.seeds if opening.event_name is None else ())]
    seeded = zip(opening.sources, drawn.seeds, strict=False)
    return any(isinstance(source, Secret) and seed in map(source.tidy, claimed) for source, seed in seeded)


def _could_swap(one: tuple[Source, str], other: tuple[Source, str]) -> bool:
    (first, first_seed), (second, second_seed) = one, other
    return type(first) is type(second) or not (
        first.fault(first.tidy(second_seed)) or second.fault(second.tidy(first_seed))
    )


def _is_pin_of(typed: str, source: Source, seed: str) -> bool:
    # A text that differs from its tidied self would give one public text several outcomes.
    return seed == source.tidy(typed) or (seed == typed and not isinstance(source, Text))


def why_weak(sources: Sequence[Source], outcomes: int) -> str:
    if all(isinstance(source, Secret) for source in sources):
        return "Every seed is a secret, and the organiser may have known them all."
    count = f"only {outcomes:,} outcomes" if outcomes > 1 else "an unknown number of outcomes"
    return (
        f"The public seed has {count}, so the organiser could have tried them all before committing, "
        "and kept a title that suits each."
    )
