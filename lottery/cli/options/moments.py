"""Times as people type them."""

import re
from datetime import UTC, date, datetime, time, timedelta, tzinfo
from typing import Annotated

import typer

from lottery.errors import LotteryError, quoted
from lottery.protocol.values.times import seconds_from, to_time

_UNITS = {"d": "days", "h": "hours", "m": "minutes", "s": "seconds"}
_WITH_ZONE_NAME = re.compile(r"(.*[0-9])(?: +|\[| +\[)([A-Za-z][A-Za-z0-9/_+ -]*)\]?")

DrawAt = Annotated[
    str | None,
    typer.Option(
        metavar="TIME", help='When the seed appears: "2031-05-05 12:00 Europe/Paris", ISO 8601 with a zone, or +10m.'
    ),
]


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
        _parse_moment(
            typed, '"2027-03-02 12:00 Europe/Paris", 2027-03-02T12:00+01:00, or a delay such as +10m, +2h or +1d'
        )
        if delay is None
        else delay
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
    named = _WITH_ZONE_NAME.fullmatch(typed.strip())
    clock = named[1] if named else typed.strip()
    try:
        moment = datetime.fromisoformat(clock)
    except ValueError:
        raise LotteryError(f"{quoted(typed)} is not a time.", f"write {forms}.") from None
    if named:
        if not re.search("[T ][0-9]", clock, re.IGNORECASE):
            raise LotteryError(f"{quoted(typed)} has no time of day.", f"write {forms}.")
        return _in_zone(moment, _zone(named[2]), typed)
    if moment.utcoffset() is None:
        raise LotteryError(f"{quoted(typed)} has no time zone, so it could mean several moments.", f"write {forms}.")
    return moment


def _zone(name: str) -> tzinfo:
    from difflib import get_close_matches
    from zoneinfo import ZoneInfo, available_timezones

    wanted = name.strip().replace(" ", "_").lower()
    if wanted in ("utc", "gmt", "z"):
        return UTC
    # EST is an hour out all summer, and Etc/GMT+1 lies west of Greenwich. Only a place's name is safe.
    places = {zone.lower(): zone for zone in available_timezones() if "/" in zone and not zone.startswith("Etc/")}
    if wanted in places:
        return ZoneInfo(places[wanted])
    places |= {zone.rpartition("/")[2].lower(): zone for zone in sorted(places.values(), reverse=True)}
    near = get_close_matches(wanted, places, n=1, cutoff=0.8) if len(wanted) > len("CEST") or wanted in places else []
    raise LotteryError(
        f"{quoted(name)} is not the name of a place's time zone.",
        f"did you mean {places[near[0]]}?" if near else "write one such as America/New_York or Europe/Paris, or UTC.",
    )


def _in_zone(moment: datetime, zone: tzinfo, typed: str) -> datetime:
    first, second = (moment.replace(tzinfo=zone, fold=fold) for fold in (0, 1))
    offsets = [one.utcoffset() or timedelta() for one in (first, second)]
    if offsets[0] < offsets[1]:
        raise LotteryError(f"{quoted(typed)} never comes, as the clocks skip it.", "choose another time.")
    if moment.utcoffset() is not None:
        if moment.utcoffset() not in offsets:
            raise LotteryError(
                f"{quoted(typed)} has an offset that its zone does not have then.", "give one of the two."
            )
        return moment
    if offsets[0] != offsets[1]:
        raise LotteryError(
            f"{quoted(typed)} comes twice, as the clocks go back.",
            f"write {first.isoformat()} or {second.isoformat()}.",
        )
    return first
