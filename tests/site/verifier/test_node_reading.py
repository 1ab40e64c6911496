"""What the JavaScript verifier reads, and what it refuses."""

import copy
import json

from scripts.conformance import builder as build
from scripts.conformance.valid import ALICE, DRAWN, IN_TIME, LEAVES

CONSISTENT, UNREADABLE = "ppppppuuuu", "fuuuuuuuuu"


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


def test_tidying(evaluate):
    cases = [
        ("dice", "01-2, 3;\u00854", "01234"),
        ("numbers", "10.00, 009;0.50  00 100", "0 0.5 9 10 100"),
        ("text", "\u00a0cre\u0300me\t brûlée\n", "crème brûlée"),
        ("secret", "AB cd", "abcd"),
        ("drand", '{"round": 1, "signature": "AB"}', "ab"),
    ]
    assert evaluate("([kind, typed]) => m.seeds.tidySeed({ kind }, typed)", cases) == [case[2] for case in cases]
