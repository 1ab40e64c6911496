"""Replay a whole log, from a home or from an exported file."""

from collections.abc import Callable, Iterator, Sequence
from contextlib import contextmanager
from dataclasses import dataclass

from lottery.errors import LotteryError, brief
from lottery.protocol.evidence.checkpoints import check_checkpoint, parse_checkpoint
from lottery.protocol.log.export import Line
from lottery.protocol.log.replay import Replay, UnsoundLog
from lottery.protocol.seeds.drand import Chain
from lottery.protocol.values.keys import parse_key
from lottery.protocol.values.text import FormatError
from lottery.store.append import import_lines
from lottery.store.database import Database, temporary_database
from lottery.store.home import Home, HomeLike, as_home
from lottery.store.scan import Scan
from lottery.system.documents import open_export
from lottery.system.files import FilePath

# Called with the entries done, and the entries in all.
OnProgress = Callable[[int, int], None]


class EmptyLog(LotteryError):
    def __init__(self) -> None:
        super().__init__("this log is empty.", "check --home, or start with `lottery open`.")


@dataclass(frozen=True)
class LogReport:
    """The outcome of a replay. `size` counts the entries that passed, and `fault` is None for a sound log."""

    signer: str | None
    size: int
    checkpoint: str | None = None
    fault: str | None = None
    first_bad_entry: int | None = None
    draws_on_unknown_chains: int = 0

    @property
    def valid(self) -> bool:
        return self.fault is None

    __repr__ = brief


@contextmanager
def replaying(
    source: Home | FilePath, chains: Sequence[Chain] = (), on_progress: OnProgress | None = None
) -> Iterator[tuple[Replay, Iterator[Line]]]:
    """Yield a replay of a home's log or an export, and its lines, each checked as it is taken."""
    if isinstance(source, Home):
        try:
            scan = Scan(source.database())
            replay = Replay(scan.header, [*chains, *source.chains()]) if scan.header else None
        except FormatError as error:
            raise UnsoundLog(str(error)) from None
        if replay is None:
            raise EmptyLog
        yield replay, _reported(replay, scan.lines(replay.view.tree.node), on_progress)
    else:
        with open_export(source) as (header, lines):
            replay = Replay(header, chains)
            yield replay, _reported(replay, lines, on_progress)


def verify_log(
    export: FilePath | None = None,
    *,
    signer: str | None = None,
    since: str | None = None,
    chains: Sequence[Chain] = (),
    home: HomeLike = None,
    on_progress: OnProgress | None = None,
) -> LogReport:
    """Replay an export, or else the home's log: signatures, tree and every draw.

    `signer` pins the key. `since` is an earlier checkpoint, whose tree must be a prefix of this one.
    """
    pinned = None if signer is None else parse_key(signer.strip())
    earlier = None if since is None else parse_checkpoint(since)
    replay = None
    try:
        with replaying(as_home(home) if export is None else export, chains, on_progress) as (replay, lines):
            if pinned and pinned != replay.view.signer:
                raise UnsoundLog(f"the log's signer is {replay.view.signer}, which is not the key that you gave.")
            for _ in lines:
                pass
        if since is not None:
            _check_prefix(since, replay)
    except EmptyLog:
        vanished = pinned or (earlier and earlier.size)
        return LogReport(None, 0, fault="the log is empty, so it is not the one you describe." if vanished else None)
    except UnsoundLog as error:
        key, size = (replay.header.signer, replay.view.tree.size) if replay else (None, 0)
        return LogReport(key, size, fault=str(error), first_bad_entry=error.index)
    header, unknown = replay.header, replay.draws_on_unknown_chains
    return LogReport(header.signer, replay.view.tree.size, header.checkpoint, draws_on_unknown_chains=unknown)


def checkpoint_of(export: FilePath) -> str:
    """Return an export's signed checkpoint, once its entries have been held to it."""
    with replaying(export) as (replay, lines):
        for _ in lines:
            pass
    return replay.header.checkpoint


def database_of(export: FilePath, on_progress: OnProgress | None = None) -> Database:
    """Return a checked export as a temporary database, so that queries run on it as on a home."""
    database = temporary_database()
    with replaying(export, (), on_progress) as (replay, lines):
        fill_database(database, replay, lines)
    return database


def fill_database(database: Database, replay: Replay, lines: Iterator[Line]) -> int:
    with database.writing() as connection:
        return import_lines(connection, replay.header, lines, replay.view.tree.node)


def _reported(replay: Replay, lines: Iterator[Line], on_progress: OnProgress | None) -> Iterator[Line]:
    try:
        total = parse_checkpoint(replay.header.checkpoint).size
    except FormatError:
        # The replay reports this itself, after any earlier fault.
        total = 0
    for line in replay.checked(lines):
        if on_progress:
            on_progress(line.index + 1, total)
        yield line


def _check_prefix(since: str, replay: Replay) -> None:
    tree = replay.view.tree
    try:
        earlier = check_checkpoint(since, replay.view.signer)
    except FormatError as error:
        raise UnsoundLog(f"the earlier checkpoint is not this signer's: {error}") from None
    if earlier.size > tree.size:
        raise UnsoundLog(f"it is missing, as the earlier checkpoint counts {earlier.size} entries.", tree.size)
    if earlier.root != tree.root(earlier.size):
        raise UnsoundLog(f"the log was rewritten: its first {earlier.size} entries are not the earlier checkpoint's.")
