"""The verifier's page, open in a browser."""

import re

import pytest

from scripts.conformance import builder as build

expect = pytest.importorskip("playwright.sync_api").expect
expect.set_options(timeout=30_000)

RELAYS = ["api.drand.sh", "api2.drand.sh", "api3.drand.sh", "drand.cloudflare.com"]


class Visit:
    """It notes the requests and errors that the page causes. A request for anything but loopback is answered here."""

    def __init__(self, page):
        self.page, self.requests, self.errors, self.relay_answer = page, [], [], None
        page.route(re.compile(r"^https:"), self.answer)
        page.on("request", lambda request: request.url.startswith("http") and self.requests.append(request.url))
        page.on("pageerror", lambda error: self.errors.append(error))
        page.on(
            "console", lambda said: re.search("Content.Security.Policy", said.text) and self.errors.append(said.text)
        )

    def answer(self, route):
        if self.relay_answer is None:
            return route.abort()
        return route.fulfill(json=self.relay_answer, headers={"Access-Control-Allow-Origin": "*"})

    def open(self, url):
        self.page.goto(url)
        return self

    def give(self, files):
        """Choose these files together: {name: bytes, or a value to write as JSON}."""
        contents = {name: v if isinstance(v, bytes) else build.canonical(v) for name, v in files.items()}
        chosen = [{"name": name, "mimeType": "text/plain", "buffer": data} for name, data in contents.items()]
        self.page.set_input_files("#file", chosen)

    def choose(self, transcript, log=None):
        self.give({"t.json": transcript} | ({"log.jsonl": log} if log else {}))
        return self.verdict()

    def pin(self, **fields):
        if set(fields) != {"notice"}:
            self.page.locator("#pins").evaluate("details => details.open = true")
        for field, text in fields.items():
            self.page.fill(f"#{field}", text)
        self.page.click("#verify")

    def verdict(self):
        return self.page.locator("#verdict").inner_text(timeout=60_000)

    def statuses(self):
        self.verdict()
        items = self.page.locator("[data-check]")
        return items.evaluate_all("items => items.map((item) => item.dataset.status[0]).join('')")

    def rows(self, panel):
        rows = self.page.locator(f"#{panel} tbody tr")
        rows.first.wait_for()
        return rows.evaluate_all("rows => rows.map(({cells}) => [...cells].map((cell) => cell.textContent))")

    def seats(self):
        return {name: int(seats) for name, seats, *_ in self.rows("allocation")}


def seats_in(result):
    return {row["name"]: row["seats"] for row in result["allocation"]}
