"""Browsers, Node and a loopback server, for the tests of pages and of the JavaScript verifier."""

import json
import shutil
import subprocess
from contextlib import ExitStack
from functools import partial
from http.server import SimpleHTTPRequestHandler, ThreadingHTTPServer
from threading import Thread

import pytest

from lottery.site.verifier_page import checks_drand
from scripts.conformance import builder as build
from tests.support import JS_MODULES

QUIET_BROWSER_FLAGS = [
    "--disable-background-networking",
    "--disable-component-update",
    "--disable-sync",
    "--disable-quic",
    "--no-first-run",
]
# Firefox calls home for its settings. The tests' servers are known by address, so they need no names.
QUIET_FIREFOX = {"network.dns.disabled": True}
PHONE = {"width": 390, "height": 844}


@pytest.fixture(scope="session")
def node():
    """The path of Node."""
    return shutil.which("node") or pytest.skip("node is not on PATH")


@pytest.fixture(scope="session")
def bundled():
    """For a test of drand's signatures in JavaScript."""
    if not checks_drand():
        pytest.skip("@noble/curves is not bundled: run scripts/bundling/bundle.py")


@pytest.fixture(scope="session")
def driver():
    sync_api = pytest.importorskip("playwright.sync_api", reason="playwright is not installed")
    with sync_api.sync_playwright() as playwright:
        yield playwright


@pytest.fixture(scope="session")
def browser(driver):
    """The Chromium on PATH, driven by Playwright."""
    executable = shutil.which("chromium") or pytest.skip("chromium is not on PATH")
    with driver.chromium.launch(executable_path=executable, args=QUIET_BROWSER_FLAGS) as chromium:
        yield chromium


@pytest.fixture(scope="session")
def firefox(driver):
    """The Firefox on PATH, driven by Playwright over WebDriver BiDi."""
    executable = shutil.which("firefox-esr") or shutil.which("firefox") or pytest.skip("firefox is not on PATH")
    options = {"channel": "moz-firefox", "executable_path": executable, "firefox_user_prefs": QUIET_FIREFOX}
    with driver.firefox.launch(**options) as launched:
        yield launched


@pytest.fixture(params=["browser", "firefox"], ids=["chromium", "firefox"])
def phone(request):
    """A blank Playwright page, 390 pixels wide, in each browser."""
    with request.getfixturevalue(request.param).new_context(viewport=PHONE) as context:
        yield context.new_page()


@pytest.fixture(scope="session")
def assert_accessible():
    """A function that holds a page to axe's rules, and to the width of its window."""
    axe = pytest.importorskip("axe_playwright_python.sync_playwright", reason="axe is not installed").Axe()

    def check(page):
        violations = axe.run(page).response["violations"]
        assert {found["id"]: [node["html"] for node in found["nodes"]] for found in violations} == {}
        assert page.evaluate("document.documentElement.scrollWidth") <= page.viewport_size["width"]

    return check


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

    def run(function, cases, folder=JS_MODULES):
        script = f"""
            import {{ readFileSync }} from "node:fs";
            const m = {{}};
            for (const name of ["drand", "draw", "expected", "merkle", "notes", "seeds", "unicode", "verify"]) {{
                m[name] = await import({json.dumps(folder.as_uri())} + `/${{name}}.mjs`);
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
    """Take (transcript or its bytes, options) pairs to verdicts. Options may hold bytes, such as a `log`."""

    def encoded(value):
        if isinstance(value, list):
            return [encoded(item) for item in value]
        return {"hex": value.hex()} if isinstance(value, bytes) else value

    function = """(given) => {
        const decoded = (v) => v?.map?.(decoded) ?? (v?.hex === undefined ? v : Buffer.from(v.hex, "hex"));
        const { file, ...options } = Object.fromEntries(Object.entries(given).map(([key, v]) => [key, decoded(v)]));
        return m.verify.verify(file, options);
    }"""

    def run(*cases, folder=JS_MODULES):
        calls = [{"file": t if isinstance(t, bytes) else build.canonical(t), **options} for t, options in cases]
        return evaluate(function, [{key: encoded(value) for key, value in call.items()} for call in calls], folder)

    return run


@pytest.fixture
def assert_statuses(verify_js):
    """Check {label: (transcript, options, the first letter of each check's status)}."""

    def run(cases):
        verdicts = verify_js(*(case[:2] for case in cases.values()))
        found = [v if isinstance(v, str) else "".join(c["status"][0] for c in v["checks"]) for v in verdicts]
        assert dict(zip(cases, found, strict=True)) == {label: case[2] for label, case in cases.items()}

    return run
