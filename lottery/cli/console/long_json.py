"""JSON with an item for each unit, printed in pieces so that millions of them need little memory."""

import json
import sys
from collections.abc import Iterable, Mapping
from contextlib import AbstractContextManager, nullcontext
from itertools import islice

from lottery.cli.console.progress import progress
from lottery.cli.console.terminal import print_json

_PAGE_ROWS = 50_000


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
