"""--home and --db, which may stand before or after the command's name."""

from typing import Any

import typer
from msgspec import Struct

from lottery.cli.console.terminal import ask, at_terminal, paragraph
from lottery.cli.options.common import DatabaseUrl, HomeFolder
from lottery.store.home import Home
from lottery.system.streams import shell_word


class HomeFlags(Struct, frozen=True, kw_only=True):
    context: typer.Context
    home: HomeFolder = None
    db: DatabaseUrl = None

    def open(self) -> Home:
        return Home(self._given("home"), db=self._given("db"), passphrase=_ask_passphrase)

    def command(self, words: str) -> str:
        """Write a command that reaches the same log. A URL may hold a password, so it is left to the user."""
        home, db = self._given("home"), self._given("db")
        return f"lottery {words}" + (f" --home {shell_word(home)}" if home else "") + (" --db URL" if db else "")

    def _given(self, name: str) -> str | None:
        context: Any = self.context
        while context and context.params.get(name) is None:
            context = context.parent
        return str(context.params[name]) if context else None


def announce_new_key(home: Home) -> None:
    paragraph(f"Made the key {home.key_path}. Back it up: without it the log cannot go on.", err=True)


def _ask_passphrase() -> str:
    return ask("Passphrase of the signing key", hidden=True) if at_terminal() else ""
