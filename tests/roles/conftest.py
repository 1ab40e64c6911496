import shutil
from pathlib import Path

import pytest

from lottery import Home
from lottery.cli.commands.rehearsal.beacon import OwnBeacon
from lottery.protocol.seeds.drand import format_chain
from tests.support import NOON


@pytest.fixture
def beacon(tmp_path):
    """A test chain with a period of 3 s, described in chain.json. Its round 101 falls at NOON."""
    own = OwnBeacon(NOON - 300, period=3)
    (tmp_path / "chain.json").write_bytes(format_chain(own.chain))
    return own


@pytest.fixture
def check(lottery):
    """Export a ceremony, and return one check of its verdict."""

    def run(id_, name, *ground, home=(), status=0):
        lottery("export", id_, "--out", "t.json", *home)
        verdict = lottery("verify", "t.json", *ground, "--json", status=status).json
        return next(one for one in verdict["checks"] if one["name"] == name)

    return run


@pytest.fixture
def fork():
    """Copy the organiser's home, key and all, so that two logs can grow from one."""
    return lambda: shutil.copytree(Home().path, Path("fork"))
