import json
import os
import socket
import uuid
from pathlib import Path
from typing import NamedTuple

import pytest
from hypothesis import HealthCheck, settings

from lottery import Home
from lottery.cli import run
from lottery.roles.organiser import ceremony
from tests.support import NOON, SMALL_TABLE

SHARED = Path(__file__).resolve().parents[2] / "shared"

settings.register_profile("repeatable", derandomize=True, deadline=None, suppress_health_check=[HealthCheck.too_slow])
settings.load_profile("repeatable")


@pytest.fixture(scope="session")
def shared():
    """Other people's data and vectors, which stay outside the repository."""
    if not (SHARED / "data").is_dir():
        pytest.skip("../shared is absent")
    return SHARED


@pytest.fixture(autouse=True)
def _isolated(tmp_path_factory, monkeypatch):
    """Keep every test out of the user's own home and off every network but loopback."""
    for name in ("LOTTERY_DB", "LOTTERY_PASSPHRASE", "LOTTERY_NEW_PASSPHRASE"):
        monkeypatch.delenv(name, raising=False)
    monkeypatch.setenv("LOTTERY_HOME", str(tmp_path_factory.mktemp("user") / "home"))
    monkeypatch.setenv("no_proxy", "127.0.0.1,localhost")
    resolve = socket.getaddrinfo

    def loopback_only(host, *arguments, **options):
        assert host in ("127.0.0.1", "localhost", None), f"a test tried to reach {host}"
        return resolve(host, *arguments, **options)

    monkeypatch.setattr(socket, "getaddrinfo", loopback_only)


@pytest.hookimpl(wrapper=True)
def pytest_runtest_makereport():
    """With LOTTERY_TEST_NO_SKIPS, a missing browser or database is a failure. Only ../shared may be absent."""
    report = yield
    if report.skipped and os.environ.get("LOTTERY_TEST_NO_SKIPS") and "shared" not in str(report.longrepr[2]):
        report.outcome, report.longrepr = "failed", f"nothing may skip here: {report.longrepr[2]}"
    return report


class Ran(NamedTuple):
    status: int
    out: str
    err: str

    @property
    def json(self):
        return json.loads(self.out)


@pytest.fixture
def lottery(capsys, tmp_path, monkeypatch):
    """Run the command line in this process, in `tmp_path`, and insist on its exit status."""
    monkeypatch.chdir(tmp_path)

    def call(*arguments, status=0):
        capsys.readouterr()
        ran = Ran(run([str(argument) for argument in arguments]), *capsys.readouterr())
        assert ran.status == status, ran.out + ran.err
        return ran

    return call


@pytest.fixture
def small_table(tmp_path):
    (tmp_path / "small.csv").write_text(SMALL_TABLE)
    return "small.csv"


@pytest.fixture
def clock(monkeypatch):
    """The ceremonies' clock, which stands still until a test sets `seconds`."""

    class Clock:
        seconds = NOON

    monkeypatch.setattr(ceremony, "now", lambda: Clock.seconds)
    return Clock


@pytest.fixture
def postgresql_url():
    """A new, empty database on the loopback server that LOTTERY_TEST_POSTGRES names."""
    server = os.environ.get("LOTTERY_TEST_POSTGRES") or pytest.skip("LOTTERY_TEST_POSTGRES is not set")
    psycopg = pytest.importorskip("psycopg", reason="the extra `postgres` is not installed")
    name = f"test_{uuid.uuid4().hex}"
    with psycopg.connect(server, autocommit=True) as admin:
        admin.execute(f"CREATE DATABASE {name}")
        yield f"{server.rpartition('/')[0]}/{name}"
        admin.execute(f"DROP DATABASE {name} WITH (FORCE)")


@pytest.fixture(params=["sqlite", "postgresql"])
def home(request, monkeypatch):
    """An empty home on each engine, which commands and child processes use too."""
    if request.param == "postgresql":
        monkeypatch.setenv("LOTTERY_DB", request.getfixturevalue("postgresql_url"))
    return Home()
