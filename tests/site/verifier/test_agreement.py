"""The JavaScript verifier against the conformance suite, and against Python on generated ceremonies."""

import json
import random
import shutil

from lottery import Infeasible, Unit, make_problem, next_offers, verify
from lottery.apportion.expected import expected_seats
from lottery.apportion.problem import RULES
from lottery.protocol.kinds.seats.draw import draw
from lottery.protocol.values.decimals import tidy_decimal
from lottery.protocol.values.encoding import canonical
from scripts.conformance import builder as build
from tests.suite import INVALID, SUITE, VALID, data_of, ground_of, statuses
from tests.support import JS_MODULES

LETTERS = "abZ09éß中\uff5a\U0001d4b3\"\\<'_=,-"


def js_statuses(verdict):
    return {check["name"]: check["status"] for check in verdict["checks"]}


def supplied(case):
    log = {"log": (SUITE / case["log"]).read_bytes()} if "log" in case else {}
    return data_of(case), case["pins"] | log | {"table": case.get("table")}


def test_the_valid_cases(verify_js, bundled):
    verdicts = verify_js(*map(supplied, VALID))
    assert {case["name"]: js_statuses(verdict) for case, verdict in zip(VALID, verdicts, strict=True)} == {
        case["name"]: case["checks"] for case in VALID
    }
    for case, verdict in zip(VALID, verdicts, strict=True):
        assert verdict["commitment"] == case["commitment"]
        for key in {"K", "tickets", "expected"} & set(case) if "K" in case else ():
            assert verdict["outcome"][key] == case[key], case["name"]


def test_the_invalid_cases(verify_js, bundled):
    cases = [case for case in INVALID if "rfc3161" not in case["needs"]]
    for case, verdict in zip(cases, verify_js(*map(supplied, cases)), strict=True):
        found = js_statuses(verdict)
        assert [name for name, status in found.items() if status == "fail"] == [case["fails"]], case["name"]
        # A reader may give up at broken JSON in the evidence, or go on with the other checks.
        if not case["name"].startswith("evidence-"):
            assert found == statuses(verify(data_of(case), **ground_of(case))), case["name"]


def test_without_the_bundle_drand_is_never_passed_and_the_verdict_says_why(verify_js, tmp_path):
    folder = shutil.copytree(JS_MODULES, tmp_path / "verifier", ignore=shutil.ignore_patterns("bundled"))
    cases = [case for case in VALID + INVALID if "bls" in case["needs"]]
    details = set()
    for case, verdict in zip(cases, verify_js(*map(supplied, cases), folder=folder), strict=True):
        found = js_statuses(verdict)
        assert "pass" not in (found["seeds"], found["seed-origin"]), case["name"]
        if "checks" in case:
            assert found == case["checks"] | {"seeds": "unproven", "seed-origin": "unproven"}, case["name"]
            details.add(verdict["checks"][4]["detail"])
    assert any("built without" in detail and detail.endswith("lottery verify FILE") for detail in details)


def random_problem(rng):
    count, seats = rng.randint(1, 12), rng.choice([rng.randint(1, 60), rng.randint(1, 10**12)])
    digits, places = rng.choice([1, 3, 18]), rng.choice([0, 0, 2, 18])
    names = sorted({"".join(rng.choices(LETTERS, k=rng.randint(1, 4))) for _ in range(count)})
    weights = [rng.randrange(10**digits) + (place == 0) for place in range(len(names))]
    units = []
    for name, weight in zip(names, weights, strict=True):
        # Bounds near the quota, so that many bind and some make the problem infeasible.
        near = seats * weight // sum(weights)
        low, high = rng.choice([0, 0, 0, 1, near + 1]), rng.choice([None, None, None, near, near + 2])
        population = tidy_decimal(f"{min(weight, 10**digits - 1)}.{rng.randrange(10**places)}")
        units.append(Unit(name, population, low, high))
    return make_problem(units, seats, rule=rng.choice(RULES))


def test_both_verifiers_agree_on_a_thousand_ceremonies(verify_js):
    rng = random.Random(2002)
    honest, infeasible = [], []
    while len(honest) < 1000:
        problem, seeds = random_problem(rng), [f"{rng.randrange(10**20):020}"]
        opened = build.with_problem(json.loads(canonical(problem)))
        try:
            result = json.loads(canonical(draw(problem, expected_seats(problem), build.commitment_of(opened), seeds)))
        except Infeasible:
            infeasible.append(opened)
            continue
        record = {"type": "draw", "seeds": seeds, "result": build.hash_of(result)}
        honest.append(build.closed(opened, record) | {"result": result})
    assert len(infeasible) > 100

    transcripts = honest + infeasible
    for place, theirs in enumerate(verify_js(*((transcript, {}) for transcript in transcripts))):
        ours = verify(build.canonical(transcripts[place]))
        assert js_statuses(theirs) == statuses(ours)
        assert theirs["valid"] == (place < len(honest))
        if ours.valid:
            names = [unit.name for unit in ours.transcript.problem.units]
            assert theirs["outcome"]["expected"] == dict(zip(names, map(str, ours.expected), strict=True))


def random_ranking(rng):
    """Few values and tight rules, so that reserves go unfilled and caps overlap."""
    names = sorted({"".join(rng.choices(LETTERS, k=rng.randint(1, 3))) for _ in range(rng.randint(1, 16))})
    columns, values, places = ["a", "b", "c"][: rng.randint(0, 3)], [None, "x", "y", "é"], rng.randint(1, 12)
    entrants = [
        {"name": n, "tier": rng.choice([1, 1, 2, 9]), "tickets": rng.choice([1, 1, 2, 11])}
        | {"values": rng.choices(values, k=len(columns))}
        for n in names
    ]
    pairs = [(column, value) for column in columns for value in values]
    caps = [{"column": c, "value": v, "most": rng.randint(1, 3)} for c, v in pairs if rng.random() < 0.2]
    reserves, left = [], places
    while left and rng.random() < 0.6:
        column, value = rng.choice([(None, None), *(pair for pair in pairs if pair[1])])
        reserves.append({"column": column, "value": value, "places": rng.randint(1, min(left, 4))})
        left -= reserves[-1]["places"]
    rules = {"places": places, "columns": columns, "reserves": reserves, "caps": caps}
    return {"kind": "ranking", "names": "plain", "entrants": entrants} | rules


def test_both_verifiers_agree_on_a_thousand_rankings_and_their_withdrawals(verify_js):
    rng = random.Random(2031)
    cases = []
    for _ in range(1000):
        problem = random_ranking(rng)
        names = [entrant["name"] for entrant in problem["entrants"]]
        transcript = build.drawn(build.with_problem(problem, event="e", witnesses=[]), [f"{rng.randrange(10**20):020}"])
        cases.append((transcript, {"withdrawn": rng.sample(names, rng.randint(1, len(names)))}))
    offered = 0
    for (transcript, options), theirs in zip(cases, verify_js(*cases), strict=True):
        ours = verify(build.canonical(transcript))
        assert ours.valid
        assert js_statuses(theirs) == statuses(ours)
        assert theirs["outcome"]["ranking"] == transcript["result"]["ranking"]
        after = next_offers(ours.transcript, options["withdrawn"])
        assert theirs["outcome"]["placed"] == after.placed
        offers = [(offer["withdrawn"], offer["offered"]) for offer in theirs["outcome"]["offers"]]
        assert offers == [(offer.withdrawn, list(offer.offered)) for offer in after.offers]
        offered += sum(len(names) for _, names in offers)
    assert offered > 500
