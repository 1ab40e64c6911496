"""A browser, Node and a loopback server, for the tests of pages and of the JavaScript verifier."""

import json
import shutil
import subprocess
from contextlib import ExitStack
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest

from scripts.conformance import builder as build
from tests.support import JS_MODULES

QUIET_BROWSER_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]


@pytest.fixture(scope="session")
def node():
    """The path of Node."""
    return shutil.which("node") or pytest.skip("node is not on PATH")


@pytest.fixture(scope="session")
def browser():
    """The Chromium on PATH, driven by Playwright."""
    sync_api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    executable = shutil.which("chromium") or pytest.skip("chromium is not on PATH")
    with sync_api.sync_playwright() as playwright:
        chromium = playwright.chromium.launch(executable_path=executable, args=QUIET_BROWSER_FLAGS)
        yield chromium
        chromium.close()


class QuietHandler(SimpleHTTPRequestHandler):
    def log_message(self, *_):
        pass


@pytest.fixture
def serve():
    """A function that serves a folder on the loopback address, and returns its URL with no final slash."""
    with ExitStack() as cleanup:

        def start(folder):
            handler = partial(QuietHandler, directory=folder)
            server = cleanup.enter_context(ThreadingHTTPServer(("127.0.0.1", 0), handler))
            Thread(target=server.serve_forever, kwargs={"poll_interval": 0.02}, daemon=True).start()
            cleanup.callback(server.shutdown)
            return f"http://127.0.0.1:{server.server_port}"

        yield start


@pytest.fixture
def evaluate(node):
    """Apply a JavaScript function to each case in one process. A module is in scope as `m.NAME`."""

    def run(function, cases):
        script = f"""
            import {{ readFileSync }} from "node:fs";
            const m = {{}};
            for (const name of ["draw", "expected", "merkle", "notes", "seeds", "verify"]) {{
                m[name] = await import({json.dumps(JS_MODULES.as_uri())} + `/${{name}}.mjs`);
            }}
            const answers = [];
            for (const item of JSON.parse(readFileSync(0, "utf8"))) {{
                answers.push(await (async {function})(item).catch((error) => error.name));
            }}
            console.log(JSON.stringify(answers));
        """
        command = [node, "--input-type=module", "--eval", script]
        return json.loads(subprocess.check_output(command, input=json.dumps(cases).encode(), timeout=120))

    return run


@pytest.fixture
def verify_js(evaluate):
    """Take (transcript or its bytes, pins) pairs to verdicts."""

    def run(*cases):
        files = [((t if isinstance(t, bytes) else build.canonical(t)).hex(), pins) for t, pins in cases]
        return evaluate("([hex, pins]) => m.verify.verify(Buffer.from(hex, 'hex'), pins)", files)

    return run
