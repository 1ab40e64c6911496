"""Where an organiser's state lives: one signing key and one log."""

import os
import re
from collections.abc import Callable
from pathlib import Path

from lottery.errors import LotteryError, escaped
from lottery.protocol.seeds.drand import Chain, format_chain, parse_chain
from lottery.protocol.values.keys import SigningKey, VerifierKey
from lottery.protocol.values.limits import MIB
from lottery.store.database import Database, NoLog, file_database, temporary_database, url_database
from lottery.store.rows import read_header
from lottery.system.files import FilePath, explained, make_private_folder, read_file, real_path, write_file
from lottery.system.keyfile import new_key, read_key, read_verifier, rewrite_key, save_key
from lottery.system.replacing import KEY_FILE, LOG_FILE
from lottery.wrong_types import naming_wrong_types


class Home:
    """A folder with the signing key and the SQLite log. Nothing is made until something is to be stored.

    `path`, `db` and `passphrase` default to LOTTERY_HOME (else the user's data folder), LOTTERY_DB and
    LOTTERY_PASSPHRASE. `passphrase` may be a function, called only if the key is encrypted.
    """

    @naming_wrong_types
    def __init__(
        self, path: FilePath | None = None, *, db: str | None = None, passphrase: str | Callable[[], str] | None = None
    ) -> None:
        # An unset shell variable must not send a rehearsal to the real log.
        if "" in (path, db):
            raise LotteryError("the home folder or the database URL is empty.")
        self.path = _home_folder(os.fspath(path or os.environ.get("LOTTERY_HOME") or _user_folder()))
        self.key_path = self.path / KEY_FILE
        self.database_path = self.path / LOG_FILE
        self._url = db or os.environ.get("LOTTERY_DB")
        self._passphrase = passphrase if isinstance(passphrase, str) else os.environ.get("LOTTERY_PASSPHRASE")
        self._ask = passphrase if callable(passphrase) else lambda: None
        self._database: Database | None = None
        self._key: SigningKey | None = None

    def __repr__(self) -> str:
        return f"<Home {escaped(str(self.path))}>"

    @property
    def has_passphrase(self) -> bool:
        return bool(self._passphrase)

    @property
    def name(self) -> str:
        return f"the home {escaped(str(self.path))}"

    def require_existing(self) -> None:
        """Refuse a home with neither key nor log: it is more likely mistyped than new."""
        if not (self._exists(self.key_path) or self._log_signer()):
            log = f", and {self.database().place} has no log" if self._url else " and no log"
            raise LotteryError(
                f"{self.name} has no key{log}.",
                f"check --home{' and --db' if self._url else ''}, or start with `lottery key init` or `lottery open`.",
            )

    def database(self, *, create: bool = False) -> Database:
        """Return the log. One that does not exist reads as empty, and is made only with `create`."""
        if self._database is None and self._url:
            try:
                self._database = url_database(self._url, create=create)
            except NoLog as absent:
                return temporary_database(str(absent))
        if self._database is None:
            if not (create or self._exists(self.database_path)):
                return temporary_database(self.name)
            make_private_folder(self.path)
            self._database = file_database(self.database_path, self.name)
        return self._database

    def signing_key(self) -> SigningKey:
        """Return the key, made on first use."""
        if self._key is None:
            self.verifier_key()
            self._key = read_key(self.key_path, lambda: self._passphrase or self._ask())
        return self._key

    def verifier_key(self) -> VerifierKey:
        """Return the public key, made on first use."""
        # The log is read first: if it has a signer, that key's file was written before.
        signer = self._log_signer()
        if not self._exists(self.key_path):
            self._make_key(signer, None, self._passphrase)
        verifier = read_verifier(self.key_path)
        if signer and signer != str(verifier):
            raise LotteryError(
                f"the log belongs to {signer}, but {escaped(str(self.key_path))} holds {verifier}.",
                "restore the log's own key, or use another --home.",
            )
        return verifier

    def create_key(self, name: str | None = None, passphrase: str | None = None) -> VerifierKey:
        """Make the key under a name of your choice. An existing key is never replaced."""
        signer = self._log_signer()
        if self._exists(self.key_path) or not self._make_key(signer, name, passphrase or self._passphrase):
            raise LotteryError(
                f"this home already has the key {read_verifier(self.key_path)}.",
                "a key is never replaced. For a new one, use another --home.",
            )
        return read_verifier(self.key_path)

    def own_key(self) -> VerifierKey | None:
        """Return the public key if there is one, and make none."""
        return read_verifier(self.key_path) if self._exists(self.key_path) else None

    def change_passphrase(self, choose: Callable[[], str | None]) -> VerifierKey:
        """Write the key again under what `choose` returns, or under none. It is called once the key has opened."""
        if not self._exists(self.key_path):
            raise LotteryError(f"{self.name} has no key.", "check --home, or start with `lottery key init`.")
        key = read_key(self.key_path, lambda: self._passphrase or self._ask())
        chosen = choose()
        rewrite_key(self.key_path, key, chosen)
        self._passphrase = chosen
        return key.verifier()

    def remember_chain(self, chain: Chain) -> None:
        make_private_folder(self.path / "chains")
        write_file(self.path / "chains" / f"{chain.hash}.json", format_chain(chain))

    def chains(self) -> list[Chain]:
        """Return the private drand chains that ceremonies were opened with here."""
        return [parse_chain(read_file(path, MIB)) for path in sorted((self.path / "chains").glob("*.json"))]

    def _log_signer(self) -> str | None:
        if not (self._url or self._exists(self.database_path)):
            return None
        with self.database().reading() as connection:
            header = read_header(connection)
        return header.signer if header else None

    def _make_key(self, log_signer: str | None, name: str | None, passphrase: str | None) -> bool:
        if log_signer:
            raise LotteryError(
                f"the log belongs to {log_signer}, but its key is missing from {escaped(str(self.key_path))}.",
                "restore that file from your backup. A new key cannot continue this log, and needs another --home.",
            )
        key = new_key(name)
        make_private_folder(self.path)
        return save_key(self.key_path, key, passphrase)

    def _exists(self, path: Path) -> bool:
        with explained("read", path):
            if real_path(self.path).exists() and not self.path.is_dir():
                raise LotteryError(f"the home {escaped(str(self.path))} is not a folder.")
            return path.exists()


HomeLike = Home | FilePath | None


def as_home(home: HomeLike) -> Home:
    return home if isinstance(home, Home) else Home(home)


def _home_folder(name: str) -> Path:
    if re.match(r"[A-Za-z][\w+]+://", name):
        # It is not repeated, as it may hold a password.
        raise LotteryError("the home is a folder, but a URL was given for it.", "give a database's URL with --db.")
    try:
        return Path(name).expanduser()
    except (RuntimeError, ValueError):
        raise LotteryError(f"the home {escaped(name)} starts with the folder of a user who is not known.") from None


def _user_folder() -> Path:
    from platformdirs import user_data_path

    return user_data_path("lottery", appauthor=False)
