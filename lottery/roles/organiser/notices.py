"""Give an event's notice before there is a table, and remember it, so that a change of witnesses is noticed."""

from collections.abc import Sequence
from dataclasses import dataclass
from pathlib import Path

from lottery.protocol.transcript.events import check_witnesses, notice_of, tidy_event
from lottery.protocol.transcript.records import Opening
from lottery.protocol.values.encoding import canonical, decode
from lottery.protocol.values.limits import MIB
from lottery.roles.organiser.witnesses import list_witnesses
from lottery.store.home import Home, HomeLike, as_home
from lottery.store.queries import openings_of
from lottery.system.documents import naming
from lottery.system.files import make_private_folder, read_file, write_file

_FOLDER = "notices"


@dataclass(frozen=True, repr=False)
class Notice:
    """`str()` gives the text to publish."""

    event: str
    signer: str
    witnesses: tuple[str, ...]

    def __str__(self) -> str:
        return notice_of(self.event, self.signer, self.witnesses)

    def __repr__(self) -> str:
        return f"<Notice {self}>"


def make_notice(event: str, *, home: HomeLike = None) -> Notice:
    """Return the notice of the event's opening, or the one that it would have if it were opened now."""
    event, home = tidy_event(event), as_home(home)
    if opening := live_opening(home, event):
        return Notice(event, opening.signer, opening.witness_keys)
    notice = Notice(event, str(home.verifier_key()), witness_keys(home))
    check_witnesses(notice.witnesses, notice.signer)
    make_private_folder(home.path / _FOLDER)
    write_file(_path(home, event), canonical(notice))
    return notice


def live_opening(home: Home, event: str) -> Opening | None:
    with home.database().reading() as connection:
        return next((one.opening.record for one in openings_of(connection, event) if one.state != "cancelled"), None)


def witness_keys(home: Home) -> tuple[str, ...]:
    return tuple(sorted(witness.key for witness in list_witnesses(home=home)))


def stale_notices(home: Home) -> list[str]:
    """Warn of each notice that was printed, and that its event would no longer be opened with."""
    events = sorted(path.stem.removeprefix("event-") for path in (home.path / _FOLDER).glob("event-*.json"))
    witnesses = witness_keys(home)
    stale = ((event, stale_notice(home, event, witnesses)) for event in events)
    return [warning for event, warning in stale if warning and not live_opening(home, event)]


def stale_notice(home: Home, event: str, witnesses: Sequence[str]) -> str | None:
    path = _path(home, event)
    if not path.exists():
        return None
    with naming(path):
        printed = decode(read_file(path, MIB), Notice)
    if list(printed.witnesses) == list(witnesses):
        return None
    return changed_witnesses(f"the notice {printed} was printed", printed.witnesses, witnesses)


def changed_witnesses(what: str, then: Sequence[str], now: Sequence[str]) -> str:
    changes = [f"{key.partition('+')[0]} was added" for key in now if key not in then]
    changes += [f"{key.partition('+')[0]} was removed" for key in then if key not in now]
    return (
        f"{what}, and since then the witness {', and '.join(changes)}. That changes the notice, and check 7 would fail "
        "for anyone who holds the old one. Put the witnesses back, or publish the new notice in its place."
    )


def _path(home: Home, event: str) -> Path:
    # The prefix keeps an event named "con" or "nul" from naming a device on Windows.
    return home.path / _FOLDER / f"event-{event}.json"
