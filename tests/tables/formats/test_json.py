import pytest


@pytest.mark.parametrize(
    "text",
    [
        '{"A": 0.1, "B": 123456789012345678}',
        '{"A": "0,1", "B": 1.23456789012345678e17}',
        '[{"Name": "A", "votes": 0.10}, {"votes": 123456789012345678, "Name": "B", "tags": []}]',
        '{"A": {"population": 1e-1}, "B": {"population": 123456789012345678}}',
        '{"units": [{"name": "A", "weight": 0.1}, {"name": "B", "weight": 123456789012345678}]}',
        '[["A", 0.1], ["B", 123456789012345678]]',
        '{"name": "A", "pop": 0.1}\n{"name": "B", "pop": 123456789012345678}\n',
    ],
)
def test_forms_keep_every_digit(populations, text):
    assert populations(text) == {"A": "0.1", "B": "123456789012345678"}


def test_a_json_number_is_never_ambiguous(populations):
    assert populations('{"A": 1.234}') == populations('{"A": 1.234}', decimal=",") == {"A": "1.234"}


def test_a_null_maximum_is_no_limit(read):
    units = read('[{"name": 7, "pop": 1, "max": null}, {"name": "B", "pop": 1, "max": 2}]').units
    assert [(unit.name, unit.max) for unit in units] == [("7", None), ("B", 2)]


@pytest.mark.parametrize(
    ("text", "cause"),
    [
        ('{"A": 1, "A": 2}', 'entry 2: the name "A" is also in entry 1'),
        ('[{"name": "A", "pop": 1, "pop": 2}]', 'the key "pop" twice'),
        ('{"A": 1, "Source: census": null}', "is missing"),
        ('[{"name": "A", "pop": 1}, {}]', "entry 2"),
        ('[{"name": "A", "pop": 1}, 5]', "entry 2 is not an object"),
        ('{"A": true}', "truth value"),
        ('{"A": NaN}', "not a number"),
        ('{"A": [1]}', "is a list"),
        ('{"A": -0.5}', "negative"),
        ('{"A": 1e999999999}', "too large"),
        ('{"\\ud800": 1}', "not valid Unicode"),
        ('{"A": 1 "B": 2}', "line 1, column 9"),
        ("[]", "empty"),
        ("{}", "empty"),
        pytest.param("[" * 100_000, "nests deeper", id="deep"),
    ],
)
def test_refusals(refusal, text, cause):
    assert cause in refusal(text)
