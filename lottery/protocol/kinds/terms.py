"""What a verifier knows of a problem from elsewhere. None is "not known"."""

from collections.abc import Sequence

from msgspec import Struct

from lottery.apportion.problem import Unit


class Terms(Struct, frozen=True, kw_only=True):
    table: Sequence[Unit] | None = None
    seats: int | None = None
    rule: str | None = None
    minimum: int | None = None
    maximum: int | None = None
    places: int | None = None
