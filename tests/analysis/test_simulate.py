import tracemalloc
from fractions import Fraction
from math import comb

import pytest

from lottery.analysis.simulation import unfair
from lottery.analysis.simulation.intervals import chance_intervals
from lottery.analysis.simulation.run import simulate
from lottery.errors import LotteryError
from lottery.protocol.kinds.seats.problem import make_problem
from tests.analysis.enumeration import chance, exact_law
from tests.analysis.problems import census, problem_of


def holds(found, truth):
    return found.low <= truth <= found.high


@pytest.mark.parametrize(("protocol", "draws"), [(False, 200_000), (True, 8_000)])
def test_means_and_a_groups_law_are_the_lotterys(protocol, draws):
    problem = problem_of([3, 5, 7, 11, 2], 7)
    found = simulate(problem, draws, rng_seed=1, protocol=protocol, groups={"A": "left", "D": "left", "B": "right"})
    assert all(unit.consistent for unit in found.units)
    assert sum(unit.mean for unit in found.units) == 7
    assert found.quota_broken.times == 0

    law, left = exact_law(problem), found.groups[0]
    assert (left.name, left.expected, sum(left.distribution.values())) == ("left", Fraction(7, 2), draws)
    assert holds(left.majority, chance(law, lambda seats: seats[0] + seats[3] >= 4))
    assert set(left.distribution) == {seats[0] + seats[3] for seats in law}
    intervals = chance_intervals(list(left.distribution.values()), draws)
    for total, count in left.distribution.items():
        low, high = intervals[count]
        assert low <= chance(law, lambda seats, total=total: seats[0] + seats[3] == total) <= high


def test_half_the_seats_is_no_majority():
    assert simulate(problem_of([1, 1], 4), 10, groups={"A": "x"}).groups[0].majority.times == 0


def test_the_result_depends_on_the_seed_and_not_on_the_workers():
    problem, other = problem_of(range(1, 41), 100), problem_of(range(2, 41), 100)
    runs = [
        simulate(problem, 70_001, rng_seed=seed, workers=workers, groups={"A": "x", "Z": "x"}, against=other)
        for seed, workers in [(5, 1), (5, 2), (5, 3), (6, 2)]
    ]
    assert runs[0] == runs[1] == runs[2]
    assert runs[0].units != runs[3].units


def test_a_trillion_seats_and_a_denominator_past_64_bits():
    sizes = ["999999999999999999.000000000000000001", "333333333333333331.7", "0.000000000000000007", "12345678901.5"]
    found = simulate(problem_of(sizes, 10**12), 50_000, rng_seed=1)
    assert found.units[0].expected.denominator > 2**100
    assert sum(unit.mean for unit in found.units) == 10**12
    assert all(unit.consistent and unit.high - unit.low < Fraction(1, 50) for unit in found.units)


def test_a_chance_within_rounding_of_certain():
    found = simulate(problem_of(["0.000000000000000001", "999999999999999999"], 3), 1_000, rng_seed=1)
    assert [(unit.mean, unit.consistent) for unit in found.units] == [(0, True), (3, True)]


def test_more_units_than_a_batch_holds():
    found = simulate(make_problem({f"u{index}": 1 + index % 7 for index in range(33_000)}, 5_000), 3, rng_seed=1)
    assert sum(unit.mean for unit in found.units) == 5_000


def test_memory_does_not_grow_with_the_draws():
    peaks = []
    for draws in (20_000, 400_000):
        tracemalloc.start()
        simulate(problem_of(range(1, 51), 435), draws, rng_seed=1, workers=1)
        peaks.append(tracemalloc.get_traced_memory()[1])
        tracemalloc.stop()
    assert peaks[1] < 1.2 * peaks[0]


def test_quota_breaks_as_often_as_the_odds_say():
    found = simulate(problem_of([4, 29, 61, 106], 20, minimum=1, rule="proportional"), 100_000, rng_seed=1)
    assert holds(found.quota_broken, Fraction(17, 196))


def test_conditional_sampling_is_unfair():
    first = simulate(problem_of([9, 6, 5], 2), 200_000, rng_seed=1, scheme="conditional").units[0]
    assert holds(first, Fraction(33, 43))
    assert (first.expected, first.consistent) == (Fraction(9, 10), False)


def test_conditional_sampling_with_no_seat_left_to_pick():
    assert [unit.mean for unit in simulate(problem_of([1, 2], 3), 5, scheme="conditional").units] == [1, 2]


def test_retrying_keeps_quota_and_is_unfair():
    found = simulate(problem_of([4, 29, 61, 106], 20, minimum=1), 100_000, rng_seed=1, scheme="retry")
    law = exact_law(problem_of([4, 29, 61, 106], 20, minimum=1, rule="proportional"))
    kept = chance(law, lambda seats: seats[2] == 6)
    assert (found.rule, found.quota_broken.times, found.units[2].mean) == ("proportional", 0, 6)
    assert holds(found.units[1], 2 + chance(law, lambda seats: seats[1:3] == (3, 6)) / kept)
    assert not found.units[1].consistent


@pytest.mark.parametrize(("populations", "seats", "reason"), [([1, 1, 7], 3, "never"), ([1, 1, 41, 41], 5, "0 of")])
def test_retrying_says_why_it_cannot_finish(populations, seats, reason):
    with pytest.raises(LotteryError, match=reason):
        simulate(problem_of(populations, seats, minimum=1), 10, scheme="retry")


def test_conditional_sampling_says_why_it_cannot_finish(monkeypatch):
    monkeypatch.setattr(unfair, "_MOST_CELLS", 100)
    with pytest.raises(LotteryError, match="cannot finish on 50 units"):
        simulate(problem_of(range(1, 51), 435), 10, scheme="conditional")


@pytest.mark.parametrize("scheme", ["conditional", "retry"])
def test_the_unfair_schemes_finish_on_the_house(shared, scheme):
    found = simulate(census(shared, "us_house_1920", 435, minimum=1), 20_000, rng_seed=1, scheme=scheme)
    assert (sum(unit.mean for unit in found.units), found.quota_broken.times) == (435, 0)
    assert not all(unit.consistent for unit in found.units)


def test_coupled_draws_of_one_table_never_differ_and_fresh_ones_do():
    problem = problem_of([1, 1], 1)
    assert simulate(problem, 5_000, rng_seed=1, against=problem, coupled=True).movement.distribution == {0: 5_000}
    for protocol in (False, True):
        fresh = simulate(problem, 5_000, rng_seed=1, against=problem, protocol=protocol).movement
        assert abs(fresh.mean - Fraction(1, 2)) < Fraction(3, 100)


def test_a_unit_in_only_one_table_moves_all_its_seats():
    found = simulate(make_problem({"A": 1, "B": 1}, 4), 9, against=make_problem({"B": 1, "C": 3}, 4), coupled=True)
    assert [unit.name for unit in found.units] == ["A", "B"]
    assert (found.movement.distribution, found.movement.least_mean) == ({3: 9}, 3)


@pytest.mark.parametrize("draws", [1, 7, 60])
@pytest.mark.parametrize("truth", [Fraction(1, 10**6), Fraction(1, 200), Fraction(1, 10), Fraction(1, 2)])
def test_intervals_cover_at_their_stated_confidence(draws, truth):
    intervals = chance_intervals(range(draws + 1), draws)
    covering = [count for count, (low, high) in intervals.items() if low <= truth <= high]
    assert sum(comb(draws, k) * truth**k * (1 - truth) ** (draws - k) for k in covering) >= Fraction(99, 100)


def test_an_event_never_seen_is_not_called_impossible():
    low, high = chance_intervals([0], 10**12)[0]
    assert (low, float(high)) == (0, pytest.approx(5.298e-12, rel=1e-3))


@pytest.mark.parametrize(
    ("options", "cause"),
    [
        ({"draws": 0}, "the draws"),
        ({"rng_seed": -1}, "seed"),
        ({"workers": 0}, "workers"),
        ({"scheme": "best"}, "no scheme"),
        ({"scheme": "retry", "protocol": True}, "unfair"),
        ({"coupled": True}, "second table"),
        ({"against": problem_of([1, 2], 5)}, "same number of seats"),
        ({"against": problem_of([1, 1, 7], 3, minimum=1)}, "in the second table"),
        ({"against": problem_of([1, 2], 3), "coupled": True, "protocol": True}, "fresh randomness"),
        ({"against": problem_of([1, 2], 3), "coupled": True, "scheme": "retry"}, "to reuse"),
        ({"groups": {"Z": "x"}}, "not a unit"),
    ],
)
def test_bad_arguments_are_refused(options, cause):
    with pytest.raises(LotteryError, match=cause):
        simulate(problem_of([1, 2], 3), **{"draws": 5, **options})
