"""The protocol's times, YYYY-MM-DDTHH:MM:SSZ. Well-formed ones sort as text in the order of time."""

import re
from datetime import UTC, datetime, timedelta

from lottery.errors import quoted
from lottery.protocol.values.text import FormatError

_TIME = re.compile(r"[0-9]{4}-[0-9]{2}-[0-9]{2}T([01][0-9]|2[0-3]):[0-9]{2}:[0-9]{2}Z")
_EPOCH = datetime(1970, 1, 1, tzinfo=UTC)
_SECOND = timedelta(seconds=1)
LAST_SECOND = 253_402_300_799


def to_seconds(time: str) -> int:
    """Return the seconds since 1970, or raise `FormatError`."""
    try:
        if _TIME.fullmatch(time):
            return (datetime.fromisoformat(time) - _EPOCH) // _SECOND
    except ValueError:
        pass
    raise FormatError(f"{quoted(time)} is not a real time of the form YYYY-MM-DDTHH:MM:SSZ.")


def to_time(seconds: int) -> str:
    try:
        return (_EPOCH + seconds * _SECOND).isoformat().replace("+00:00", "Z")
    except OverflowError:
        raise FormatError("a time must lie in the years 1 to 9999.") from None


def seconds_from(moment: datetime) -> int:
    """Return the first whole second, since 1970, that is not before `moment`."""
    if moment.utcoffset() is None:
        raise FormatError("the time of the draw has no time zone.")
    return -((_EPOCH - moment) // _SECOND)
