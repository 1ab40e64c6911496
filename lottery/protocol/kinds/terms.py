"""What a verifier knows of a problem from elsewhere. None is "not known"."""

from collections.abc import Mapping, Sequence

from msgspec import Struct

from lottery.apportion.problem import Unit
from lottery.protocol.kinds.ranking.roster import Roster
from lottery.protocol.kinds.ranking.rules import Rules


class Terms(Struct, frozen=True, kw_only=True):
    table: Sequence[Unit] | None = None
    seats: int | None = None
    rule: str | None = None
    minimum: int | None = None
    maximum: int | None = None
    places: int | None = None
    roster: Roster | None = None
    rules: Rules = Rules()
    private: bool = False
    salts: Mapping[str, str] | None = None  # By name.
