"""Exact numbers and lists of names, as people read them."""

from collections.abc import Iterable, Iterator, Sequence
from fractions import Fraction

from lottery.apportion.shares import decimal_text
from lottery.errors import counted

CSV_PLACES = 9
_NAMES_SHOWN = 8


def rounded(value: Fraction, places: int = 3) -> str:
    return decimal_text(value.numerator, value.denominator, places)


def seats_text(numerator: int, denominator: int, places: int = 3) -> str:
    return next(seats_column([numerator], denominator, places))


def seats_column(numerators: Iterable[int], denominator: int, places: int = 3) -> Iterator[str]:
    """Write fractional seats. Only a whole number looks whole, since the lower quota turns on that."""
    scale, half, layout = 10**places, denominator // 2, f"%d.%0{places}d"
    for numerator in numerators:
        digits = (numerator * scale + half) // denominator
        if not digits % scale and (off := numerator * scale - digits * denominator):
            digits += 1 if off > 0 else -1
        yield layout % divmod(digits, scale)


def percent(numerator: int, denominator: int) -> str:
    """Write a chance. Only the impossible is 0%, and only the certain is 100%."""
    if numerator in (0, denominator):
        return "100%" if numerator else "0%"
    hundredths = (20_000 * numerator + denominator) // (2 * denominator)
    if hundredths in (0, 10_000):
        return ">99.99%" if hundredths else "<0.01%"
    return f"{hundredths // 100}.{hundredths % 100:02}%"


def chance_text(chance: Fraction) -> str:
    return percent(chance.numerator, chance.denominator)


def signed_percent(change: Fraction) -> str:
    return f"{'+' if change > 0 else '-' if change else ''}{rounded(100 * abs(change), 2)}%"


def per_seat(population: int, seats: int) -> str:
    """Write a ratio of population to seats, with at least four digits that count."""
    if not seats:
        return "-"
    if population >= 1000 * seats or not population:
        return f"{(2 * population + seats) // (2 * seats):,}"
    places = 1
    while population * 10**places < 1000 * seats:
        places += 1
    return decimal_text(population, seats, places)


def listed(names: Sequence[str], everything: bool = False) -> str:
    """Return "A; B; C", or the start of a long list. Names can hold commas."""
    if everything or len(names) <= _NAMES_SHOWN:
        return "; ".join(names)
    return f"{'; '.join(names[:_NAMES_SHOWN])}; and {len(names) - _NAMES_SHOWN:,} more"


def how_far(seconds: int) -> str:
    """Return "in 2 days 3 hours" or "5 minutes ago", in the two largest units."""
    left = abs(seconds)
    parts: list[str] = []
    for word, length in (("day", 86_400), ("hour", 3_600), ("minute", 60), ("second", 1)):
        count, left = divmod(left, length)
        if count or parts:
            parts.append(counted(count, word) if count else "")
    span = " ".join(filter(None, parts[:2]))
    return "now" if not span else f"in {span}" if seconds > 0 else f"{span} ago"
