"""The templates, which escape every value, and their filters."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from lottery.errors import counted

_MONTHS = ("Jan", "Feb", "Mar", "Apr", "May", "June", "July", "Aug", "Sept", "Oct", "Nov", "Dec")


@cache
def templates() -> Environment:
    pages = Environment(
        loader=PackageLoader("lottery.site"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters.update(counted=counted, day=_day, grouped=_grouped, plain_times=_plain_times, share=_share)
    return pages


def _day(time: str) -> str:
    """In English, as the pages are, whatever the publisher's locale."""
    return f"{int(time[8:10])}\xa0{_MONTHS[int(time[5:7]) - 1]}\xa0{time[:4]}"


def _plain_times(text: str) -> str:
    return re.sub(r"(\d{4}-\d\d-\d\d)T(\d\d:\d\d:\d\d)Z", r"\1 \2 UTC", text)


def _share(thousandths: int) -> str:
    return f"{thousandths // 10}.{thousandths % 10}%"


def _grouped(number: object) -> str:
    if isinstance(number, int):
        return f"{number:,}"
    whole, point, decimals = str(number).partition(".")
    return f"{int(whole):,}{point}{decimals}"
