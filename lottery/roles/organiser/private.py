"""Private lists. The names stay with the organiser, and only their codes are committed to."""

import hmac
import warnings
from collections.abc import Callable, Iterable, Sequence
from functools import partial
from pathlib import Path

from cryptography.hazmat.primitives.hashes import SHA256
from cryptography.hazmat.primitives.kdf.hkdf import HKDF

from lottery.errors import LotteryError, escaped, quoted
from lottery.protocol.kinds.ranking.codes import SALT_DIGITS, code_of, coded
from lottery.protocol.kinds.ranking.problem import check_ranking
from lottery.protocol.kinds.ranking.roster import Entrants, as_roster
from lottery.protocol.seeds.sources import SourceChoice
from lottery.protocol.transcript.document import Transcript
from lottery.protocol.transcript.events import tidy_event
from lottery.protocol.values.encoding import canonical
from lottery.protocol.values.limits import MAX_FILE_BYTES
from lottery.ranking.problem import Ranking
from lottery.roles.organiser import ceremony
from lottery.store.home import Home, HomeLike, as_home
from lottery.system.files import STANDARD_STREAM, FilePath, check_writable, explained, read_file, real_path, write_file
from lottery.system.receipts import Receipts, read_receipts
from lottery.system.replacing import OnWarning, check_replaceable, move_aside, save_output


def open_private(
    ranking: Ranking,
    *,
    event: str,
    receipts: FilePath,
    site: str | None = None,
    title: str | None = None,
    sources: Sequence[SourceChoice] = ceremony.DEFAULT_SOURCES,
    draw_at: ceremony.DrawTime = None,
    home: HomeLike = None,
    on_warning: OnWarning = warnings.warn,
) -> Transcript:
    """As `open_ceremony`, but with coded names. The receipts are written first, for their owner alone."""
    if not isinstance(ranking, Ranking) or ranking.names != "plain":
        raise LotteryError("only a ranking with plain names can be made private.", "`make_ranking` builds one.")
    check_ranking(ranking)
    home = as_home(home)
    made = _receipts((entrant.name for entrant in ranking.entrants), tidy_event(event), home)
    proposal = ceremony.propose(coded(ranking, made.codes), title, sources, draw_at, made.event, home)
    save_receipts(receipts, made.to_csv(site), made.event, home, on_warning)
    return ceremony.commit(proposal, home)


def make_receipts(entrants: Entrants, event: str, *, home: HomeLike = None) -> Receipts:
    """Return the receipts of these entrants. They depend only on each name, the event and the home's key."""
    return _receipts(as_roster(entrants).names, tidy_event(event), as_home(home))


def check_receipts_path(path: FilePath, event: str, home: Home) -> bool:
    """Refuse a path that cannot take the event's receipts. Return whether it holds earlier ones of that event."""
    if path == STANDARD_STREAM:
        raise LotteryError("receipts go to a file that only you can read.", "give a file's name.")
    check_writable(path)
    if _holds_own_receipts(path, event, home):
        return True
    check_replaceable(path)
    return False


def save_receipts(path: FilePath, content: bytes, event: str, home: Home, on_warning: OnWarning) -> None:
    if not check_receipts_path(path, event, home):
        save_output(path, content, on_warning, private=True)
        return

    def keep_earlier(_: Path, target: Path) -> None:
        # It may hold columns that were added by hand, or people who have since left the list.
        if read_file(target, MAX_FILE_BYTES) != content:
            aside = escaped(str(move_aside(target)))
            on_warning(f"the earlier receipts for {quoted(event)} are kept as {aside}. Nobody's salt has changed.")

    write_file(path, content, private=True, before_replacing=keep_earlier)


def _holds_own_receipts(path: FilePath, event: str, home: Home) -> bool:
    with explained("write", path):
        if not (real_path(path).is_file() and home.key_path.exists()):
            return False
    try:
        salts = read_receipts(path)
    except LotteryError:
        return False
    salt_of = _salting(event, home)
    return all(salt == salt_of(name) for name, salt in salts.items())


def _receipts(names: Iterable[str], event: str, home: Home) -> Receipts:
    salt_of = _salting(event, home)
    salts = {name: salt_of(name) for name in names}
    return Receipts(event, salts, {name: code_of(event, name, salt) for name, salt in salts.items()})


def _salting(event: str, home: Home) -> Callable[[str], str]:
    """Receipts that were sent out must be made again for ever, so no byte of this may change."""
    secret = HKDF(SHA256(), 32, None, b"lottery/2 receipts").derive(home.signing_key().private.private_bytes_raw())
    return partial(_salt, secret, event)


def _salt(secret: bytes, event: str, name: str) -> str:
    return hmac.digest(secret, canonical([event, name]), "sha256").hex()[:SALT_DIGITS]
