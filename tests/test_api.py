"""The names that `lottery` exports, as a program meets them."""

import inspect
import pickle
import typing
from datetime import timedelta

import numpy
import pandas
import pytest

import lottery
from lottery import LotteryError, make_problem
from scripts.conformance.valid import ALICE
from tests.support import HOUSE, ROLLS, SMALL, SMALL_TABLE, drawn, opened

FUNCTIONS = {name: value for name in lottery.__all__ if inspect.isfunction(value := getattr(lottery, name))}


@pytest.fixture(autouse=True)
def _in_scratch(tmp_path, monkeypatch):
    monkeypatch.chdir(tmp_path)
    (tmp_path / "small.csv").write_text(SMALL_TABLE)


def test_a_verdict_is_true_only_if_valid():
    assert not lottery.verify(b"junk")
    assert lottery.verify(drawn())


def test_a_problem_is_the_same_from_every_shape():
    frame = pandas.DataFrame({"name": list(SMALL), "population": list(SMALL.values())})
    shapes = [
        pandas.Series(SMALL),
        frame,
        frame.set_index("name"),
        list(SMALL.items()),
        zip(SMALL, numpy.array(list(SMALL.values()), dtype=numpy.uint8), strict=True),
        lottery.read_table("small.csv"),
    ]
    assert {make_problem(shape, numpy.int64(10)) for shape in shapes} == {make_problem(SMALL, 10)}


@pytest.mark.parametrize("units", [pandas.Series({"A": 1.5}), pandas.Series([1, 2]), "small.csv", [("A", 1, 2)], 7])
def test_units_that_are_inexact_or_nameless_are_refused(units):
    with pytest.raises(LotteryError):
        make_problem(units, 10)


def good_arguments():
    problem, transcript = make_problem(SMALL, 10), drawn(event="spring")
    lottery.export_log("log.jsonl")
    return {
        **dict.fromkeys(("source", "path"), "small.csv"),
        **{"problem": problem, "units": SMALL, "seats": 10, "draws": 10, "up_to": 12, "transcript": transcript},
        **{"id": transcript.id, "seeds": [ROLLS], "reason": "Rain", "export": "log.jsonl", "folder": "site"},
        **{"event": "spring", "key": ALICE.spelling, "entrants": list(SMALL), "places": 1, "name": "Ann"},
        **{"ranking": lottery.make_ranking(SMALL.keys(), 1), "receipts": "receipts.csv", "withdrawn": []},
    }


@pytest.mark.parametrize("name", FUNCTIONS)
def test_a_wrong_type_in_any_argument_is_a_lottery_error_or_is_harmless(name):
    function, good = FUNCTIONS[name], good_arguments()
    parameters = inspect.signature(function).parameters
    needed = {key: good.get(key) for key, one in parameters.items() if one.default is one.empty}
    refusals = 0
    for key in parameters:
        for wrong in (object(), 1.5, [object()]):
            try:
                function(**needed | {key: wrong})
            except LotteryError:
                refusals += 1
    assert refusals >= 3


@pytest.mark.parametrize(
    ("call", "message"),
    [
        (lambda: lottery.open_ceremony(make_problem(SMALL, 3), title=7), "`title` must be str or None, not int."),
        (lambda: lottery.verify(b"{}", signer=b"key"), "`signer` must be str or None, not bytes."),
        (lambda: lottery.odds(SMALL), "`problem` must be Problem, not dict."),
        (lambda: lottery.read_table("small.csv", lottery.TableOptions(exclude=[3])), "`options.exclude[0]` must be"),
        (lambda: lottery.Home(5), "`path` must be"),
    ],
)
def test_the_refusal_names_the_argument(call, message):
    with pytest.raises(LotteryError) as refusal:
        call()
    assert message in str(refusal.value)


def test_a_function_can_be_sent_to_another_process():
    assert pickle.loads(pickle.dumps(lottery.verify)) is lottery.verify


def test_every_returned_type_is_exported():
    def classes(hint):
        inner = typing.get_args(hint)
        return [found for part in inner for found in classes(part)] if inner else [hint]

    returned = {one for value in FUNCTIONS.values() for one in classes(typing.get_type_hints(value)["return"])}
    ours = {one.__name__ for one in returned if getattr(one, "__module__", "").startswith("lottery")}
    assert ours - set(lottery.__all__) == set()


def test_reprs_are_short():
    table = lottery.read_table(HOUSE)
    problem = make_problem(table, 435)
    transcript = lottery.draw_ceremony(lottery.open_ceremony(problem, title="x" * 2000).id, [ROLLS])
    lottery.open_ceremony(problem)
    values = [table, problem, transcript, transcript.result, lottery.verify(transcript), lottery.Home()]
    values += [lottery.odds(problem), lottery.compare(problem), lottery.simulate(problem, 10), lottery.QUICKNET]
    values += [lottery.paradoxes(problem, 440), lottery.verify_log(), lottery.audit_report(), *lottery.audit_log()]
    values += [*lottery.list_ceremonies(), lottery.make_notice("spring"), lottery.add_witness(ALICE.spelling)]
    assert [repr(value)[:200] for value in values if len(repr(value)) > 160 or " at 0x" in repr(value)] == []


def test_ceremonies_and_witnesses_are_listed():
    lottery.add_witness(ALICE.spelling)
    first, second = drawn(event="spring"), opened(event="autumn", draw_at=timedelta(days=1))
    assert [one.id for one in lottery.list_ceremonies()] == [second.id, first.id]
    assert [one.event for one in lottery.list_ceremonies(state="drawn")] == ["spring"]
    assert [one.key for one in lottery.list_witnesses()] == [ALICE.spelling]
    assert str(lottery.make_notice("autumn")) == second.notice
