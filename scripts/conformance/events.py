"""Events, notices, the user's terms, weak seeds, and the edges of the format. Cases of both kinds."""

from scripts.conformance import builder as build
from scripts.conformance.cases import UNDRAWN, Invalid, Valid
from scripts.conformance.valid import ALICE, BOB, DRAWN, IN_TIME, NUMBERS, SECRET, SECRET_SOURCE, TEXT

CAROL = build.Key("carol.example", witness=True)
THREE = [ALICE, BOB, CAROL]


def announced(populations=None, witnesses=THREE, event="council-2023", **changes):
    return build.announcement(populations, event=event, witnesses=[key.spelling for key in witnesses], **changes)


def seeded(sources, seeds):
    return build.drawn(announced(sources=sources), seeds)


EVENT = build.drawn(announced())
NOTICE = {"notice": build.notice_of(EVENT)}


def event_cases():
    return [*_format(), *_notices(), *_terms(), *_seed_origin(), *_edges()]


def _format():
    yield Valid("event", EVENT)
    yield Valid("event-announcement", announced(), UNDRAWN)
    yield Valid("event-longest-without-witnesses", build.drawn(announced(witnesses=[], event="a" * 64)))
    yield Invalid("event-in-lottery-1", EVENT | {"format": "lottery/1"})
    yield Invalid("no-event-in-lottery-2", DRAWN | {"format": "lottery/2"})
    yield Invalid("event-without-witnesses-key", build.announcement(event="a"))
    for name, event in {"capital": "A", "hyphens": "a--b", "long": "a" * 65, "line": "a\n", "null": None}.items():
        yield Invalid(f"event-{name}", announced(event=event))
    sets = {
        "out-of-order": [BOB, ALICE],
        "one-key-two-names": [build.Key("alias.example", witness=True, secret=ALICE.name), ALICE],
        "the-signer": [build.Key("own.example", witness=True, secret=build.SIGNER.name)],
        "not-a-witness-key": [build.Key("alice.example")],
        "seventeen": [build.Key(f"w{n:02}.example", witness=True) for n in range(17)],
    }
    for name, witnesses in sets.items():
        yield Invalid(f"witnesses-{name}", announced(witnesses=witnesses))
    identity = b"\x04\x01" + bytes(31)
    weak = f"weak+{build.sha256(b'weak' + bytes([10]) + identity)[:4].hex()}+{build.b64(identity)}"
    yield Invalid("witnesses-small-order", build.announcement(event="a", witnesses=[weak]))


def _notices():
    def cosigned(*witnesses):
        leaves = [EVENT["opening"]]
        return EVENT | {"evidence": {"cosignatures": [build.cosigned(EVENT, leaves, w, IN_TIME) for w in witnesses]}}

    typed = f" {NOTICE['notice'][:30].upper()}\n{NOTICE['notice'][30:]}"
    yield Valid("notice-as-typed", EVENT, "pppppppuuu", {"notice": typed})
    yield Valid("notice-and-majority", cosigned(ALICE, CAROL), "ppppppppuu", NOTICE)
    yield Valid("notice-and-minority", cosigned(BOB), "pppppppuuu", NOTICE)
    yield Valid("majority-not-pinned", cosigned(*THREE), "pppppppuuu", {"signer": build.SIGNER.spelling})
    yield Invalid("notice-of-other-witnesses", build.drawn(announced(witnesses=[ALICE])), "signer", NOTICE)
    yield Invalid("notice-of-other-event", build.drawn(announced(event="council-2024")), "signer", NOTICE)
    yield Invalid("notice-for-lottery-1", DRAWN, "signer", NOTICE)


def _terms():
    def bounded(minimum=(0, 0, 0), maximum=(None, None, None)):
        bounds = zip(EVENT["problem"]["units"], minimum, maximum, strict=True)
        return [unit | {"min": low, "max": high} for unit, low, high in bounds]

    def with_units(units):
        problem = EVENT["problem"] | {"units": units}
        return build.drawn(build.with_problem(problem, event="council-2023", witnesses=[]))

    right = {"event": "council-2023", "seats": 10, "rule": "quota", "minimum": 0, "title": "Example"}
    yield Valid("terms-agree", EVENT, pins=right, table=bounded())
    wrong = {"event": "council", "seats": 11, "rule": "remainders", "minimum": 1, "maximum": 9, "title": "Other"}
    for term, value in (wrong | {"places": 10}).items():
        yield Invalid(f"term-{term}-differs", EVENT, "inputs", {term: value})
    yield Invalid("event-pinned-for-lottery-1", DRAWN, "inputs", {"event": "council-2023"})
    yield Invalid("table-differs", EVENT, "inputs", table=bounded()[:2])

    # None of these bounds binds, so the quotas stand.
    uneven = with_units(bounded(maximum=(5, 4, 3)))
    yield Valid("bounds-not-in-the-table", uneven, "puppppuuuu", table=bounded())
    yield Valid("bounds-in-the-table", uneven, table=bounded(maximum=(5, 4, 3)))
    yield Valid("bounds-under-one-maximum", uneven, table=bounded(maximum=(None, 4, 3)))
    yield Valid("bounds-the-same-for-all", with_units(bounded((1, 1, 1), (9, 9, 9))), table=bounded())
    yield Valid("bounds-tighter-than-the-term", uneven, "puppppuuuu", {"maximum": 5})
    yield Valid("bounds-tighter-than-table-and-term", uneven, "puppppuuuu", {"maximum": 5}, table=bounded())
    yield Invalid("bounds-differ", uneven, "inputs", table=bounded(maximum=(5, 5, 3)))
    yield Invalid("bounds-looser-than-the-term", uneven, "inputs", {"maximum": 4})


def _seed_origin():
    def dice(count, sides=10):
        return {"kind": "dice", "count": count, "sides": sides}

    def pinned(name, sources, seeds, status, **pins):
        return Valid(name, seeded(sources, seeds), f"ppppppuu{status}u", {"seeds": seeds} | pins)

    yield pinned("one-die", [dice(1, 6)], ["4"], "u")
    yield pinned("nine-dice", [dice(9)], ["314159265"], "u")
    yield pinned("ten-dice", [dice(10)], ["3141592653"], "p")
    yield pinned("seven-numbers", [NUMBERS | {"count": 7}], ["1 2 3 4 5 6 7"], "u")
    yield pinned("eight-numbers", [NUMBERS | {"count": 8}], ["1 2 3 4 5 6 7 8"], "p")
    yield pinned("text-alone", [TEXT], ["word"], "u")
    yield pinned("dice-in-order", [dice(5), dice(5)], ["31415", "92653"], "p")
    yield Valid("dice-out-of-order", seeded([dice(5), dice(5)], ["31415", "92653"]), pins={"seeds": ["92653", "31415"]})
    alike, seeds = [dice(10), NUMBERS | {"count": 1}], ["3141592653", "2718281830"]
    yield pinned("two-kinds-in-order", alike, seeds, "p")
    yield Valid("two-kinds-that-could-swap", seeded(alike, seeds), pins={"seeds": seeds[::-1]})
    unlike = seeded([build.DICE, TEXT], [build.ROLLS, "word"])
    yield Valid("two-kinds-that-could-not-swap", unlike, "ppppppuupu", {"seeds": ["word", build.ROLLS]})
    yield pinned("secret-as-a-public-seed", [SECRET_SOURCE], [SECRET], "u")
    yield pinned("own-secret", [SECRET_SOURCE, dice(1, 6)], [SECRET, "4"], "p", own_secrets=[SECRET.upper()])
    old = build.drawn(build.announcement(sources=[SECRET_SOURCE]), [SECRET])
    yield Valid("own-secret-in-lottery-1", old, "ppppppuupu", {"seeds": [SECRET]})
    yield Invalid("own-secret-not-used", seeded([SECRET_SOURCE], [SECRET]), "seed-origin", {"own_secrets": ["5b" * 32]})
    spaced = seeded([TEXT, build.DICE], ["a\u00a0b", build.ROLLS])
    yield Invalid("text-seed-second-spelling", spaced, "seed-origin", {"seeds": ["a\u00a0b", build.ROLLS]})


def _edges():
    # U+10EFD came with Unicode 15.0, whose NFC would move it before the accent.
    yield Valid("mark-newer-than-unicode-14", build.drawn(announced(title="x\u0301\U00010efd")))
    yield Invalid("decomposed-beside-a-newer-mark", announced(title="e\u0301\U00010efd"))
    yield Valid("long-integers-in-unknown-evidence", EVENT | {"evidence": {"future": [10**16, -(10**400)]}})
