import sys
from datetime import timedelta

from lottery import draw_ceremony
from tests.support import drawn, opened


def test_a_missing_bls_library_costs_only_the_drand_seed(lottery, beacon, clock, small_table, monkeypatch):
    id_, waiting = (opened(seats=n, sources=[beacon.chain], draw_at=timedelta(seconds=3)).id for n in (10, 11))
    clock.seconds += 3
    seed = beacon.signature(102)
    draw_ceremony(id_, [seed])
    lottery("export", id_, "--out", "t.json")

    def unproven():
        checks = lottery("verify", "t.json", "--drand-chain", "chain.json", "--json").json["checks"]
        return {check["name"]: check["detail"] for check in checks if check["status"] != "pass"}

    before = unproven()
    monkeypatch.setitem(sys.modules, "py_arkworks_bls12381", None)
    after = unproven()
    assert after.keys() - before.keys() == {"seeds", "seed-origin"}
    told = [
        after["seeds"],
        lottery("log", "verify").out,
        lottery("draw", waiting, "--seed", seed, status=2).err,
        lottery("open", small_table, "--seats", 5, "--drand", "--draw-at", "+1h", status=2).err,
    ]
    assert ["py-arkworks-bls12381 is not installed" in text for text in told] == [True] * 4
    assert drawn(seats=12).state == "drawn"
