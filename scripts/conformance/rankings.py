"""Rankings, valid and not."""

import copy

from scripts.conformance import builder as build
from scripts.conformance.cases import Invalid, Valid
from scripts.conformance.events import NOTICE, THREE
from scripts.conformance.logs import PINS, PROVEN, watched

ENTRANTS = [
    {"name": f"A-{n:02}", "tier": 1 + n % 2, "tickets": 1 + n % 3, "values": [district, household]}
    for n, (district, household) in enumerate(zip(["North", None, None] * 4, ["1", "1", None, "2"] * 3, strict=True))
]
RESERVE = {"column": "district", "value": "North", "places": 2}
CAP = {"column": "household", "value": None, "most": 1}
PROBLEM = {
    "kind": "ranking",
    "places": 5,
    "names": "plain",
    "columns": ["district", "household"],
    "reserves": [{"column": None, "value": None, "places": 1}, RESERVE],
    "caps": [CAP],
    "entrants": ENTRANTS,
}


def announced(**changes):
    return build.with_problem(PROBLEM | changes, event="council-2023", witnesses=[key.spelling for key in THREE])


def ranking_cases():
    ranked = build.drawn(announced())
    yield Valid("ranking", ranked, pins={"places": 5})
    yield Valid("ranking-ten-passes", ranked, PROVEN, PINS, log=watched(ranked))
    yield Valid("ranking-with-places-left", build.drawn(announced(places=20)))
    coded = sorted(build.hash_of({"event": "council-2023", "name": e["name"], "salt": "5a" * 16}) for e in ENTRANTS)
    entrants = [entrant | {"name": code} for entrant, code in zip(ENTRANTS, coded, strict=True)]
    yield Valid("ranking-coded", build.drawn(announced(names="coded", entrants=entrants)))

    yield Invalid("ranking-in-lottery-1", build.with_problem(PROBLEM))
    yield Invalid("ranking-other-places", ranked, "inputs", {"places": 6})
    yield Invalid("ranking-for-seats", ranked, "inputs", {"seats": 5})
    yield Invalid("ranking-opened-twice", ranked, "only-draw", NOTICE, log=watched(announced(places=6), ranked))
    first = ENTRANTS[0]
    broken = {
        "no-places": {"places": 0},
        "no-entrants": {"entrants": []},
        "out-of-order": {"entrants": ENTRANTS[::-1]},
        "entrant-twice": {"entrants": [first, first]},
        "tier-0": {"entrants": [first | {"tier": 0}]},
        "too-many-tickets": {"entrants": [first | {"tickets": 10_001}]},
        "value-missing": {"entrants": [first | {"values": [None]}]},
        "value-untidy": {"entrants": [first | {"values": [" North", None]}]},
        "columns-out-of-order": {"columns": ["household", "district"]},
        "reserve-of-unknown-column": {"reserves": [RESERVE | {"column": "age"}]},
        "reserve-without-value": {"reserves": [RESERVE | {"value": None}]},
        "reserves-past-the-places": {"reserves": [RESERVE] * 3},
        "cap-twice": {"caps": [CAP, CAP | {"most": 2}]},
        "cap-of-0": {"caps": [CAP | {"most": 0}]},
        "coded-with-plain-names": {"names": "coded"},
    }
    for name, changes in broken.items():
        yield Invalid(f"ranking-{name}", announced(**changes))
    swapped, promoted = copy.deepcopy(ranked["result"]), copy.deepcopy(ranked["result"])
    swapped["ranking"][-2:] = swapped["ranking"][:-3:-1]
    next(row for row in promoted["ranking"] if row["stage"] is None)["stage"] = 2
    for name, result in {"order-changed": swapped, "place-added": promoted}.items():
        forged = build.drawn(announced(), result=build.hash_of(result)) | {"result": result}
        yield Invalid(f"ranking-{name}", forged, "result")
