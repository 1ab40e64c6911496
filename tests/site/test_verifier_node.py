"""The JavaScript verifier's modules, under Node."""

import copy
import json
import subprocess

import pytest

from scripts.conformance import builder as build
from scripts.conformance.valid import ALICE, BOB, DRAWN, IN_TIME, LEAVES
from tests.suite import VECTORS
from tests.support import JS_MODULES

COMMITMENT = build.commitment_of(DRAWN)
CONSISTENT, UNREADABLE, FALSE_EVIDENCE = "ppppppuuuu", "fuuuuuuuuu", "fpppppuuuu"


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


def test_harmless_respellings_change_nothing(assert_statuses):
    text = json.dumps(build.drawn(build.announcement({"Ávila": 1, "𝒳": 2})), indent=2).replace("\n", "\r\n")
    encodings = ["utf-8", "utf-16-le", "utf-16-be"]
    assert_statuses({(e, bom): ((bom + text).encode(e), {}, CONSISTENT) for e in encodings for bom in ("", "\ufeff")})


def test_the_reader_is_strict(assert_statuses):
    text = build.canonical(DRAWN)
    edits = [(b'"seats":10', b'"seats":' + n) for n in (b"10.0", b"1e1", b"010", b"true", b"NaN", b'"10"')]
    edits += [(b'"min":0', b'"min":' + n) for n in (b"-0", b"9007199254740992", b'0,"\\u006din":0', b"5")]
    edits += [(b"Example", t) for t in (b"\\ud800", b"\xff", b"a  b", b"e\\u0301", b"\\u202e", b"a" * 2001, b"")]
    edits += [(build.OPENED.encode(), t) for t in (b"2023-02-30T00:00:00Z", b"0000-01-01T00:00:00Z")]
    edits += [(b"15:30:00", t) for t in (b"15:30:60", b"24:00:00")]
    edits += [(b'{"closing"', b'{"__proto__":{},"closing"')]
    edits += [(b'"Ann"', b'"Ben"'), (b'"17"', b'"17.0"'), (b"lottery+", b"lotterx+"), (b"}]", b"},]")]
    files = {edit: text.replace(*edit) for edit in edits}
    files |= {"empty": b"", "cut": text[:-1], "twice": text * 2, "deep": b"[" * 100_000}
    files |= {"no result": build.canonical({key: DRAWN[key] for key in DRAWN if key != "result"})}
    assert_statuses({label: (file, {}, UNREADABLE) for label, file in files.items()})


def leaves_changed(value):
    """Yield a copy of the value for each of its leaves, with that leaf changed."""
    if isinstance(value, dict | list):
        for key in value if isinstance(value, dict) else range(len(value)):
            for changed in leaves_changed(value[key]):
                edited = copy.copy(value)
                edited[key] = changed
                yield edited
    elif isinstance(value, str):
        yield ("1" if value[0] == "0" else "0") + value[1:]
    else:
        yield (value or 0) + 1


def test_changing_any_leaf_fails(verify_js):
    cosignatures = [build.cosigned(DRAWN, LEAVES[:3], ALICE, IN_TIME)]
    honest = DRAWN | {"evidence": {"log": build.log_evidence(DRAWN, LEAVES), "cosignatures": cosignatures}}
    untouched, *edited = verify_js((honest, {}), *((changed, {}) for changed in leaves_changed(honest)))
    assert untouched["valid"]
    assert len(edited) > 40
    assert not any(verdict["valid"] for verdict in edited)


def test_signed_records_that_break_the_rules(assert_statuses, bundled):
    wrong_round = build.announcement(sources=[build.DRAND | {"round": 999}])
    quicknet = build.announcement(sources=[build.DRAND])
    other_chain = build.announcement(sources=[build.DRAND | {"chain": "0" * 64, "round": 5}])
    assert_statuses(
        {
            "early draw": (build.drawn(time=build.OPENED), {}, "pppfppuuuu"),
            "early cancel": (build.cancelled(time="2020-01-01T00:00:00Z"), {}, "pppfuuuuuu"),
            "late opening": (build.announcement(time=build.CLOSED), {}, "pppfuuuuuu"),
            "other opening": (build.drawn(commitment="0" * 64), {}, "ppfpppuuuu"),
            "other result": (build.drawn(result="0" * 64), {}, "pppppfuuuu"),
            "short seed": (build.drawn(seeds=["1"]), {"seeds": ["1"]}, "ppppfpuuuu"),
            "no seed": (build.drawn(seeds=[]), {}, "ppppfpuuuu"),
            "drand": (build.drawn(quicknet, [build.BEACON]), {"seeds": [build.BEACON]}, "ppppppuupu"),
            "drand in capitals": (build.drawn(quicknet, [build.BEACON.upper()]), {}, "ppppfpuuuu"),
            "drand at once": (build.announcement(sources=[build.DRAND], time=build.DRAW_AT), {}, "pppfuuuuuu"),
            "wrong round": (build.drawn(wrong_round, [build.BEACON]), {}, "ppppfpuuuu"),
            "wrong round, open": (wrong_round, {}, "pppfuuuuuu"),
            "other chain": (build.drawn(other_chain, [build.BEACON]), {}, "ppppupuuuu"),
        }
    )


def test_pins(assert_statuses):
    secret = {"kind": "secret", "name": "Observer", "sha256": build.sha256(b"a" * 64).hex()}
    twice = build.drawn(build.announcement(sources=[build.DICE, build.DICE, secret]), [build.ROLLS] * 2 + ["a" * 64])
    assert_statuses(
        {
            "signer": (DRAWN, {"signer": build.SIGNER.spelling}, "pppppppuuu"),
            "other signer": (DRAWN, {"signer": build.Key("other").spelling}, "ppppppfuuu"),
            "commitment": (DRAWN, {"commitment": COMMITMENT.upper()}, "ppppppupuu"),
            "prefix": (DRAWN, {"commitment": COMMITMENT[:63]}, CONSISTENT),
            "other commitment": (DRAWN, {"commitment": "0" * 12}, "ppppppufuu"),
            "seed": (DRAWN, {"seeds": [", ".join(build.ROLLS)]}, "ppppppuupu"),
            "other seed": (DRAWN, {"seeds": ["1" * 20]}, "ppppppuufu"),
            "one pin, two sources": (twice, {"seeds": [build.ROLLS]}, CONSISTENT),
            "two pins": (twice, {"seeds": [build.ROLLS] * 2}, "ppppppuupu"),
            "secret alone": (build.drawn(build.announcement(sources=[secret]), ["a" * 64]), {}, CONSISTENT),
            "wrong secret": (build.drawn(build.announcement(sources=[secret]), ["b" * 64]), {}, "ppppfpuuuu"),
            "no key": (DRAWN, {"signer": "example.org"}, "UsageError"),
            "signer as witness": (DRAWN, {"witnesses": [build.SIGNER.spelling]}, "UsageError"),
            "no hex": (DRAWN, {"commitment": "xyz"}, "UsageError"),
            "empty commitment": (DRAWN, {"commitment": ""}, "UsageError"),
            "no quorum": (DRAWN, {"quorum": 0}, "UsageError"),
        }
    )


def test_tidying(evaluate):
    cases = [
        ("dice", "01-2, 3;\u00854", "01234"),
        ("numbers", "10.00, 009;0.50  00 100", "0 0.5 9 10 100"),
        ("text", "\u00a0cre\u0300me\t brûlée\n", "crème brûlée"),
        ("secret", "AB cd", "abcd"),
        ("drand", '{"round": 1, "signature": "AB"}', "ab"),
    ]
    assert evaluate("([kind, typed]) => m.seeds.tidySeed({ kind }, typed)", cases) == [case[2] for case in cases]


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


def test_evidence_is_true_false_or_ignored(assert_statuses):
    log = build.log_evidence(DRAWN, LEAVES)
    text = log["checkpoint"].split("\n\n")[0] + "\n"
    item = build.cosigned(DRAWN, LEAVES, ALICE, IN_TIME)
    true = {
        "log": {"log": log},
        "further lines": {"log": log | {"checkpoint": build.SIGNER.note(text + "more\n")}},
        "a stranger's line": {"log": log | {"checkpoint": log["checkpoint"] + BOB.line(b"x")}},
        "unknown": {"x": [-1.5, True, {"é": None}], "__proto__": 1},
        "timestamp": {"timestamps": ["AAAA"]},
    }
    false = {
        "no closing": {"log": {key: log[key] for key in ("checkpoint", "opening")}},
        "closing first": {"log": build.log_evidence(DRAWN, LEAVES[::-1])},
        "other signer": {"log": log | {"checkpoint": build.Key(build.SIGNER.name, secret="x").note(text)}},
        "other origin": {"log": log | {"checkpoint": build.SIGNER.note("x" + text)}},
        "leading zero": {"log": log | {"checkpoint": build.SIGNER.note(text.replace("\n5\n", "\n05\n"))}},
        "one bad line": {"log": log | {"checkpoint": log["checkpoint"] + build.SIGNER.line(bytes(64))}},
        "two indexes": {"log": log, "cosignatures": [build.cosigned(DRAWN, LEAVES[1:], ALICE, 1)]},
        "two roots": {"log": log, "cosignatures": [build.cosigned(DRAWN, ["x", *LEAVES[1:]], ALICE, 1)]},
        "not cosigned": {"cosignatures": [item | {"witness": BOB.spelling}]},
        "past 9999": {"cosignatures": [build.cosigned(DRAWN, LEAVES, ALICE, 253402300800)]},
        "stray bits": {"timestamps": ["AB=="]},
        "too many": {"timestamps": ["AAAA"] * 17},
        "null": {"log": None},
    }
    cases = {label: (DRAWN | {"evidence": evidence}, {}, CONSISTENT) for label, evidence in true.items()}
    cases |= {label: (DRAWN | {"evidence": evidence}, {}, FALSE_EVIDENCE) for label, evidence in false.items()}
    assert_statuses(cases)


def test_witnesses_prove_a_prior_commitment(assert_statuses):
    def case(times, trusted, statuses, quorum=1, **other_evidence):
        items = [build.cosigned(DRAWN, LEAVES[:2], witness, *seconds) for witness, seconds in times.items()]
        pins = {"witnesses": [witness.spelling for witness in trusted], "quorum": quorum}
        return DRAWN | {"evidence": {"cosignatures": items, **other_evidence}}, pins, statuses

    proven = "ppppppupuu"
    alias = build.Key("alias.example", witness=True, secret=ALICE.name)
    organiser = build.Key("organiser.example", witness=True, secret=build.SIGNER.name)
    assert_statuses(
        {
            "in time": case({ALICE: [IN_TIME]}, [ALICE], proven),
            "earliest line": case({ALICE: [IN_TIME + 9, IN_TIME, IN_TIME + 5]}, [ALICE], proven),
            "on the second": case({ALICE: [build.DRAW_SECOND]}, [ALICE], CONSISTENT),
            "not trusted": case({ALICE: [IN_TIME]}, [BOB], CONSISTENT),
            "quorum": case({ALICE: [1], BOB: [1]}, [ALICE, BOB], proven, quorum=2),
            "one key, two names": case({ALICE: [1], alias: [1]}, [ALICE, alias], CONSISTENT, quorum=2),
            "the signer": case({organiser: [1]}, [organiser], CONSISTENT),
            "beside false evidence": case({ALICE: [1]}, [ALICE], FALSE_EVIDENCE, timestamps=["!"]),
        }
    )


def test_what_cannot_be_checked_names_its_command(verify_js):
    def drawn_on(chain):
        return build.drawn(build.announcement(sources=[build.DRAND | {"chain": chain}]), [build.BEACON])

    stamped = drawn_on(build.QUICKNET) | {"evidence": {"timestamps": ["AAAA"]}}
    known, unknown = ([c["detail"] for c in v["checks"]] for v in verify_js((stamped, {}), (drawn_on("0" * 64), {})))
    assert "not read here" in known[0]
    assert known[7].endswith("--tsa-root PEM")
    assert known[9].endswith("--log FILE")
    assert unknown[4].endswith("--drand-chain FILE")


def test_rfc6962_inclusion_cases(evaluate, shared):
    cases = json.loads((shared / "vectors" / "rfc6962.json").read_bytes())["inclusion"]
    function = """({ leafHash, leafIdx, treeSize, proof, root }) => {
        const [leaf, top, ...path] = [leafHash, root, ...(proof ?? [])].map((h) => Buffer.from(h ?? "", "base64"));
        return m.merkle.provesInclusion(leaf, leafIdx, treeSize, path, top);
    }"""
    assert evaluate(function, cases) == [not case["wantErr"] for case in cases]


def test_published_signed_notes(evaluate, shared):
    notes = json.loads((shared / "vectors" / "signed_notes.json").read_bytes())
    edited = [note | {"note": "x" + note["note"]} for note in notes]
    function = """({ vkey, note }) => {
        await m.notes.requireSignature(m.notes.readNote(note), await m.notes.readKey(vkey, 1, "the key"));
        return "signed";
    }"""
    assert evaluate(function, notes + edited) == ["signed"] * len(notes) + ["FormatError"] * len(notes)


def test_real_quicknet_rounds_fall_at_their_times(assert_statuses, shared):
    cases = {}
    for beacon in json.loads((shared / "vectors" / "drand-quicknet.json").read_bytes())["beacons"]:
        for number, statuses in [(beacon["round"], "ppppuuuuuu"), (beacon["round"] + 1, "pppfuuuuuu")]:
            times = {"time": "2023-01-01T00:00:00Z", "draw_at": beacon["time"]}
            opened = build.announcement(sources=[build.DRAND | {"round": number}], **times)
            cases[beacon["time"], number] = (opened, {}, statuses)
    assert_statuses(cases)


@pytest.mark.parametrize(
    ("arguments", "status"),
    [
        (["t.json", "--seed", build.ROLLS, "--witness", ALICE.spelling, "--quorum", "1"], 0),
        (["t.json", "--commitment", "0" * 64], 1),
        (["t.json", "--signer", "nobody"], 2),
        (["t.json", "--commitment", "00", "--commitment", COMMITMENT], 2),
        (["absent.json"], 2),
        ([], 2),
    ],
)
def test_the_command_line(node, tmp_path, arguments, status):
    (tmp_path / "t.json").write_bytes(build.canonical(DRAWN))
    done = subprocess.run([node, JS_MODULES / "cli.mjs", *arguments], cwd=tmp_path, capture_output=True, text=True)
    assert done.returncode == status
    if status == 2:
        assert (done.stdout, done.stderr[:6]) == ("", "Error:")
    else:
        assert json.loads(done.stdout)["valid"] is (status == 0)
