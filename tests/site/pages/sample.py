"""One site with a ceremony of every sort."""

import csv
import warnings
from datetime import timedelta
from pathlib import Path
from typing import NamedTuple

import pytest
from cryptography.hazmat.primitives.asymmetric.ed25519 import Ed25519PrivateKey

import lottery
from lottery.apportion.problem import Unit
from lottery.protocol.evidence.checkpoints import parse_checkpoint
from lottery.protocol.evidence.notes import cosign_note
from lottery.protocol.values.keys import WITNESS, SigningKey
from lottery.roles.organiser import ceremony
from lottery.roles.organiser.cosignatures import attach_cosignature
from lottery.store.rows import log_size, read_checkpoint
from tests.support import HOUSE, NOON, ROLLS

HOSTILE = "</title></text></script><script>window.hacked=1</script><img src=x onerror=window.hacked=1>{{7*7}}\"'"
AWKWARD = ["Zoë O'Brien", "A+B & C=D #1 100%", "=SUM(A1)", "\U00020bb7田 \u05e9\u05dc\u05d5\u05dd", HOSTILE, "W" * 200]
HOUR = 3600


class Sample(NamedTuple):
    folder: Path
    transcripts: dict[str, lottery.Transcript]
    receipts: dict[str, Path]

    def page(self, key, name="index.html"):
        return f"ceremonies/{self.transcripts[key].commitment}/{name}"

    def url(self, key, name="index.html"):
        return (self.folder / self.page(key, name)).as_uri()

    def text(self, key, name="index.html"):
        return (self.folder / self.page(key, name)).read_text(encoding="utf-8")

    def receipts_of(self, key):
        """The rows of the file that the organiser mails, by name."""
        with self.receipts[key].open(encoding="utf-8-sig", newline="") as file:
            return {row["name"].removeprefix("'"): row for row in csv.DictReader(file)}


def answer_of(page):
    """Wait for the search box's answer."""
    page.wait_for_selector("#answer .notice")
    return page.inner_text("#answer")


def search(page, name, salt=None):
    page.fill("#name", name)
    if salt is not None:
        page.fill("#salt", salt)
    page.evaluate("document.querySelector('#answer').replaceChildren()")
    page.press("#name", "Enter")
    return answer_of(page)


def children(count):
    names = [*AWKWARD, *(f"Applicant {number:04}" for number in range(count - len(AWKWARD)))]
    rows = {
        name: {
            "sibling": "no" if n % 9 else "yes",
            "district": "South" if n % 4 else "North",
            "household": f"h{n // 2}",
        }
        for n, name in enumerate(names)
    }
    rules = {"first": ["sibling=yes"], "reserves": [f"{count // 8}:district=North"], "caps": ["1:household"]}
    return lottery.make_ranking(rows, count * 2 // 5, **rules)


class Organiser:
    """A home whose clock moves an hour a step, with three witnesses who sign only when asked."""

    def __init__(self, folder):
        self.folder, self.home, self.seconds, self.draws = folder, lottery.Home(folder / "home"), NOON, 0
        names = ["clerk.example/witness", "press.example/witness", "school.example/witness", "stranger.example/witness"]
        *self.witnesses, self.stranger = (SigningKey(name, Ed25519PrivateKey.generate()) for name in names)
        self.home.signing_key()

    def cosign(self, keys):
        with self.home.database().reading() as connection:
            note = parse_checkpoint(read_checkpoint(connection, log_size(connection) - 1)).note
        for key in keys:
            answer = str(note.with_signature(cosign_note(note, key, self.seconds)))
            attach_cosignature(self.home, answer, key.verifier(WITNESS))

    def open(self, problem, title, event=None, *, signers=None, receipts=None, hours=1):
        options = {"title": title, "event": event, "draw_at": timedelta(hours=hours), "home": self.home}
        if receipts:
            opened = lottery.open_private(problem, receipts=receipts, site="https://example.org", **options)
        else:
            opened = lottery.open_ceremony(problem, **options)
        self.cosign(self.witnesses if signers is None else signers)
        return opened

    def draw(self, opened, signers=None):
        self.seconds += HOUR
        self.draws += 1
        drawn = lottery.draw_ceremony(opened.id, [f"{ROLLS[:-2]}{self.draws:02}"], home=self.home)
        self.cosign(self.witnesses if signers is None else signers)
        return drawn

    def cancel(self, opened, reason, signers=None):
        cancelled = lottery.cancel_ceremony(opened.id, reason, home=self.home)
        self.cosign(self.witnesses if signers is None else signers)
        return cancelled


def build(folder):
    with pytest.MonkeyPatch.context() as patch, warnings.catch_warnings(action="ignore"):
        by = Organiser(folder)
        patch.setattr(ceremony, "now", lambda: by.seconds)
        receipts = {key: folder / f"{key}.csv" for key in ("private", "private-open")}
        made = _ceremonies(by, receipts)
    lottery.publish(folder / "site", home=by.home)
    return Sample(folder / "site", made, receipts)


def _ceremonies(by, receipts):
    seats, places, made = lottery.make_problem, lottery.make_ranking, {}
    made["no-event"] = by.draw(
        by.open(seats({HOSTILE: 17, "Ben": 12, "Zoë": 8}, 10), HOSTILE, signers=[by.stranger]), []
    )
    for key in by.witnesses:
        lottery.add_witness(str(key.verifier(WITNESS)), home=by.home)
    made["house"] = by.draw(by.open(seats(lottery.read_table(HOUSE), 435, minimum=1), "House 2020", "house-2020"))
    late = by.open(seats({"North": 5, "South": 5}, 1), "Tie in ward 4", "tie", signers=[by.witnesses[0], by.stranger])
    made["tie"] = by.draw(late, by.witnesses[:2])
    bounded = [Unit("Alder", "900", 0, 5), Unit("Birch", "50", 2, None), Unit("Cedar", "333", 0, None)]
    made["bounds"] = by.open(seats(bounded, 12, rule="proportional"), "Région Nord", "nord", hours=10**6)
    made["wards"] = by.draw(by.open(seats({f"Ward {n:04}": n + 1 for n in range(1200)}, 900), "Wards", "wards"))
    made["school"] = by.draw(by.open(children(40), "School places", "school"))
    made["homes"] = by.draw(by.open(children(1100), "Homes", "homes"))
    first = by.open(children(30), "Nursery", "nursery", receipts=receipts["private"])
    made["private-cancelled"] = by.cancel(first, HOSTILE)
    made["private"] = by.draw(by.open(children(48), "Nursery, corrected", "nursery", receipts=receipts["private"]))
    made["private-open"] = by.open(children(600), "Flats", "flats", receipts=receipts["private-open"], hours=10**6)
    made["unseen-cancel"] = by.cancel(by.open(places(["Ann", "Ben"], 1), "Grant", "grant"), "A name was missing", [])
    by.seconds += 2 * HOUR
    marked_up = {name: {"<img src>": HOSTILE} for name in ("Ann", "Ben", "Cal")}
    rules = {"reserves": [f"1:<img src>={HOSTILE}"], "caps": [f"1:<img src>={HOSTILE}"]}
    made["reopened"] = by.draw(by.open(places(marked_up, 1, **rules), "Grant, again", "grant"))
    return made
