"""The protocol's claim, against a cheating organiser; and that it needs every condition of check 10."""

import inspect
import io
import textwrap
from functools import cache
from itertools import chain

import pytest

from lottery import make_problem
from lottery.protocol.checks import log_match, witnessing
from lottery.protocol.checks.ground import Ground
from lottery.protocol.checks.only_draw import OnlyDraw
from lottery.protocol.checks.ten import verify_transcript
from lottery.protocol.kinds.terms import Terms
from lottery.protocol.log.export import parse_log
from lottery.protocol.log.replay import summarise
from lottery.protocol.values.keys import WITNESS, parse_key
from scripts.conformance import builder as build
from scripts.conformance.events import NOTICE, THREE
from tests.protocol.checks.cheating_organiser import EVENT, files_of, game, transcript_of
from tests.support import SMALL

GAMES = range(60)
KEYS = [parse_key(witness.spelling, WITNESS) for witness in THREE]
VERIFIERS = {
    "notice": lambda plan: NOTICE,
    # The organiser shows each person the commitment that suits.
    "notice and commitment": lambda plan: NOTICE | {"commitment": build.commitment_of(transcript_of(plan, "open"))},
    "witnesses and table": lambda plan: {"witnesses": KEYS, "terms": Terms(table=make_problem(SMALL, 10).units)},
    "witnesses alone": lambda plan: {"witnesses": KEYS},
}


@cache
def replayed(showing):
    transcript, log = files_of(showing)
    return transcript, summarise(*parse_log(io.BytesIO(log)), ())


def verdict_of(showing, verifier):
    transcript, log = replayed(showing)
    return verify_transcript(transcript, Ground(log=log, seeds=[build.ROLLS], **VERIFIERS[verifier](showing.plan)))


def accepted(showings, verifier):
    """Check 8 is not asked for, since an authority would stamp every fork in time."""
    plans = set()
    for showing in showings:
        if showing.plan not in plans:
            verdict = verdict_of(showing, verifier)
            if verdict.valid and verdict.checks[9].status == "pass":
                plans.add(showing.plan)
    return plans


def had_a_choice(endings):
    """With both seeds in view, at most one passes. With the first, the only choice left is among unseen seeds."""
    everything = set().union(*endings)
    return any(len(plans) > 1 for plans in endings) or (len(everything) > 1 and any(p.due == 1 for p in everything))


def outcomes(seed, verifier):
    return [accepted(showings, verifier) for showings in game(seed)]


@pytest.mark.parametrize("verifier", VERIFIERS)
def test_the_organiser_never_chooses_with_a_seed_in_view(verifier):
    played = [outcomes(seed, verifier) for seed in GAMES]
    assert [seed for seed in GAMES if had_a_choice(played[seed])] == []
    with_a_pass = sum(any(endings) for endings in played)
    assert with_a_pass == 0 if verifier == "witnesses alone" else with_a_pass >= 5


def opened_over_a_live_rival(showing):
    before = showing.fork[: showing.fork.index((showing.plan, "open"))]
    rivals = [plan for plan, step in before if step == "open" and plan.event == EVENT]
    return showing.plan.event == EVENT and any((plan, "cancel") not in showing.fork for plan in rivals)


def test_a_second_opening_of_a_live_event_fails_and_is_not_merely_unproven():
    showings = [one for seed in GAMES[:10] for one in chain(*game(seed)) if opened_over_a_live_rival(one)]
    assert {verdict_of(showing, "notice").checks[9].status for showing in showings} == {"fail"}


ROWS = OnlyDraw._first_that_holds
# The function, the condition, what is left without it, and a verifier who is then deceived.
CONDITIONS = {
    "earlier openings are rivals": (OnlyDraw._rivals, "self._is_earlier_opening(other)", "False", "notice"),
    "one table makes rivals": (OnlyDraw._rivals, "self._has_same_table(other)", "False", "witnesses and table"),
    "a rival must be cleared": (ROWS, "not self._is_cleared(rival)", "False", "notice"),
    "cleared before its own seed": (OnlyDraw._is_cleared, "rival.draw_at, ", "self.own.draw_at, ", "notice"),
    "cleared before this seed": (OnlyDraw._is_cleared, ", self.own.draw_at", ", rival.draw_at", "notice"),
    "a commitment does not excuse witnesses": (ROWS, " and not pinned.witness_sets", "", "notice and commitment"),
    "an occasion is pinned": (ROWS, "pinned.event or pinned.commitment or table_matched", "True", "witnesses alone"),
    "the opening is witnessed in time": (ROWS, ", before=self.own.draw_at", "", "notice"),
    "the draw is witnessed": (ROWS, " and self._witnessed(self.own.closing_index)", "", "notice"),
    "by a majority": (witnessing.is_witnessed, "one.majority", "1", "notice"),
    "strictly before": (witnessing.WitnessSet.who_saw, "< before", "<= before", "notice"),
    "on this log's checkpoints": (
        log_match.sightings_of_log,
        "checkpoint.size <= log.tree.size and",
        "checkpoint.size > log.tree.size or",
        "notice",
    ),
}


@pytest.mark.parametrize("condition", CONDITIONS)
def test_without_any_one_condition_the_organiser_can_choose(condition, monkeypatch):
    function, old, new, verifier = CONDITIONS[condition]
    source, made = textwrap.dedent(inspect.getsource(function)), {}
    assert source.count(old) == 1
    exec(source.replace(old, new), function.__globals__, made)
    monkeypatch.setattr(function, "__code__", made[function.__name__].__code__)
    assert any(had_a_choice(outcomes(seed, verifier)) for seed in GAMES)
