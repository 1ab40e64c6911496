"""Tickets are independent and uniform, so every ordering of them is equally likely. These tests try them all."""

from collections import Counter
from fractions import Fraction
from itertools import permutations

import pytest
from hypothesis import given, settings

from lottery import make_ranking, ranking_odds
from lottery.protocol.kinds.ranking.draw import draw
from lottery.ranking.order import in_order, lowest_ticket
from lottery.ranking.stages import Stages
from tests.ranking.reference import rankings


def every_order(problem):
    labels = [f"ticket:{j}:{entrant.name}" for entrant in problem.entrants for j in range(1, entrant.tickets + 1)]
    orders = Counter()
    for shuffled in permutations(bytes([number]) for number in range(len(labels))):
        block = dict(zip(labels, shuffled, strict=True)).__getitem__
        orders[tuple(in_order(problem.entrants, [lowest_ticket(one, block) for one in problem.entrants]))] += 1
    return {order: Fraction(count, orders.total()) for order, count in orders.items()}


def enumerated_chances(problem):
    chances = dict.fromkeys((entrant.name for entrant in problem.entrants), Fraction(0))
    for order, chance in every_order(problem).items():
        for position in Stages(problem, order).fill():
            chances[order[position].name] += chance
    return chances


def with_tickets(places, *tickets):
    return make_ranking({f"E{i}": {"n": n} for i, n in enumerate(tickets)}, places, tickets_column="n")


def test_with_one_ticket_each_every_order_is_equally_likely():
    assert list(every_order(make_ranking(list("ABCDE"), 2)).values()) == [Fraction(1, 120)] * 120


@pytest.mark.parametrize(("places", "chances"), [(1, "1/6 1/3 1/2"), (2, "5/12 11/15 17/20")])
def test_tickets_are_drawn_as_from_a_hat(places, chances):
    problem = with_tickets(places, 1, 2, 3)
    assert list(enumerated_chances(problem).values()) == [Fraction(one) for one in chances.split()]
    assert ranking_odds(problem).chances == enumerated_chances(problem)


@settings(max_examples=40)
@given(rankings(most=5, tickets=2).filter(lambda problem: sum(e.tickets for e in problem.entrants) <= 6))
def test_the_exact_odds_are_those_of_every_ordering_of_the_tickets(problem):
    found = ranking_odds(problem)
    assert found.exact
    assert found.chances == enumerated_chances(problem)


def test_equal_tickets_go_by_name():
    entrants = make_ranking(list("CAB"), 1).entrants
    assert [entrant.name for entrant in in_order(entrants, [b"1", b"0", b"0"])] == ["B", "C", "A"]


def test_real_tickets_give_each_order_its_share():
    problem, draws = with_tickets(1, 1, 2, 3), 6_000
    seen = Counter(tuple(one.name for one in draw(problem, "ab" * 32, [str(n)]).ranking) for n in range(draws))
    due = {tuple(one.name for one in order): chance * draws for order, chance in every_order(problem).items()}
    # Chi-squared with 5 degrees of freedom passes 20.5 once in a thousand.
    assert sum((seen[order] - count) ** 2 / count for order, count in due.items()) < 20.5
