from fractions import Fraction

import pytest

from lottery.analysis.compare import compare
from lottery.apportion.infeasible import Infeasible
from tests.analysis.problems import census, problem_of


def test_quota_violations_are_named():
    methods = compare(problem_of([88, 4, 4, 4], 10)).methods
    assert methods["jefferson"].seats["A"] == 10
    assert (methods["jefferson"].violations, methods["adams"].violations) == (["A"], ["A"])
    assert methods["hamilton"].violations == []


def test_a_violation_that_turns_on_a_tie_is_only_possible():
    jefferson = compare(problem_of([2, 1, 1], 2)).methods["jefferson"]
    assert (jefferson.tied, jefferson.violations, jefferson.possible_violations) == (["A", "B", "C"], [], ["A"])


def test_bias_compares_seats_per_head_in_the_outer_thirds():
    found = compare(problem_of([10, 30, 60], 4))
    assert found.methods["adams"].seats == {"A": 1, "B": 1, "C": 2}
    assert found.methods["adams"].bias == Fraction(1, 10) / Fraction(2, 60) - 1
    assert found.lottery_bias == 0


def test_one_unit_has_no_bias():
    assert {result.bias for result in compare(problem_of([5], 3)).methods.values()} == {None}


def test_on_the_house_adams_favours_the_small_and_jefferson_the_large(shared):
    found = compare(census(shared, "us_house_2020", 435, minimum=1))
    biases = [found.methods[method].bias for method in ("adams", "dean", "hill", "webster", "jefferson")]
    assert biases == sorted(biases, reverse=True)
    assert biases[0] > 0 > biases[-1]


def test_only_bounds_that_nothing_meets_stop_the_comparison():
    found = compare(problem_of([1, 1, 7], 3, minimum=1))
    assert (found.expected, len(found.methods)) == (None, 6)
    assert isinstance(found.infeasible, Infeasible)
    with pytest.raises(Infeasible, match="minimums add up to 3"):
        compare(problem_of([1, 1, 7], 2, minimum=1))
