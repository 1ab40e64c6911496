from fractions import Fraction

import pytest
from hypothesis import given, settings

from lottery import LotteryError, make_ranking, ranking_odds
from lottery.analysis.places.exact import exact_chances
from lottery.analysis.places.sampled import _classes, sampled_chances
from tests.ranking.reference import rankings


def test_tiers_are_exact_at_any_size():
    rows = {f"E{n:04}": {"t": 1 if n < 10 else 2 if n < 1000 else 3} for n in range(2000)}
    found = ranking_odds(make_ranking(rows, 43, tier_column="t"))
    assert (found.exact, [found.chances[f"E{n:04}"] for n in (0, 10, 1000)]) == (True, [1, Fraction(1, 30), 0])


def test_two_tickets_are_less_than_twice_the_chance():
    found = ranking_odds(make_ranking({f"E{n:02}": {"n": 1 + n % 2} for n in range(40)}, 12, tickets_column="n"))
    assert (found.exact, sum(found.chances.values())) == (True, 12)
    assert found.chances["E00"] < found.chances["E01"] < 2 * found.chances["E00"]


def test_a_fraction_too_long_to_read_is_simulated():
    rows = {f"E{n:03}": {"n": (9973, 7)[n % 2]} for n in range(130)}
    assert not ranking_odds(make_ranking(rows, 65, tickets_column="n"), draws=10).exact


@settings(max_examples=150)
@given(rankings(most=6, tickets=1))
def test_only_entrants_with_one_true_chance_are_pooled(problem):
    classes = _classes(problem)
    assert len(set(zip(classes, exact_chances(problem), strict=True))) == len(set(classes))


def test_simulated_intervals_hold_the_exact_chances():
    rows = {name: {"n": 1 + n % 3, "d": "NS"[n % 2], "h": n // 2} for n, name in enumerate("ABCDEF")}
    problem = make_ranking(rows, 2, tickets_column="n", reserves=["1:d=N"], caps=["1:h"])
    _, intervals = sampled_chances([problem], 5_000, 0, lambda done, total: None)
    for (low, high), chance in zip(intervals, exact_chances(problem), strict=True):
        assert low < chance < high < low + Fraction(1, 20)


def test_a_reserve_after_the_open_places_gives_more():
    rows = {"A": {"d": "N"}, "B": {"d": "N"}, "C": {}, "D": {}}
    found = ranking_odds(make_ranking(rows, 2, reserves=["1:d=N"]))
    # Reserve first, the other northerner wins only by leading both rivals: both Ns lead, 1 time in 6.
    assert [(order.name, order.expected["d", "N"]) for order in found.orders] == [
        ("as given", Fraction(7, 6)),
        ("open places first", Fraction(3, 2)),
    ]


@pytest.mark.parametrize("options", [{"draws": 0}, {"draws": 10**9}, {"rng_seed": -1}])
def test_an_unusable_simulation_is_refused(options):
    with pytest.raises(LotteryError):
        ranking_odds(make_ranking(["A", "B"], 1), **options)
