"""Each entrant's chance of a place, for people and for programs."""

from collections.abc import Iterator
from fractions import Fraction
from functools import cache
from math import ceil, floor

import msgspec

from lottery.analysis.places.odds import RankingOdds
from lottery.cli.console.terminal import paragraph, say, table
from lottery.protocol.kinds.ranking.description import describe_ranking
from lottery.wording import CSV_PLACES, chance_text, rounded

COLUMNS = "name", "tier", "tickets", "chance", "exact", "low", "high"
_SIMULATED_PLACES = 4


def show_odds(found: RankingOdds, everything: bool) -> None:
    entrants = found.problem.entrants
    say()
    say(f"{'Exact' if found.exact else 'SIMULATED'} odds for {describe_ranking(found.problem)}", bold=True)
    header = ("Entrant", "Tier", "Tickets", "Chance", *(() if found.exact else ("99% interval",)))
    rows = ((e.name, str(e.tier), str(e.tickets), *_shown(found, e.name)) for e in entrants)
    table(header, rows, len(entrants), everything=everything)
    if not found.exact:
        paragraph(
            f"These chances come from {found.draws:,} simulated draws, and are not exact. Each interval holds that "
            "entrant's true chance with 99% confidence; more --draws narrow it. Withdrawals are not counted."
        )
    if len({entrant.tickets for entrant in entrants}) > 1:
        say()
        paragraph(
            "Two tickets are not twice the chance of a place, only of coming first in a tier. With several places they "
            "win at most twice as often as a rival's one, and usually less. For chances in proportion, draw --seats."
        )
    if found.orders:
        _show_orders(found, everything)


def _shown(found: RankingOdds, name: str) -> tuple[str, ...]:
    if found.exact:
        return (chance_text(found.chances[name]),)
    low, high = (rounded(100 * end, 1) for end in _outwards(*found.intervals[name], 3))
    return f"about {rounded(100 * found.chances[name], 1)}%", f"{low}% to {high}%"


def _show_orders(found: RankingOdds, everything: bool) -> None:
    say()
    say("What the order of the reserves changes: the places that each group gets, on average", bold=True)
    groups = found.orders[0].expected
    rows = ((" = ".join(group), *(rounded(order.expected[group], 2) for order in found.orders)) for group in groups)
    table(("Group", *(order.name.capitalize() for order in found.orders)), rows, len(groups), everything=everything)
    paragraph(
        "A reserve that is filled before the open places is a minimum: its group's best would often have won anyway. "
        "One that is filled after them comes on top of what the group wins there. To fill N open places first, give "
        "--reserve N before the others."
    )


def csv_rows(found: RankingOdds) -> Iterator[tuple[object, ...]]:
    """Write decimals, since a spreadsheet reads 3/10 as a date."""
    for entrant in found.problem.entrants:
        chance = found.chances[entrant.name]
        known = entrant.name, entrant.tier, entrant.tickets
        if found.exact:
            yield *known, rounded(chance, CSV_PLACES), "yes", None, None
        else:
            yield *known, _decimal(chance), "no", *_interval(found, entrant.name)


def odds_json(found: RankingOdds) -> dict[str, object]:
    """An exact figure is a fraction, such as "3/10", and a simulated one a decimal."""
    figure = cache(str if found.exact else _decimal)
    entrants = [
        {
            "name": entrant.name,
            "tier": entrant.tier,
            "tickets": entrant.tickets,
            "chance": figure(found.chances[entrant.name]),
            "interval": None if found.exact else _interval(found, entrant.name),
        }
        for entrant in found.problem.entrants
    ]
    orders = [
        {
            "order": order.name,
            "reserves": msgspec.to_builtins(order.reserves),
            "expected": [
                {"column": column, "value": value, "places": figure(places)}
                for (column, value), places in order.expected.items()
            ],
        }
        for order in found.orders
    ]
    head = {"places": found.problem.places, "exact": found.exact, "draws": found.draws}
    return {**head, "orders": orders, "entrants": entrants}


def _decimal(value: Fraction) -> str:
    return rounded(value, _SIMULATED_PLACES)


def _interval(found: RankingOdds, name: str) -> tuple[str, str]:
    low, high = _outwards(*found.intervals[name], _SIMULATED_PLACES)
    return _decimal(low), _decimal(high)


def _outwards(low: Fraction, high: Fraction, places: int) -> tuple[Fraction, Fraction]:
    scale = 10**places
    return Fraction(floor(low * scale), scale), Fraction(ceil(high * scale), scale)
