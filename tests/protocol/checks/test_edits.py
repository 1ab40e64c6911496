"""Change each leaf of a transcript in turn."""

import copy
import json

import pytest

from lottery import verify
from tests.suite import SUITE, VECTORS
from tests.support import drawn

WITNESSED = json.loads((SUITE / "valid" / "quorum.json").read_bytes())


def paths(value, path=()):
    yield path, value
    children = value.items() if isinstance(value, dict) else enumerate(value) if isinstance(value, list) else ()
    for key, child in children:
        yield from paths(child, (*path, key))


def other_values(value):
    if isinstance(value, str):
        for place in {0, len(value) // 2, len(value) - 1}:
            yield value[:place] + ("1" if value[place] != "1" else "2") + value[place + 1 :]
        yield from (value + " ", value[:-1], None)
    elif isinstance(value, int):
        yield from (value + 1, value - 1, float(value), str(value), None)
    elif value is None:
        yield from (0, 10**13, "")
    elif isinstance(value, list):
        yield from ([*value, value[-1]], value[1:]) if value else ([""],)
    else:
        yield value | {"extra": 1}
        yield from ({key: item for key, item in value.items() if key != gone} for gone in value)


def edits(transcript):
    for path, value in paths(transcript):
        # Evidence is optional and unsigned, so whole attachments may come and go.
        if path in ((), ("evidence",), ("evidence", "cosignatures")):
            continue
        for other in other_values(value):
            edited = parent = copy.deepcopy(transcript)
            for key in path[:-1]:
                parent = parent[key]
            parent[path[-1]] = other
            yield path, other, edited


def assert_every_edit_fails(transcript):
    assert verify(json.dumps(transcript).encode()).valid
    survivors = [
        (path, other) for path, other, edited in edits(transcript) if verify(json.dumps(edited).encode()).valid
    ]
    assert survivors == []


@pytest.mark.parametrize("transcript", [*(case["transcript"] for case in VECTORS), WITNESSED])
def test_every_edit_of_a_worked_example_fails(transcript):
    assert_every_edit_fails(transcript)


def test_every_edit_of_our_own_transcript_fails():
    drawn(seats=3)
    assert_every_edit_fails(json.loads(drawn().to_json()))
