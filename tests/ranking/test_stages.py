import pytest
from hypothesis import given, settings
from hypothesis import strategies as st

from lottery import LotteryError, make_ranking
from lottery.analysis.places.story import turns
from lottery.ranking.stages import Stages
from lottery.ranking.withdrawals import after_withdrawals
from tests.ranking.reference import breaks_a_cap, rankings, step_5, value


def check_promises(problem, present, placed):
    assert len(placed) <= problem.places
    assert not breaks_a_cap(problem, placed)
    for stage, reserve in enumerate(problem.reserves):
        held = [entrant for entrant in placed if placed[entrant] == stage]
        assert len(held) <= reserve.places
        assert not reserve.column or all(value(problem, one, reserve.column) == reserve.value for one in held)
    if len(placed) < problem.places:
        assert all(breaks_a_cap(problem, [*placed, one]) for one in present if one not in placed)


@settings(max_examples=300)
@given(rankings(), st.randoms(use_true_random=True))
def test_no_cap_breaks_no_place_is_wasted_and_a_withdrawal_costs_nobody_theirs(problem, random):
    order = random.sample(problem.entrants, len(problem.entrants))
    stages = Stages(problem, order)
    stages.fill()

    def holders():
        return {entrant: stage for entrant, stage in zip(order, stages.stage_of, strict=True) if stage is not None}

    present, placed = list(order), holders()
    assert placed == step_5(problem, order)
    check_promises(problem, present, placed)
    for leaver in random.sample(order, len(order)):
        present.remove(leaver)
        kept = {entrant: stage for entrant, stage in placed.items() if entrant != leaver}
        offered = [order[position] for position in stages.withdraw(order.index(leaver))]
        placed = holders()
        assert kept.items() <= placed.items()
        assert set(offered) == placed.keys() - kept.keys()
        assert placed == step_5(problem, present, kept)
        check_promises(problem, present, placed)


@given(rankings())
def test_a_story_blames_a_cap_only_where_the_stage_had_room(problem):
    order = problem.entrants
    placed = step_5(problem, order)
    for position, entrant in enumerate(order):
        told = list(turns(problem, order, [placed.get(one) for one in order], position))
        assert [turn.stage for turn in told] == list(range(placed.get(entrant, len(problem.reserves)) + 1))
        for turn in told:
            before = [one for one, stage in placed.items() if (stage, order.index(one)) < (turn.stage, position)]
            limit = [*(reserve.places for reserve in problem.reserves), problem.places][turn.stage]
            full = len(before) == problem.places or sum(placed[one] == turn.stage for one in before) == limit
            if turn.outcome != "not admitted":
                capped = breaks_a_cap(problem, [*before, entrant])
                assert turn.outcome == ("not reached" if full else "capped" if capped else "placed")


def test_one_withdrawal_can_free_two():
    rows = {"A": {"p": "x", "q": "x"}, "B": {"p": "x"}, "C": {"q": "x"}}
    problem = make_ranking(rows, 2, caps=["1:p", "1:q"])
    found = after_withdrawals(problem, problem.entrants, ["A"])
    assert (found.offers[0].offered, found.placed, found.waiting) == (("B", "C"), {"B": 0, "C": 0}, ())


@pytest.mark.parametrize(("names", "cause"), [("AZ", "not an entrant"), ("ABA", "3 names .A., who has withdrawn")])
def test_an_unknown_or_repeated_withdrawal_is_refused(names, cause):
    problem = make_ranking(list("ABC"), 1)
    with pytest.raises(LotteryError, match=cause):
        after_withdrawals(problem, problem.entrants, names)
