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


@dataclass(frozen=True)
class Witness:
    key: str
    url: str | None

    @property
    def name(self) -> str:
        return self.key.partition("+")[0]


def list_witnesses(*, home: HomeLike = None) -> list[Witness]:
    path = _path(as_home(home))
    if not path.exists():
        return []
    with naming(path):
        return decode(read_file(path, MIB), list[Witness])


def add_witness(key: str, url: str | None = None, *, home: HomeLike = None) -> Witness:
    """Name this witness in every event that is opened from now on. Adding a key again changes its `url`."""
    home, added = as_home(home), Witness(str(parse_key(key.strip(), WITNESS)), url)
    others = [witness for witness in list_witnesses(home=home) if witness.key != added.key]
    witnesses = sorted([*others, added], key=lambda witness: witness.key)
    check_witnesses([witness.key for witness in witnesses], str(home.verifier_key()))
    write_file(_path(home), canonical(witnesses))
    return added


def remove_witness(key: str, *, home: HomeLike = None) -> Witness:
    """Leave this witness out of later events. Those that are open keep the witnesses that they named."""
    home = as_home(home)
    witnesses = list_witnesses(home=home)
    removed = next((witness for witness in witnesses if witness.key == key.strip()), None)
    if removed is None:
        raise LotteryError(f"{quoted(key, 120)} is not among this home's witnesses.", "see `lottery witness list`.")
    write_file(_path(home), canonical([witness for witness in witnesses if witness != removed]))
    return removed


def _path(home: Home) -> Path:
    return home.path / "witnesses.json"
