"""The `lottery` command. Each command is a module in commands/ that parses, calls and prints."""

import gc
import sys
from collections.abc import Iterable, Sequence
from importlib import import_module
from typing import Annotated

import typer

from lottery import __version__
from lottery.cli.commands import COMMANDS
from lottery.cli.console.declare import PIPE_CLOSED, new_app
from lottery.cli.options.common import DatabaseUrl, HomeFolder
from lottery.system.streams import discard_output, is_closed_pipe, prepare_streams

_ABOUT = """Share seats or give out places by a public lottery that anyone can verify.

Exit status: 0 done; 1 a check failed or an audit has findings; 2 bad usage, unusable input or a refused step.

\b
Example:
  lottery demo
"""


def _print_version(wanted: bool) -> None:
    if wanted:
        typer.echo(f"lottery {__version__}")
        raise typer.Exit


def _root(
    home: HomeFolder = None,
    db: DatabaseUrl = None,
    version: Annotated[
        bool, typer.Option("--version", callback=_print_version, is_eager=True, help="Show the version.")
    ] = False,
) -> None:
    """Commands read --home and --db from this context."""


def build_app(names: Iterable[str] = COMMANDS) -> typer.Typer:
    app = new_app("lottery", _ABOUT)
    app.callback()(_root)
    for name in names:
        module_app: typer.Typer = import_module(f"lottery.cli.commands.{COMMANDS[name]}.{name}").app
        app.add_typer(module_app)
    return app


def _needed(arguments: list[str]) -> Iterable[str]:
    if arguments[:1] == ["--version"]:
        return ()
    if arguments[:1] in (["--home"], ["--db"]):
        return _needed(arguments[2:])
    if arguments and arguments[0].startswith(("--home=", "--db=")):
        return _needed(arguments[1:])
    return arguments[:1] if arguments and arguments[0] in COMMANDS else COMMANDS


def _with_csv_target(arguments: list[str]) -> list[str]:
    """A bare --csv means standard output. Typer has no option whose value may be left out."""
    following = [*arguments[1:], "--"]
    pairs = zip(arguments, following, strict=False)
    return ["--csv=-" if word == "--csv" and after.startswith("--") else word for word, after in pairs]


def run(arguments: Sequence[str]) -> int:
    """Run one command line, and return its exit status."""
    words = _with_csv_target(list(arguments))
    try:
        build_app(_needed(words))(args=words, prog_name="lottery")
    except SystemExit as stop:
        return stop.code if isinstance(stop.code, int) else 0
    return 0


def main() -> None:
    # Tables are millions of objects with no cycles; the default threshold would scan them over and over.
    gc.set_threshold(200_000, 50, 50)
    prepare_streams()
    try:
        sys.exit(run(sys.argv[1:]))
    except KeyboardInterrupt:
        sys.exit(130)
    except OSError as error:
        # Help is printed outside any command.
        if not is_closed_pipe(error):
            raise
        discard_output()
        sys.exit(PIPE_CLOSED)
    finally:
        # Spares the interpreter a last search for cycles on its way out, a tenth of a small `verify`.
        gc.freeze()
