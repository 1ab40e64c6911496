"""Small problems, real processes and a loopback server."""

import os
import subprocess
import sys
from contextlib import contextmanager, suppress
from datetime import datetime
from http.server import BaseHTTPRequestHandler, ThreadingHTTPServer
from pathlib import Path
from threading import Thread

import pytest

from lottery import draw_ceremony, make_problem, open_ceremony

ROOT = Path(__file__).parents[1]
HOUSE = ROOT / "lottery" / "data" / "us_house_2020.csv"
JS_MODULES = ROOT / "lottery" / "site" / "verifier"
SMALL = {"Ann": 17, "Ben": 12, "Cal": 8}
SMALL_TABLE = "name,population\nAnn,17\nBen,12\nCal,8\n"
ROLLS = "03141592653589793238"
NOON = int(datetime.fromisoformat("2026-03-02T12:00:00Z").timestamp())
LOTTERY = [sys.executable, "-m", "lottery"]
posix_only = pytest.mark.skipif(os.name != "posix", reason="this needs POSIX signals, limits or file modes")


def opened(home=None, seats=10, populations=SMALL, rule="quota", **options):
    return open_ceremony(make_problem(populations, seats, rule=rule), home=home, **options)


def drawn(home=None, seats=10, populations=SMALL, seed=ROLLS, **options):
    return draw_ceremony(opened(home, seats, populations, **options).id, [seed], home=home)


def start(*arguments, **options):
    streams = {"stdin": subprocess.DEVNULL, "stdout": subprocess.PIPE, "stderr": subprocess.PIPE}
    return subprocess.Popen([*LOTTERY, *map(str, arguments)], text=True, **streams | options)


def process(*arguments, status=0, **options):
    """Run the command as its own process, and return its two outputs."""
    child = start(*arguments, **options)
    out, err = child.communicate(timeout=120)
    assert child.returncode == status, f"{out}{err}"
    assert "Traceback" not in err
    return out, err


def at_terminal(*arguments, typing="", columns=80):
    """Run the command on a pseudo-terminal. Return its status and all that it showed."""
    termios = pytest.importorskip("termios", reason="this system has no pseudo-terminals")
    ours, theirs = os.openpty()
    termios.tcsetwinsize(theirs, (24, columns))
    child = start(*arguments, stdin=theirs, stdout=theirs, stderr=theirs, start_new_session=True)
    os.close(theirs)
    os.write(ours, typing.encode())
    shown = b""
    with suppress(OSError):
        while chunk := os.read(ours, 65536):
            shown += chunk
    os.close(ours)
    return child.wait(), shown.decode()


@contextmanager
def loopback(answer):
    """Serve `answer(handler, body)`, which returns a status and bytes, or None if it has replied itself."""

    class Handler(BaseHTTPRequestHandler):
        def do_GET(self):
            with suppress(ConnectionError):
                if reply := answer(self, self.rfile.read(int(self.headers.get("Content-Length", 0)))):
                    self.send_response(reply[0])
                    self.end_headers()
                    self.wfile.write(reply[1])

        do_POST = do_GET

        def log_message(self, *_):
            pass

    with ThreadingHTTPServer(("127.0.0.1", 0), Handler) as server:
        Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02}, daemon=True).start()
        try:
            yield f"http://127.0.0.1:{server.server_port}"
        finally:
            server.shutdown()
