"""What a case holds."""

from dataclasses import dataclass, field

ALONE, UNDRAWN = "ppppppuuuu", "ppppuuuuuu"


@dataclass
class Valid:
    """`statuses` are the first letters of the ten checks' outcomes."""

    name: str
    transcript: dict
    statuses: str = ALONE
    pins: dict = field(default_factory=dict)
    needs: list = field(default_factory=list)
    data: bytes = b""
    table: list | None = None
    log: bytes | None = None


@dataclass
class Invalid:
    name: str
    transcript: dict | bytes
    fails: str = "format"
    pins: dict = field(default_factory=dict)
    needs: list = field(default_factory=list)
    table: list | None = None
    log: bytes | None = None
