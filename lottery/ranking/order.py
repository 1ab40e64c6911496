"""Steps 3 and 4: each entrant's lowest ticket, and the order."""

from collections.abc import Callable, Sequence

from lottery.ranking.problem import Entrant

Block = Callable[[str], bytes]


def ticket_label(number: int, name: str) -> str:
    return f"ticket:{number}:{name}"


def lowest_ticket(entrant: Entrant, block: Block) -> bytes:
    # 3. An entrant's tickets are numbered from 1, and the lowest counts.
    lowest = block(ticket_label(1, entrant.name))
    for number in range(2, entrant.tickets + 1):
        if (ticket := block(ticket_label(number, entrant.name))) < lowest:
            lowest = ticket
    return lowest


def in_order(entrants: Sequence[Entrant], tickets: Sequence[bytes]) -> list[Entrant]:
    # 4. By tier, then ticket, then name. The entrants come in the order of their names, and both sorts are stable.
    tiers = [entrant.tier for entrant in entrants]
    by_ticket = sorted(range(len(entrants)), key=tickets.__getitem__)
    return [entrants[position] for position in sorted(by_ticket, key=tiers.__getitem__)]
