import json

import pytest
import rfc8785
from hypothesis import given
from hypothesis import strategies as st

from lottery import Dice, Numbers, Text, make_problem, verify
from lottery.protocol.transcript.document import parse_transcript
from lottery.protocol.values.encoding import canonical, decode
from lottery.protocol.values.text import FormatError, tidy_text
from scripts.conformance import builder as build
from tests.suite import VECTORS, failed

hashed_values = st.recursive(
    st.none() | st.integers(0, 2**53 - 1) | st.text(),
    lambda inner: st.lists(inner) | st.dictionaries(st.text("abcXYZ_019"), inner),
    max_leaves=12,
)


@given(hashed_values)
def test_canonical_json_is_rfc_8785(value):
    assert canonical(value) == rfc8785.dumps(value)


def test_every_character_and_every_record_is_written_as_rfc_8785_writes_it():
    characters = "".join(map(chr, [*range(0xD800), *range(0xE000, 0x11000)]))
    assert canonical(characters) == rfc8785.dumps(characters)
    for case in VECTORS:
        transcript = parse_transcript(json.dumps(case["transcript"]).encode())
        for part in ("problem", "opening", "closing", "result"):
            assert canonical(getattr(transcript, part)) == rfc8785.dumps(case["transcript"][part])


@given(st.text('"\\:,{}[]-a', min_size=1, max_size=12))
def test_no_punctuation_in_a_name_hides_a_duplicate_key_or_invents_one(name):
    text = json.dumps(build.drawn(build.announcement({name: 1, "other": 2}, title=name)))
    assert failed(verify(text.encode())) == []
    verdict = verify(text.replace('"min": 0', '"min": 0, "min": 0', 1).encode())
    assert '"min" appears twice' in verdict.checks[0].detail


@pytest.mark.parametrize(
    ("source", "typed", "seed"),
    [
        (Dice(6, 10), "00-12, 3\u00a04\n", "001234"),
        (Numbers(4, "x"), "10; 9,002 41.500", "2 9 10 41.5"),
        (Numbers(2, "x"), "0.0 00", "0 0"),
        (Text("x"), " cre\u0300me \t brûlée ", "crème brûlée"),
    ],
)
def test_typed_seeds_are_tidied(source, typed, seed):
    assert (source.tidy(typed), source.fault(seed)) == (seed, None)


def test_a_character_that_unicode_may_yet_define_is_not_committed_to():
    with pytest.raises(FormatError, match="does not define"):
        tidy_text("a\U000e0fff", "the name")


@pytest.mark.parametrize("population", [0.5, True, "1e3", -1, "1,000"])
def test_a_population_must_be_exact_and_plain(population):
    with pytest.raises(FormatError, match='"A"'):
        make_problem({"A": population, "B": 1}, 3)


@pytest.mark.parametrize("data", [b"", b"\r\n"])
def test_a_file_that_a_shell_emptied_is_called_empty(data):
    with pytest.raises(FormatError, match="the file is empty"):
        decode(data, dict)
