"""Times as people type them."""

import re
from datetime import UTC, date, datetime, time, timedelta

from lottery.errors import LotteryError, quoted
from lottery.protocol.values.times import seconds_from, to_time

_UNITS = {"d": "days", "h": "hours", "m": "minutes", "s": "seconds"}


def parse_delay(typed: str) -> timedelta | None:
    """Read 90s, 10m, 1h30m or 2d."""
    if not re.fullmatch("([0-9]{1,7}[dhms]){1,4}", typed):
        return None
    return sum((timedelta(**{_UNITS[unit]: int(n)}) for n, unit in re.findall("([0-9]+)(.)", typed)), timedelta())


def parse_draw_time(typed: str | None) -> datetime | timedelta | None:
    if typed is None or typed == "now":
        return None
    delay = parse_delay(typed[1:]) if typed.startswith("+") else None
    return (
        _parse_moment(typed, "2027-03-02T12:00+01:00, or a delay such as +10m, +2h or +1d") if delay is None else delay
    )


def parse_bound(typed: str | None, *, end_of_day: bool) -> str | None:
    """Read a date, taken in UTC, or a time with a zone."""
    if typed is None:
        return None
    try:
        moment = datetime.combine(date.fromisoformat(typed), time(23, 59, 59) if end_of_day else time(), UTC)
    except ValueError:
        moment = _parse_moment(typed, "2027-03-02T12:00+01:00, or a date such as 2027-03-02")
    return to_time(seconds_from(moment))


def _parse_moment(typed: str, forms: str) -> datetime:
    try:
        moment = datetime.fromisoformat(typed.strip())
    except ValueError:
        raise LotteryError(f"{quoted(typed)} is not a time.", f"write {forms}.") from None
    if moment.utcoffset() is None:
        raise LotteryError(f"{quoted(typed)} has no time zone, so it could mean several moments.", f"write {forms}.")
    return moment
