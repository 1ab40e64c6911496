"""The templates, which escape every value, and their filters."""

import re
from functools import cache

from jinja2 import Environment, PackageLoader, StrictUndefined

from lottery.errors import counted
from lottery.protocol.seeds.drand import QUICKNET
from lottery.protocol.seeds.sources import Drand


@cache
def templates() -> Environment:
    pages = Environment(
        loader=PackageLoader("lottery.site"),
        autoescape=True,
        undefined=StrictUndefined,
        trim_blocks=True,
        lstrip_blocks=True,
    )
    pages.filters.update(counted=counted, grouped=_grouped, plain_times=_plain_times, share=_share)
    pages.tests.update(drand=lambda source: isinstance(source, Drand))
    pages.globals.update(quicknet=QUICKNET.hash)
    return pages


def _plain_times(text: str) -> str:
    return re.sub(r"(\d{4}-\d\d-\d\d)T(\d\d:\d\d:\d\d)Z", r"\1 \2 UTC", text)


def _share(thousandths: int) -> str:
    return f"{thousandths // 10}.{thousandths % 10}%"


def _grouped(number: object) -> str:
    if isinstance(number, int):
        return f"{number:,}"
    whole, point, decimals = str(number).partition(".")
    return f"{int(whole):,}{point}{decimals}"
