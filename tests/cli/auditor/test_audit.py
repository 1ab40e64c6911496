import csv
import io
import json
import time
from datetime import timedelta
from pathlib import Path

import pytest

from lottery import Dice, Secret, Text, cancel_ceremony, draw_ceremony
from lottery.roles.auditor.audit import audit_report
from scripts.conformance import builder as build
from scripts.conformance import logs
from scripts.conformance.events import EVENT, announced
from scripts.conformance.valid import ALICE, IN_TIME
from tests.support import NOON, ROLLS, SMALL, drawn, opened

OTHERS = {"Zoë": 5, "100%": 3, "O'Neil": 2}
WEEK = timedelta(days=7)


def findings(lottery, status=1, level="findings"):
    lottery("log", "export", "--out", "log.jsonl")
    found = lottery("log", "audit", "--json", status=status).json
    assert lottery("log", "audit", "--log", "log.jsonl", "--home", "nowhere", "--json", status=status).json == found
    return [(finding["kind"], finding["ceremonies"]) for finding in found[level]]


def test_an_honest_log_has_no_findings(lottery):
    drawn()
    drawn(populations=OTHERS, seed="1" * 20)
    cancel_ceremony(opened(populations={"A": 1, "B": 9}, draw_at=timedelta(days=1)).id, "In good time")
    opened(populations={"A": 2, "B": 9})
    assert findings(lottery, status=0) == []


def test_the_audit_finds_repeated_inputs(lottery):
    ids = [opened(title=title).id for title in "AB"]
    assert findings(lottery) == [("repeated-inputs", ids)]


@pytest.mark.parametrize(
    ("change", "named"),
    [
        ({"seats": 11}, "number of seats"),
        ({"rule": "remainders"}, "rule"),
        ({"populations": {"Zed": 17, "Ben": 12, "Cal": 8}}, "spelling of names"),
        ({"populations": {name: 10 * size for name, size in SMALL.items()}}, "scale"),
    ],
)
def test_the_audit_finds_the_same_populations_in_disguise(lottery, change, named):
    ids = [opened().id, opened(**change).id]
    assert findings(lottery) == [("same-populations", ids)]
    assert named in lottery("log", "audit", status=1).out


def test_the_audit_finds_late_cancellations_overdue_draws_reused_seeds_and_reversed_times(lottery, clock):
    late = cancel_ceremony(opened(populations={"A": 1, "B": 2}).id, "Unlucky").id
    overdue = opened(populations={"A": 1, "B": 3}).id
    first = drawn().id
    clock.seconds = NOON - 1
    second = drawn(populations=OTHERS).id
    assert sorted(findings(lottery)) == [
        ("late-cancel", [late]),
        ("overdue", [overdue]),
        ("reused-seed", [first, second]),
        ("time-reversal", [first, second]),
    ]
    assert "overdue" not in json.dumps(lottery("log", "audit", "--grace", "99999d", "--json", status=1).json)


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)


def kinds(log, *witnesses):
    Path("log.jsonl").write_bytes(log)
    report = audit_report("log.jsonl", grace=timedelta.max, witnesses=witnesses)
    return [one.kind for one in report.findings], [one.kind for one in report.notes]


def test_a_correction_that_the_witnesses_saw_in_time_is_neither_finding_nor_note(lottery):
    assert kinds(logs.watched(logs.CORRECTED, EVENT)) == ([], [])
    assert kinds(logs.watched(logs.CORRECTED, EVENT), ALICE.spelling) == ([], [])


def test_the_organisers_own_witnesses_do_not_clear_a_cancel_for_an_auditor_who_has_others(lottery):
    dave = build.Key("dave.example", witness=True).spelling
    assert kinds(logs.watched(logs.CORRECTED, EVENT), dave) == (["reopened-event"], ["unwitnessed-cancel"])


def test_new_witnesses_do_not_clear_a_cancel_that_the_old_ones_missed(lottery):
    puppet = build.Key("puppet.example", witness=True)
    log = build.log_export(logs.items_of(logs.CORRECTED, announced(witnesses=[puppet])), [(puppet, 3, IN_TIME)])
    assert kinds(log)[0] == ["reopened-event"]


def test_an_event_opened_twice_in_a_hand_made_log(lottery):
    assert kinds(logs.watched(logs.FIRST_TRY, announced()))[0] == ["reopened-event"]


def test_a_cancel_with_the_clock_set_back_is_found(lottery, clock):
    first = opened(event="spring", draw_at=WEEK).id
    cancel_ceremony(first, "Typing error")
    second = opened(event="spring", populations=SMALL | {"Dee": 1}, draw_at=timedelta(days=36500)).id
    assert findings(lottery) == [("reopened-event", [first, second])]
    assert findings(lottery, level="notes") == [("unwitnessed-cancel", [first])]


@pytest.mark.parametrize(("delay", "found"), [(300, []), (301, ["backdated-cancel"])])
def test_a_cosignature_of_the_log_without_a_cancel_contradicts_its_date(lottery, delay, found):
    opened_at = build.DRAW_SECOND - 29 * 60 - 22
    log = build.log_export(logs.items_of(logs.CORRECTED), [(ALICE, 1, opened_at + delay)])
    assert kinds(log)[0] == found


@pytest.mark.parametrize(
    "second",
    [
        {"populations": SMALL | {"Dee": 1}},
        {"populations": SMALL | {"Aaa": 1}},
        {"populations": SMALL | {"Ann": 18}, "title": "Another"},
        {"populations": SMALL | {"Aa": 1, "Ab": 1}},
        {"populations": {"Ann": 17, "Y": 12, "Z": 8}, "title": "Another"},
    ],
)
def test_look_alikes_that_are_open_together_are_found(lottery, second):
    ids = [opened(event="a").id, opened(event="b", **second).id]
    assert findings(lottery) == [("open-together", ids)]


def test_one_title_over_other_names_is_found(lottery):
    ids = [opened(title="Ward 4").id, opened(title="WARD 4", populations=OTHERS).id]
    assert findings(lottery) == [("open-together", ids)]


def test_next_years_draw_from_the_same_table_is_a_note(lottery):
    ids = [drawn(event="house-2030").id, drawn(event="house-2031", seed="1" * 20).id]
    assert findings(lottery, status=0, level="notes") == [("same-table", ids)]


def test_a_real_table_is_known_under_new_names(lottery):
    ids = [opened(populations=dict(zip(names, (50021, 7013, 911), strict=True))).id for names in ("ABC", "XYZ")]
    assert findings(lottery) == [("same-populations", ids)]


def test_a_few_dice_may_repeat():
    def with_drand(event, names):
        sources = [build.DICE | {"count": 1}, build.DRAND]
        return build.drawn(announced(dict.fromkeys(names, 1), event=event, sources=sources), ["4", build.BEACON])

    assert "reused-seed" not in kinds(logs.watched(with_drand("a", "AB"), with_drand("b", "CD")))[0]


def test_a_puppets_word_does_not_silence_a_witness_who_saw_no_cancel():
    puppet = build.Key("puppet.example", witness=True)
    items = logs.items_of(build.cancelled(announced(witnesses=[puppet]), time=build.OPENED))
    log = build.log_export(items, [(ALICE, 1, build.DRAW_SECOND), (puppet, 2, IN_TIME)])
    assert kinds(log)[0] == ["backdated-cancel"]


def test_a_trusted_witness_who_saw_nothing_is_named(lottery):
    Path("log.jsonl").write_bytes(logs.watched(EVENT))
    shown = lottery("log", "audit", "log.jsonl", "--witness", build.Key("dave.example", witness=True).spelling).out
    assert ("dave.example" in shown, "independent" in shown) == (True, True)


@pytest.mark.parametrize("weights", [(1, 1, 1), (47, 33, 20)])
def test_unrelated_draws_with_equal_weights_are_neither(lottery, weights):
    for names in ("ABC", "XYZ"):
        opened(seats=1, populations=dict(zip(names, weights, strict=True)))
    assert findings(lottery, status=0, level="notes") == []


@pytest.mark.parametrize("source", [Dice(1, 6), Dice(9, 10), Text("A headline"), Secret("Clerk", "ab" * 32)])
def test_a_weak_seed_is_found_unless_its_ceremony_was_given_up(lottery, source):
    id_ = opened(sources=[source], draw_at=WEEK).id
    assert findings(lottery) == [("weak-seed", [id_])]
    cancel_ceremony(id_, "Too few dice")
    assert findings(lottery, status=0) == []


def test_an_entry_from_the_future_by_the_auditors_clock_or_a_witnesss(lottery, clock, monkeypatch):
    # The finding quotes the auditor's clock, which must not tick between two audits.
    now = int(time.time())
    monkeypatch.setattr(time, "time", lambda: now)
    clock.seconds = now + 3600
    id_ = opened().id
    assert findings(lottery) == [("future-entry", [id_])]
    drawn_early = build.log_export(logs.items_of(EVENT), [(ALICE, 2, build.DRAW_SECOND - 600)])
    assert kinds(drawn_early)[0] == ["future-entry"]


def test_an_unknown_chain_is_a_note(lottery):
    log = build.log_export(logs.items_of(announced(sources=[build.DRAND | {"chain": "ab" * 32}])))
    assert kinds(log) == ([], ["unknown-chain"])


def test_another_signer_is_a_finding(lottery):
    opened()
    assert "Not proven" not in lottery("log", "audit", "--signer", lottery("key").out).out
    assert "other-signer" in lottery("log", "audit", "--signer", build.SIGNER.spelling, status=1).out


def test_titles_stand_in_the_terminal_the_csv_and_the_report_as_text(lottery):
    titles = "=Ward <b>4</b>", "Second try"
    for title in titles:
        draw_ceremony(opened(title=title).id, [ROLLS])
    shown = lottery("log", "audit", "--report", "audit.html", status=1).out
    assert all(title in shown for title in titles)
    rows = list(csv.DictReader(io.StringIO(lottery("log", "audit", "--csv", status=1).out)))
    assert [(row["kind"], row["titles"]) for row in rows] == [
        (kind, "'=Ward <b>4</b> | Second try") for kind in ("repeated-inputs", "reused-seed")
    ]
    page = Path("audit.html").read_text(encoding="utf-8")
    assert "=Ward &lt;b&gt;4&lt;/b&gt;" in page
    assert "<b>" not in page


def test_the_report_says_whose_log_it_is_and_who_saw_it_when(lottery):
    Path("log.jsonl").write_bytes(logs.watched(logs.CORRECTED, EVENT))
    report = lottery("log", "audit", "log.jsonl", "--witness", ALICE.spelling, "--report", "a.html", "--json").json
    page = Path("a.html").read_text(encoding="utf-8")
    assert report["root"] == build.b64(build.root_of([t[part] for t, part in logs.items_of(logs.CORRECTED, EVENT)]))
    assert [one["trusted"] for one in report["witnesses"]] == [True, False, False]
    for words in (build.SIGNER.spelling, report["root"], ALICE.spelling, "at 3 entries, 2023-08-23 15:59:21 UTC"):
        assert words in page
    assert page.count("event council-2023") == 2
