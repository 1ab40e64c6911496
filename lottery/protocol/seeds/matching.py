"""Judge seeds against their sources, and match what a person typed to the sources in order."""

from collections.abc import Sequence

from lottery.errors import LotteryError, counted
from lottery.protocol.seeds.drand import Chain, find_chain
from lottery.protocol.seeds.sources import Drand, Secret, Source


def seed_fault(source: Source, seed: str, chains: Sequence[Chain]) -> str | None:
    """Say why `seed` is not the source's; None if it is, or if its drand chain is unknown."""
    fault = source.fault(seed)
    if not fault and isinstance(source, Drand):
        chain = find_chain(source.chain, chains)
        if chain and not chain.signed(source.round, bytes.fromhex(seed)):
            fault = "is not that round's signature"
    return fault and f"the seed for {label(source)} {fault}"


def label(source: Source) -> str:
    return source.describe() if isinstance(source, Secret | Drand) else f"[{source.describe()}]"


def unknown_chains(sources: Sequence[Source], chains: Sequence[Chain]) -> list[str]:
    drand = (source for source in sources if isinstance(source, Drand))
    return [source.chain for source in drand if find_chain(source.chain, chains) is None]


def match_seeds(sources: Sequence[Source], typed: Sequence[str], chains: Sequence[Chain]) -> dict[int, str]:
    """Return tidied, valid seeds by their source's position. Only drand's may be left out.

    A secret or a drand signature is recognised wherever it stands. The others are taken in order.
    """
    if len(typed) > len(sources):
        raise LotteryError(
            f"{counted(len(typed), 'seed was', 'seeds were')} given for {counted(len(sources), 'source')}.",
            "give one --seed for each source, in quotes if it holds spaces.",
        )
    seeds: dict[int, str] = {}
    unplaced = list(typed)
    for position, source in enumerate(sources):
        if isinstance(source, Secret | Drand):
            fits = [text for text in unplaced if not seed_fault(source, source.tidy(text), chains)]
            if fits:
                seeds[position] = source.tidy(fits[0])
                unplaced.remove(fits[0])

    empty = [position for position in range(len(sources)) if position not in seeds]
    if len(unplaced) < len(empty):
        empty = [position for position in empty if not isinstance(sources[position], Drand)]
    faults = []
    for position in empty:
        source = sources[position]
        if unplaced:
            seeds[position] = source.tidy(unplaced.pop(0))
            faults.append(seed_fault(source, seeds[position], chains))
        else:
            faults.append(f"the seed for {label(source)} is missing")
    if unplaced:
        faults.append("a seed fits none of the sources")
    if named := [f"{fault}." for fault in faults if fault]:
        withheld = any(isinstance(sources[position], Secret) for position in empty)
        raise LotteryError("\n".join(named), _WITHHELD_HINT if withheld else _ORDER_HINT)
    return seeds


_ORDER_HINT = "give one --seed for each source, in the order that the announcement lists them."
_WITHHELD_HINT = (
    "there is no fallback for a withheld secret, since a choice between outcomes is a way to cheat. "
    "If it cannot be had, the ceremony must be cancelled."
)
