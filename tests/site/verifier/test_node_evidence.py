"""Log proofs, cosignatures and timestamps in the JavaScript verifier."""

import json

from scripts.conformance import builder as build
from scripts.conformance.valid import ALICE, BOB, DRAWN, IN_TIME, LEAVES

CONSISTENT, FALSE_EVIDENCE = "ppppppuuuu", "fpppppuuuu"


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
