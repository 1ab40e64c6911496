import subprocess
import sys
from fractions import Fraction

import pytest

from tests.analysis.problems import write_table


@pytest.fixture
def parties(tmp_path):
    path = tmp_path / "parties.csv"
    path.write_text("name,population,bloc\nA,9,left\nB,6,right\nC,5,right\n")
    return path


def test_a_run_can_be_repeated_from_the_seed_that_it_prints(lottery, parties):
    first = lottery("simulate", parties, "--seats", 2, "--draws", 500, "--json").json
    again = lottery("simulate", parties, "--seats", 2, "--draws", 500, "--json", "--rng-seed", first["rng_seed"]).json
    assert first == again
    assert (first["draws"], first["units"][0]["expected"]) == (500, "9/10")
    assert sum(Fraction(unit["mean"]) for unit in first["units"]) == 2


def test_groups(lottery, parties):
    arguments = "simulate", parties, "--seats", 2, "--draws", 1000, "--rng-seed", 1, "--group", "bloc"
    right = lottery(*arguments, "--json").json["groups"][1]
    assert (right["name"], right["expected"], set(right["distribution"])) == ("right", "11/10", {"1", "2"})
    assert right["majority"]["times"] == right["distribution"]["2"]
    assert "right 1.100" in " ".join(lottery(*arguments).out.split())


def test_the_protocols_draw_is_fair(lottery, parties):
    out = lottery("simulate", parties, "--seats", 2, "--draws", 2000, "--rng-seed", 1, "--protocol").out
    assert "the protocol's own draw" in out
    assert "Every unit's expected seats lie inside" in out


def test_an_unfair_scheme_is_marked(lottery, parties):
    arguments = "simulate", parties, "--seats", 2, "--rng-seed", 1, "--scheme", "conditional"
    ran = lottery(*arguments)
    assert "No ceremony can use it" in ran.err
    assert "(unfair)" in ran.out
    assert "3 units lie outside" in ran.out
    assert lottery(*arguments, "--json").json["fair"] is False


def test_coupling_moves_fewer_seats(lottery, parties, tmp_path):
    later = write_table(tmp_path / "later.csv", [9, 7, 5])
    arguments = "simulate", parties, "--seats", 2, "--draws", 5000, "--rng-seed", 1, "--against", later
    fresh, coupled = (lottery(*arguments, *extra, "--json").json["movement"] for extra in ([], ["--coupled"]))
    assert Fraction(coupled["least_mean"]) <= Fraction(coupled["mean"]) < Fraction(fresh["mean"]) / 3
    assert "Seats that move, with fresh randomness" in lottery(*arguments).out


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        (["--draws", 0], "the draws must"),
        (["--coupled"], "--against"),
        (["--group", "region"], "region"),
        (["--against", "missing.csv"], "in the second table"),
    ],
)
def test_refusals(lottery, parties, options, cause):
    assert cause in lottery("simulate", parties, "--seats", 2, *options, status=2).err


def test_numpy_loads_only_when_a_simulation_runs():
    names = "analysis.odds", "analysis.compare", "analysis.simulate", "analysis.paradoxes", "verifier.explain"
    modules = ", ".join(f"lottery.cli.commands.{name}" for name in names)
    check = f"import sys, {modules}; sys.exit('numpy' in sys.modules)"
    assert subprocess.run([sys.executable, "-c", check], check=False).returncode == 0
