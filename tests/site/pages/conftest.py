import mimetypes
from pathlib import Path

import pytest

from tests.site.pages.sample import build
from tests.support import loopback


@pytest.fixture(scope="session")
def sample(tmp_path_factory):
    """A published site with a ceremony of every sort. Tests only read it."""
    return build(tmp_path_factory.mktemp("sample"))


@pytest.fixture
def watched(sample):
    """The sample's address on a server, and everything that the server is sent."""
    heard = []

    def answer(handler, body):
        heard.append(f"{handler.requestline}\n{handler.headers}{body.decode()}")
        path = Path(sample.folder, handler.path.partition("?")[0].lstrip("/"))
        if not path.is_file():
            return 404, b""
        handler.send_response(200)
        handler.send_header("Content-Type", mimetypes.guess_type(path)[0] or "text/plain")
        handler.end_headers()
        handler.wfile.write(path.read_bytes())
        return None

    with loopback(answer) as base:
        yield base, heard
