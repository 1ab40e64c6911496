"""The JavaScript verifier's draws, value by value."""

import json

from scripts.conformance import builder as build
from scripts.conformance.valid import DRAWN
from tests.suite import SUITE, VECTORS


def test_the_worked_examples_and_their_intermediate_values(verify_js):
    for vector, verdict in zip(VECTORS, verify_js(*((v["transcript"], {}) for v in VECTORS)), strict=True):
        values = {key: vector[key] for key in ("K", "tickets", "expected")}
        assert (verdict["valid"], verdict["state"]) == (True, "drawn")
        assert verdict["outcome"] == values | vector["transcript"]["result"] | {"signed": True}


def test_a_unit_may_be_called_proto(verify_js):
    [verdict] = verify_js((build.drawn(build.announcement({"__proto__": 15, "constructor": 1}, seats=1)), {}))
    assert verdict["outcome"]["expected"] == {"__proto__": "15/16", "constructor": "1/16"}
    assert set(verdict["outcome"]["tickets"]) == {"__proto__", "constructor"}


def test_a_block_past_the_last_whole_multiple_is_skipped(evaluate):
    function = """(blocks) => String(await m.draw.drawOffset((label) => Buffer.from(blocks[label], "hex"), 3n))"""
    assert evaluate(function, [{"offset:0": "ff" * 32, "offset:1": "ff" * 31 + "fe"}]) == ["2"]


def test_expected_seats_under_bounds(evaluate):
    def problem(rule, seats, populations, least=0, most=None):
        units = [{"name": "x", "population": str(p), "min": least, "max": most} for p in populations]
        return {"rule": rule, "seats": seats, "units": units}

    cases = [
        (problem("proportional", 6, [13, 1, 3], least=1), "4 1 1"),
        (problem("proportional", 3, [5, 0, 1], least=1), "1 1 1"),
        (problem("proportional", 6, [9, 1, 2], most=2), "2 2 2"),
        (problem("proportional", 6, [9, 1, 2], most=4), "4 2/3 4/3"),
        (problem("proportional", 3, [1, 0], most=2), "FormatError"),
        (problem("proportional", 2, [1, 1, 1], least=1), "FormatError"),
        (problem("quota", 6, [13, 1, 3], least=1), "4 1 1"),
        (problem("quota", 6, [13, 0, 3], least=1), "FormatError"),
        (problem("remainders", 5, [23, 14, 13], most=2), "2 11/7 10/7"),
    ]
    function = """(problem) => {
        const { numerators, denominator } = m.expected.expectedSeats(problem);
        return numerators.map((n) => m.expected.spellFraction(n, denominator)).join(" ");
    }"""
    assert evaluate(function, [case for case, _ in cases]) == [wanted for _, wanted in cases]


def test_pinned_seeds_finish_a_draw_that_was_never_published(verify_js):
    pins = {"seeds": [" ".join(build.ROLLS)]}
    drawn, opened, cancelled, unseeded, misseeded = verify_js(
        (DRAWN, {}),
        (build.announcement(), pins),
        (build.cancelled(), pins),
        (build.announcement(), {}),
        (build.announcement(), {"seeds": ["1"]}),
    )
    assert (opened["state"], cancelled["state"]) == ("open", "cancelled")
    assert opened["outcome"] == cancelled["outcome"] == drawn["outcome"] | {"signed": False}
    assert unseeded["outcome"] is misseeded["outcome"] is None


def assert_reproduced(verify_js, path):
    vectors = json.loads(path.read_bytes())
    assert len(vectors) >= 8
    cases = [(v["transcript"], {"notice": v["notice"], "withdrawn": v.get("withdrawn")}) for v in vectors]
    for vector, verdict in zip(vectors, verify_js(*cases), strict=True):
        outcome = verdict["outcome"]
        assert [check["status"] for check in verdict["checks"][:7]] == ["pass"] * 7
        assert (verdict["commitment"], outcome["K"]) == (vector["commitment"], vector["K"])
        assert outcome.items() >= vector["transcript"]["result"].items()
        if "ranking" in outcome:
            assert (outcome["tickets"], outcome.get("placed")) == (vector["best_tickets"], vector.get("stages_after"))


def test_the_worked_events_rankings_and_withdrawals(verify_js):
    assert_reproduced(verify_js, SUITE / "lottery-2.json")


def test_the_vectors_kept_outside_the_project(verify_js, shared):
    assert_reproduced(verify_js, shared / "vectors" / "lottery-2.json")
