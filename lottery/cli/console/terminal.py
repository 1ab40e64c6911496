"""Everything printed for people passes through here, where text stays text: no markup and no control codes."""

import json
import shutil
import sys
import textwrap
from collections.abc import Iterable, Sequence
from itertools import islice, repeat

import typer

from lottery.errors import LotteryError, escaped

ROWS_AT_A_TERMINAL = 60
_ROWS_WHEN_CUT = 30
_PAGE_ROWS = 5_000
_WIDEST_PADDING = 60


def at_terminal() -> bool:
    """Say whether a person is there to answer a question."""
    return sys.stdin is not None and sys.stdin.isatty()


def say(line: str = "", *, colour: str | None = None, bold: bool = False, err: bool = False) -> None:
    """Print one line as it is. A line break inside it is shown, not obeyed."""
    text = escaped(line)
    typer.echo(typer.style(text, fg=colour, bold=bold) if colour or bold else text, err=err)


def paragraph(
    text: str, first: str = "", rest: str | None = None, *, colour: str | None = None, err: bool = False
) -> None:
    """Print prose after the prefix `first`. It is wrapped at a terminal, and left whole for a pipe."""
    if not (sys.stderr if err else sys.stdout).isatty():
        say(first + text, colour=colour, err=err)
        return
    width = min(shutil.get_terminal_size().columns, 110)
    indent = " " * len(first) if rest is None else rest
    wrapper = textwrap.TextWrapper(width, first, indent, break_long_words=False, break_on_hyphens=False)
    for line in wrapper.wrap(escaped(text)):
        say(line, colour=colour, err=err)


def fields(pairs: Sequence[tuple[str, str]], *, err: bool = False) -> None:
    """Print labelled values, each on one line so that it can be copied."""
    width = max(len(label) for label, _ in pairs)
    for label, value in pairs:
        say(f"  {label:<{width}}  {value}", err=err)


def warn(text: str) -> None:
    paragraph(text, "Warning: ", "  ", colour="yellow", err=True)


def show_error(error: LotteryError) -> None:
    first, *others = str(error).split("\n")
    paragraph(first, "Error: ", "  ", colour="red", err=True)
    for line in others:
        paragraph(line, "  ", err=True)
    if error.hint:
        paragraph(error.hint, "Hint: ", "  ", err=True)


def ask(question: str, *, hidden: bool = False) -> str:
    try:
        return str(typer.prompt(escaped(question), hide_input=hidden, err=True))
    except typer.Abort as stop:
        raise _stopped(stop) from None


def confirm(question: str) -> None:
    """Go on only if the person says yes."""
    try:
        typer.confirm(question, default=False, abort=True, err=True)
    except typer.Abort as stop:
        raise _stopped(stop) from None


def _stopped(stop: typer.Abort) -> BaseException:
    # Typer reports Ctrl-C, "no" and the end of input alike. A shell stops its script only for the first.
    if isinstance(stop.__context__, KeyboardInterrupt):
        say(err=True)
        return KeyboardInterrupt()
    return LotteryError("stopped at your word. Nothing was stored.")


def print_json(value: object) -> None:
    """Print one JSON value. It is ASCII, so it is safe at a terminal and under any locale."""
    sys.stdout.write(json.dumps(value, indent=2 if sys.stdout.isatty() else None) + "\n")


def table(
    header: Sequence[str],
    rows: Iterable[Sequence[str]],
    count: int,
    *,
    align: str = "l",
    everything: bool = False,
) -> None:
    """Print `count` rows. `align` has an l or an r for each leading column; the rest go to the right.

    A terminal gets only the start of a long table, so `rows` should be lazy.
    """
    cut = count > ROWS_AT_A_TERMINAL and not everything and sys.stdout.isatty()
    remaining = islice(rows, _ROWS_WHEN_CUT if cut else None)
    # A page at a time, so that millions of rows need little memory.
    while page := list(islice(remaining, _PAGE_ROWS)):
        columns = enumerate(zip(header, *page, strict=True))
        padded = [_padded(column, align[place : place + 1] == "l") for place, column in columns]
        first, *lines = map(str.rstrip, map("  ".join, zip(*padded, strict=True)))
        say("  " + first, bold=True)
        sys.stdout.write("  " + "\n  ".join(lines) + "\n")
    if cut:
        say(f"  ... and {count - _ROWS_WHEN_CUT:,} more rows. Add --all to see them, or send the output to a file.")


def _padded(cells: Sequence[str], left: bool) -> Iterable[str]:
    pad = str.ljust if left else str.rjust
    joined = "".join(cells)
    if not joined.isprintable():
        cells = [escaped(cell) for cell in cells]
    if joined.isascii():
        return map(pad, cells, repeat(min(max(map(len, cells)), _WIDEST_PADDING)))

    from rich.cells import cell_len

    widths = [len(cell) if cell.isascii() else cell_len(cell) for cell in cells]
    width = min(max(widths), _WIDEST_PADDING)
    return [pad(cell, width + len(cell) - taken) for cell, taken in zip(cells, widths, strict=True)]
