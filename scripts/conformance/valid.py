"""Transcripts that fail no check."""

import json

from scripts.conformance import builder as build
from scripts.conformance.cases import UNDRAWN, Valid

DRAWN = build.drawn()
LEAVES = ["first", DRAWN["opening"], "third", "fourth", DRAWN["closing"]]
ALICE, BOB = build.Key("alice.example", witness=True), build.Key("bob.example", witness=True)
IN_TIME = build.DRAW_SECOND - 1
SECRET = "5a" * 32
SECRET_SOURCE = {"kind": "secret", "name": "Observer", "sha256": build.sha256(SECRET.encode()).hex()}
NUMBERS = {"kind": "numbers", "count": 4, "description": "Four balls"}
TEXT = {"kind": "text", "description": "A word"}


def seeded(sources, seeds, **changes):
    return build.drawn(build.announcement(sources=sources, **changes), seeds)


def witnessed(*cosigners):
    cosignatures = [build.cosigned(DRAWN, LEAVES[:3], witness, second) for witness, second in cosigners]
    return DRAWN | {"evidence": {"log": build.log_evidence(DRAWN, LEAVES), "cosignatures": cosignatures}}


def valid_cases():
    return [*_shapes(), *_spellings(), *_seeds(), *_pins(), *_evidence()]


def _shapes():
    yield Valid("drawn", DRAWN)
    yield Valid("announcement", build.announcement(), UNDRAWN)
    yield Valid("cancelled", build.cancelled(), UNDRAWN)
    yield Valid("equal-times", build.drawn(build.announcement(draw_at=build.OPENED), time=build.OPENED))
    yield Valid("leap-day", build.drawn(time="2024-02-29T23:59:59Z"))
    yield Valid("one-unit", build.drawn(build.announcement({"Only": 1}, seats=1)))
    extremes = {"Big": "9" * 18 + "." + "9" * 18, "Nil": "0", "Tiny": "0." + "0" * 17 + "1"}
    yield Valid("extreme-numbers", build.drawn(build.announcement(extremes, seats=10**12)))
    names = ["__proto__", "constructor", "=1+1", '"\\', "a,b:{[-", "</script>", "a\u00a0b", "a\u2028b", "\ufeffa"]
    names += ["\uff5a", "\U0001d4b3" * 200]
    yield Valid("awkward-names", build.drawn(build.announcement({n: i + 1 for i, n in enumerate(names)})))
    yield Valid("longest-title", build.drawn(build.announcement(title="\U0001d4b3" * 2000)))


def _spellings():
    awkward = build.drawn(build.announcement({"Åland": 5, "\U0001d4b3": 2}))
    text = json.dumps(awkward, ensure_ascii=False, indent="\t", sort_keys=True).replace("\n", "\r\n")
    yield Valid("escaped", awkward, data=json.dumps(awkward).replace('"seats"', '"\\u0073eats"').encode())
    yield Valid("utf-8-with-mark", awkward, data=text.encode("utf-8-sig"))
    for order in ("le", "be"):
        yield Valid(f"utf-16-{order}", awkward, data=text.encode(f"utf-16-{order}"))
        yield Valid(f"utf-16-{order}-with-mark", awkward, data=f"\ufeff{text}".encode(f"utf-16-{order}"))


def _seeds():
    yield Valid("six-sided-dice", seeded([{"kind": "dice", "count": 6, "sides": 6}], ["163425"]))
    yield Valid("repeated-numbers", seeded([NUMBERS], ["0.5 9 9 10"]))
    yield Valid("secret-alone", seeded([SECRET_SOURCE], [SECRET]))
    yield Valid("drand", seeded([build.DRAND], [build.BEACON]), "ppppppuupu", needs=["bls"])
    on_the_second = seeded([build.DRAND], [build.BEACON], draw_at="2023-08-23T15:59:24Z")
    yield Valid("drand-on-the-second", on_the_second, "ppppppuupu", needs=["bls"])
    yield Valid("dice-beside-drand", seeded([build.DRAND, build.DICE], [build.BEACON, build.ROLLS]), needs=["bls"])
    yield Valid("unknown-chain", seeded([build.DRAND | {"chain": "ab" * 32}], [build.BEACON]), "ppppupuuuu")


def _pins():
    commitment = build.commitment_of(DRAWN)
    pins = {"signer": build.SIGNER.spelling, "commitment": commitment, "seeds": ["03141 59265-35897,93238"]}
    yield Valid("pinned", DRAWN, "pppppppppu", pins)
    yield Valid("short-commitment", DRAWN, pins={"commitment": commitment[:63]})
    both = seeded([NUMBERS, TEXT, SECRET_SOURCE], ["2 9 10 41.5", "crème brûlée", SECRET])
    typed = [" cre\u0300me \u00a0brûlée\n", "41.50, 010; 9 2"]
    yield Valid("tidied-pins", both, "ppppppuuuu", {"seeds": typed})
    yield Valid("one-source-unpinned", both, pins={"seeds": typed[:1]})
    yield Valid("one-pin-two-sources", seeded([build.DICE] * 2, [build.ROLLS] * 2), pins={"seeds": [build.ROLLS]})
    yield Valid("announcement-with-seed", build.announcement(), UNDRAWN, {"seeds": [build.ROLLS]})


def _evidence():
    proven, alice, both = "ppppppupuu", {"witnesses": [ALICE.spelling]}, [ALICE.spelling, BOB.spelling]
    yield Valid("log-proofs", DRAWN | {"evidence": {"log": build.log_evidence(DRAWN, LEAVES)}})
    yield Valid("unknown-evidence", DRAWN | {"evidence": {"future": [-1.5, True, None, {"a": "\u0007"}]}})
    yield Valid("witnessed", witnessed((ALICE, IN_TIME)), proven, alice)
    yield Valid("witness-not-pinned", witnessed((BOB, IN_TIME)), pins=alice)
    yield Valid("witnessed-too-late", witnessed((ALICE, build.DRAW_SECOND)), pins=alice)
    yield Valid("quorum", witnessed((ALICE, IN_TIME), (BOB, IN_TIME)), proven, {"witnesses": both, "quorum": 2})
    twice = witnessed((ALICE, IN_TIME), (ALICE, IN_TIME - 1))
    yield Valid("one-witness-twice", twice, pins={"witnesses": both, "quorum": 2})
    alias = build.Key("alias.example", witness=True, secret=ALICE.name)
    pins = {"witnesses": [ALICE.spelling, alias.spelling], "quorum": 2}
    yield Valid("one-witness-two-names", witnessed((ALICE, IN_TIME), (alias, IN_TIME)), pins=pins)
    own = build.Key("own.example", witness=True, secret=build.SIGNER.name)
    yield Valid("signer-as-witness", witnessed((own, IN_TIME)), pins={"witnesses": [own.spelling]})
