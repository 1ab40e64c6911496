"""Coded names (section 2): a ranking that can be published without anyone's name or household."""

import re
from collections.abc import Mapping
from operator import attrgetter

from msgspec.structs import replace

from lottery.errors import quoted
from lottery.protocol.values.encoding import digest
from lottery.protocol.values.text import WHITE_SPACE, FormatError
from lottery.ranking.problem import Entrant, Ranking

SALT_DIGITS = 32
_SALT = re.compile(f"[0-9a-f]{{{SALT_DIGITS}}}")


def code_of(event: str, name: str, salt: str) -> str:
    return digest({"event": event, "name": name, "salt": salt})


def tidy_salt(typed: str) -> str:
    if not isinstance(typed, str):
        raise FormatError(f"a salt is text, not {type(typed).__name__}.")
    salt = WHITE_SPACE.sub("", typed).replace("-", "").lower()
    if not _SALT.fullmatch(salt):
        raise FormatError(
            f"the salt {quoted(typed)} is not {SALT_DIGITS} digits from 0-9 and a-f.", "copy it whole from the receipt."
        )
    return salt


def numbered_columns(problem: Ranking) -> set[str]:
    """Return the columns whose values a coded ranking replaces with numbers."""
    return {cap.column for cap in problem.caps if cap.value is None}


def coded(problem: Ranking, codes: Mapping[str, str]) -> Ranking:
    """Replace each name by its code, and each value under a cap on each value by a number, in the codes' order."""
    renamed = sorted((replace(e, name=codes[e.name]) for e in problem.entrants), key=attrgetter("name"))
    numbers: dict[str | None, dict[str | None, str | None]] = {
        column: {None: None} for column in numbered_columns(problem)
    }

    def hidden(column: str | None, value: str | None) -> str | None:
        known = numbers.get(column)
        return value if known is None else known.setdefault(value, str(len(known)))

    if numbers:
        renamed = [Entrant(e.name, e.tier, e.tickets, tuple(map(hidden, problem.columns, e.values))) for e in renamed]
    reserves = tuple(replace(reserve, value=hidden(reserve.column, reserve.value)) for reserve in problem.reserves)
    caps = [replace(cap, value=hidden(cap.column, cap.value)) for cap in problem.caps]
    caps.sort(key=lambda cap: (cap.column, cap.value or ""))
    return replace(problem, names="coded", reserves=reserves, caps=tuple(caps), entrants=tuple(renamed))
