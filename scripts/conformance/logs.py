"""Check 10: a transcript, with the log that the user supplies."""

from scripts.conformance import builder as build
from scripts.conformance.cases import Invalid, Valid
from scripts.conformance.events import CAROL, EVENT, NOTICE, THREE, announced
from scripts.conformance.valid import ALICE, BOB, DRAWN, IN_TIME

LATE = build.DRAW_SECOND
PINS = NOTICE | {"seeds": [build.ROLLS]}
PROVEN, NOT_THE_ONLY = "p" * 10, "p" * 9 + "u"
FIRST_TRY = announced({"Ann": 17, "Ben": 12, "Cal": 9})
CORRECTED = build.cancelled(FIRST_TRY, time=build.OPENED)


def items_of(*transcripts):
    return [(one, part) for one in transcripts for part in ("opening", "closing") if part in one]


def seen(size, second, witnesses=THREE):
    return [(witness, size, second) for witness in witnesses]


def watched(*transcripts):
    """Every witness sees all but the last entry in time, and then that one."""
    items = items_of(*transcripts)
    return build.log_export(items, seen(len(items) - 1, IN_TIME) + seen(len(items), LATE))


def log_cases():
    return [*_witnessing(), *_rivals(), *_without_an_event(), *_wrong_logs()]


def _witnessing():
    def case(name, statuses, sightings, pins=PINS):
        return Valid(name, EVENT, statuses, pins, log=build.log_export(items_of(EVENT), sightings))

    yield Valid("ten-passes", EVENT, PROVEN, PINS, log=watched(EVENT))
    by_drand = build.drawn(announced(sources=[build.DRAND]), [build.BEACON])
    yield Valid("ten-passes-from-the-notice-alone", by_drand, PROVEN, NOTICE, ["bls"], log=watched(by_drand))
    yield case("one-witness-away", PROVEN, seen(1, IN_TIME, [ALICE, BOB]) + seen(2, LATE, [BOB, CAROL]))
    yield case("opening-seen-by-a-minority", "pppppppupu", seen(1, IN_TIME, [ALICE]) + seen(2, LATE))
    yield case("opening-seen-on-the-second", "pppppppupu", seen(1, LATE) + seen(2, LATE))
    yield case("draw-seen-by-a-minority", NOT_THE_ONLY, seen(1, IN_TIME) + seen(2, LATE, [ALICE]))
    all_seen, dave = seen(1, IN_TIME) + seen(2, LATE), build.Key("dave.example", witness=True)
    yield case("own-witness-absent", NOT_THE_ONLY, all_seen, PINS | {"witnesses": [dave.spelling]})
    named = {"event": "council-2023", "witnesses": [ALICE.spelling]}
    yield case("event-and-own-witness", "ppppppupup", all_seen, named)
    yield case("no-occasion-pinned", "ppppppupuu", all_seen, {"witnesses": [ALICE.spelling]})
    yield case("commitment-pins-the-witnesses", "ppppppupuu", [], {"commitment": build.commitment_of(EVENT)})
    alone = build.drawn(announced(witnesses=[]))
    log = build.log_export(items_of(alone))
    yield Valid("commitment-and-no-witness", alone, "ppppppupup", {"commitment": build.commitment_of(alone)}, log=log)
    yield Valid("notice-and-no-witness", alone, "pppppppuuu", {"notice": build.notice_of(alone)}, log=log)
    yield Valid("announcement-in-a-log", announced(), "ppppuuppuu", NOTICE, log=watched(EVENT))
    in_evidence = [build.cosigned(EVENT, [EVENT["opening"]], witness, IN_TIME) for witness in (ALICE, BOB)]
    log = build.log_export(items_of(EVENT), seen(2, LATE))
    yield Valid("seen-in-the-evidence", EVENT | {"evidence": {"cosignatures": in_evidence}}, PROVEN, PINS, log=log)


def _rivals():
    yield Valid("corrected-in-time", EVENT, PROVEN, PINS, log=watched(CORRECTED, EVENT))
    sooner = build.cancelled(announced(draw_at="2023-08-23T15:40:00Z"), time=build.OPENED)
    yield Valid("cancel-seen-after-its-own-seed", EVENT, NOT_THE_ONLY, PINS, log=watched(sooner, EVENT))
    later = build.cancelled(announced(draw_at="2024-01-01T00:00:00Z"), time=build.OPENED)
    both_open = [(later, "opening"), (EVENT, "opening"), (later, "closing"), (EVENT, "closing")]
    log = build.log_export(both_open, seen(2, IN_TIME) + seen(4, LATE))
    yield Valid("cancel-seen-after-this-seed", EVENT, NOT_THE_ONLY, PINS, log=log)
    last_year = build.drawn(announced(event="council-2022"))
    yield Valid("same-table-under-another-event", EVENT, PROVEN, PINS, log=watched(last_year, EVENT))
    log = build.log_export(items_of(EVENT, FIRST_TRY), seen(1, IN_TIME) + seen(2, LATE))
    yield Valid("event-opened-again-later", EVENT, PROVEN, PINS, log=log)
    yield Invalid("event-open-already", EVENT, "only-draw", PINS, log=watched(FIRST_TRY, EVENT))
    yield Invalid("event-drawn-already", EVENT, "only-draw", PINS, log=watched(build.drawn(FIRST_TRY), EVENT))


def _without_an_event():
    table, alice = DRAWN["problem"]["units"], {"witnesses": [ALICE.spelling]}
    whole = {"commitment": build.commitment_of(DRAWN)}
    yield Valid("lottery-1-by-commitment", DRAWN, "ppppppupup", whole, log=build.log_export(items_of(DRAWN)))
    yield Valid("lottery-1-by-table", DRAWN, "ppppppupup", alice, table=table, log=watched(DRAWN))
    yield Valid("lottery-1-by-witness-alone", DRAWN, "ppppppupuu", alice, log=watched(DRAWN))
    rival = build.announcement(seats=11)
    yield Valid("lottery-1-rival-populations", DRAWN, "ppppppupuu", alice, table=table, log=watched(rival, DRAWN))


def _wrong_logs():
    items, sightings = items_of(EVENT), seen(1, IN_TIME) + seen(2, LATE)
    yield Valid("log-ends-before-the-draw", EVENT, "pppppppuuu", NOTICE, log=build.log_export(items[:1]))
    wrong = {
        "other-closing": watched(build.cancelled(announced())),
        "draw-left-out": watched(announced(), build.cancelled(announced(event="x"), time="2023-09-01T00:00:00Z")),
        "wrong-format": build.log_export(items, sightings, format="lottery-log/1"),
        "cut-short": b"".join(watched(EVENT).splitlines(keepends=True)[:-1]),
        "false-draw-of-another": watched(build.drawn(announced(event="x"), result="00" * 32), EVENT),
        "closed-twice": build.log_export([*items, (build.cancelled(announced()), "closing")], sightings),
    }
    wrong["false-cosignature"] = watched(EVENT).replace(
        b'"witness":"%s"' % BOB.spelling.encode(), b'"witness":"%s"' % build.Key("x", witness=True).spelling.encode()
    )
    for name, log in wrong.items():
        yield Invalid(f"log-{name}", EVENT, "only-draw", PINS, log=log)
    fork = EVENT | {"evidence": {"log": build.log_evidence(EVENT, ["other", EVENT["opening"], EVENT["closing"]])}}
    yield Invalid("log-of-another-fork", fork, "only-draw", PINS, log=watched(CORRECTED, EVENT))
