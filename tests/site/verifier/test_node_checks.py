"""The JavaScript verifier's checks, on signed records and the user's pins."""

import json

from scripts.conformance import builder as build
from scripts.conformance.valid import DRAWN

COMMITMENT = build.commitment_of(DRAWN)
CONSISTENT = "ppppppuuuu"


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


def test_what_cannot_be_checked_names_its_command(verify_js):
    def drawn_on(chain):
        return build.drawn(build.announcement(sources=[build.DRAND | {"chain": chain}]), [build.BEACON])

    stamped = drawn_on(build.QUICKNET) | {"evidence": {"timestamps": ["AAAA"]}}
    known, unknown = ([c["detail"] for c in v["checks"]] for v in verify_js((stamped, {}), (drawn_on("0" * 64), {})))
    assert "not read here" in known[0]
    assert known[7].endswith("--tsa-root PEM")
    assert known[9].endswith("--log FILE")
    assert unknown[4].endswith("--drand-chain FILE")


def test_real_quicknet_rounds_fall_at_their_times(assert_statuses, shared):
    cases = {}
    for beacon in json.loads((shared / "vectors" / "drand-quicknet.json").read_bytes())["beacons"]:
        for number, statuses in [(beacon["round"], "ppppuuuuuu"), (beacon["round"] + 1, "pppfuuuuuu")]:
            times = {"time": "2023-01-01T00:00:00Z", "draw_at": beacon["time"]}
            opened = build.announcement(sources=[build.DRAND | {"round": number}], **times)
            cases[beacon["time"], number] = (opened, {}, statuses)
    assert_statuses(cases)


def test_pins_of_two_kinds_must_be_in_order_only_if_the_seeds_could_be_swapped(assert_statuses):
    def reversed_pins(sources, seeds, status):
        return build.drawn(build.announcement(sources=sources), seeds), {"seeds": seeds[::-1]}, f"ppppppuu{status}u"

    dice, text = build.DICE | {"count": 10}, {"kind": "text", "description": "A headline"}
    number = {"kind": "numbers", "count": 1, "description": "An index"}
    assert_statuses(
        {
            "each suits the other": reversed_pins([dice, number], ["3141592653", "2718281830"], "u"),
            "once tidied": reversed_pins([dice, text], ["3141592653", "27182 81830"], "u"),
            "only the first suits": reversed_pins([dice, number], ["3141592653", "27"], "p"),
            "only the second suits": reversed_pins([number, dice], ["27", "3141592653"], "p"),
        }
    )
