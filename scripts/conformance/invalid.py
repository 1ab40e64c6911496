"""Transcripts that break one rule each. All else is hashed and signed again, as an organiser with the key could."""

import copy
import json

from scripts.conformance import builder as build
from scripts.conformance.cases import Invalid
from scripts.conformance.valid import (
    ALICE,
    BOB,
    DRAWN,
    IN_TIME,
    LEAVES,
    NUMBERS,
    SECRET,
    SECRET_SOURCE,
    TEXT,
    seeded,
    witnessed,
)

PROBLEM = DRAWN["problem"]
OTHER = build.drawn(build.announcement(title="Another"))
STRANGER = build.Key("stranger.example")
BAD_TEXT = {
    "empty": "",
    "control": "a\x1bb",
    "delete": "a\x7fb",
    "c1-control": "a\x9bb",
    "override": "a\u202eb",
    "isolate": "a\u2066b",
    "leading-space": " a",
    "trailing-space": "a ",
    "double-space": "a  b",
    "decomposed": "e\u0301",
}


def invalid_cases():
    groups = _json, _problems, _records, _bindings, _seeds, _drand, _results, _pins, _evidence
    return [case for group in groups for case in group()]


def without(value, key):
    return {name: item for name, item in value.items() if name != key}


def retyped(old, new):
    text = json.dumps(DRAWN)
    if old not in text:
        raise ValueError(old)
    return text.replace(old, new, 1).encode("latin-1")


def problem_with(**changes):
    return build.with_problem(PROBLEM | changes)


def first_unit(**changes):
    return problem_with(units=[PROBLEM["units"][0] | changes, *PROBLEM["units"][1:]])


def _json():
    yield Invalid("empty-file", b"")
    yield Invalid("cut-short", json.dumps(DRAWN).encode()[:-1])
    yield Invalid("trailing-value", json.dumps(DRAWN).encode() + b"{}")
    for name, spelling in {"float": "10.0", "exponent": "1e1", "nan": "NaN", "string": '"10"', "zero": "010"}.items():
        yield Invalid(f"seats-as-{name}", retyped('"seats": 10', f'"seats": {spelling}'))
    yield Invalid("false-for-zero", retyped('"min": 0', '"min": false'))
    yield Invalid("minus-zero", retyped('"min": 0', '"min": -0'))
    yield Invalid("duplicate-key", retyped('"seats": 10', '"seats": 10, "seats": 10'))
    yield Invalid("duplicate-escaped-key", retyped('"seats": 10', '"\\u0073eats": 11, "seats": 10'))
    yield Invalid("duplicate-type", retyped('"type": "draw"', '"type": "draw", "type": "draw"'))
    yield Invalid("duplicate-hides-missing-type", retyped('"type": "opening"', '"title": "Example"'))
    yield Invalid("lone-surrogate", retyped('"Example"', '"\\ud800"'))
    yield Invalid("not-utf-8", retyped('"Example"', '"\xe9"'))
    yield Invalid("other-format", DRAWN | {"format": "lottery/2"})
    yield Invalid("unknown-key", DRAWN | {"note": "hello"})
    yield Invalid("null-closing", build.announcement() | {"closing": None})
    yield Invalid("draw-without-result", without(DRAWN, "result"))
    yield Invalid("result-without-draw", without(DRAWN, "closing"))
    yield Invalid("result-with-cancel", build.cancelled() | {"result": DRAWN["result"]})
    yield Invalid("opening-as-closing", build.announcement() | {"closing": DRAWN["opening"]})
    yield Invalid("closing-as-opening", build.announcement() | {"opening": DRAWN["closing"]})


def _problems():
    ann, ben, cal = PROBLEM["units"]
    yield Invalid("no-seats", problem_with(seats=0))
    yield Invalid("too-many-seats", problem_with(seats=10**12 + 1))
    yield Invalid("true-for-one", problem_with(seats=True))
    yield Invalid("unknown-rule", problem_with(rule="hill"))
    yield Invalid("unknown-rounding", problem_with(rounding="pivotal"))
    yield Invalid("no-units", problem_with(units=[]))
    yield Invalid("units-out-of-order", problem_with(units=[ben, ann, cal]))
    yield Invalid("units-in-utf-16-order", problem_with(units=[ann | {"name": "\U0001d4b3"}, ben | {"name": "\uff5a"}]))
    yield Invalid("repeated-unit", problem_with(units=[ann, ann, cal]))
    yield Invalid("total-of-zero", problem_with(units=[ann | {"population": "0"}]))
    yield Invalid("unit-without-max", problem_with(units=[without(ann, "max")]))
    yield Invalid("unit-with-unknown-key", first_unit(colour="red"))
    yield Invalid("negative-min", first_unit(min=-1))
    yield Invalid("null-min", first_unit(min=None))
    yield Invalid("max-past-2-to-53", first_unit(max=2**53))
    yield Invalid("name-too-long", first_unit(name="A" * 201))
    for name, text in BAD_TEXT.items():
        yield Invalid(f"name-{name}", problem_with(units=[ann | {"name": text}]))
    populations = {"number": 17, "leading-zero": "017", "trailing-zero": "17.50", "bare-point": "17.", "sign": "-17"}
    populations |= {
        "exponent": "1e2",
        "long": "1" * 19,
        "fine": "0." + "1" * 19,
        "line-feed": "17\n",
        "arabic": "\u0661",
    }
    for name, population in populations.items():
        yield Invalid(f"population-{name}", first_unit(population=population))
    yield Invalid("min-above-quota", first_unit(min=6))
    yield Invalid("max-below-quota", first_unit(max=3))
    yield Invalid("lower-quotas-too-many", problem_with(units=[ann | {"min": 5}, ben | {"min": 4}, cal]))
    yield Invalid("min-above-max", problem_with(rule="proportional", units=[ann | {"min": 3, "max": 2}, ben]))
    empty = ben | {"population": "0"}
    yield Invalid("only-an-empty-unit-has-room", problem_with(rule="proportional", units=[ann | {"max": 9}, empty]))


def _records():
    name, key_id, material = build.SIGNER.spelling.split("+", 2)
    openings = {
        "title-control": {"title": "a\nb"},
        "title-too-long": {"title": "a" * 2001},
        "opening-unknown-key": {"nonce": 1},
        "upper-case-inputs": {"inputs": DRAWN["opening"]["record"]["inputs"].upper()},
        "no-sources": {"sources": []},
        "too-many-sources": {"sources": [build.DICE] * 65},
        "unknown-source": {"sources": [{"kind": "cards"}]},
        "no-dice": {"sources": [build.DICE | {"count": 0}]},
        "too-many-dice": {"sources": [build.DICE | {"count": 201}]},
        "eight-sided-dice": {"sources": [build.DICE | {"sides": 8}]},
        "too-many-numbers": {"sources": [NUMBERS | {"count": 201}]},
        "numbers-undescribed": {"sources": [NUMBERS | {"description": ""}]},
        "text-undescribed": {"sources": [TEXT | {"description": " "}]},
        "secret-name-too-long": {"sources": [SECRET_SOURCE | {"name": "a" * 201}]},
        "secret-hash-short": {"sources": [SECRET_SOURCE | {"sha256": "ab"}]},
        "round-zero": {"sources": [build.DRAND | {"round": 0}]},
        "time-with-offset": {"time": "2023-08-23T15:30:00+00:00"},
        "time-with-fraction": {"time": "2023-08-23T15:30:00.0Z"},
        "no-such-day": {"time": "2023-02-29T15:30:00Z"},
        "year-zero": {"time": "0000-08-23T15:30:00Z"},
        "leap-second": {"draw_at": "2023-12-31T23:59:60Z"},
        "hour-24": {"draw_at": "2023-08-23T24:00:00Z"},
        "signer-wrong-id": {"signer": f"{name}+00000000+{material}"},
        "signer-upper-case-id": {"signer": f"{name}+{key_id.upper()}+{material}"},
        "signer-of-witness-type": {"signer": build.Key(name, witness=True).spelling},
        "signer-name-with-space": {"signer": build.Key("a b", secret=name).spelling},
    }
    for label, changes in openings.items():
        yield Invalid(label, build.announcement(**changes))
    yield Invalid("empty-reason", build.cancelled(reason=""))
    yield Invalid("closing-time-malformed", build.drawn(time="2023-08-23 16:00:00Z"))
    yield Invalid("seed-as-number", build.drawn(seeds=[3141592653589793]))
    shouted = DRAWN["opening"] | {"signature": DRAWN["opening"]["signature"].upper()}
    yield Invalid("upper-case-signature", DRAWN | {"opening": shouted})


def _bindings():
    yield Invalid("other-inputs", build.drawn(build.announcement(inputs="00" * 32)), "inputs")
    for entry in ("opening", "closing"):
        yield Invalid(f"{entry}-by-stranger", DRAWN | {entry: STRANGER.entry(DRAWN[entry]["record"])}, "signatures")
    record = DRAWN["opening"]["record"]
    bare = {"record": record, "signature": build.SIGNER.sign(build.canonical(record)).hex()}
    yield Invalid("signed-without-prefix", DRAWN | {"opening": bare}, "signatures")
    yield Invalid("draw-of-another", build.drawn(commitment=build.commitment_of(OTHER)), "signatures")
    yield Invalid("cancel-of-another", build.cancelled(commitment=build.commitment_of(OTHER)), "signatures")
    yield Invalid("set-before-opening", build.drawn(build.announcement(draw_at="2023-08-23T15:29:59Z")), "timeline")
    yield Invalid("drawn-early", build.drawn(time="2023-08-23T15:59:21Z"), "timeline")
    yield Invalid("cancelled-before-opening", build.cancelled(time="2023-08-23T15:29:59Z"), "timeline")


def _seeds():
    six = {"kind": "dice", "count": 3, "sides": 6}
    faults = {
        "no-seed": ([build.DICE], []),
        "extra-seed": ([build.DICE], [build.ROLLS] * 2),
        "dice-without-leading-zero": ([build.DICE], [build.ROLLS[1:]]),
        "dice-spaced": ([six], ["1 2 3"]),
        "dice-zero-of-six": ([six], ["120"]),
        "dice-seven-of-six": ([six], ["127"]),
        "dice-full-width": ([six], ["12\uff13"]),
        "dice-line-feed": ([six], ["123\n"]),
        "numbers-in-text-order": ([NUMBERS], ["10 2 41.5 9"]),
        "numbers-leading-zero": ([NUMBERS], ["02 9 10 41.5"]),
        "numbers-trailing-zero": ([NUMBERS], ["2 9 10 41.50"]),
        "numbers-too-few": ([NUMBERS], ["2 9 10"]),
        "numbers-commas": ([NUMBERS], ["2,9,10,41.5"]),
        "numbers-barely-descending": ([NUMBERS], ["1 2 900000000000000002 900000000000000001"]),
        "text-decomposed": ([TEXT], ["e\u0301"]),
        "text-padded": ([TEXT], ["word "]),
        "text-control": ([TEXT], ["a\x1f\x08b"]),
        "secret-wrong": ([SECRET_SOURCE], ["5b" * 32]),
        "secret-upper-case": (
            [SECRET_SOURCE | {"sha256": build.sha256(SECRET.upper().encode()).hex()}],
            [SECRET.upper()],
        ),
    }
    for name, (sources, seeds) in faults.items():
        yield Invalid(name, seeded(sources, seeds), "seeds")


def _drand():
    round_1001 = "b33bf3667cbd5a82de3a24b4e0e9fe5513cc1a0e840368c6e31f5fcfa79bea03f73896b25883abf2853d10337fb8fa41"
    later = build.DRAND | {"round": 1001}
    yield Invalid("drand-chosen-round", seeded([later], [round_1001]), "seeds")
    yield Invalid("drand-past-round", seeded([build.DRAND], [build.BEACON], draw_at="2023-08-23T15:59:25Z"), "seeds")
    yield Invalid("drand-chosen-round-announced", build.announcement(sources=[later]), "timeline")
    yield Invalid("drand-opened-at-draw", seeded([build.DRAND], [build.BEACON], time=build.DRAW_AT), "timeline")
    yield Invalid("drand-upper-case", seeded([build.DRAND], [build.BEACON.upper()]), "seeds")
    signatures = {
        "another-rounds-signature": round_1001,
        "identity": "c0" + "00" * 47,
        "outside-the-subgroup": build.outside_the_subgroup(build.BEACON),
        "not-compressed": "3" + build.BEACON[1:],
    }
    for name, signature in signatures.items():
        yield Invalid(f"drand-{name}", seeded([build.DRAND], [signature]), "seeds", needs=["bls"])


def _results():
    def claimed(**changes):
        result = DRAWN["result"] | changes
        return build.drawn(result=build.hash_of(result)) | {"result": result}

    first, second, third = DRAWN["result"]["allocation"]
    k, cells = map(int, DRAWN["result"]["offset"].split("/"))
    moved = [first | {"seats": first["seats"] + 1}, second | {"seats": second["seats"] - 1}, third]
    yield Invalid("seat-moved", claimed(allocation=moved), "result")
    yield Invalid("allocation-reordered", claimed(allocation=[second, first, third]), "result")
    yield Invalid("unit-left-out", claimed(allocation=[first, second]), "result")
    yield Invalid("other-offset", claimed(offset=f"{(k + 1) % cells}/{cells}"), "result")
    yield Invalid("offset-scaled", claimed(offset=f"{2 * k}/{2 * cells}"), "result")
    yield Invalid("other-result-hash", build.drawn(result="00" * 32), "result")


def _pins():
    yield Invalid("other-signer", DRAWN, "signer", {"signer": STRANGER.spelling})
    pins = {"commitment": build.commitment_of(OTHER), "witnesses": [ALICE.spelling]}
    yield Invalid("other-commitment", witnessed((ALICE, IN_TIME)), "prior-commitment", pins)
    yield Invalid("other-seed", DRAWN, "seed-origin", {"seeds": [build.ROLLS, "9" * 20]})
    yield Invalid("text-with-another-space", seeded([TEXT], ["a\u00a0b"]), "seed-origin", {"seeds": ["a b"]})


def _evidence():
    def attached(**evidence):
        return DRAWN | {"evidence": evidence}

    log, cosigned = build.log_evidence(DRAWN, LEAVES), build.cosigned(DRAWN, LEAVES, ALICE, IN_TIME)
    text = log["checkpoint"].partition("\n\n")[0] + "\n"
    others = [OTHER["opening"], OTHER["closing"]]
    yield Invalid("evidence-not-an-object", DRAWN | {"evidence": []})
    yield Invalid("evidence-null", DRAWN | {"evidence": None})
    yield Invalid("evidence-duplicate-key", retyped('"format"', '"evidence": {"x": {"a": 1, "a": 1}}, "format"'))
    yield Invalid("evidence-too-deep", retyped('"format"', f'"evidence": {{"x": {"[" * 31}{"]" * 31}}}, "format"'))
    yield Invalid("log-proof-of-another", attached(log=build.log_evidence(OTHER, others)))
    yield Invalid("log-proof-without-closing", attached(log=without(log, "closing")))
    yield Invalid("log-proof-with-spare-closing", build.announcement() | {"evidence": {"log": log}})
    yield Invalid("log-proof-wrong-index", attached(log=log | {"opening": log["opening"] | {"index": 0}}))
    longer = copy.deepcopy(log)
    longer["closing"]["proof"] *= 2
    yield Invalid("log-proof-too-long", attached(log=longer))
    yield Invalid("log-closing-first", attached(log=build.log_evidence(DRAWN, LEAVES[::-1])))
    notes = {
        "by-stranger": STRANGER.note(text),
        "other-origin": build.SIGNER.note("x" + text),
        "size-with-zero": build.SIGNER.note(text.replace("\n5\n", "\n05\n")),
        "second-false-line": log["checkpoint"] + build.SIGNER.line(bytes(64)),
        "without-last-line-feed": log["checkpoint"][:-1],
        "too-many-signatures": log["checkpoint"] + STRANGER.line(b"x") * 100,
    }
    for name, note in notes.items():
        yield Invalid(f"checkpoint-{name}", attached(log=log | {"checkpoint": note}))
    yield Invalid("cosignature-of-another", attached(cosignatures=[build.cosigned(OTHER, others, ALICE, IN_TIME)]))
    yield Invalid("cosignature-wrong-witness", attached(cosignatures=[cosigned | {"witness": BOB.spelling}]))
    late = ALICE.sign(f"cosignature/v1\ntime {IN_TIME + 9}\n{text}".encode())
    backdated = log["checkpoint"] + ALICE.line(IN_TIME.to_bytes(8) + late)
    yield Invalid("cosignature-backdated", attached(cosignatures=[cosigned | {"checkpoint": backdated}]))
    for name, leaves in {"index": LEAVES[1:], "root": ["other", *LEAVES[1:]]}.items():
        yield Invalid(f"forked-{name}", attached(log=log, cosignatures=[build.cosigned(DRAWN, leaves, ALICE, IN_TIME)]))
    yield Invalid("timestamp-not-base64", attached(timestamps=["?"]))
    yield Invalid("timestamp-not-a-response", attached(timestamps=["AAAA"]), needs=["rfc3161"])
