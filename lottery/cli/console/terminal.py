"""Everything printed for people passes through here, where text stays text: no markup and no control codes."""

import json
import sys
from collections.abc import Iterable, Sequence
from itertools import islice, repeat

import typer

from lottery.cli.console.wrapping import columns_of, width_of, wrapped
from lottery.errors import LotteryError, escaped
from lottery.system.streams import is_terminal

ROWS_AT_A_TERMINAL = 60
_ROWS_WHEN_CUT = 30
_PAGE_ROWS = 5_000
_WIDEST_PADDING = 60
_WIDEST_PROSE = 110
_GOES_ON = "    "


def at_terminal() -> bool:
    """Say whether a person is there to answer a question."""
    return is_terminal(sys.stdin)


def say(line: str = "", *, colour: str | None = None, bold: bool = False, err: bool = False) -> None:
    """Print one line as it is. A line break inside it is shown, not obeyed."""
    text = escaped(line)
    typer.echo(typer.style(text, fg=colour, bold=bold) if colour or bold else text, err=err)


def paragraph(
    text: str, first: str = "", rest: str | None = None, *, colour: str | None = None, err: bool = False
) -> None:
    """Print prose after the prefix `first`. It is wrapped at a terminal, and left whole for a pipe."""
    if (columns := columns_of(sys.stderr if err else sys.stdout)) is None:
        say(first + text, colour=colour, err=err)
        return
    indent = " " * len(first) if rest is None else rest
    # Labels and verdicts start within the first three columns, so quoted text never goes on there.
    if len(indent) <= 2 and not indent.strip() and (indent or '"' in text):
        indent = _GOES_ON
    for line in wrapped(escaped(text), min(columns, _WIDEST_PROSE), first, indent):
        say(line, colour=colour, err=err)


def fields(pairs: Sequence[tuple[str, str]], *, err: bool = False) -> None:
    """Print labelled values. A long one goes on in its own column, never under the labels."""
    width, columns = max(len(label) for label, _ in pairs), columns_of(sys.stderr if err else sys.stdout)
    for label, value in pairs:
        first, text = f"  {label:<{width}}  ", escaped(value)
        if columns is None or width_of(first + text) <= columns:
            lines = [first + text]
        elif text.isascii() and " " not in text and len(_GOES_ON + text) <= columns:
            # A key or a hash stays whole, so that it can be copied.
            lines = [first.rstrip(), _GOES_ON + text]
        else:
            lines = list(wrapped(text, columns, first, " " * len(first)))
        for line in lines:
            say(line, err=err)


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
    screen = columns_of(sys.stdout)
    cut = count > ROWS_AT_A_TERMINAL and not everything and screen is not None
    remaining = islice(rows, _ROWS_WHEN_CUT if cut else None)
    # A page at a time, so that millions of rows need little memory.
    while page := list(islice(remaining, _PAGE_ROWS)):
        columns = enumerate(zip(header, *page, strict=True))
        padded = [_padded(column, align[place : place + 1] == "l") for place, column in columns]
        first, *lines = map(str.rstrip, map("  ".join, zip(*padded, strict=True)))
        for line in _fitted([first], screen):
            say("  " + line, bold=True)
        sys.stdout.write("  " + "\n  ".join(_fitted(lines, screen)) + "\n")
    if cut:
        say(f"  ... and {count - _ROWS_WHEN_CUT:,} more rows. Add --all to see them, or send the output to a file.")


def _fitted(rows: list[str], screen: int | None) -> list[str]:
    if screen is None:
        return rows
    room = screen - 2
    return [line for row in rows for line in ([row] if width_of(row) <= room else wrapped(row, room, "", _GOES_ON))]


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
