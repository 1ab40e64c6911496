"""Tables and JSON with a row for each unit, printed in pieces so that millions of rows need little memory."""

import json
import sys
from collections.abc import Iterable, Iterator, Mapping, Sequence
from contextlib import AbstractContextManager, nullcontext
from itertools import islice

from lottery.cli.progress import progress
from lottery.cli.terminal import print_json, table

_PAGE_ROWS = 50_000


def long_table(
    header: Sequence[str], rows: Iterator[Sequence[str]], count: int, *, align: str = "l", everything: bool
) -> None:
    """Print like `table`, with the header again after each page."""
    if sys.stdout.isatty() and not everything:
        table(header, rows, count, align=align)
        return
    with _writing():
        while page := list(islice(rows, _PAGE_ROWS)):
            table(header, page, len(page), align=align, everything=True)


def print_json_with_units(head: Mapping[str, object], units: Iterable[Mapping[str, object]]) -> None:
    """Print one JSON object: `head`, and then the list `units`."""
    rows = iter(units)
    first = list(islice(rows, _PAGE_ROWS))
    if len(first) < _PAGE_ROWS:
        print_json({**head, "units": first})
        return
    with _writing():
        sys.stdout.write(json.dumps({**head, "units": first}).removesuffix("]}"))
        while page := list(islice(rows, _PAGE_ROWS)):
            sys.stdout.write(", " + json.dumps(page)[1:-1])
        sys.stdout.write("]}\n")


def _writing() -> AbstractContextManager[object]:
    """Show progress only when the output goes to a file. A terminal or a pager would fight the bar for the screen."""
    return progress("Writing") if not sys.stdout.isatty() and sys.stdout.seekable() else nullcontext()
