"""Export a home's log, and rebuild one from an export."""

import warnings
from collections.abc import Sequence

from lottery.errors import CheckFailed, LotteryError
from lottery.protocol.evidence.checkpoints import check_checkpoint, sign_checkpoint
from lottery.protocol.evidence.merkle import Tree
from lottery.protocol.log.export import Header, format_log
from lottery.protocol.seeds.drand import Chain
from lottery.protocol.values.keys import parse_key
from lottery.roles.auditor.soundness import EmptyLog, OnProgress, replaying
from lottery.roles.organiser.witnesses import known_witnesses
from lottery.store.append import import_lines
from lottery.store.home import Home, HomeLike, as_home
from lottery.store.rows import read_header
from lottery.system.files import FilePath
from lottery.system.replacing import OnWarning, save_export


def latest_checkpoint(home: HomeLike = None) -> str:
    """Return the signed checkpoint of the whole log."""
    home = as_home(home)
    home.require_existing()
    return _header(home).checkpoint


def export_log(
    path: FilePath,
    *,
    home: HomeLike = None,
    on_progress: OnProgress | None = None,
    on_warning: OnWarning = warnings.warn,
) -> int:
    """Write the whole log to one file, and return its size. An unsound log never replaces a good backup.

    An earlier export that the new one does not extend is moved aside, and `on_warning` is told where.
    """
    home = as_home(home)
    home.require_existing()
    try:
        with replaying(home, on_progress=on_progress) as (replay, lines):
            save_export(path, format_log(replay.header, lines), on_warning)
    except EmptyLog:
        save_export(path, format_log(_header(home), ()), on_warning)
        return 0
    return replay.view.tree.size


def import_log(
    export: FilePath,
    *,
    signer: str | None = None,
    chains: Sequence[Chain] = (),
    home: HomeLike = None,
    on_progress: OnProgress | None = None,
) -> int:
    """Rebuild or extend the home's log from an export, whole or not at all. Return how many entries were new."""
    with replaying(export, chains, on_progress) as (replay, lines):
        if signer is not None and parse_key(signer.strip()) != replay.view.signer:
            raise CheckFailed(f"the export's signer is {replay.view.signer}, which is not the key that you gave.")
        home = as_home(home)
        own = home.own_key()
        if own and own != replay.view.signer and not _holds_a_log(home):
            raise LotteryError(
                f"{home.name} has the key {own}, and the export is the log of {replay.view.signer}. That key could "
                "never sign here again, so nothing was imported.",
                "import it into a new --home.",
            )
        witnesses, node = known_witnesses(home), replay.view.tree.node
        with home.database(create=True).writing() as connection:
            return import_lines(connection, replay.header, lines, node, witnesses=witnesses, is_organiser=bool(own))


def _holds_a_log(home: Home) -> bool:
    with home.database().reading() as connection:
        return read_header(connection) is not None


def _header(home: Home) -> Header:
    with home.database().reading() as connection:
        header = read_header(connection)
    if header:
        check_checkpoint(header.checkpoint, parse_key(header.signer))
        return header
    key = home.signing_key()
    return Header("lottery-log/1", str(key.verifier()), sign_checkpoint(0, Tree().root(), key))
