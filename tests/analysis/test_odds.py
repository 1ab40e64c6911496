from fractions import Fraction
from math import ceil, floor

import pytest
from hypothesis import assume, given, settings
from hypothesis import strategies as st

from lottery.analysis.odds import odds
from lottery.apportion.infeasible import Infeasible
from tests.analysis.enumeration import chance, exact_law
from tests.analysis.problems import problem_of


def test_each_unit_has_a_lower_number_of_seats_and_a_chance_of_one_more():
    first, _, third = odds(problem_of([17, 12, 8], 10)).units()
    assert first == ("A", "17", Fraction(170, 37), Fraction(170, 37), 4, Fraction(22, 37))
    assert (third.lower_seats, third.chance_of_higher) == (2, Fraction(6, 37))


def test_an_infeasible_problem_is_refused():
    with pytest.raises(Infeasible):
        odds(problem_of([1, 1, 7], 3, minimum=1))


@settings(max_examples=150)
@given(st.lists(st.integers(1, 15), min_size=2, max_size=4), st.integers(4, 12), st.sampled_from([None, 3, 5]))
def test_the_risks_are_exact_and_the_bound_holds(populations, seats, maximum):
    assume(maximum is None or seats <= maximum * len(populations))
    found = odds(problem_of(populations, seats, minimum=1, maximum=maximum, rule="proportional"))
    law, quota = exact_law(found.problem), list(found.quotas)

    def outside(seats, unit):
        return not floor(quota[unit]) <= seats[unit] <= ceil(quota[unit])

    units = range(len(quota))
    chances = {unit: chance(law, lambda seats, unit=unit: outside(seats, unit)) for unit in units}
    assert {risk.unit: risk.chance for risk in found.risks} == {unit: risk for unit, risk in chances.items() if risk}
    overall = chance(law, lambda seats: any(outside(seats, unit) for unit in units))
    assert overall == found.risk_bound if found.risk_bound_is_exact else overall <= found.risk_bound
