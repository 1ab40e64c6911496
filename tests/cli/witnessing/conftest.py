from contextlib import ExitStack

import pytest

from lottery.roles.organiser.witnesses import add_witness
from tests.support import loopback
from tests.witness_server import WitnessServer


@pytest.fixture
def add_servers(clock):
    """Return a function that starts a server for each name, on the ceremonies' clock, and adds it to the home."""
    with ExitStack() as running:

        def add(*names):
            servers = [WitnessServer(name, lambda: clock.seconds) for name in names]
            for server in servers:
                server.url = running.enter_context(loopback(server))
                add_witness(server.key, server.url)
            return servers

        yield add


@pytest.fixture
def open_fair(lottery, small_table):
    return lambda *more, event="fair": lottery(
        "open", small_table, "--seats", 10, "--event", event, "--draw-at", "+1h", *more
    )
