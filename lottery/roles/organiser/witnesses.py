"""The home's witnesses, whom each new event names."""

from dataclasses import dataclass
from pathlib import Path

from lottery.errors import LotteryError, quoted
from lottery.protocol.transcript.events import check_witnesses
from lottery.protocol.values.encoding import canonical, decode
from lottery.protocol.values.keys import WITNESS, parse_key
from lottery.protocol.values.limits import MIB
from lottery.store.home import Home, HomeLike, as_home
from lottery.system.documents import naming
from lottery.system.files import read_file, write_file

_CURRENT, _FORMER = "witnesses.json", "former-witnesses.json"


@dataclass(frozen=True)
class Witness:
    key: str
    url: str | None

    @property
    def name(self) -> str:
        return self.key.partition("+")[0]


@dataclass(frozen=True)
class Trouble:
    """What went wrong with one witness. A `conflict` is its word that it cosigned a log that ours does not extend."""

    witness: Witness
    reason: str
    conflict: bool = False


def list_witnesses(*, home: HomeLike = None) -> list[Witness]:
    return _read(as_home(home).path / _CURRENT)


def known_witnesses(home: Home) -> dict[str, Witness]:
    """Return the witnesses by key, with those that were removed: events that named them still need them."""
    return {witness.key: witness for name in (_FORMER, _CURRENT) for witness in _read(home.path / name)}


def add_witness(key: str, url: str | None = None, *, home: HomeLike = None) -> Witness:
    """Name this witness in every event that is opened from now on. Adding a key again changes its `url`."""
    home, added = as_home(home), Witness(str(parse_key(key.strip(), WITNESS)), None if url is None else _prefix(url))
    others = [witness for witness in list_witnesses(home=home) if witness.key != added.key]
    witnesses = sorted([*others, added], key=lambda witness: witness.key)
    check_witnesses([witness.key for witness in witnesses], str(home.verifier_key()))
    write_file(home.path / _CURRENT, canonical(witnesses))
    return added


def remove_witness(key: str, *, home: HomeLike = None) -> Witness:
    """Leave a witness, given by key or name, out of later events. Earlier ones keep the witnesses that they named."""
    home = as_home(home)
    witnesses = list_witnesses(home=home)
    meant = [witness for witness in witnesses if key.strip() in (witness.key, witness.name)]
    if len(meant) != 1:
        fault = "is the name of several of" if meant else "is not among"
        raise LotteryError(f"{quoted(key, 120)} {fault} this home's witnesses.", "`lottery witness list` has the keys.")
    former = [witness for witness in _read(home.path / _FORMER) if witness.key != meant[0].key]
    write_file(home.path / _FORMER, canonical([*former, *meant]))
    write_file(home.path / _CURRENT, canonical([witness for witness in witnesses if witness not in meant]))
    return meant[0]


def _prefix(url: str) -> str:
    from lottery.system.exchange import check_url

    check_url(url, is_prefix=True)
    # Some witnesses publish the address of the call, and not its prefix.
    return url.rstrip("/").removesuffix("/add-checkpoint")


def _read(path: Path) -> list[Witness]:
    if not path.exists():
        return []
    with naming(path):
        return decode(read_file(path, MIB), list[Witness])
