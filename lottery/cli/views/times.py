"""Times as people read them."""

import time
from datetime import UTC, datetime

from lottery.protocol.values.times import to_seconds
from lottery.wording import how_far


def with_local_time(moment: str, now: int | None = None) -> str:
    """Follow a protocol time with what this machine's clocks show then, and how far off it is."""
    seconds = to_seconds(moment)
    distance = how_far(seconds - (int(time.time()) if now is None else now))
    try:
        local = datetime.fromtimestamp(seconds, UTC).astimezone()
    except (OverflowError, OSError, ValueError):
        # The system knows no local time for the years near 1 and 9999.
        return f"{moment} ({distance})"
    return f"{moment} ({local:%a} {local.day} {local:%b %Y %H:%M %Z}, {distance})"
