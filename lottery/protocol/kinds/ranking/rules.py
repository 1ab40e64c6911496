"""A ranking's rules as a person types them, and the tiers and tickets that they give a list."""

import re
from collections.abc import Iterable, Sequence

from msgspec import Struct

from lottery.errors import quoted
from lottery.protocol.kinds.ranking.alike import Column, examples, folded
from lottery.protocol.kinds.ranking.roster import Roster
from lottery.protocol.values.limits import MAX_TICKETS, MAX_TIER
from lottery.protocol.values.text import FormatError, normalised
from lottery.ranking.problem import Cap, Reserve

_COUNTED = re.compile(r"\s*([0-9]{1,16})\s*(?::([^=]*)(?:=(.*))?)?", re.DOTALL)
# A spreadsheet may write 2 as 2.0 or 2,00. With three zeros it could as well be two thousand.
_WHOLE = re.compile(r"([0-9]{1,16})(?:[.,]00?)?")


class Rules(Struct, frozen=True, kw_only=True):
    tickets_column: str | None = None
    first: tuple[tuple[str, str], ...] = ()
    tier_column: str | None = None
    reserves: tuple[Reserve, ...] = ()
    caps: tuple[Cap, ...] = ()

    @property
    def has_tiers(self) -> bool:
        return bool(self.first) or self.tier_column is not None

    @property
    def columns(self) -> list[str]:
        """Name the columns that the tiers, reserves and caps read."""
        named = [
            *(column for column, _ in self.first),
            *(r.column for r in self.reserves),
            *(c.column for c in self.caps),
        ]
        return list(dict.fromkeys(filter(None, [self.tier_column, *named])))

    def tickets(self, roster: Roster) -> Sequence[int] | None:
        """Return None if neither the list nor the rules give any."""
        if roster.tickets is not None or self.tickets_column is None:
            return roster.tickets
        return _numbers(roster, roster.column(self.tickets_column), "tickets", MAX_TICKETS, blank=None)

    def tiers(self, roster: Roster) -> list[int]:
        """Everyone whom no rule names comes last."""
        if self.tier_column is not None:
            tiers = _numbers(roster, roster.column(self.tier_column), "tier", MAX_TIER, blank=0)
            last = max(tiers, default=0) + 1
            return [tier or last for tier in tiers]
        tiers = [len(self.first) + 1] * len(roster.names)
        for heading in dict.fromkeys(heading for heading, _ in self.first):
            column = roster.column(heading)
            numbered = reversed(list(enumerate(self.first, 1)))
            tier_of = {column.find(value): tier for tier, (other, value) in numbered if other == heading}
            tier_of.pop(None, None)
            values = column.values(filter(None, tier_of))
            tiers = [min(tier, tier_of.get(value, tier)) for tier, value in zip(tiers, values, strict=True)]
        return tiers


def read_rules(
    *,
    tickets_column: str | None = None,
    first: Sequence[str] = (),
    tier_column: str | None = None,
    reserves: Sequence[str] = (),
    caps: Sequence[str] = (),
) -> Rules:
    for column in (tickets_column, tier_column):
        if not isinstance(column, str | None):
            raise FormatError(f"a column is named by text, not by a {type(column).__name__}.")
    rules = Rules(
        tickets_column=tickets_column,
        first=tuple(map(_priority, _texts(first, "the priorities"))),
        tier_column=tier_column,
        reserves=tuple(map(_reserve, _texts(reserves, "the reserves"))),
        caps=tuple(map(_cap, _texts(caps, "the caps"))),
    )
    if rules.first and tier_column is not None:
        raise FormatError("the tiers come from --first or from --tier-column, not from both.")
    if len(rules.first) >= MAX_TIER:
        raise FormatError(f"there are at most {MAX_TIER:,} tiers, with the one for everyone else.")
    return rules


def matched(column: Column, typed: str) -> str:
    """Return the list's own spelling of a rule's value. A rule that matches nobody is nearly always a slip."""
    if (value := column.find(typed)) is None:
        hint = f"its values are {examples(column.spellings())}." if column.spellings() else "that column is empty."
        raise FormatError(f"nobody has {quoted(typed)} in the column {quoted(column.heading)}.", hint)
    return value


def _texts(given: object, what: str) -> list[str]:
    texts = list(given) if isinstance(given, Iterable) else []
    if isinstance(given, str) or not isinstance(given, Iterable) or not all(isinstance(text, str) for text in texts):
        raise FormatError(f"{what} must be a list of strings, each written as on the command line.")
    return texts


def _priority(typed: str) -> tuple[str, str]:
    column, _, value = map(normalised, typed.partition("="))
    if not column or not folded(value):
        raise FormatError(f"the priority {quoted(typed)} is not COLUMN=VALUE.", "write it as sibling=yes.")
    return column, value


def _reserve(typed: str) -> Reserve:
    if (parts := _counted(typed)) and (parts[1] is None) == (parts[2] is None):
        return Reserve(parts[1], parts[2], parts[0])
    raise FormatError(
        f"the reserve {quoted(typed)} is not N:COLUMN=VALUE or N.",
        "write it as 15:district=North, or as 15 for a stage that is open to all.",
    )


def _cap(typed: str) -> Cap:
    if (parts := _counted(typed)) and parts[1] is not None:
        return Cap(parts[1], parts[2], parts[0])
    raise FormatError(
        f"the cap {quoted(typed)} is not N:COLUMN or N:COLUMN=VALUE.",
        "write it as 1:household for each household, or as 10:resident=no.",
    )


def _counted(typed: str) -> tuple[int, str | None, str | None] | None:
    if not (parts := _COUNTED.fullmatch(typed)) or any(
        text is not None and not folded(text) for text in parts.groups()
    ):
        return None
    column, value = (text and normalised(text) for text in parts.groups()[1:])
    return int(parts[1]), column, value


def _numbers(roster: Roster, column: Column, what: str, most: int, blank: int | None) -> list[int]:
    number_of = {}
    for cell in dict.fromkeys(column.cells):
        text = normalised(cell)
        if not text and blank is not None:
            number_of[cell] = blank
        elif (digits := _WHOLE.fullmatch(text)) and 1 <= int(digits[1]) <= most:
            number_of[cell] = int(digits[1])
        else:
            name = roster.names[column.cells.index(cell)]
            raise FormatError(
                f"the {what} of {quoted(name)}, in the column {quoted(column.heading)}, must be a whole number from 1 "
                f"to {most:,}, not {quoted(text) if text else 'a blank'}.",
                "leave out whoever has no ticket." if blank is None else "tier 1 comes first, and a blank comes last.",
            )
    return [number_of[cell] for cell in column.cells]
