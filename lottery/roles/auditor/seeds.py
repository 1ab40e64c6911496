"""Seeds that the organiser could have known, or tried in advance."""

from collections import defaultdict
from collections.abc import Iterator, Sequence
from math import prod

from lottery.errors import quoted
from lottery.protocol.checks.seed_origin import LEAST_OUTCOMES, why_weak
from lottery.protocol.seeds.drand import Chain
from lottery.protocol.seeds.matching import unknown_chains
from lottery.protocol.seeds.sources import Dice, Drand, Source
from lottery.protocol.transcript.records import ID_LENGTH, Draw
from lottery.roles.auditor.findings import Finding
from lottery.roles.auditor.survey import Survey, finding

_ROLLS_THAT_RECUR = 10**6


def doubtful_seeds(survey: Survey, chains: Sequence[Chain]) -> Iterator[Finding]:
    by_seed, by_chain = defaultdict(list), defaultdict(list)
    for one in survey.ceremonies:
        sources = one.opening.sources
        for chain in unknown_chains(sources, chains):
            by_chain[chain].append(one)
        if one.state != "cancelled" and not any(isinstance(source, Drand) for source in sources):
            outcomes = prod(source.outcomes() for source in sources)
            if outcomes < LEAST_OUTCOMES:
                yield finding("weak-seed", [one], why_weak(sources, outcomes))
        if isinstance(one.closing, Draw):
            seeded = zip(sources, one.closing.seeds, strict=True)
            for seed in dict.fromkeys(seed for source, seed in seeded if _should_not_recur(source)):
                by_seed[seed].append(one)
    for seed, group in by_seed.items():
        if len(group) > 1:
            detail = f"The seed {quoted(seed)} was used {len(group)} times, so it may have been known in advance."
            yield finding("reused-seed", group, detail)
    for chain, group in by_chain.items():
        detail = f"The chain {chain[:ID_LENGTH]} is not quicknet. If you trust it: --drand-chain FILE."
        yield finding("unknown-chain", group, detail)


def _should_not_recur(source: Source) -> bool:
    """A drand round is safe to share, and a few dice repeat by chance. A secret is public once revealed."""
    return not isinstance(source, Drand) and not (isinstance(source, Dice) and source.outcomes() < _ROLLS_THAT_RECUR)
